/* SPDX-License-Identifier: MIT */
/* What the daemon says about a device, for people and as JSON. */

#pragma once

#include "ctl/device.h"
#include "ctl/output.h"

/* The properties of all the device's interfaces, fresh from the daemon. */
GVariantDict *sc_report_fetch(ScClient *client, const ScDevice *device, GError **error);

JsonObject *sc_report_to_json(const ScDevice *device, GVariantDict *properties);
void sc_report_print(const ScDevice *device, GVariantDict *properties);

/* Ends a command that did something to @device: "NAME (ADDRESS) @outcome.", or its JSON. */
void sc_report_done(const ScDevice *device, gboolean json, const char *outcome);
