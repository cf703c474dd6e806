/* SPDX-License-Identifier: MIT */
/* What all devices share: the radio and the demand for it, the store, and the listeners. */

#include "gateway/hub.h"

typedef struct {
    ScListener hear;
    void *data;
} Listener;

void sc_hub_init(ScHub *hub, const ScGatewaySettings *settings, void (*review)(void *data),
                 void *data)
{
    *hub = (ScHub){
        .auto_connect = settings->auto_connect,
        .idle_timeout_s = settings->idle_timeout_s,
        .store = sc_store_open(settings->state_dir),
        .listeners = g_array_new(FALSE, FALSE, sizeof(Listener)),
        .always_on = settings->always_on,
        .named = g_hash_table_new_full(sc_address_hash, sc_address_equal, g_free, NULL),
        .n_holds = settings->always_on ? 1 : 0,
        .idle = sc_alarm_new(review, data),
        .review = sc_alarm_new(review, data),
    };
}

void sc_hub_clear(ScHub *hub)
{
    sc_bluez_free(hub->bluez);
    sc_store_free(hub->store);
    sc_alarm_free(hub->idle);
    sc_alarm_free(hub->review);
    g_array_unref(hub->listeners);
    g_hash_table_unref(hub->named);
}

void sc_hub_listen(ScHub *hub, ScListener listener, void *data)
{
    g_array_append_vals(hub->listeners, &(Listener){ listener, data }, 1);
}

void sc_hub_emit(ScHub *hub, const ScEvent *event)
{
    for (guint i = 0; i < hub->listeners->len; i++) {
        const Listener *listener = &g_array_index(hub->listeners, Listener, i);

        listener->hear(event, listener->data);
    }
}

void sc_hub_review_soon(ScHub *hub)
{
    if (!hub->stopped)
        sc_alarm_set(hub->review, 0);
}

void sc_hub_hold(ScHub *hub)
{
    if (hub->n_holds++ == 0) {
        sc_alarm_set(hub->idle, SC_NEVER);
        sc_hub_review_soon(hub);
    }
}

void sc_hub_release(ScHub *hub)
{
    if (--hub->n_holds == 0)
        sc_alarm_set_in(hub->idle, hub->idle_timeout_s * G_TIME_SPAN_SECOND);
}

gboolean sc_hub_is_active(const ScHub *hub)
{
    return hub->n_holds > 0 || sc_alarm_is_set(hub->idle);
}

gboolean sc_hub_is_named(const ScHub *hub, const ScAddress *address)
{
    return g_hash_table_contains(hub->named, address);
}

ScModeId sc_hub_mode(const ScHub *hub)
{
    ScModeId mode = SC_MODE_EXTREME;

    while (mode > SC_MODE_MOVES && hub->n_streaming[mode] == 0)
        mode--;
    return mode;
}

const char *sc_hub_bluetooth_trouble(const ScHub *hub)
{
    static const char *const troubles[] = {
        [SC_BLUETOOTH_NO_SERVICE] = "BlueZ (bluetoothd) is not running",
        [SC_BLUETOOTH_NO_ADAPTER] = "there is no Bluetooth adapter",
        [SC_BLUETOOTH_OFF] = "Bluetooth is switched off",
        [SC_BLUETOOTH_READY] = NULL,
    };

    return hub->settled ? troubles[hub->bluetooth] : NULL;
}
