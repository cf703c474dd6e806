/* SPDX-License-Identifier: MIT */
/* Looking for devices nearby. */

#pragma once

#include "ctl/device.h"

#define SC_SCAN_DEFAULT_S 30

#define SC_SCAN_OPTION(seconds)                                                                    \
    {                                                                                              \
        "timeout", 0, 0, G_OPTION_ARG_INT, seconds,                                                \
            "Give up scanning after this long (default: " G_STRINGIFY(SC_SCAN_DEFAULT_S) ")",      \
            "SECONDS"                                                                              \
    }

/* The scan lasts as long as @client. Fails if Bluetooth is not ready. */
gboolean sc_scan_start(SmartcubeClient *client, GError **error);

/*
 * A reference to the device that @wanted names, or if that is NULL to the only one that @filter
 * passes. Scans unless it is connected already, with progress on standard error.
 */
SmartcubeDevice *sc_scan_for(SmartcubeClient *client, const char *wanted, ScDeviceFilter filter,
                             int timeout_s, GError **error);
