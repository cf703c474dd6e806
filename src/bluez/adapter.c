/* SPDX-License-Identifier: MIT */
/* One Bluetooth adapter, and our request that it scan. */

#include "bluez/adapter.h"

#include <stdlib.h>
#include <string.h>

#include "bluez/listing.h"

#define RETRY_MS 2000
#define WEAKEST_RSSI_DBM (-127)

/* An adapter's Modalias, unless the user has set another. The version follows, in hex. */
#define BLUEZ_MODALIAS "usb:v1D6Bp0246d"
#define FIRST_VERSION_TO_KEEP_DEVICES (5 << 8 | 87)

static void reconcile(void *data);

static int on_stopped(sd_bus_message *reply, void *data, sd_bus_error *unused)
{
    ScAdapter *adapter = data;

    sc_bus_cancel(&adapter->call);
    adapter->scanning = FALSE;
    reconcile(adapter);
    if (!adapter->call)
        adapter->changed(adapter->data);
    return 0;
}

static int on_started(sd_bus_message *reply, void *data, sd_bus_error *unused)
{
    ScAdapter *adapter = data;
    const char *failure = sc_bus_error_text(reply);

    sc_bus_cancel(&adapter->call);
    if (failure) {
        if (!adapter->complained)
            g_warning("%s will not scan, but we keep asking: %s", adapter->path, failure);
        adapter->must_stop = TRUE;
        sc_alarm_set_in(adapter->retry, SC_MS(RETRY_MS));
    }
    adapter->complained = failure != NULL;
    adapter->scanning = failure == NULL;
    reconcile(adapter);
    adapter->changed(adapter->data);
    return 0;
}

/*
 * Without the empty pattern, another client's pattern would hide devices from us. Without a
 * threshold, BlueZ after 5.87 tells only of steps of 8 dB, and so not that a device has woken. But
 * with one, the kernel drops all that an adapter reports with no RSSI.
 */
static void set_filter(const ScAdapter *adapter)
{
    sc_bus_call(adapter->bus, NULL, NULL, NULL, adapter->path, SC_BLUEZ_ADAPTER,
                "SetDiscoveryFilter", "a{sv}", adapter->tells_rssi ? 3 : 2, "Transport", "s", "le",
                "Pattern", "s", "", "RSSI", "n", WEAKEST_RSSI_DBM);
}

static void reconcile(void *data)
{
    ScAdapter *adapter = data;

    if (!adapter->powered || adapter->call || sc_alarm_is_set(adapter->retry))
        return;

    if (adapter->must_stop || (adapter->scanning && !adapter->wanted)) {
        adapter->must_stop = FALSE;
        sc_bus_call(adapter->bus, &adapter->call, on_stopped, adapter, adapter->path,
                    SC_BLUEZ_ADAPTER, "StopDiscovery", "");
    } else if (adapter->wanted && !adapter->scanning) {
        set_filter(adapter);
        sc_bus_call(adapter->bus, &adapter->call, on_started, adapter, adapter->path,
                    SC_BLUEZ_ADAPTER, "StartDiscovery", "");
    }
}

ScAdapter *sc_adapter_new(ScBus *bus, const char *path, void (*changed)(void *data), void *data)
{
    ScAdapter *adapter = g_new(ScAdapter, 1);

    *adapter = (ScAdapter){ .path = g_strdup(path), .bus = bus, .changed = changed, .data = data };
    adapter->retry = sc_alarm_new(reconcile, adapter);
    return adapter;
}

void sc_adapter_free(ScAdapter *adapter)
{
    sc_bus_cancel(&adapter->call);
    sc_alarm_free(adapter->retry);
    g_free(adapter->path);
    g_free(adapter);
}

ScAdapter *sc_adapters_find(const GPtrArray *adapters, const char *path)
{
    for (guint i = 0; i < adapters->len; i++) {
        ScAdapter *adapter = adapters->pdata[i];

        if (sc_path_is_within(path, adapter->path))
            return adapter;
    }
    return NULL;
}

void sc_adapter_update(ScAdapter *adapter, const ScProperties *properties)
{
    if (properties->modalias && g_str_has_prefix(properties->modalias, BLUEZ_MODALIAS))
        adapter->expires_devices = strtoul(properties->modalias + strlen(BLUEZ_MODALIAS), NULL,
                                           16) < FIRST_VERSION_TO_KEEP_DEVICES;
    if (properties->powered)
        adapter->powered = properties->powered == SC_SWITCH_ON;

    if (!adapter->powered) {
        sc_bus_cancel(&adapter->call);
        sc_alarm_set(adapter->retry, SC_NEVER);
        adapter->scanning = adapter->must_stop = FALSE;
    } else if (properties->discovering == SC_SWITCH_OFF && adapter->scanning && !adapter->call) {
        /* The scan ended without our asking, as it can when the machine suspends. */
        adapter->must_stop = TRUE;
        sc_alarm_set_in(adapter->retry, SC_MS(RETRY_MS));
    }
    reconcile(adapter);
}

void sc_adapter_set_scanning(ScAdapter *adapter, gboolean wanted)
{
    adapter->wanted = wanted;
    reconcile(adapter);
}

void sc_adapter_restart_scan(ScAdapter *adapter)
{
    if (adapter->scanning && !adapter->call) {
        adapter->must_stop = TRUE;
        reconcile(adapter);
    }
}
