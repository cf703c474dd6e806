/* SPDX-License-Identifier: MIT */
/* A device as a record: how it is kept, logged and shown. It decides nothing. */

#pragma once

#include "gateway/gateway-private.h"

ScDevice *sc_device_new(ScGateway *gateway, const ScRecord *record);

/* After sc_life_cycle_end(). */
void sc_device_free(ScDevice *device);

gboolean sc_device_save(ScDevice *device, GError **error);
void sc_device_emit(ScDevice *device, ScEvent event, gint64 time_us);

/* Makes the device show what its session has told, and passes that on to the listeners. */
void sc_device_take_event(ScDevice *device, ScSession *session, const ScSessionEvent *event);

/* Within a budget, so that no device can flood the log. */
void sc_device_log(ScDevice *device, GLogLevelFlags level, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
