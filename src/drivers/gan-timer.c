/* SPDX-License-Identifier: MIT */
/*
 * The GAN Smart and Halo timers: a plain frame for each change of state. Nothing is written.
 * A bridge from a Stackmat sends the same frames, and has nothing to read.
 */

#include "drivers/gan-timer.h"

#include "base/deadline.h"
#include "drivers/checksum.h"
#include "drivers/identify.h"

#define COMPANY 0x4147
#define TIME_SIZE 4
#define N_STORED_TIMES 4

/* Some mats stop with a stale time. The true one is in their next packet, a tenth of a second on.
 */
#define TRUE_TIME_WAIT_US SC_MS(500)

typedef struct {
    gboolean has_gan_name, is_bridge;
    ScGanTimerEvent last_event;
    guint32 last_result_ms;
    gboolean missed_result;
    gboolean holds_result; /* a later one may take its place */
} GanTimer;

const ScChannel sc_gan_timer_channels[] = {
    [SC_GAN_TIMER_CHANNEL_EVENTS] = { SC_GAN_TIMER_SERVICE, SC_UUID16("fff5"), SC_GATT_NOTIFY,
                                      SC_CHANNEL_SUBSCRIBE },
    [SC_GAN_TIMER_CHANNEL_VERSION] = { SC_UUID16("180a"), SC_UUID16("2a28"), SC_GATT_READ,
                                       SC_CHANNEL_OPTIONAL },
    [SC_GAN_TIMER_CHANNEL_STORED] = { SC_GAN_TIMER_SERVICE, SC_UUID16("fff2"), SC_GATT_READ,
                                      SC_CHANNEL_OPTIONAL },
};

static ScMatch recognize(const ScAdvert *advert)
{
    for (guint i = 0; i < advert->n_manufacturers; i++) {
        if (advert->manufacturers[i].company == COMPANY)
            return SC_MATCH_YES;
    }
    return sc_name_starts(advert, "GAN")
               ? SC_MATCH_YES
               : sc_recognize_common_service(advert, SC_GAN_TIMER_SERVICE);
}

static gboolean has_stored_times(const ScPeer *peer)
{
    return sc_peer_find(peer, SC_GAN_TIMER_SERVICE,
                        sc_gan_timer_channels[SC_GAN_TIMER_CHANNEL_STORED].uuid) >= 0;
}

static ScMatch match(const ScPeer *peer)
{
    /* A QiYi cube has fff5 too, beside fff6 and with no fff2. */
    gboolean is_qiyi =
        sc_peer_find(peer, SC_GAN_TIMER_SERVICE, SC_UUID16("fff6")) >= 0 && !has_stored_times(peer);

    return !is_qiyi && sc_peer_find(peer, SC_GAN_TIMER_SERVICE,
                                    sc_gan_timer_channels[SC_GAN_TIMER_CHANNEL_EVENTS].uuid) >= 0
               ? SC_MATCH_MAYBE
               : SC_MATCH_NO;
}

static void init(void *state, const ScPeer *peer, const ScAddress *key, ScSink *out)
{
    GanTimer *self = state;

    self->has_gan_name = sc_name_starts(&peer->advert, "GAN");
    self->is_bridge = !has_stored_times(peer);
    sc_sink_model(out, self->is_bridge ? "Stackmat bridge" : "GAN Smart Timer", -1);

    /* Under any other name it may be anybody's gadget, which must not be kept. */
    if (self->is_bridge && self->has_gan_name)
        sc_sink_silent_at_rest(out);
}

static void request(void *state, const ScRequest *request, ScSink *out)
{
    if (request->type == SC_REQUEST_GREETING) {
        sc_sink_read(out, SC_GAN_TIMER_CHANNEL_VERSION);
        sc_sink_read(out, SC_GAN_TIMER_CHANNEL_STORED);
    }
}

static gboolean get_time(const ScBuffer *value, gsize offset, guint32 *time_ms)
{
    guint seconds = sc_get_byte(value, offset + 1), milliseconds = sc_get_le(value, offset + 2, 2);

    *time_ms = (sc_get_byte(value, offset) * 60 + seconds) * 1000 + milliseconds;
    return seconds < 60 && milliseconds < 1000;
}

static gboolean feed_version(const ScBuffer *value, ScSink *out)
{
    if (value->length < 2)
        return FALSE;

    if (value->data[0] == 1) {
        sc_sink_decline(out); /* a Gen1 cube */
    } else if (sc_get_be(value, 0, 2) == 0x0200) {
        sc_sink_firmware(out, "2.0.%u", sc_get_byte(value, 2));
        sc_sink_proven(out);
    }
    return TRUE;
}

/* The display, then the last three results. */
static gboolean feed_stored(GanTimer *self, const ScBuffer *value, ScSink *out)
{
    guint32 display_ms;

    if (value->length != N_STORED_TIMES * TIME_SIZE || !get_time(value, 0, &display_ms))
        return FALSE;

    /* An idle timer sends nothing, and not every one has a version to read. */
    if (self->has_gan_name)
        sc_sink_proven(out);
    if (self->missed_result && display_ms > 0)
        sc_sink_timer(out, SC_PHASE_STOPPED, display_ms);
    self->missed_result = FALSE;
    return TRUE;
}

static void release_result(void *state, gint64 now_us, ScSink *out)
{
    GanTimer *self = state;

    if (self->holds_result)
        sc_sink_timer(out, SC_PHASE_STOPPED, self->last_result_ms);
    self->holds_result = FALSE;
}

static void take_change(GanTimer *self, ScGanTimerEvent event, guint32 result_ms, gint64 now_us,
                        ScSink *out)
{
    static const ScTimerPhase phases[] = {
        [SC_GAN_TIMER_READY] = SC_PHASE_READY,     [SC_GAN_TIMER_FALSE_START] = SC_PHASE_IDLE,
        [SC_GAN_TIMER_RUNNING] = SC_PHASE_RUNNING, [SC_GAN_TIMER_STOPPED] = SC_PHASE_STOPPED,
        [SC_GAN_TIMER_IDLE] = SC_PHASE_IDLE,       [SC_GAN_TIMER_HANDS_ON] = SC_PHASE_HANDS_ON,
    };

    if (event != SC_GAN_TIMER_STOPPED)
        release_result(self, now_us, out);

    self->last_event = event;
    self->last_result_ms = result_ms;
    self->missed_result = FALSE;
    self->holds_result = self->is_bridge && event == SC_GAN_TIMER_STOPPED;
    if (self->holds_result)
        sc_sink_wake(out, now_us + TRUE_TIME_WAIT_US);
    else
        sc_sink_timer(out, phases[event], result_ms);
}

static gboolean feed_event(GanTimer *self, const ScBuffer *frame, gint64 now_us, ScSink *out)
{
    ScGanTimerEvent event = sc_get_byte(frame, 3);
    guint32 result_ms = 0;

    if (frame->length < 6 || frame->data[0] != SC_GAN_TIMER_FRAME_START ||
        sc_get_le(frame, frame->length - 2, 2) != sc_crc_ccitt(frame, 2, frame->length - 4))
        return FALSE;
    if (event == SC_GAN_TIMER_STOPPED &&
        (frame->length < 6 + TIME_SIZE || !get_time(frame, 4, &result_ms)))
        return FALSE;

    sc_sink_proven(out);
    if (event < SC_GAN_TIMER_READY || event > SC_GAN_TIMER_FINISHED)
        return TRUE;

    if (event == SC_GAN_TIMER_FINISHED) {
        /* If the frame with the result was lost, the display still shows it. */
        if (self->last_event == SC_GAN_TIMER_RUNNING) {
            self->last_event = event;
            self->missed_result = TRUE;
            sc_sink_read(out, SC_GAN_TIMER_CHANNEL_STORED);
        }
    } else if (event == self->last_event && result_ms == self->last_result_ms) {
        sc_sink_repeat(out);
    } else {
        take_change(self, event, result_ms, now_us, out);
    }
    return TRUE;
}

static gboolean feed(void *state, const ScPacket *packet, ScSink *out)
{
    ScBuffer value = sc_buffer_new(packet->data, packet->length);

    if (packet->channel == SC_GAN_TIMER_CHANNEL_VERSION)
        return feed_version(&value, out);
    if (packet->channel == SC_GAN_TIMER_CHANNEL_STORED)
        return feed_stored(state, &value, out);
    return feed_event(state, &value, packet->time_us, out);
}

const ScDriver sc_driver_gan_timer = {
    .id = "gan-timer",
    .kind = SC_KIND_TIMER,
    .capabilities = SC_CAN_TIMER,
    .channels = sc_gan_timer_channels,
    .n_channels = SC_GAN_TIMER_N_CHANNELS,
    .state_size = sizeof(GanTimer),
    .recognize = recognize,
    .match = match,
    .init = init,
    .request = request,
    .feed = feed,
    .wake = release_result,
};
