/* SPDX-License-Identifier: MIT */
/* The daemon on a bus, and finding it there. */

#include "client/daemon.h"

#include <gio/gunixfdlist.h>

#include "base/error.h"
#include "client/private.h"

/* A bus tells when the daemon comes. Only a bus that fails has to be tried again by the clock. */
#define RETRY_MS 1000

/* The connection is our own, so that what the daemon holds for us ends with the client. */
typedef struct {
    GBusType type;
    GDBusConnection *connection;
    guint subscription;
} Bus;

struct ScFinder {
    const ScFinderHandlers *handlers;
    gpointer owner;
    GMainContext *context;
    GCancellable *cancellable;
    Bus buses[2];
    guint n_buses;
    ScDaemon daemon;
    GSource *retry;
    gboolean may_start; /* only once: a daemon that someone has stopped stays stopped */

    /* The search under way. */
    Bus *asking; /* NULL: there is none */
    gboolean outdated, needs_retry;
};

static void ask(ScFinder *finder, Bus *bus);

void sc_daemon_set(ScDaemon *daemon, const ScDaemon *from)
{
    static const ScDaemon none = { G_BUS_TYPE_NONE, NULL, NULL };

    from = from ? from : &none;
    daemon->bus_type = from->bus_type;
    g_set_object(&daemon->connection, from->connection);
    g_free(daemon->name);
    daemon->name = g_strdup(from->name);
}

int sc_daemon_take_fd(GUnixFDList *fds, GError **error)
{
    if (fds && g_unix_fd_list_get_length(fds) == 1)
        return g_unix_fd_list_get(fds, 0, error);
    sc_fail(error, SC_ERROR_FAILED, "the daemon's answer holds no stream");
    return -1;
}

static void search(ScFinder *finder)
{
    if (finder->daemon.connection)
        return;
    finder->outdated = finder->asking != NULL;
    if (finder->asking)
        return;

    sc_source_clear(&finder->retry);
    finder->needs_retry = FALSE;
    ask(finder, &finder->buses[0]);
}

static gboolean on_retry(gpointer data)
{
    search(data);
    return G_SOURCE_REMOVE;
}

static void lose(ScFinder *finder)
{
    g_autoptr(GObject) alive = g_object_ref(finder->owner);
    g_autoptr(GError) error = sc_error_new_stopped();

    sc_daemon_set(&finder->daemon, NULL);
    finder->handlers->lost(error, alive);
    search(finder);
}

static void on_owner_changed(GDBusConnection *connection, const char *sender, const char *path,
                             const char *interface, const char *signal, GVariant *arguments,
                             gpointer data)
{
    ScFinder *finder = data;
    const char *before;

    if (!g_variant_is_of_type(arguments, G_VARIANT_TYPE("(sss)")))
        return;
    g_variant_get_child(arguments, 1, "&s", &before);
    if (connection == finder->daemon.connection && g_str_equal(before, finder->daemon.name))
        lose(finder);
    else
        search(finder);
}

static void drop_bus(ScFinder *finder, Bus *bus)
{
    if (!bus->connection)
        return;
    g_dbus_connection_signal_unsubscribe(bus->connection, bus->subscription);
    g_signal_handlers_disconnect_by_data(bus->connection, finder);
    g_clear_object(&bus->connection);
}

static void on_closed(GDBusConnection *connection, gboolean vanished, GError *error, gpointer data)
{
    ScFinder *finder = data;

    drop_bus(finder, &finder->buses[connection != finder->buses[0].connection]);
    if (connection == finder->daemon.connection)
        lose(finder);
    else
        search(finder);
}

static const char *bus_names(const ScFinder *finder)
{
    if (finder->n_buses > 1)
        return "session or the system";
    return finder->buses[0].type == G_BUS_TYPE_SESSION ? "session" : "system";
}

/* That nobody has the name goes without saying; a daemon that failed to start does not. */
static gboolean is_mere_absence(const GError *cause)
{
    return g_error_matches(cause, G_DBUS_ERROR, G_DBUS_ERROR_SERVICE_UNKNOWN) ||
           g_error_matches(cause, G_DBUS_ERROR, G_DBUS_ERROR_NAME_HAS_NO_OWNER);
}

static void give_up(ScFinder *finder, GError *cause)
{
    g_autoptr(GObject) alive = g_object_ref(finder->owner);
    g_autoptr(GError) error = NULL;
    g_autofree char *detail = NULL;

    g_dbus_error_strip_remote_error(cause);
    detail = is_mere_absence(cause) ? g_strdup("") : g_strdup_printf(" (%s)", cause->message);
    error = g_error_new(SMARTCUBE_ERROR, SMARTCUBE_ERROR_NO_DAEMON,
                        "smartcubed is not running on the %s bus%s", bus_names(finder), detail);
    if (finder->needs_retry)
        finder->retry = sc_timeout_start(finder->context, RETRY_MS, on_retry, finder);
    finder->handlers->lost(error, alive);
}

static void ask_next(ScFinder *finder, GError *cause)
{
    finder->needs_retry |= !is_mere_absence(cause);
    if (finder->asking + 1 < finder->buses + finder->n_buses) {
        ask(finder, finder->asking + 1);
        return;
    }

    finder->asking = NULL;
    if (finder->outdated)
        search(finder);
    else
        give_up(finder, cause);
}

static void on_pong(GObject *source, GAsyncResult *result, gpointer data)
{
    ScFinder *finder = data;
    GDBusConnection *connection = G_DBUS_CONNECTION(source);
    g_autoptr(GError) error = NULL;
    g_autoptr(GDBusMessage) pong =
        g_dbus_connection_send_message_with_reply_finish(connection, result, &error);
    g_autoptr(GObject) alive = NULL;

    if (sc_error_is_cancelled(error))
        return;
    if (!pong || g_dbus_message_to_gerror(pong, &error)) {
        ask_next(finder, error);
        return;
    }

    sc_daemon_set(&finder->daemon, &(ScDaemon){ finder->asking->type, connection,
                                                (char *) g_dbus_message_get_sender(pong) });
    finder->asking = NULL;
    finder->may_start = FALSE;
    alive = g_object_ref(finder->owner);
    finder->handlers->found(&finder->daemon, alive);
}

static void ping(ScFinder *finder, Bus *bus)
{
    g_autoptr(GDBusMessage) call = g_dbus_message_new_method_call(
        SC_BUS_NAME, SC_GATEWAY_PATH, "org.freedesktop.DBus.Peer", "Ping");

    if (finder->may_start && bus == &finder->buses[finder->n_buses - 1])
        finder->may_start = FALSE;
    else
        g_dbus_message_set_flags(call, G_DBUS_MESSAGE_FLAGS_NO_AUTO_START);
    g_dbus_connection_send_message_with_reply(bus->connection, call, G_DBUS_SEND_MESSAGE_FLAGS_NONE,
                                              -1, NULL, finder->cancellable, on_pong, finder);
}

static void on_connection(GObject *source, GAsyncResult *result, gpointer data)
{
    ScFinder *finder = data;
    g_autoptr(GError) error = NULL;
    GDBusConnection *connection = g_dbus_connection_new_for_address_finish(result, &error);

    if (!connection) {
        if (!sc_error_is_cancelled(error))
            ask_next(finder, error);
        return;
    }

    finder->asking->connection = connection;
    finder->asking->subscription = g_dbus_connection_signal_subscribe(
        connection, "org.freedesktop.DBus", "org.freedesktop.DBus", "NameOwnerChanged",
        "/org/freedesktop/DBus", SC_BUS_NAME, G_DBUS_SIGNAL_FLAGS_NONE, on_owner_changed, finder,
        NULL);
    g_signal_connect(connection, "closed", G_CALLBACK(on_closed), finder);
    ping(finder, finder->asking);
}

/* Not GLib's look-up for the session, which ends by launching a bus. */
static char *address_of(GBusType type, GError **error)
{
    const char *address = g_getenv("DBUS_SESSION_BUS_ADDRESS");
    const char *folder = g_getenv("XDG_RUNTIME_DIR");
    g_autofree char *escaped = NULL;

    if (type != G_BUS_TYPE_SESSION)
        return g_dbus_address_get_for_bus_sync(type, NULL, error);
    if (address && *address && !strstr(address, "autolaunch:"))
        return g_strdup(address);
    if (!folder) {
        sc_fail(error, SC_ERROR_NOT_FOUND, "there is no session bus");
        return NULL;
    }
    escaped = g_dbus_address_escape_value(folder);
    return g_strdup_printf("unix:path=%s/bus", escaped);
}

static void ask(ScFinder *finder, Bus *bus)
{
    G_GNUC_UNUSED g_autoptr(GMainContextPusher) pushed = g_main_context_pusher_new(finder->context);
    g_autoptr(GError) error = NULL;
    g_autofree char *address = NULL;

    finder->asking = bus;
    if (bus->connection && !g_dbus_connection_is_closed(bus->connection)) {
        ping(finder, bus);
        return;
    }

    drop_bus(finder, bus);
    address = address_of(bus->type, &error);
    if (!error)
        g_dbus_connection_new_for_address(address,
                                          G_DBUS_CONNECTION_FLAGS_AUTHENTICATION_CLIENT |
                                              G_DBUS_CONNECTION_FLAGS_MESSAGE_BUS_CONNECTION,
                                          NULL, finder->cancellable, on_connection, finder);
    else
        ask_next(finder, error);
}

ScFinder *sc_finder_new(GBusType bus_type, GMainContext *context, const ScFinderHandlers *handlers,
                        gpointer owner)
{
    ScFinder *finder = g_new(ScFinder, 1);
    gboolean both = bus_type == G_BUS_TYPE_NONE;

    *finder = (ScFinder){
        .handlers = handlers,
        .owner = owner,
        .context = context,
        .cancellable = g_cancellable_new(),
        .buses = { { .type = both ? G_BUS_TYPE_SESSION : bus_type },
                   { .type = G_BUS_TYPE_SYSTEM } },
        .n_buses = both ? 2 : 1,
        .may_start = TRUE,
    };
    finder->retry = sc_timeout_start(context, 0, on_retry, finder);
    return finder;
}

void sc_finder_free(ScFinder *finder)
{
    sc_cancellable_clear(&finder->cancellable);
    sc_source_clear(&finder->retry);
    sc_daemon_set(&finder->daemon, NULL);
    for (guint i = 0; i < finder->n_buses; i++)
        drop_bus(finder, &finder->buses[i]);
    g_free(finder);
}
