/* SPDX-License-Identifier: MIT */
/* The gateway's clients: who listens, and what they want of the radio. */

#include "gateway/gateway-private.h"

void sc_gateway_listen(ScGateway *gateway, ScListener listener, void *data)
{
    g_array_append_vals(gateway->listeners, &(ScListenerEntry){ listener, data }, 1);
}

void sc_gateway_emit(ScGateway *gateway, const ScEvent *event)
{
    for (guint i = 0; i < gateway->listeners->len; i++) {
        const ScListenerEntry *listener = &g_array_index(gateway->listeners, ScListenerEntry, i);

        listener->hear(event, listener->data);
    }
}

void sc_gateway_review_soon(ScGateway *gateway)
{
    if (!gateway->stopped)
        sc_alarm_set(gateway->review, 0);
}

void sc_gateway_hold(ScGateway *gateway)
{
    if (gateway->n_holds++ == 0) {
        sc_alarm_set(gateway->idle, SC_NEVER);
        sc_gateway_review_soon(gateway);
    }
}

void sc_gateway_release(ScGateway *gateway)
{
    if (--gateway->n_holds == 0)
        sc_alarm_set_in(gateway->idle, gateway->settings.idle_timeout_s * G_TIME_SPAN_SECOND);
}

gboolean sc_gateway_is_active(const ScGateway *gateway)
{
    return gateway->n_holds > 0 || sc_alarm_is_set(gateway->idle);
}

gboolean sc_gateway_is_named(const ScGateway *gateway, const ScAddress *address)
{
    return g_hash_table_contains(gateway->named, address);
}

ScModeId sc_gateway_mode(const ScGateway *gateway)
{
    ScModeId mode = SC_MODE_EXTREME;

    while (mode > SC_MODE_MOVES && gateway->n_streaming[mode] == 0)
        mode--;
    return mode;
}

const char *sc_gateway_bluetooth_trouble(const ScGateway *gateway)
{
    static const char *const troubles[] = {
        [SC_BLUETOOTH_NO_SERVICE] = "BlueZ (bluetoothd) is not running",
        [SC_BLUETOOTH_NO_ADAPTER] = "there is no Bluetooth adapter",
        [SC_BLUETOOTH_OFF] = "Bluetooth is switched off",
        [SC_BLUETOOTH_READY] = NULL,
    };

    return gateway->settled ? troubles[gateway->bluetooth] : NULL;
}
