/* SPDX-License-Identifier: MIT */
/* smartcubed: wires the gateway to its two faces, and runs until told to stop. */

#include <errno.h>
#include <glib-unix.h>
#include <locale.h>
#include <stdlib.h>
#include <sys/signalfd.h>

#include "base/error.h"
#include "daemon/log.h"
#include "daemon/settings.h"
#include "daemon/supervision.h"
#include "dbus/service.h"

#define EXIT_USAGE 2

/* How long a slow bluetoothd may keep us off the bus. */
#define SETTLE_TIMEOUT_MS 1000

static void raise_flag(void *flag)
{
    *(gboolean *) flag = TRUE;
}

static gboolean on_signal(int fd, GIOCondition condition, gpointer flag)
{
    raise_flag(flag);
    return G_SOURCE_REMOVE;
}

/* g_unix_signal_add() would start a thread. */
static gboolean catch_signals(gboolean *stop, GError **error)
{
    struct sigaction hangup;
    sigset_t signals;
    int fd;

    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);

    sigemptyset(&signals);
    sigaddset(&signals, SIGTERM);
    sigaddset(&signals, SIGINT);
    if (sigaction(SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler != SIG_IGN) /* as by nohup */
        sigaddset(&signals, SIGHUP);
    sigprocmask(SIG_BLOCK, &signals, NULL);

    fd = signalfd(-1, &signals, SFD_CLOEXEC);
    if (fd < 0)
        return sc_fail(error, SC_ERROR_FAILED, "cannot catch signals: %s", g_strerror(errno));
    g_unix_fd_add(fd, G_IO_IN, on_signal, stop);
    return TRUE;
}

static GPtrArray *listen_for_clients(const ScSettings *settings, GError **error)
{
    g_autofree char *usual = sc_settings_default_socket(settings);

    return sc_listening_sockets_open(settings->socket_path, usual,
                                     settings->bus == G_BUS_TYPE_SYSTEM, error);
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

static gboolean serve(const ScSettings *settings, const GPtrArray *sockets, const gboolean *stop,
                      GError **error)
{
    g_autoptr(ScGateway) gateway = sc_gateway_new(&settings->gateway);
    g_autoptr(ScServer) server = sc_server_new(gateway, sockets); /* first, to be served first */
    g_autoptr(ScService) service = NULL;
    ScSupervision *supervision = NULL;

    wait_until_settled(gateway);
    service = sc_service_new(settings->bus == G_BUS_TYPE_SYSTEM, gateway, server, error);
    if (!service)
        return FALSE;

    while (!*stop && sc_service_check(service, error)) {
        if (!supervision && sc_service_has_name(service)) {
            supervision = sc_supervision_new(gateway);
            g_message("version " PACKAGE_VERSION ", listening on %s", sc_server_path(server));
        }
        g_main_context_iteration(NULL, TRUE);
    }

    sc_gateway_stop(gateway);
    g_clear_pointer(&supervision, sc_supervision_free);
    return *stop;
}

static gboolean run(const ScSettings *settings, GError **error)
{
    static gboolean stop;
    g_autoptr(GPtrArray) sockets = NULL;

    return catch_signals(&stop, error) && (sockets = listen_for_clients(settings, error)) &&
           serve(settings, sockets, &stop, error);
}

int main(int argc, char **argv)
{
    g_auto(ScSettings) settings = { 0 };
    g_autoptr(GError) error = NULL;

    setlocale(LC_CTYPE, "");
    if (!sc_settings_load(&settings, argc, argv, &error)) {
        g_printerr(PACKAGE_NAME ": %s\n", error->message);
        sc_listening_sockets_turn_away();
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
