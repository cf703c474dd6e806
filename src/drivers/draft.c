/* SPDX-License-Identifier: MIT */
/* The standard protocol of cubing.js's draft: each message has the state and the last two moves. */

#include "drivers/draft.h"

#include <string.h>

#include "drivers/codes.h"

#define MODE_RETRY_US 500000
#define MAX_MODE_WRITES 6

typedef struct {
    guint8 mode;
    guint mode_writes_left; /* 0 once the cube has confirmed the mode */
    gboolean has_serial;
    guint8 serial;
} Draft;

const ScChannel sc_draft_channels[] = {
    [SC_DRAFT_CHANNEL_CUBE] = { SC_DRAFT_SERVICE, "c00be002-0000-1000-8000-00805f9b34fb",
                                SC_GATT_READ | SC_GATT_NOTIFY | SC_GATT_ANY_WRITE,
                                SC_CHANNEL_SUBSCRIBE },
    [SC_DRAFT_CHANNEL_BATTERY] = { SC_UUID16("180f"), SC_UUID16("2a19"), SC_GATT_READ,
                                   SC_CHANNEL_OPTIONAL },
};

static ScMatch recognize(const ScAdvert *advert)
{
    return sc_advert_has_service(advert, SC_DRAFT_SERVICE) ? SC_MATCH_YES : SC_MATCH_NO;
}

static void init(void *state, const ScPeer *peer, const ScAddress *key, ScSink *out)
{
    sc_sink_model(out, "Standard cube", -1);
}

static void write_mode(const Draft *self, ScSink *out)
{
    sc_sink_write(out, SC_DRAFT_CHANNEL_CUBE, &self->mode, 1);
}

static void wake(void *state, gint64 now_us, ScSink *out)
{
    Draft *self = state;

    if (self->mode_writes_left == 0)
        return;
    self->mode_writes_left--;
    write_mode(self, out);
    sc_sink_wake(out, now_us + MODE_RETRY_US);
}

static void set_mode(void *state, guint mode, gint64 now_us, ScSink *out)
{
    Draft *self = state;

    self->mode = mode;
    self->mode_writes_left = MAX_MODE_WRITES;
    wake(self, now_us, out);
}

static void request(void *state, const ScRequest *request, ScSink *out)
{
    switch (request->type) {
    case SC_REQUEST_GREETING:
        sc_sink_read(out, SC_DRAFT_CHANNEL_CUBE);
        break;
    case SC_REQUEST_STATE:
        /* Unlike the value of a read, the answer to this cannot overtake a move. */
        write_mode(state, out);
        break;
    case SC_REQUEST_BATTERY:
        sc_sink_read(out, SC_DRAFT_CHANNEL_BATTERY);
        break;
    default:
        break;
    }
}

static void report_pieces(Draft *self, const ScDraftMessage *message, ScSink *out)
{
    gboolean is_move = message->type == SC_DRAFT_MOVE;
    ScReport report = {
        .from_history = !is_move,
        .serial = message->serial,
        .has_state = TRUE,
        .state = message->state.cube,
        .has_centers = message->state.has_centers,
    };

    memcpy(report.centers, message->state.centers, sizeof report.centers);

    /* Any message makes up for a MOVE that was lost, though without its time. */
    if ((is_move || (self->has_serial && message->serial != self->serial)) &&
        sc_report_prepend(&report, (ScTurn){ message->latest, is_move, message->ticks }))
        sc_report_prepend(&report, (ScTurn){ .move = message->before });

    self->has_serial = TRUE;
    self->serial = message->serial;
    sc_sink_report(out, &report);
}

static gboolean feed(void *state, const ScPacket *packet, ScSink *out)
{
    ScBuffer value = sc_buffer_new(packet->data, packet->length);
    Draft *self = state;
    ScDraftMessage message;

    if (packet->channel == SC_DRAFT_CHANNEL_BATTERY) {
        sc_sink_battery(out, sc_get_byte(&value, 0));
        return value.length == 1;
    }
    if (!sc_draft_decode(&value, &message))
        return FALSE;
    if (message.type > SC_DRAFT_STREAM_PAUSE)
        return TRUE;

    /* Another central may hold it in a higher mode. */
    if (message.type == SC_DRAFT_QUERY_RESPONSE && message.mode >= self->mode)
        self->mode_writes_left = 0;

    sc_sink_battery_low(out, message.battery_low);
    if (message.has_orientation)
        sc_sink_orientation(out, message.orientation);
    report_pieces(self, &message, out);
    if (message.has_angles)
        sc_sink_angles(out, message.angles);
    return TRUE;
}

const ScDriver sc_driver_draft = {
    .id = "draft",
    .kind = SC_KIND_CUBE,
    .capabilities = SC_CAN_MOVES | SC_CAN_STATE | SC_CAN_CLOCK,
    .order = SC_ORDER_SERIAL,
    .clock = { SC_CLOCK_COUNTER, SC_DRAFT_TICKS_PER_SECOND, 16 },
    .channels = sc_draft_channels,
    .n_channels = SC_DRAFT_N_CHANNELS,
    .state_size = sizeof(Draft),
    .recognize = recognize,
    .init = init,
    .request = request,
    .set_mode = set_mode,
    .feed = feed,
    .wake = wake,
};
