/* SPDX-License-Identifier: MIT */
/* MoYu MHC, of the first WeiLong AI: it tells each step of a face, and we find the moves. */

#include "drivers/moyu-mhc.h"

#include <math.h>

#include "drivers/identify.h"

#define FRAME_SIZE 20
#define PIECE_SIZE 18
#define RECORD_SIZE 6
#define GYRO_SIZE 20
#define HALFWAY 5 /* the first position that belongs to the next quarter turn */

typedef struct {
    guint8 n_frames_sent, n_requests;
    ScMhcAssembly reply;
    gboolean turned_during_reply;

    gboolean has_state;
    guint8 positions[SC_N_FACES]; /* until then, the faces are taken to have begun aligned */
    ScBuffer last_turns;
} Mhc;

/* Some units are said to take no requests. */
const ScChannel sc_mhc_channels[] = {
    [SC_MHC_CHANNEL_REQUESTS] = { SC_MHC_SERVICE, SC_UUID16("1001"), SC_GATT_ANY_WRITE,
                                  SC_CHANNEL_OPTIONAL },
    [SC_MHC_CHANNEL_REPLIES] = { SC_MHC_SERVICE, SC_UUID16("1002"), SC_GATT_NOTIFY,
                                 SC_CHANNEL_SUBSCRIBE | SC_CHANNEL_OPTIONAL },
    [SC_MHC_CHANNEL_TURNS] = { SC_MHC_SERVICE, SC_UUID16("1003"), SC_GATT_NOTIFY,
                               SC_CHANNEL_SUBSCRIBE },
    [SC_MHC_CHANNEL_GYRO] = { SC_MHC_SERVICE, SC_UUID16("1004"), SC_GATT_NOTIFY,
                              SC_CHANNEL_SUBSCRIBE | SC_CHANNEL_OPTIONAL },
};

const ScStickerLayout sc_mhc_layout = {
    .width = 4,
    .low_bits_first = TRUE,
    .colors = SC_MHC_FACES,
    .faces = SC_MHC_FACES,
    .cells = { "123456789", "987654321", "987654321", "987654321", "987654321", "123456789" },
};

guint sc_mhc_count_frames(const ScBuffer *message)
{
    return (message->length + PIECE_SIZE - 1) / PIECE_SIZE;
}

ScBuffer sc_mhc_frame(const ScBuffer *message, guint piece, guint8 frame_count)
{
    ScBuffer frame = SC_BYTES(frame_count, sc_mhc_count_frames(message) << 4 | piece);
    ScBuffer part = sc_buffer_slice(message, piece * PIECE_SIZE, PIECE_SIZE);

    sc_buffer_append(&frame, part.data, part.length);
    sc_buffer_pad(&frame, FRAME_SIZE, 0);
    return frame;
}

gboolean sc_mhc_assemble(ScMhcAssembly *assembly, const ScBuffer *frame, gboolean *complete)
{
    guint n_pieces = sc_get_bits(frame, 8, 4), piece = sc_get_bits(frame, 12, 4);

    *complete = piece + 1 == n_pieces;
    if (piece >= n_pieces || frame->length < (*complete ? 3 : FRAME_SIZE))
        return FALSE;
    if (piece == 0)
        *assembly = (ScMhcAssembly){ .n_pieces = n_pieces };
    else if (piece != assembly->next_piece || n_pieces != assembly->n_pieces)
        return FALSE;

    sc_buffer_append(&assembly->message, frame->data + 2, MIN(frame->length - 2, PIECE_SIZE));
    assembly->next_piece++;
    return TRUE;
}

static ScMatch recognize(const ScAdvert *advert)
{
    if (!g_str_has_prefix(advert->name, "MHC"))
        return sc_recognize_common_service(advert, SC_MHC_SERVICE);
    return sc_advert_has_service(advert, SC_MHC_SERVICE) ? SC_MATCH_YES : SC_MATCH_MAYBE;
}

static ScMatch match(const ScPeer *peer)
{
    if (sc_name_starts(&peer->advert, "MHC"))
        return sc_match_service(peer, SC_MHC_SERVICE);
    return sc_peer_find(peer, SC_MHC_SERVICE, sc_mhc_channels[SC_MHC_CHANNEL_TURNS].uuid) >= 0
               ? SC_MATCH_MAYBE
               : SC_MATCH_NO;
}

static void init(void *state, const ScPeer *peer, const ScAddress *key, ScSink *out)
{
    sc_sink_model(out, "MoYu WeiLong AI (MHC)", -1);
    sc_sink_turns_suffice(out, SC_PUZZLE_3X3X3);
}

/* The first byte of @message is its command and flag; the request's number is added here. */
static void send_request(Mhc *self, ScBuffer message, ScSink *out)
{
    message.data[0] |= ++self->n_requests << 5;
    for (guint piece = 0; piece < sc_mhc_count_frames(&message); piece++) {
        ScBuffer frame = sc_mhc_frame(&message, piece, self->n_frames_sent++);

        sc_sink_write(out, SC_MHC_CHANNEL_REQUESTS, frame.data, frame.length);
    }
}

static void request(void *state, const ScRequest *request, ScSink *out)
{
    ScBuffer reset = SC_BYTES(SC_MHC_COMMAND_STATE | SC_MHC_HEADER_FLAG);

    switch (request->type) {
    case SC_REQUEST_GREETING:
    case SC_REQUEST_STATE:
        send_request(state, SC_BYTES(SC_MHC_COMMAND_STATE), out);
        break;
    case SC_REQUEST_DETAILS:
        send_request(state, SC_BYTES(SC_MHC_COMMAND_HARDWARE), out);
        break;
    case SC_REQUEST_BATTERY:
        send_request(state, SC_BYTES(SC_MHC_COMMAND_BATTERY), out);
        break;
    case SC_REQUEST_RESET:
        sc_stickers_put(&sc_mhc_layout, &reset, 1, &sc_cube_solved);
        sc_buffer_pad(&reset, 1 + SC_MHC_STATE_SIZE, 0);
        send_request(state, reset, out);
        break;
    case SC_REQUEST_HISTORY:
        break;
    }
}

static void tell_angles(const Mhc *self, ScSink *out)
{
    int degrees[SC_N_FACES];

    for (guint i = 0; i < SC_N_FACES; i++) {
        int steps = self->positions[i] - (self->positions[i] < HALFWAY ? 0 : SC_MHC_STEPS_PER_TURN);

        degrees[sc_face_from_letter(SC_MHC_FACES[i])] = steps * 90 / SC_MHC_STEPS_PER_TURN;
    }
    sc_sink_angles(out, sc_angles_new(degrees));
}

static gboolean feed_state(Mhc *self, const ScBuffer *payload, ScSink *out)
{
    ScReport report = { .has_state = TRUE };

    if (payload->length < SC_MHC_STATE_SIZE ||
        !sc_stickers_get(&sc_mhc_layout, payload, 0, &report.state))
        return FALSE;

    /* A state takes two frames, and a turn between them leaves it behind. */
    if (self->turned_during_reply) {
        send_request(self, SC_BYTES(SC_MHC_COMMAND_STATE), out);
        return TRUE;
    }

    for (guint face = 0; face < SC_N_FACES; face++)
        self->positions[face] =
            sc_get_bits_le(payload, 4 * (SC_N_FACELETS + face), 4) % SC_MHC_STEPS_PER_TURN;
    self->has_state = TRUE;
    sc_sink_report(out, &report);
    tell_angles(self, out);
    return TRUE;
}

static gboolean feed_reply(Mhc *self, const ScBuffer *frame, ScSink *out)
{
    const ScBuffer *message = &self->reply.message;
    ScBuffer payload;
    gboolean complete;
    guint command;

    if (!sc_mhc_assemble(&self->reply, frame, &complete))
        return FALSE;
    command = message->data[0] & 0x0f;
    if (self->reply.next_piece == 1)
        self->turned_during_reply = FALSE;
    if (!complete || !(message->data[0] & SC_MHC_HEADER_FLAG))
        return TRUE;

    /* It does answer, then, and only the answers to our greetings were lost. */
    if (!self->has_state && command != SC_MHC_COMMAND_STATE)
        send_request(self, SC_BYTES(SC_MHC_COMMAND_STATE), out);

    payload = sc_buffer_slice(message, 1, message->length);
    switch (command) {
    case SC_MHC_COMMAND_HARDWARE:
        sc_sink_firmware(out, "%u.%u.%u", sc_get_byte(&payload, 20), sc_get_byte(&payload, 21),
                         sc_get_le(&payload, 22, 2));
        return payload.length >= 24;
    case SC_MHC_COMMAND_BATTERY:
        sc_sink_battery(out, sc_get_le(&payload, 2, 2));
        return payload.length >= 4;
    case SC_MHC_COMMAND_STATE:
        /* A single frame only acknowledges a reset. */
        return self->reply.n_pieces == 1 || feed_state(self, &payload, out);
    default:
        return TRUE;
    }
}

/* A move is told as its face passes the halfway point. */
static ScMove step_face(Mhc *self, guint face, gint8 rotation)
{
    int before = self->positions[face];
    int after = before + (int) lround(rotation / (double) SC_MHC_UNITS_PER_STEP);

    self->positions[face] = (after + SC_MHC_STEPS_PER_TURN) % SC_MHC_STEPS_PER_TURN;
    if ((before < HALFWAY) == (after < HALFWAY))
        return SC_MOVE_NONE;
    return sc_move_decode(SC_MHC_FACES, 2 * face + (after < before));
}

static gboolean feed_turns(Mhc *self, const ScBuffer *value, ScSink *out)
{
    gsize end = 1 + RECORD_SIZE * sc_get_byte(value, 0);

    if (value->length < end)
        return FALSE;
    if (sc_buffer_equal(value, &self->last_turns)) {
        sc_sink_repeat(out);
        return TRUE;
    }

    self->last_turns = *value;
    self->turned_during_reply = TRUE;
    for (gsize at = 1; at < end; at += RECORD_SIZE) {
        guint32 ticks = sc_get_le(value, at, 2) << 16 | sc_get_le(value, at + 2, 2);
        ScReport report = { .n_turns = 1 };
        ScMove move;

        if (value->data[at + 4] >= SC_N_FACES)
            return FALSE;
        move = step_face(self, value->data[at + 4], (gint8) value->data[at + 5]);
        if (move != SC_MOVE_NONE) {
            report.turns[0] = (ScTurn){ move, TRUE, ticks };
            sc_sink_report(out, &report);
        }
    }
    tell_angles(self, out);
    return TRUE;
}

static double get_float(const ScBuffer *value, gsize offset)
{
    union {
        guint32 bits;
        float number;
    } field = { sc_get_le(value, offset, 4) };

    return field.number;
}

/* Nobody has checked these axes against the faces. We take them to be those of later cubes. */
static gboolean feed_gyro(const ScBuffer *value, ScSink *out)
{
    ScQuat sample = { get_float(value, 4), get_float(value, 8), -get_float(value, 12),
                      get_float(value, 16) };

    return value->length >= GYRO_SIZE && sc_sink_orientation(out, sc_quat_from_z_up(sample));
}

static gboolean feed(void *state, const ScPacket *packet, ScSink *out)
{
    ScBuffer value = sc_buffer_new(packet->data, packet->length);
    Mhc *self = state, next;

    if (packet->channel == SC_MHC_CHANNEL_GYRO)
        return feed_gyro(&value, out);

    next = *self;
    if (!(packet->channel == SC_MHC_CHANNEL_TURNS ? feed_turns : feed_reply)(&next, &value, out))
        return FALSE;
    *self = next;
    return TRUE;
}

const ScDriver sc_driver_moyu_mhc = {
    .id = "moyu-mhc",
    .kind = SC_KIND_CUBE,
    .capabilities = SC_CAN_MOVES | SC_CAN_STATE | SC_CAN_BATTERY | SC_CAN_CLOCK | SC_CAN_RESET,
    .order = SC_ORDER_ARRIVAL,
    .clock = { SC_CLOCK_COUNTER, 65536, 32 },
    .channels = sc_mhc_channels,
    .n_channels = SC_MHC_N_CHANNELS,
    .state_size = sizeof(Mhc),
    .recognize = recognize,
    .match = match,
    .init = init,
    .request = request,
    .feed = feed,
};
