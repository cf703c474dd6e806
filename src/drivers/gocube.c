/* SPDX-License-Identifier: MIT */
/* GoCube and Rubik's Connected: plain frames over Nordic UART, with no counter and no clock. */

#include "drivers/gocube.h"

#include "drivers/checksum.h"
#include "drivers/identify.h"

#define RING "512369874"
#define FRAME_OVERHEAD 6

typedef struct {
    ScPuzzle puzzle;
    guint8 known_centers;    /* a bit for each */
    gboolean centers_follow; /* seen to, so this model does tell them */
    guint8 centers[SC_N_FACES];
    ScBuffer last_moves;
} GoCube;

const ScChannel sc_gocube_channels[] = {
    [SC_GOCUBE_CHANNEL_COMMANDS] = { SC_GOCUBE_SERVICE, "6e400002-b5a3-f393-e0a9-e50e24dcca9e",
                                     SC_GATT_ANY_WRITE, 0 },
    [SC_GOCUBE_CHANNEL_EVENTS] = { SC_GOCUBE_SERVICE, "6e400003-b5a3-f393-e0a9-e50e24dcca9e",
                                   SC_GATT_NOTIFY, SC_CHANNEL_SUBSCRIBE },
};

const ScStickerLayout sc_gocube_layout = {
    8,
    FALSE,
    SC_GOCUBE_FACES,
    SC_GOCUBE_FACES,
    { RING, RING, "574123698", "536987412", RING, RING },
};

/* Nothing else is known to tell it apart. */
static gboolean has_2x2x2_name(const ScAdvert *advert)
{
    return sc_name_starts(advert, "GoCube2x2");
}

static const char *model_by_name(const ScAdvert *advert)
{
    if (has_2x2x2_name(advert))
        return "GoCube 2x2";
    if (sc_name_starts(advert, "GoCubeX"))
        return "GoCube X";
    if (sc_name_starts(advert, "GoCube"))
        return "GoCube";
    return sc_name_starts(advert, "Rubik") ? "Rubik's Connected" : NULL;
}

static ScMatch recognize(const ScAdvert *advert)
{
    return model_by_name(advert) ? SC_MATCH_YES
                                 : sc_recognize_common_service(advert, SC_GOCUBE_SERVICE);
}

/* Nothing is written to a serial port that bears some other name, unless the user asks. */
static ScMatch match(const ScPeer *peer)
{
    if (sc_match_service(peer, SC_GOCUBE_SERVICE) == SC_MATCH_NO)
        return SC_MATCH_NO;
    if (model_by_name(&peer->advert))
        return SC_MATCH_YES;
    return peer->advert.name[0] && !peer->vouched ? SC_MATCH_NO : SC_MATCH_MAYBE;
}

static void init(void *state, const ScPeer *peer, const ScAddress *key, ScSink *out)
{
    const char *model = model_by_name(&peer->advert);
    GoCube *self = state;

    sc_sink_model(out, model ? model : "GoCube", -1);

    /* Its state message is not known, and might pass for that of a 3×3×3. */
    if (has_2x2x2_name(&peer->advert)) {
        self->puzzle = SC_PUZZLE_2X2X2;
        sc_sink_lacks(out, SC_CAN_STATE | SC_CAN_RESET);
        sc_sink_turns_suffice(out, self->puzzle);
    }
}

static void request(void *state, const ScRequest *request, ScSink *out)
{
    static const guint8 commands[] = {
        [SC_REQUEST_GREETING] = SC_GOCUBE_COMMAND_STATE,
        [SC_REQUEST_STATE] = SC_GOCUBE_COMMAND_STATE,
        [SC_REQUEST_DETAILS] = SC_GOCUBE_COMMAND_GYRO_ON,
        [SC_REQUEST_BATTERY] = SC_GOCUBE_COMMAND_BATTERY,
        [SC_REQUEST_RESET] = SC_GOCUBE_COMMAND_RESET,
    };
    const GoCube *self = state;

    if (self->puzzle == SC_PUZZLE_2X2X2 && request->type != SC_REQUEST_BATTERY)
        return;
    if (commands[request->type])
        sc_sink_write(out, SC_GOCUBE_CHANNEL_COMMANDS, &commands[request->type], 1);
}

static gboolean center_follows(const GoCube *self, guint code, guint center)
{
    return center ==
           (self->centers[code / 2] + SC_GOCUBE_HOURS_PER_TURN * (code % 2 ? 3U : 1U)) % 12;
}

static gboolean feed_moves(GoCube *self, const ScBuffer *pairs, ScSink *out)
{
    for (gsize at = 0; at + 2 <= pairs->length; at += 2) {
        if (pairs->data[at] >= SC_N_MOVE_CODES)
            return FALSE;
    }

    /* Some cubes are said to send a frame with no move in it in place of half of a slice turn. */
    if (pairs->length < 2) {
        sc_sink_report(out, &(ScReport){ .after_gap = TRUE });
        return TRUE;
    }
    if (self->centers_follow && sc_buffer_equal(pairs, &self->last_moves) &&
        !center_follows(self, pairs->data[0], pairs->data[1])) {
        sc_sink_repeat(out);
        return TRUE;
    }

    self->last_moves = *pairs;
    for (gsize at = 0; at + 2 <= pairs->length; at += 2) {
        guint code = pairs->data[at], center = pairs->data[at + 1];
        gboolean is_known = self->known_centers >> code / 2 & 1;
        ScReport report = { .n_turns = 1,
                            .after_gap = is_known && !center_follows(self, code, center) };

        report.turns[0].move =
            sc_move_on_puzzle(self->puzzle, sc_move_decode(SC_GOCUBE_FACES, code));
        self->centers[code / 2] = center;
        self->known_centers |= 1U << code / 2;
        self->centers_follow |= is_known && !report.after_gap;
        sc_sink_report(out, &report);
    }
    return TRUE;
}

static gboolean feed_state(GoCube *self, const ScBuffer *payload, ScSink *out)
{
    ScReport report = { .has_state = TRUE };

    if (payload->length < SC_N_FACELETS + SC_N_FACES ||
        !sc_stickers_get(&sc_gocube_layout, payload, 0, &report.state))
        return FALSE;

    /* Their zero is arbitrary, so they serve only to notice a lost move. */
    for (guint face = 0; face < SC_N_FACES; face++)
        self->centers[face] = payload->data[SC_N_FACELETS + face];
    self->known_centers = (1U << SC_N_FACES) - 1;
    sc_sink_report(out, &report);
    return TRUE;
}

/* The text x#y#z#w, on left-handed axes. */
static gboolean feed_orientation(const ScBuffer *payload, ScSink *out)
{
    g_autofree char *text = g_strndup((const char *) payload->data, payload->length);
    g_auto(GStrv) fields = g_strsplit(text, "#", -1);
    double parts[4];

    if (g_strv_length(fields) != G_N_ELEMENTS(parts))
        return FALSE;

    for (guint i = 0; i < G_N_ELEMENTS(parts); i++) {
        gint64 number;

        if (!g_ascii_string_to_signed(fields[i], 10, G_MININT16, G_MAXINT16, &number, NULL))
            return FALSE;
        parts[i] = (double) number / 16384;
    }
    return sc_sink_orientation(
        out, sc_quat_from_z_up((ScQuat){ parts[3], parts[0], -parts[2], -parts[1] }));
}

static gboolean feed_frame(GoCube *self, const ScBuffer *frame, ScSink *out)
{
    gsize size = frame->length;
    ScBuffer payload;

    if (size < FRAME_OVERHEAD || frame->data[0] != SC_GOCUBE_FRAME_START ||
        frame->data[1] + 2U != size || frame->data[size - 3] != sc_byte_sum(frame, 0, size - 3) ||
        sc_get_be(frame, size - 2, 2) != 0x0d0a)
        return FALSE;

    payload = sc_buffer_slice(frame, 3, size - FRAME_OVERHEAD);
    switch (frame->data[2]) {
    case SC_GOCUBE_TYPE_MOVES:
        return feed_moves(self, &payload, out);
    case SC_GOCUBE_TYPE_STATE:
        return self->puzzle == SC_PUZZLE_2X2X2 || feed_state(self, &payload, out);
    case SC_GOCUBE_TYPE_ORIENTATION:
        return feed_orientation(&payload, out);
    case SC_GOCUBE_TYPE_BATTERY:
        sc_sink_battery(out, sc_get_byte(&payload, 0));
        return payload.length >= 1;
    default:
        return TRUE;
    }
}

static gboolean feed(void *state, const ScPacket *packet, ScSink *out)
{
    ScBuffer value = sc_buffer_new(packet->data, packet->length);
    GoCube *self = state, next = *self;
    gsize at = 0;

    do {
        ScBuffer frame = sc_buffer_slice(&value, at, sc_get_byte(&value, at + 1) + 2);

        if (!feed_frame(&next, &frame, out))
            return FALSE;
        at += frame.length;
    } while (sc_get_byte(&value, at) == SC_GOCUBE_FRAME_START);

    *self = next;
    return TRUE;
}

const ScDriver sc_driver_gocube = {
    .id = "gocube",
    .kind = SC_KIND_CUBE,
    .capabilities = SC_CAN_MOVES | SC_CAN_STATE | SC_CAN_BATTERY | SC_CAN_RESET,
    .order = SC_ORDER_ARRIVAL,
    .channels = sc_gocube_channels,
    .n_channels = SC_GOCUBE_N_CHANNELS,
    .min_mtu = 69,
    .state_size = sizeof(GoCube),
    .recognize = recognize,
    .match = match,
    .init = init,
    .request = request,
    .feed = feed,
};
