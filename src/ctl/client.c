/* SPDX-License-Identifier: MIT */
/* Waiting for libsmartcube. */

#include "ctl/client.h"

static gboolean wait_until(SmartcubeClient *client, gboolean (*is_done)(SmartcubeClient *client))
{
    while (!is_done(client) && !smartcube_client_get_error(client))
        g_main_context_iteration(NULL, TRUE);
    return is_done(client);
}

SmartcubeClient *sc_client_open(GBusType bus, GError **error)
{
    g_autoptr(SmartcubeClient) client = smartcube_client_new_for_bus(bus);

    smartcube_client_set_passive(client, TRUE);
    smartcube_client_set_any_puzzle(client, TRUE);
    if (wait_until(client, smartcube_client_get_connected))
        return g_steal_pointer(&client);

    g_set_error(
        error, SMARTCUBE_ERROR, SMARTCUBE_ERROR_NO_DAEMON,
        "%s\nStart it with 'systemctl start smartcubed', or run 'smartcubed --bus=session'.",
        smartcube_client_get_error(client)->message);
    return NULL;
}

gboolean sc_client_go_live(SmartcubeClient *client, GError **error)
{
    smartcube_client_set_passive(client, FALSE);
    if (wait_until(client, smartcube_client_get_live))
        return TRUE;
    g_propagate_error(error, g_error_copy(smartcube_client_get_error(client)));
    return FALSE;
}

const char *sc_client_bus_name(SmartcubeClient *client)
{
    return smartcube_client_get_bus_type(client) == G_BUS_TYPE_SESSION ? "session" : "system";
}

gboolean sc_client_check_daemon(SmartcubeClient *client, GError **error)
{
    if (smartcube_client_get_connected(client))
        return TRUE;
    g_set_error_literal(error, SMARTCUBE_ERROR, SMARTCUBE_ERROR_NO_DAEMON,
                        "smartcubed has stopped");
    return FALSE;
}

gboolean sc_client_check_bluetooth(SmartcubeClient *client, GError **error)
{
    static const struct {
        const char *state, *message;
    } problems[] = {
        { "off", "Bluetooth is off\nSwitch it on, for example with 'bluetoothctl power on'." },
        { "no-adapter", "there is no Bluetooth adapter\nPlug one in that can do Low Energy." },
        { "no-service", "BlueZ is not running\nStart it with 'systemctl start bluetooth'." },
    };

    for (guint i = 0; i < G_N_ELEMENTS(problems); i++) {
        if (g_str_equal(smartcube_client_get_bluetooth(client), problems[i].state))
            return sc_fail(error, SC_ERROR_NO_BLUETOOTH, "%s", problems[i].message);
    }
    return sc_client_check_daemon(client, error);
}

static gboolean wake(gpointer data)
{
    return G_SOURCE_CONTINUE;
}

void sc_main_context_wait(int timeout_ms)
{
    guint timeout = timeout_ms >= 0 ? g_timeout_add(timeout_ms, wake, NULL) : 0;

    g_main_context_iteration(NULL, TRUE);
    if (timeout)
        g_source_remove(timeout);
}

gboolean sc_client_wait(SmartcubeClient *client, gint64 deadline_us)
{
    gint64 left_ms = (deadline_us - g_get_monotonic_time()) / 1000;

    if (left_ms <= 0 || !sc_client_check_daemon(client, NULL))
        return FALSE;
    sc_main_context_wait((int) MIN(left_ms, G_MAXINT));
    return TRUE;
}

void sc_keep_result(GObject *source, GAsyncResult *result, gpointer data)
{
    *(GAsyncResult **) data = g_object_ref(result);
}

GAsyncResult *sc_await_kept(GAsyncResult **result)
{
    while (!*result)
        g_main_context_iteration(NULL, TRUE);
    return *result;
}

GAsyncResult *sc_await(SmartcubeDevice *device, ScMethodStart start)
{
    GAsyncResult *result = NULL;

    start(device, NULL, sc_keep_result, &result);
    return sc_await_kept(&result);
}

gboolean sc_await_done(SmartcubeDevice *device, ScMethodStart start, ScMethodFinish finish,
                       GError **error)
{
    g_autoptr(GAsyncResult) result = sc_await(device, start);

    return finish(device, result, error);
}
