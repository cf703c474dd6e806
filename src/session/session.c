/* SPDX-License-Identifier: MIT */
/* One connection: first the handshake, then the winning driver joined to a tracker. */

#include "session/session.h"

#include <string.h>

#include "base/error.h"
#include "session/handshake.h"
#include "tracker/tracker.h"

#define INQUIRY_RETRY_US SC_MS(1000)
#define MAX_INQUIRIES 4
#define BATTERY_POLL_US (5 * G_TIME_SPAN_MINUTE)

/* With this much waiting the link is stuck, and a request is left to its next retry. */
#define MAX_BACKLOG 6

/* BlueZ signals a value that was read, like any notification, and replies straight after. */
#define ECHO_WAIT_US SC_MS(25)

typedef enum {
    STAGE_NEW,
    STAGE_HANDSHAKE,
    STAGE_READY,
    STAGE_ENDED,
} Stage;

/* A request that is repeated a few times if it is not answered. */
typedef struct {
    gint64 due_us;
    guint n_sent;
} Inquiry;

struct ScSession {
    ScPeer peer;
    ScSessionInfo info;
    ScStatistics *statistics;
    const ScSessionHandlers *handlers;
    void *data;

    Stage stage;
    gint64 now_us; /* of the call in progress */
    ScChannels channels;
    ScHandshake handshake;

    ScSpeaker *speaker;
    ScTracker *tracker; /* NULL for a timer */
    Inquiry details, battery;

    /* A notification that came during a read, and may be only its echo. */
    GBytes *held;
    ScPacket held_packet;
};

static void emit(ScSession *session, ScSessionEvent event)
{
    if (session->stage == STAGE_ENDED)
        return;
    if (event.type == SC_SESSION_ENDED)
        session->stage = STAGE_ENDED;

    event.arrival_us = event.arrival_us ?: session->now_us;
    session->handlers->event(&event, session->data);
}

static void announce(ScSession *session, ScSessionEventType type)
{
    emit(session, (ScSessionEvent){ .type = type });
}

static G_GNUC_PRINTF(4, 5) void announce_error(ScSession *session, ScSessionEventType type,
                                               ScError code, const char *format, ...)
{
    g_autoptr(GError) error = NULL;
    va_list arguments;

    va_start(arguments, format);
    error = g_error_new_valist(SC_ERROR, code, format, arguments);
    va_end(arguments);
    emit(session, (ScSessionEvent){ .type = type, .error = error });
}

static void on_moved(const ScStep *step, void *data)
{
    emit(data, (ScSessionEvent){ .type = SC_SESSION_MOVE,
                                 .move = step->turn.move,
                                 .flags = step->flags,
                                 .arrival_us = step->arrival_us });
}

static void on_resynced(ScResyncReason reason, gint64 arrival_us, void *data)
{
    emit(data,
         (ScSessionEvent){ .type = SC_SESSION_RESYNC, .reason = reason, .arrival_us = arrival_us });
}

static void on_corrected(const ScCube *correction, void *data)
{
    ScSession *session = data;

    session->info.memory.has_correction = correction != NULL;
    session->info.memory.correction = correction ? *correction : sc_cube_solved;
    announce(session, SC_SESSION_MEMORY);
}

static void on_reset_done(gboolean confirmed, void *data)
{
    if (confirmed)
        announce(data, SC_SESSION_RESET_DONE);
    else
        announce_error(data, SC_SESSION_RESET_DONE, SC_ERROR_NO_ANSWER,
                       "the cube did not confirm the reset");
}

static const ScTrackerHandlers tracker_handlers = { on_moved, on_resynced, on_corrected,
                                                    on_reset_done };

/* Copies what the driver has learnt, and announces what is new once the device is ready. */
static void update_info(ScSession *session, ScCapabilities shown)
{
    ScSessionInfo *info = &session->info;
    const ScSpeaker *speaker = session->speaker;
    gboolean new_battery = info->battery_percent != speaker->battery_percent, new_details;

    if (speaker->battery_percent >= 0)
        shown |= SC_CAN_BATTERY;
    new_details = (shown & ~info->capabilities) || strcmp(info->model, speaker->model) != 0 ||
                  strcmp(info->firmware, speaker->firmware) != 0;

    info->capabilities |= shown;
    info->battery_percent = speaker->battery_percent;
    g_strlcpy(info->model, speaker->model, sizeof info->model);
    g_strlcpy(info->firmware, speaker->firmware, sizeof info->firmware);

    if (new_details && session->stage == STAGE_READY)
        announce(session, SC_SESSION_DETAILS);
    if (new_battery && session->stage == STAGE_READY)
        announce(session, SC_SESSION_BATTERY);
}

static void take_phase(ScSession *session, ScTimerPhase phase, guint32 result_ms)
{
    ScSessionInfo *info = &session->info;

    if (phase == info->phase && (phase != SC_PHASE_STOPPED || result_ms == info->last_result_ms))
        return;

    info->phase = phase;
    if (phase == SC_PHASE_STOPPED)
        info->last_result_ms = result_ms;
    announce(session, SC_SESSION_TIMER);
}

static void take_output(ScSession *session, const ScOutput *output, gboolean is_read)
{
    ScVerdict verdict;

    switch (output->type) {
    case SC_OUTPUT_REPORT:
        verdict = sc_tracker_report(session->tracker, &output->report, session->now_us);
        session->statistics->repeats += verdict == SC_VERDICT_REPEAT && !is_read;
        session->statistics->bad_packets += verdict == SC_VERDICT_CORRUPT;
        break;
    case SC_OUTPUT_ORIENTATION:
        sc_tracker_rotate(session->tracker, output->orientation);
        update_info(session, SC_CAN_ORIENTATION);
        announce(session, SC_SESSION_ORIENTATION);
        break;
    case SC_OUTPUT_BATTERY:
        if (session->battery.n_sent > 0)
            session->battery = (Inquiry){ session->now_us + BATTERY_POLL_US, 0 };
        break;
    case SC_OUTPUT_TIMER:
        take_phase(session, output->timer.phase, output->timer.result_ms);
        break;
    case SC_OUTPUT_REPEAT:
        session->statistics->repeats += !is_read;
        break;
    case SC_OUTPUT_LEAVING:
        announce(session, SC_SESSION_ENDED);
        break;
    case SC_OUTPUT_UNSUPPORTED:
        announce_error(session, SC_SESSION_ENDED, SC_ERROR_NOT_SUPPORTED, "%s", output->reason);
        break;
    default:
        break;
    }
}

static void take_outputs(ScSession *session, const ScSink *sink, gboolean is_read)
{
    update_info(session, 0);
    for (guint i = 0; i < sink->n_outputs; i++)
        take_output(session, &sink->outputs[i], is_read);
}

/* FALSE if the device has no means for it. */
static gboolean ask(ScSession *session, ScRequest request)
{
    ScSink sink;

    if (session->channels.n_waiting >= MAX_BACKLOG)
        return TRUE;

    request.time_us = session->now_us;
    sc_speaker_request(session->speaker, &request, &sink);
    take_outputs(session, &sink, FALSE);
    return sink.n_outputs > 0;
}

static void inquire(ScSession *session, Inquiry *inquiry, ScRequestType type, gint64 poll_us)
{
    if (!sc_is_due(inquiry->due_us, session->now_us))
        return;

    if (!ask(session, (ScRequest){ .type = type }))
        *inquiry = (Inquiry){ SC_NEVER, 0 };
    else if (++inquiry->n_sent < MAX_INQUIRIES)
        inquiry->due_us = session->now_us + INQUIRY_RETRY_US;
    else
        *inquiry = (Inquiry){ poll_us == SC_NEVER ? SC_NEVER : session->now_us + poll_us, 0 };
}

static void become_ready(ScSession *session)
{
    const ScSink *sink = &session->handshake.proof;
    const ScDriver *driver = session->info.driver;
    const ScOutput *proof = sc_handshake_find_proof(driver, sink);
    ScMemory *memory = &session->info.memory;

    session->speaker = g_steal_pointer(&session->handshake.winner);
    memory->has_key = session->speaker->has_key;
    memory->key = session->speaker->key;
    update_info(session, driver->capabilities);

    if (driver->kind == SC_KIND_CUBE)
        session->tracker = sc_tracker_new(
            driver, &proof->report, memory->has_correction ? &memory->correction : NULL,
            session->now_us, session->statistics, &tracker_handlers, session);

    session->stage = STAGE_READY;
    session->details = session->battery = (Inquiry){ session->now_us, 0 };
    announce(session, SC_SESSION_READY);

    /* Moves before the first state are part of it. */
    for (const ScOutput *output = sink->outputs; output < sink->outputs + sink->n_outputs;
         output++) {
        if (output > proof || output->type != SC_OUTPUT_REPORT)
            take_output(session, output, FALSE);
    }
}

static void run_handshake(ScSession *session)
{
    ScHandshake *handshake = &session->handshake;

    sc_handshake_wake(handshake, session->now_us);
    session->info.driver = session->channels.driver;
    if (!handshake->winner && !handshake->failure)
        return;

    session->statistics->bad_packets += handshake->n_rejected;
    if (handshake->winner)
        become_ready(session);
    else
        emit(session, (ScSessionEvent){ .type = SC_SESSION_ENDED, .error = handshake->failure });
}

static void send_requests(ScSession *session)
{
    ScRequest request;

    while (session->tracker && sc_tracker_next_request(session->tracker, &request))
        ask(session, request);

    if (session->details.n_sent > 0 && session->info.firmware[0] != '\0')
        session->details.due_us = SC_NEVER;
    inquire(session, &session->details, SC_REQUEST_DETAILS, SC_NEVER);
    inquire(session, &session->battery, SC_REQUEST_BATTERY, BATTERY_POLL_US);
}

/* Every call that drives the session ends here. */
static void proceed(ScSession *session)
{
    ScGattOp op;

    if (session->stage == STAGE_HANDSHAKE)
        run_handshake(session);
    if (session->stage == STAGE_READY)
        send_requests(session);
    if (session->stage != STAGE_ENDED && sc_channels_begin(&session->channels, &op))
        session->handlers->perform(&op, session->data);
}

/* And each begins here. FALSE if there is nothing to drive. */
static gboolean enter(ScSession *session, gint64 now_us)
{
    session->now_us = now_us;
    return session->stage == STAGE_HANDSHAKE || session->stage == STAGE_READY;
}

ScSession *sc_session_new(const ScPeer *peer, const ScMemory *memory, ScStatistics *statistics,
                          const ScSessionHandlers *handlers, void *data)
{
    ScSession *session = g_new0(ScSession, 1);

    session->peer = *peer;
    session->channels.peer = &session->peer;
    session->info.battery_percent = -1;
    if (memory)
        session->info.memory = *memory;
    session->statistics = statistics;
    session->handlers = handlers;
    session->data = data;
    return session;
}

void sc_session_free(ScSession *session)
{
    if (!session)
        return;
    sc_handshake_clear(&session->handshake);
    sc_speaker_free(session->speaker);
    sc_tracker_free(session->tracker);
    g_clear_pointer(&session->held, g_bytes_unref);
    g_free(session);
}

void sc_session_start(ScSession *session, gint64 now_us)
{
    const ScMemory *memory = &session->info.memory;

    g_return_if_fail(session->stage == STAGE_NEW);

    session->stage = STAGE_HANDSHAKE;
    session->now_us = now_us;
    sc_handshake_start(&session->handshake, &session->channels,
                       memory->has_key ? &memory->key : NULL, now_us);
    proceed(session);
}

void sc_session_update_advert(ScSession *session, const ScAdvert *advert, gint64 now_us)
{
    gboolean renamed = strcmp(advert->name, session->peer.advert.name) != 0;

    session->peer.advert = *advert;
    if (enter(session, now_us) && session->stage == STAGE_HANDSHAKE) {
        sc_handshake_update(&session->handshake, renamed, now_us);
        proceed(session);
    }
}

static void take_packet(ScSession *session, const ScPacket *packet)
{
    ScSink sink;

    session->statistics->packets++;
    if (sc_channels_is_doubled(&session->channels, packet))
        session->statistics->repeats++;
    else if (session->stage == STAGE_HANDSHAKE)
        sc_handshake_feed(&session->handshake, packet);
    else if (sc_speaker_feed(session->speaker, packet, &sink))
        take_outputs(session, &sink, packet->is_read);
    else
        session->statistics->bad_packets++;
}

static void hold(ScSession *session, ScPacket packet)
{
    session->held = g_bytes_new(packet.data, packet.length);
    packet.data = g_bytes_get_data(session->held, NULL);
    session->held_packet = packet;
}

static void release_held(ScSession *session)
{
    g_autoptr(GBytes) held = g_steal_pointer(&session->held);
    gint64 now_us = session->now_us;

    if (!held)
        return;
    session->now_us = session->held_packet.time_us;
    take_packet(session, &session->held_packet);
    session->now_us = now_us;
}

static gboolean is_held(const ScSession *session, const guint8 *data, gsize length)
{
    return session->held && session->held_packet.length == length &&
           memcmp(session->held_packet.data, data, length) == 0;
}

static gint64 held_deadline(const ScSession *session)
{
    return session->held ? session->held_packet.time_us + ECHO_WAIT_US : SC_NEVER;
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
    release_held(session);
    if (session->tracker && length > 0 && sc_channels_are_reading(&session->channels, channel))
        hold(session, packet);
    else
        take_packet(session, &packet);
    proceed(session);
}

void sc_session_op_done(ScSession *session, const GError *error, const guint8 *data, gsize length,
                        gint64 now_us)
{
    const ScChannelOp *op;

    if (!enter(session, now_us))
        return;

    if (!error && is_held(session, data, length))
        g_clear_pointer(&session->held, g_bytes_unref);
    release_held(session);

    op = sc_channels_finish(&session->channels, !error);
    if (op && op->type == SC_GATT_OP_READ && !error) {
        take_packet(session, &(ScPacket){ op->channel, TRUE, data, length, now_us });
    } else if (op && op->type == SC_GATT_OP_SUBSCRIBE && error) {
        const ScChannel *channel = &session->channels.driver->channels[op->channel];

        if (!(channel->flags & SC_CHANNEL_OPTIONAL))
            announce_error(session, SC_SESSION_ENDED, SC_ERROR_LINK, "cannot subscribe to %s: %s",
                           channel->uuid, error->message);
    }
    proceed(session);
}

gint64 sc_session_deadline(const ScSession *session)
{
    gint64 deadline_us;

    if (session->stage == STAGE_HANDSHAKE)
        return sc_handshake_deadline(&session->handshake);
    if (session->stage != STAGE_READY)
        return SC_NEVER;

    deadline_us = sc_earliest(session->details.due_us, session->battery.due_us);
    deadline_us = sc_earliest(deadline_us, held_deadline(session));
    if (session->tracker)
        deadline_us = sc_earliest(deadline_us, sc_tracker_deadline(session->tracker));
    return sc_earliest(deadline_us, session->speaker->wake_us);
}

void sc_session_wake(ScSession *session, gint64 now_us)
{
    ScSink sink;

    if (!enter(session, now_us))
        return;

    if (sc_is_due(held_deadline(session), now_us))
        release_held(session);
    if (session->stage == STAGE_READY) {
        sc_speaker_wake(session->speaker, now_us, &sink);
        take_outputs(session, &sink, FALSE);
        if (session->tracker)
            sc_tracker_wake(session->tracker, now_us);
    }
    proceed(session);
}

static gboolean enter_cube(ScSession *session, gint64 now_us, GError **error)
{
    if (!enter(session, now_us) || session->stage != STAGE_READY)
        return sc_fail(error, SC_ERROR_NOT_READY, "the device is not ready");
    if (!session->tracker)
        return sc_fail(error, SC_ERROR_NOT_SUPPORTED, "the device is not a cube");
    return TRUE;
}

gboolean sc_session_mark_solved(ScSession *session, gint64 now_us, GError **error)
{
    return enter_cube(session, now_us, error) &&
           sc_tracker_mark_solved(session->tracker, now_us, error);
}

gboolean sc_session_reset_hardware(ScSession *session, gint64 now_us, GError **error)
{
    if (!enter_cube(session, now_us, error) || !sc_tracker_reset(session->tracker, now_us, error))
        return FALSE;

    proceed(session);
    return TRUE;
}

gboolean sc_session_calibrate(ScSession *session, gint64 now_us, GError **error)
{
    if (!enter_cube(session, now_us, error) || !sc_tracker_calibrate(session->tracker, error))
        return FALSE;

    announce(session, SC_SESSION_ORIENTATION);
    return TRUE;
}

const ScSessionInfo *sc_session_info(const ScSession *session)
{
    return &session->info;
}

const ScReading *sc_session_reading(const ScSession *session)
{
    return session->stage == STAGE_READY && session->tracker ? sc_tracker_reading(session->tracker)
                                                             : NULL;
}
