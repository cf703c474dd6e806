/* SPDX-License-Identifier: MIT */
/* Follows what GDBus's thread has sent, by the messages' serial numbers. */

#include "dbus/backlog.h"

#include "base/deadline.h"
#include "base/error.h"

#define USUAL_LENGTH 128
#define PATIENCE_US SC_MS(50)
#define POLL_US 500

struct ScBacklog {
    GDBusConnection *connection;
    guint filter;
    gint sent_serial;  /* atomic */
    gint stuck_serial; /* where the bus was when our patience last ran out */
};

/* On GDBus's thread, as each message leaves the queue. */
static GDBusMessage *on_message(GDBusConnection *connection, GDBusMessage *message,
                                gboolean incoming, gpointer data)
{
    if (!incoming)
        g_atomic_int_set(&((ScBacklog *) data)->sent_serial, g_dbus_message_get_serial(message));
    return message;
}

/* Negative after a reply that GDBus made by itself, on its own thread. */
static gint32 length(ScBacklog *backlog)
{
    return (gint32) (g_dbus_connection_get_last_serial(backlog->connection) -
                     g_atomic_int_get(&backlog->sent_serial));
}

ScBacklog *sc_backlog_new(GDBusConnection *connection)
{
    ScBacklog *backlog = g_new0(ScBacklog, 1);

    backlog->connection = connection;
    backlog->sent_serial = g_dbus_connection_get_last_serial(connection);
    backlog->filter = g_dbus_connection_add_filter(connection, on_message, backlog, g_free);
    return backlog;
}

/* The filter may be running, so GDBus frees its data. */
void sc_backlog_free(ScBacklog *backlog)
{
    g_dbus_connection_remove_filter(backlog->connection, backlog->filter);
}

gboolean sc_backlog_keep_short(ScBacklog *backlog, GError **error)
{
    gint64 deadline_us = g_get_monotonic_time() + PATIENCE_US;

    while (length(backlog) > USUAL_LENGTH &&
           g_atomic_int_get(&backlog->sent_serial) != backlog->stuck_serial) {
        if (g_get_monotonic_time() > deadline_us) {
            backlog->stuck_serial = g_atomic_int_get(&backlog->sent_serial);
            break;
        }
        g_usleep(POLL_US);
    }
    return length(backlog) < SC_BACKLOG_LIMIT ||
           sc_fail(error, SC_ERROR_LIMIT_EXCEEDED, "the bus is not taking our messages");
}
