/* SPDX-License-Identifier: MIT */
/* The GAN Smart and Halo timers: a plain frame for each change of state. Nothing is written. */

#include "drivers/gan-timer.h"

#include "drivers/checksum.h"
#include "drivers/identify.h"

#define COMPANY 0x4147
#define TIME_SIZE 4
#define N_STORED_TIMES 4

typedef struct {
    gboolean has_gan_name;
    ScGanTimerEvent last_event;
    guint32 last_result_ms;
    gboolean missed_result;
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

static ScMatch match(const ScPeer *peer)
{
    /* A QiYi cube has fff5 too, beside fff6 and with no fff2. */
    gboolean is_qiyi = sc_peer_find(peer, SC_GAN_TIMER_SERVICE, SC_UUID16("fff6")) >= 0 &&
                       sc_peer_find(peer, SC_GAN_TIMER_SERVICE,
                                    sc_gan_timer_channels[SC_GAN_TIMER_CHANNEL_STORED].uuid) < 0;

    return !is_qiyi && sc_peer_find(peer, SC_GAN_TIMER_SERVICE,
                                    sc_gan_timer_channels[SC_GAN_TIMER_CHANNEL_EVENTS].uuid) >= 0
               ? SC_MATCH_MAYBE
               : SC_MATCH_NO;
}

static void init(void *state, const ScPeer *peer, const ScAddress *key, ScSink *out)
{
    GanTimer *self = state;

    self->has_gan_name = sc_name_starts(&peer->advert, "GAN");
    sc_sink_model(out, "GAN Smart Timer", -1);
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

static gboolean feed_event(GanTimer *self, const ScBuffer *frame, ScSink *out)
{
    static const ScTimerPhase phases[] = {
        [SC_GAN_TIMER_READY] = SC_PHASE_READY,     [SC_GAN_TIMER_FALSE_START] = SC_PHASE_IDLE,
        [SC_GAN_TIMER_RUNNING] = SC_PHASE_RUNNING, [SC_GAN_TIMER_STOPPED] = SC_PHASE_STOPPED,
        [SC_GAN_TIMER_IDLE] = SC_PHASE_IDLE,       [SC_GAN_TIMER_HANDS_ON] = SC_PHASE_HANDS_ON,
    };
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
        *self = (GanTimer){ self->has_gan_name, event, result_ms, FALSE };
        sc_sink_timer(out, phases[event], result_ms);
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
    return feed_event(state, &value, out);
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
};
