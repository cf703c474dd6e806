/* SPDX-License-Identifier: MIT */
/* The daemon, as seen over D-Bus. */

#include "ctl/client.h"

#include <gio/gunixfdlist.h>

/* Long enough to type a password for polkit, and then for a connection to fail. */
#define CALL_TIMEOUT_MS 120000

/* Not GLib's look-up, which ends by launching a bus. */
static char *session_bus_address(GError **error)
{
    const char *address = g_getenv("DBUS_SESSION_BUS_ADDRESS");
    const char *folder = g_getenv("XDG_RUNTIME_DIR");
    g_autofree char *escaped = NULL;

    if (address && *address && !strstr(address, "autolaunch:"))
        return g_strdup(address);
    if (!folder) {
        sc_fail(error, SC_ERROR_NOT_FOUND, "there is no session bus");
        return NULL;
    }
    escaped = g_dbus_address_escape_value(folder);
    return g_strdup_printf("unix:path=%s/bus", escaped);
}

GDBusConnection *sc_bus_connect(GBusType bus, GError **error)
{
    g_autofree char *address = bus == G_BUS_TYPE_SESSION
                                   ? session_bus_address(error)
                                   : g_dbus_address_get_for_bus_sync(bus, NULL, error);

    if (!address)
        return NULL;
    return g_dbus_connection_new_for_address_sync(
        address,
        G_DBUS_CONNECTION_FLAGS_AUTHENTICATION_CLIENT |
            G_DBUS_CONNECTION_FLAGS_MESSAGE_BUS_CONNECTION,
        NULL, NULL, error);
}

static ScClient *open_on(GBusType bus, gboolean activate, GError **error)
{
    g_autoptr(ScClient) client = g_new0(ScClient, 1);
    g_autoptr(GVariant) pong = NULL;

    client->bus = bus;
    client->connection = sc_bus_connect(bus, error);
    if (!client->connection)
        return NULL;

    pong = g_dbus_connection_call_sync(
        client->connection, SC_BUS_NAME, SC_GATEWAY_PATH, "org.freedesktop.DBus.Peer", "Ping", NULL,
        NULL, activate ? G_DBUS_CALL_FLAGS_NONE : G_DBUS_CALL_FLAGS_NO_AUTO_START, -1, NULL, error);
    if (!pong)
        return NULL;

    client->gateway =
        g_dbus_proxy_new_sync(client->connection, G_DBUS_PROXY_FLAGS_DO_NOT_AUTO_START, NULL,
                              SC_BUS_NAME, SC_GATEWAY_PATH, SC_GATEWAY_INTERFACE, NULL, error);
    if (!client->gateway)
        return NULL;

    client->devices = g_dbus_object_manager_client_new_sync(
        client->connection, G_DBUS_OBJECT_MANAGER_CLIENT_FLAGS_DO_NOT_AUTO_START, SC_BUS_NAME,
        SC_GATEWAY_PATH, NULL, NULL, NULL, NULL, error);
    return client->devices ? g_steal_pointer(&client) : NULL;
}

ScClient *sc_client_open(GBusType bus, GError **error)
{
    g_autoptr(GError) cause = NULL;
    g_autofree char *detail = NULL;
    const char *where = "session or the system";
    ScClient *client = NULL;

    if (bus == G_BUS_TYPE_NONE)
        client = open_on(G_BUS_TYPE_SESSION, FALSE, NULL);
    else
        where = bus == G_BUS_TYPE_SESSION ? "session" : "system";
    if (!client)
        client = open_on(bus == G_BUS_TYPE_NONE ? G_BUS_TYPE_SYSTEM : bus, TRUE, &cause);
    if (client)
        return client;

    /* That nobody has the name goes without saying; a daemon that failed to start does not. */
    if (cause && !g_error_matches(cause, G_DBUS_ERROR, G_DBUS_ERROR_SERVICE_UNKNOWN)) {
        g_dbus_error_strip_remote_error(cause);
        detail = g_strdup_printf(" (%s)", cause->message);
    }
    g_set_error(error, G_DBUS_ERROR, G_DBUS_ERROR_SERVICE_UNKNOWN,
                "smartcubed is not running on the %s bus%s\n"
                "Start it with 'systemctl start smartcubed', or run 'smartcubed --bus=session'.",
                where, detail ? detail : "");
    return NULL;
}

void sc_client_free(ScClient *client)
{
    g_clear_object(&client->devices);
    g_clear_object(&client->gateway);
    if (client->connection)
        g_dbus_connection_close_sync(client->connection, NULL, NULL);
    g_clear_object(&client->connection);
    g_free(client);
}

static GVariant *call(ScClient *client, const char *path, const char *interface, const char *method,
                      GVariant *arguments, GUnixFDList **fds, GError **error)
{
    GVariant *result = g_dbus_connection_call_with_unix_fd_list_sync(
        client->connection, SC_BUS_NAME, path, interface, method, arguments, NULL,
        G_DBUS_CALL_FLAGS_NO_AUTO_START | G_DBUS_CALL_FLAGS_ALLOW_INTERACTIVE_AUTHORIZATION,
        CALL_TIMEOUT_MS, NULL, fds, NULL, error);

    if (!result && error)
        g_dbus_error_strip_remote_error(*error);
    return result;
}

gboolean sc_client_call(ScClient *client, const char *path, const char *interface,
                        const char *method, GVariant *arguments, GVariant **result, GError **error)
{
    g_autoptr(GVariant) reply = call(client, path, interface, method, arguments, NULL, error);

    if (!reply)
        return FALSE;
    if (result)
        *result = g_steal_pointer(&reply);
    return TRUE;
}

int sc_client_call_for_fd(ScClient *client, const char *path, const char *interface,
                          const char *method, GError **error)
{
    g_autoptr(GUnixFDList) fds = NULL;
    g_autoptr(GVariant) reply = call(client, path, interface, method, NULL, &fds, error);

    if (!reply)
        return -1;
    if (!fds || g_unix_fd_list_get_length(fds) != 1) {
        sc_fail(error, SC_ERROR_FAILED, "the daemon's answer to %s holds no stream", method);
        return -1;
    }
    return g_unix_fd_list_get(fds, 0, error);
}

gboolean sc_client_claim(ScClient *client, GError **error)
{
    return sc_client_call(client, SC_GATEWAY_PATH, SC_GATEWAY_INTERFACE, "Claim",
                          g_variant_new("(s)", "moves"), NULL, error);
}

gboolean sc_fail_daemon_stopped(GError **error)
{
    g_set_error_literal(error, G_DBUS_ERROR, G_DBUS_ERROR_SERVICE_UNKNOWN,
                        "smartcubed has stopped");
    return FALSE;
}

gboolean sc_client_check_daemon(ScClient *client, GError **error)
{
    g_autofree char *owner = g_dbus_proxy_get_name_owner(client->gateway);

    return owner || sc_fail_daemon_stopped(error);
}

gboolean sc_client_check_bluetooth(ScClient *client, GError **error)
{
    static const struct {
        const char *state, *message;
    } problems[] = {
        { "off", "Bluetooth is off\nSwitch it on, for example with 'bluetoothctl power on'." },
        { "no-adapter", "there is no Bluetooth adapter\nPlug one in that can do Low Energy." },
        { "no-service", "BlueZ is not running\nStart it with 'systemctl start bluetooth'." },
    };
    g_autoptr(GVariant) state = g_dbus_proxy_get_cached_property(client->gateway, "Bluetooth");

    for (guint i = 0; state && i < G_N_ELEMENTS(problems); i++) {
        if (g_strcmp0(g_variant_get_string(state, NULL), problems[i].state) == 0)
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

gboolean sc_client_wait(ScClient *client, gint64 deadline_us)
{
    gint64 left_ms = (deadline_us - g_get_monotonic_time()) / 1000;

    if (left_ms <= 0 || !sc_client_check_daemon(client, NULL))
        return FALSE;
    sc_main_context_wait((int) MIN(left_ms, G_MAXINT));
    return TRUE;
}
