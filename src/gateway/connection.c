/* SPDX-License-Identifier: MIT */
/* Joins a BlueZ link to a session, and runs a device's commands on that. */

#include "gateway/connection.h"

#include "base/error.h"

/* How long a device that has not been heard is still expected to answer. */
#define HOPE_MS 10000

static void record(ScConnection *connection, ScTraceOp op, guint characteristic,
                   const guint8 *value, gsize length, gint64 now_us)
{
    if (connection->device->recorder)
        sc_recorder_step(connection->device->recorder, op, characteristic, value, length, now_us);
}

/* Must follow every call into the session. */
static void set_alarm(ScConnection *connection)
{
    if (!connection->closing)
        sc_alarm_set(connection->alarm, sc_session_deadline(connection->session));
}

static void on_alarm(void *data)
{
    ScConnection *connection = data;

    if (!connection->session) {
        sc_gateway_review_soon(connection->device->gateway);
        return;
    }
    sc_session_wake(connection->session, g_get_monotonic_time());
    set_alarm(connection);
}

static void on_perform(const ScGattOp *op, void *data)
{
    ScConnection *connection = data;

    connection->op = (ScGattOp){ .type = op->type, .characteristic = op->characteristic };
    if (op->type == SC_GATT_OP_WRITE || op->type == SC_GATT_OP_WRITE_WITHOUT_RESPONSE)
        record(connection, SC_TRACE_WRITE, op->characteristic, op->data, op->length,
               g_get_monotonic_time());
    sc_link_perform(connection->link, op);
}

static void on_event(const ScSessionEvent *event, void *data)
{
    ScConnection *connection = data;

    if (connection->closing)
        return;
    if (event->type == SC_SESSION_ENDED) {
        if (!event->error || !sc_link_reopen(connection->link))
            connection->handlers->ended(connection->device, event->error,
                                        sc_session_info(connection->session));
        return;
    }

    sc_device_take_event(connection->device, connection->session, event);
    if (event->type == SC_SESSION_READY) {
        sc_link_confirm(connection->link);
        connection->handlers->ready(connection->device);
    }
    if (connection->device->ready && connection->device->info.battery_percent >= 0)
        sc_link_show_battery(connection->link, connection->device->info.battery_percent);
}

static void on_opened(const ScPeer *found, void *data)
{
    static const ScSessionHandlers handlers = { on_perform, on_event };
    ScConnection *connection = data;
    ScDevice *device = connection->device;
    gint64 now_us = g_get_monotonic_time();
    ScPeer peer = *found;

    peer.advert = device->advert;
    peer.vouched = *device->protocol || sc_gateway_is_named(device->gateway, &peer.advert.address);
    if (device->recorder)
        sc_recorder_begin(device->recorder, &peer, now_us);

    g_clear_pointer(&connection->session, sc_session_free);
    connection->session =
        sc_session_new(&peer, &device->info.memory, &device->statistics, &handlers, connection);
    sc_session_set_mode(connection->session, sc_gateway_mode(device->gateway), now_us);
    if (device->recorder && device->record_mode == SC_RECORD_LISTENING)
        sc_session_listen(connection->session);
    else
        sc_session_start(connection->session, now_us);
    set_alarm(connection);
}

static void on_notified(guint characteristic, const guint8 *value, gsize length, void *data)
{
    ScConnection *connection = data;
    gint64 now_us = g_get_monotonic_time();

    record(connection, SC_TRACE_NOTIFY, characteristic, value, length, now_us);
    sc_session_notified(connection->session, characteristic, value, length, now_us);
    set_alarm(connection);
}

static void on_op_done(const GError *error, const guint8 *value, gsize length, void *data)
{
    ScConnection *connection = data;
    gint64 now_us = g_get_monotonic_time();

    if (!error && connection->op.type == SC_GATT_OP_READ)
        record(connection, SC_TRACE_READ, connection->op.characteristic, value, length, now_us);
    sc_session_op_done(connection->session, error, value, length, now_us);
    set_alarm(connection);
}

static void on_lost(const GError *error, void *data)
{
    ScConnection *connection = data;

    connection->handlers->ended(connection->device, error, NULL);
}

static void on_closed(void *data)
{
    ScConnection *connection = data;

    connection->handlers->closed(connection->device);
}

ScConnection *sc_connection_open(ScDevice *device, const ScConnectionHandlers *handlers)
{
    static const ScLinkHandlers link_handlers = { on_opened, on_notified, on_op_done, on_lost,
                                                  on_closed };
    g_autofree ScConnection *connection = g_new0(ScConnection, 1);

    /* A first attempt and a trace need the device as it is, not as BlueZ remembers it. */
    gboolean use_cache = *device->protocol && !device->recorder;

    connection->device = device;
    connection->handlers = handlers;
    connection->link = sc_bluez_open_link(device->gateway->bluez, &device->advert.address,
                                          use_cache, &link_handlers, connection);
    if (!connection->link)
        return NULL;

    connection->alarm = sc_alarm_new(on_alarm, connection);
    if (!device->trusted && !device->asleep)
        sc_alarm_set_in(connection->alarm, SC_MS(HOPE_MS));
    return g_steal_pointer(&connection);
}

void sc_connection_close(ScConnection *connection)
{
    connection->closing = TRUE;
    sc_alarm_set(connection->alarm, SC_NEVER);
    sc_link_close(connection->link);
}

void sc_connection_free(ScConnection *connection)
{
    sc_link_free(connection->link);
    g_clear_pointer(&connection->session, sc_session_free);
    sc_alarm_free(connection->alarm);
    g_free(connection);
}

gboolean sc_connection_is_waiting(const ScConnection *connection)
{
    return sc_link_is_waiting(connection->link) && !sc_alarm_is_set(connection->alarm);
}

gboolean sc_connection_awaits_turn(const ScConnection *connection)
{
    return connection->session && sc_session_awaits_turn(connection->session);
}

void sc_connection_update_advert(ScConnection *connection)
{
    if (!connection->session || connection->closing)
        return;

    sc_session_update_advert(connection->session, &connection->device->advert,
                             g_get_monotonic_time());
    set_alarm(connection);
}

void sc_connection_update_mode(ScConnection *connection)
{
    if (!connection->session || connection->closing)
        return;

    sc_session_set_mode(connection->session, sc_gateway_mode(connection->device->gateway),
                        g_get_monotonic_time());
    set_alarm(connection);
}

typedef gboolean (*Command)(ScSession *session, gint64 now_us, GError **error);

static gboolean run(ScDevice *device, Command command, GError **error)
{
    gboolean done;

    if (!sc_device_check_ready(device, error))
        return FALSE;

    done = command(device->connection->session, g_get_monotonic_time(), error);
    set_alarm(device->connection);
    return done;
}

gboolean sc_device_set_state(ScDevice *device, const ScState *shown, GError **error)
{
    if (!sc_device_check_ready(device, error) ||
        !sc_session_set_state(device->connection->session, shown, g_get_monotonic_time(), error))
        return FALSE;

    set_alarm(device->connection);
    return TRUE;
}

gboolean sc_device_calibrate(ScDevice *device, GError **error)
{
    return run(device, sc_session_calibrate, error);
}

gboolean sc_device_reset_hardware(ScDevice *device, GError **error)
{
    return run(device, sc_session_reset_hardware, error);
}
