/* SPDX-License-Identifier: MIT */
/* One Bluetooth adapter, and our request that it scan. */

#pragma once

#include "base/alarm.h"
#include "bluez/properties.h"

typedef struct {
    char *path;
    gboolean powered;
    gboolean scanning;        /* for us: its Discovering property is true while anyone scans */
    gboolean tells_rssi;      /* it has been seen to measure a signal */
    gboolean expires_devices; /* as ScSighting.expires */

    /* private */
    ScBus *bus;
    gboolean wanted, must_stop, complained;
    sd_bus_slot *call;
    ScAlarm *retry;
    void (*changed)(void *data);
    void *data;
} ScAdapter;

/* @changed tells that a scan has begun or ended. */
ScAdapter *sc_adapter_new(ScBus *bus, const char *path, void (*changed)(void *data), void *data);
void sc_adapter_free(ScAdapter *adapter);

/* The one of @adapters that the object at @path belongs to, or NULL. */
ScAdapter *sc_adapters_find(const GPtrArray *adapters, const char *path);

void sc_adapter_update(ScAdapter *adapter, const ScProperties *properties);
void sc_adapter_set_scanning(ScAdapter *adapter, gboolean wanted);

/* Begins any scan afresh, which makes BlueZ report every device that it hears as news. */
void sc_adapter_restart_scan(ScAdapter *adapter);
