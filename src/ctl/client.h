/* SPDX-License-Identifier: MIT */
/* The daemon, as seen over D-Bus. */

#pragma once

#include <gio/gio.h>

#include "base/error.h"

#define SC_BUS_NAME "org.smartcubed.Gateway1"
#define SC_GATEWAY_PATH "/org/smartcubed"
#define SC_GATEWAY_INTERFACE "org.smartcubed.Gateway1"
#define SC_DEVICE_INTERFACE "org.smartcubed.Device1"
#define SC_CUBE_INTERFACE "org.smartcubed.Cube1"
#define SC_TIMER_INTERFACE "org.smartcubed.Timer1"

typedef struct {
    GBusType bus; /* where the daemon was found */
    GDBusConnection *connection;
    GDBusProxy *gateway;
    GDBusObjectManager *devices;
} ScClient;

/* A connection of the caller's own to a running bus. No bus is ever launched. */
GDBusConnection *sc_bus_connect(GBusType bus, GError **error);

/*
 * Finds the daemon on @bus. G_BUS_TYPE_NONE means the session bus, then the system bus, which may
 * start it. Where there is none, the error is G_DBUS_ERROR_SERVICE_UNKNOWN.
 */
ScClient *sc_client_open(GBusType bus, GError **error);
void sc_client_free(ScClient *client);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ScClient, sc_client_free)

/* Calls a method and waits for it. @result may be NULL. */
gboolean sc_client_call(ScClient *client, const char *path, const char *interface,
                        const char *method, GVariant *arguments, GVariant **result, GError **error);

/* The same for a method that returns a file descriptor, which the caller closes; or -1. */
int sc_client_call_for_fd(ScClient *client, const char *path, const char *interface,
                          const char *method, GError **error);

/* Asks for known devices to be connected for as long as @client is open. */
gboolean sc_client_claim(ScClient *client, GError **error);

/* Fails with SC_ERROR_NO_BLUETOOTH, and says what to do, unless the daemon can use a radio. */
gboolean sc_client_check_bluetooth(ScClient *client, GError **error);

/* Fails if the daemon has left the bus. */
gboolean sc_client_check_daemon(ScClient *client, GError **error);

/*
 * Sleeps until there is news from the daemon, and takes it in. FALSE once @deadline_us, on the
 * monotonic clock, has passed or the daemon is gone.
 */
gboolean sc_client_wait(ScClient *client, gint64 deadline_us);

/* Sets the error that says that the daemon has gone, and returns FALSE. */
gboolean sc_fail_daemon_stopped(GError **error);

/* One turn of the main context, which blocks for at most @timeout_ms (-1: no limit). */
void sc_main_context_wait(int timeout_ms);
