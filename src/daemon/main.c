/* SPDX-License-Identifier: MIT */
/* smartcubed: wires the gateway to its two faces, and runs until told to stop. */

#include <glib-unix.h>
#include <locale.h>
#include <stdlib.h>
#include <systemd/sd-daemon.h>

#include "base/error.h"
#include "daemon/log.h"
#include "daemon/settings.h"
#include "daemon/supervision.h"
#include "dbus/backlog.h"
#include "dbus/service.h"

#define EXIT_USAGE 2

/* How long a slow bluetoothd may keep us off the bus. */
#define SETTLE_TIMEOUT_MS 1000

/* How long a stalled bus may keep us from leaving. */
#define FLUSH_TIMEOUT_MS 500

static void raise_flag(void *flag)
{
    *(gboolean *) flag = TRUE;
}

static gboolean on_source_ready(gpointer flag)
{
    raise_flag(flag);
    return G_SOURCE_CONTINUE;
}

static ScListeningSocket *listen_for_clients(const ScSettings *settings, GError **error)
{
    g_autofree char *usual = sc_settings_default_socket(settings);
    const char *path = settings->socket_path;

    if (sd_listen_fds(TRUE) > 0 &&
        (!path || sd_is_socket_unix(SD_LISTEN_FDS_START, 0, -1, path, 0) > 0))
        return sc_listening_socket_adopt(SD_LISTEN_FDS_START, error);
    return sc_listening_socket_bind(path ? path : usual, settings->bus == G_BUS_TYPE_SYSTEM, error);
}

static GDBusConnection *connect_to_bus(GBusType bus, GError **error)
{
    GDBusConnection *connection = g_bus_get_sync(bus, NULL, error);

    if (connection)
        g_dbus_connection_set_exit_on_close(connection, FALSE);
    else
        g_prefix_error(
            error, "cannot reach the %s bus: ", bus == G_BUS_TYPE_SYSTEM ? "system" : "session");
    return connection;
}

/* So that the caller who started us is not told, for a moment, that there is no Bluetooth. */
static void wait_until_settled(const ScGateway *gateway)
{
    gboolean timed_out = FALSE;
    ScAlarm *alarm = sc_alarm_new(raise_flag, &timed_out);

    sc_alarm_set_in(alarm, SC_MS(SETTLE_TIMEOUT_MS));
    while (!timed_out && !sc_gateway_is_settled(gateway))
        g_main_context_iteration(NULL, TRUE);
    sc_alarm_free(alarm);
}

static void on_flushed(GObject *connection, GAsyncResult *result, gpointer flag)
{
    raise_flag(flag);
}

/* Waits in a context of its own, so that no client is served by a gateway that has stopped. */
static void flush_bus(GDBusConnection *connection)
{
    g_autoptr(GMainContext) context = g_main_context_new();
    g_autoptr(GSource) timeout = g_timeout_source_new(FLUSH_TIMEOUT_MS);
    gboolean over = FALSE;

    g_source_set_callback(timeout, on_source_ready, &over, NULL);
    g_source_attach(timeout, context);

    g_main_context_push_thread_default(context);
    g_dbus_connection_flush(connection, NULL, on_flushed, &over);
    g_main_context_pop_thread_default(context);

    while (!over)
        g_main_context_iteration(context, TRUE);
    g_source_destroy(timeout);
}

static gboolean loop(GDBusConnection *connection, const gboolean *stop, GError **error)
{
    g_autoptr(ScBacklog) backlog = sc_backlog_new(connection);

    while (!*stop) {
        if (g_dbus_connection_is_closed(connection))
            return sc_fail(error, SC_ERROR_FAILED, "the bus has closed");
        if (!sc_backlog_keep_short(backlog, error))
            return FALSE;
        g_main_context_iteration(NULL, TRUE);
    }
    return TRUE;
}

static gboolean serve(const ScSettings *settings, const ScListeningSocket *listener,
                      GDBusConnection *connection, const gboolean *stop, GError **error)
{
    g_autoptr(ScGateway) gateway = sc_gateway_new(&(ScGatewaySettings){
        .state_dir = settings->state_dir,
        .adapter = settings->adapter,
        .auto_connect = settings->auto_connect,
        .always_on = settings->always_on,
        .idle_timeout_s = settings->idle_timeout_s,
    });
    g_autoptr(ScServer) server = sc_server_new(gateway, listener); /* first, to be served first */
    g_autoptr(ScService) service = NULL;
    ScSupervision *supervision;
    gboolean stopped;

    wait_until_settled(gateway);
    service =
        sc_service_new(connection, settings->bus == G_BUS_TYPE_SYSTEM, gateway, server, error);
    if (!service)
        return FALSE;

    supervision = sc_supervision_new(gateway);
    g_message("version " PACKAGE_VERSION ", listening on %s", sc_server_path(server));
    stopped = loop(connection, stop, error);

    sc_gateway_stop(gateway);
    sc_supervision_free(supervision);
    flush_bus(connection);
    return stopped;
}

static gboolean run(const ScSettings *settings, GError **error)
{
    static gboolean stop;
    g_autoptr(ScListeningSocket) listener = NULL;
    g_autoptr(GDBusConnection) connection = NULL;

    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    g_unix_signal_add(SIGTERM, on_source_ready, &stop);
    g_unix_signal_add(SIGINT, on_source_ready, &stop);

    return (listener = listen_for_clients(settings, error)) &&
           (connection = connect_to_bus(settings->bus, error)) &&
           serve(settings, listener, connection, &stop, error);
}

int main(int argc, char **argv)
{
    g_auto(ScSettings) settings = { 0 };
    g_autoptr(GError) error = NULL;

    setlocale(LC_CTYPE, "");
    if (!sc_settings_load(&settings, argc, argv, &error)) {
        g_printerr(PACKAGE_NAME ": %s\n", error->message);
        return EXIT_USAGE;
    }
    if (settings.show_version) {
        g_print(PACKAGE_STRING "\n");
        return EXIT_SUCCESS;
    }

    sc_log_init(settings.verbose);
    if (!run(&settings, &error)) {
        g_warning("%s", error->message);
        return EXIT_FAILURE;
    }
    return EXIT_SUCCESS;
}
