/* SPDX-License-Identifier: MIT */
/* The daemon on a bus, and finding it there. */

#pragma once

#include <gio/gio.h>

#define SC_BUS_NAME "org.smartcubed.Gateway1"
#define SC_GATEWAY_PATH "/org/smartcubed"
#define SC_GATEWAY_INTERFACE "org.smartcubed.Gateway1"
#define SC_DEVICE_INTERFACE "org.smartcubed.Device1"
#define SC_CUBE_INTERFACE "org.smartcubed.Cube1"
#define SC_POCKET_CUBE_INTERFACE "org.smartcubed.PocketCube1"
#define SC_TIMER_INTERFACE "org.smartcubed.Timer1"
#define SC_PROPERTIES_INTERFACE "org.freedesktop.DBus.Properties"
#define SC_OBJECTS_INTERFACE "org.freedesktop.DBus.ObjectManager"
#define SC_OBJECTS_TYPE G_VARIANT_TYPE("(a{oa{sa{sv}}})")

/* One run of the daemon. Calls go to its unique name, so they never start or reach another. */
typedef struct {
    GBusType bus_type;
    GDBusConnection *connection; /* NULL: there is none */
    char *name;
} ScDaemon;

void sc_daemon_set(ScDaemon *daemon, const ScDaemon *from); /* NULL clears it */

/* The one descriptor of a reply, for the caller to close; or -1. @fds may be NULL. */
int sc_daemon_take_fd(GUnixFDList *fds, GError **error);

typedef struct ScFinder ScFinder;

typedef struct {
    void (*found)(const ScDaemon *daemon, gpointer owner);
    void (*lost)(const GError *error, gpointer owner); /* also after each search in vain */
} ScFinderHandlers;

/*
 * Finds the daemon on @bus_type, and again whenever it has been away. G_BUS_TYPE_NONE means the
 * session bus, then the system bus. @owner is a GObject, and is kept alive while a handler runs.
 */
ScFinder *sc_finder_new(GBusType bus_type, GMainContext *context, const ScFinderHandlers *handlers,
                        gpointer owner);
void sc_finder_free(ScFinder *finder);
