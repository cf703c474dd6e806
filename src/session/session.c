/* SPDX-License-Identifier: MIT */
/* One connection: hands what the link brings to the handshake, and after that to the dialogue. */

#include "session/session.h"

#include <string.h>

#include "session/dialogue.h"

/*
 * BlueZ signals a value that was read, like any notification, and replies straight after. So a
 * notification that comes during a read is held for this long: it may be only the echo.
 */
#define ECHO_WAIT_US SC_MS(25)

struct ScSession {
    ScPeer peer;
    ScStatistics *statistics;
    const ScSessionHandlers *handlers;
    void *data;

    gboolean started, listens;
    guint n_listened; /* operations: first a subscription to each characteristic, then a read */
    ScAnnouncer announcer;
    ScChannels channels;
    ScPacket echo; /* of length 0 unless one is held */
    guint8 echo_value[SC_VALUE_MAX_SIZE];
    ScHandshake handshake;
    ScDialogue dialogue;
};

static gboolean is_shaking_hands(const ScSession *session)
{
    return session->started && !session->announcer.ready && !session->announcer.ended;
}

static void run_handshake(ScSession *session)
{
    ScHandshake *handshake = &session->handshake;

    sc_handshake_wake(handshake, session->announcer.now_us);
    session->announcer.info.driver = session->channels.driver;
    if (!handshake->winner && !handshake->failure)
        return;

    session->statistics->bad_packets += handshake->n_rejected;
    if (handshake->winner)
        sc_dialogue_start(&session->dialogue, handshake);
    else
        sc_announcer_fail(&session->announcer, handshake->failure->code, "%s",
                          handshake->failure->message);
}

/* Every call that drives the session ends here. */
static void proceed(ScSession *session)
{
    ScGattOp op;

    if (is_shaking_hands(session))
        run_handshake(session);
    if (session->announcer.ready)
        sc_dialogue_ask(&session->dialogue);
    if (!session->announcer.ended && sc_channels_begin(&session->channels, &op))
        session->handlers->perform(&op, session->data);
}

/* And each begins here. FALSE if there is nothing to drive. */
static gboolean enter(ScSession *session, gint64 now_us)
{
    session->announcer.now_us = now_us;
    return session->started && !session->announcer.ended;
}

ScSession *sc_session_new(const ScPeer *peer, const ScMemory *memory, ScStatistics *statistics,
                          const ScSessionHandlers *handlers, void *data)
{
    ScSession *session = g_new0(ScSession, 1);

    session->peer = *peer;
    session->statistics = statistics;
    session->handlers = handlers;
    session->data = data;

    session->channels.peer = &session->peer;
    session->dialogue = (ScDialogue){ .announcer = &session->announcer, .statistics = statistics };
    session->announcer =
        (ScAnnouncer){ .info.battery_percent = -1, .tell = handlers->event, .data = data };
    if (memory)
        session->announcer.info.memory = *memory;
    return session;
}

void sc_session_free(ScSession *session)
{
    if (!session)
        return;
    sc_handshake_clear(&session->handshake);
    sc_dialogue_clear(&session->dialogue);
    g_free(session);
}

void sc_session_start(ScSession *session, gint64 now_us)
{
    const ScMemory *memory = &session->announcer.info.memory;

    g_return_if_fail(!session->started);

    session->started = TRUE;
    enter(session, now_us);
    sc_handshake_start(&session->handshake, &session->channels,
                       memory->has_key ? &memory->key : NULL, now_us);
    proceed(session);
}

void sc_session_listen(ScSession *session)
{
    guint count = session->peer.n_characteristics;

    session->listens = TRUE;
    while (session->n_listened < 2 * count) {
        gboolean reads = session->n_listened >= count;
        ScGattOp op = { .type = reads ? SC_GATT_OP_READ : SC_GATT_OP_SUBSCRIBE,
                        .characteristic = session->n_listened++ % count };

        if (session->peer.characteristics[op.characteristic].flags &
            (reads ? SC_GATT_READ : SC_GATT_NOTIFY | SC_GATT_INDICATE)) {
            session->handlers->perform(&op, session->data);
            return;
        }
    }
}

void sc_session_update_advert(ScSession *session, const ScAdvert *advert, gint64 now_us)
{
    gboolean renamed = strcmp(advert->name, session->peer.advert.name) != 0;

    session->peer.advert = *advert;
    if (enter(session, now_us) && is_shaking_hands(session)) {
        sc_handshake_update(&session->handshake, renamed, now_us);
        proceed(session);
    }
}

static void take_packet(ScSession *session, const ScPacket *packet)
{
    session->statistics->packets++;
    if (sc_channels_is_doubled(&session->channels, packet))
        session->statistics->repeats++;
    else if (is_shaking_hands(session))
        sc_handshake_feed(&session->handshake, packet);
    else
        sc_dialogue_feed(&session->dialogue, packet);
}

static void release_echo(ScSession *session)
{
    ScPacket packet = session->echo;
    gint64 now_us = session->announcer.now_us;

    if (packet.length == 0)
        return;
    session->echo.length = 0;
    session->announcer.now_us = packet.time_us;
    take_packet(session, &packet);
    session->announcer.now_us = now_us;
}

static gint64 echo_deadline(const ScSession *session)
{
    return session->echo.length ? session->echo.time_us + ECHO_WAIT_US : SC_NEVER;
}

void sc_session_notified(ScSession *session, guint characteristic, const guint8 *data, gsize length,
                         gint64 now_us)
{
    ScPacket packet = { 0, FALSE, data, length, now_us };
    int channel;

    if (!enter(session, now_us))
        return;

    channel = sc_channels_find_listener(&session->channels, characteristic);
    if (channel < 0)
        return;

    packet.channel = channel;
    release_echo(session);
    if (session->dialogue.tracker && sc_channels_are_reading(&session->channels, channel) &&
        length > 0 && length <= sizeof session->echo_value) {
        packet.data = memcpy(session->echo_value, data, length);
        session->echo = packet;
    } else {
        take_packet(session, &packet);
    }
    proceed(session);
}

void sc_session_op_done(ScSession *session, const GError *error, const guint8 *data, gsize length,
                        gint64 now_us)
{
    const ScChannelOp *op;

    if (session->listens)
        sc_session_listen(session);
    if (!enter(session, now_us))
        return;

    if (!error && length > 0 && length == session->echo.length &&
        memcmp(session->echo_value, data, length) == 0)
        session->echo.length = 0;
    release_echo(session);

    op = sc_channels_finish(&session->channels, !error);
    if (op && op->type == SC_GATT_OP_READ && !error) {
        take_packet(session, &(ScPacket){ op->channel, TRUE, data, length, now_us });
    } else if (op && op->type == SC_GATT_OP_SUBSCRIBE && error) {
        const ScChannel *channel = &session->channels.driver->channels[op->channel];

        if (!(channel->flags & SC_CHANNEL_OPTIONAL))
            sc_announcer_fail(&session->announcer, SC_ERROR_LINK, "cannot subscribe to %s: %s",
                              channel->uuid, error->message);
    }
    proceed(session);
}

gint64 sc_session_deadline(const ScSession *session)
{
    if (is_shaking_hands(session))
        return sc_handshake_deadline(&session->handshake);
    if (!session->announcer.ready)
        return SC_NEVER;
    return sc_earliest(echo_deadline(session), sc_dialogue_deadline(&session->dialogue));
}

void sc_session_wake(ScSession *session, gint64 now_us)
{
    if (!enter(session, now_us))
        return;

    if (sc_is_due(echo_deadline(session), now_us))
        release_echo(session);
    if (session->announcer.ready)
        sc_dialogue_wake(&session->dialogue);
    proceed(session);
}

void sc_session_set_mode(ScSession *session, ScModeId mode, gint64 now_us)
{
    session->dialogue.wanted_mode = mode;
    if (enter(session, now_us))
        proceed(session);
}

static gboolean enter_cube(ScSession *session, gint64 now_us, GError **error)
{
    if (!enter(session, now_us) || !session->announcer.ready)
        return sc_fail(error, SC_ERROR_NOT_READY, "the device is not ready");
    if (!session->dialogue.tracker)
        return sc_fail(error, SC_ERROR_NOT_SUPPORTED, "the device is not a cube");
    return TRUE;
}

gboolean sc_session_set_state(ScSession *session, const ScState *shown, gint64 now_us,
                              GError **error)
{
    return enter_cube(session, now_us, error) &&
           sc_tracker_set_state(session->dialogue.tracker, shown, now_us, error);
}

gboolean sc_session_reset_hardware(ScSession *session, gint64 now_us, GError **error)
{
    if (!enter_cube(session, now_us, error))
        return FALSE;
    if (!(session->announcer.info.capabilities & SC_CAN_RESET))
        return sc_fail(error, SC_ERROR_NOT_SUPPORTED, "this cube has no reset command");

    sc_tracker_reset(session->dialogue.tracker, now_us);
    proceed(session);
    return TRUE;
}

gboolean sc_session_calibrate(ScSession *session, gint64 now_us, GError **error)
{
    if (!enter_cube(session, now_us, error) ||
        !sc_tracker_calibrate(session->dialogue.tracker, error))
        return FALSE;

    sc_announcer_announce(&session->announcer, SC_SESSION_ORIENTATION);
    proceed(session);
    return TRUE;
}

gboolean sc_session_awaits_turn(const ScSession *session)
{
    return session->listens ||
           (is_shaking_hands(session) && sc_handshake_awaits_turn(&session->handshake));
}

const ScSessionInfo *sc_session_info(const ScSession *session)
{
    return &session->announcer.info;
}

const ScReading *sc_session_reading(const ScSession *session)
{
    const ScTracker *tracker = session->dialogue.tracker;

    return session->announcer.ready && tracker ? sc_tracker_reading(tracker) : NULL;
}
