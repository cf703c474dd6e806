/* SPDX-License-Identifier: MIT */
/* Giiker and Xiaomi: each packet is the whole state and the last few moves. No counter or clock. */

#include "drivers/giiker.h"

#include <string.h>

#include "drivers/codes.h"
#include "drivers/identify.h"

#define COMMAND_SERVICE SC_UUID16("aaaa")

#define REASON_2X2X2 "this is a Giiker 2×2×2, and how it tells its state is not known"

typedef struct {
    gboolean has_state;
    ScCube state;
    ScBuffer first_packet;
} Giiker;

const ScChannel sc_giiker_channels[] = {
    [SC_GIIKER_CHANNEL_STATE] = { SC_GIIKER_STATE_SERVICE, SC_UUID16("aadc"),
                                  SC_GATT_READ | SC_GATT_NOTIFY, SC_CHANNEL_SUBSCRIBE },
    [SC_GIIKER_CHANNEL_COMMANDS] = { COMMAND_SERVICE, SC_UUID16("aaac"), SC_GATT_ANY_WRITE,
                                     SC_CHANNEL_OPTIONAL },
    [SC_GIIKER_CHANNEL_REPLIES] = { COMMAND_SERVICE, SC_UUID16("aaab"), SC_GATT_NOTIFY,
                                    SC_CHANNEL_SUBSCRIBE | SC_CHANNEL_OPTIONAL },
};

guint sc_giiker_facelet(guint place, guint sticker, guint orientation)
{
    static const char *const places[SC_GIIKER_N_PLACES] = {
        "F9R7D3", "F3U9R1", "F1L3U7", "F7D1L9", "B7D9R9", "B1R3U3", "B3U1L1",
        "B9L7D7", "F8D2",   "F6R4",   "F2U8",   "F4L6",   "D6R8",   "U6R2",
        "U4L2",   "D4L8",   "B8D8",   "B4R6",   "B2U2",   "B6L4",
    };
    /* Half of the corners count their twist the other way round. */
    static const guint8 shift_per_twist[SC_N_CORNERS] = { 2, 1, 2, 1, 1, 2, 1, 2 };
    guint index = place < SC_N_CORNERS ? (sticker + orientation * shift_per_twist[place]) % 3
                                       : (sticker + orientation) % 2;
    const char *name = places[place] + 2 * index;

    return 9 * sc_face_encode(SC_FACELET_FACES, sc_face_from_letter(name[0])) + name[1] - '1';
}

void sc_giiker_mask(ScBuffer *packet, int sign)
{
    static const guint8 table[] = {
        0xb0, 0x51, 0x68, 0xe0, 0x56, 0x89, 0xed, 0x77, 0x26, 0x1a, 0xc1, 0xa1,
        0xd2, 0x7e, 0x96, 0x51, 0x5d, 0x0d, 0xec, 0xf9, 0x59, 0xeb, 0x58, 0x18,
        0x71, 0x51, 0xd6, 0x83, 0x82, 0xc7, 0x02, 0xa9, 0x27, 0xa5, 0xab, 0x29,
    };
    guint choice = sc_get_byte(packet, 19);

    for (guint i = 0; i < 18; i++)
        packet->data[i] += sign * (table[i + choice / 16] + table[i + choice % 16]);
}

/* Xiaomi's products all have one service, and tell in its data which they are. */
static gboolean is_xiaomi(const ScAdvert *advert)
{
    const ScServiceData *entry = &advert->service_data;

    return sc_name_starts(advert, "Mi Smart Magic") ||
           (g_str_equal(entry->uuid, SC_GIIKER_XIAOMI_SERVICE) && entry->length >= 4 &&
            (entry->data[2] | entry->data[3] << 8) == SC_GIIKER_XIAOMI_PRODUCT);
}

static ScMatch recognize(const ScAdvert *advert)
{
    if (sc_advert_has_service(advert, SC_GIIKER_STATE_SERVICE) || is_xiaomi(advert) ||
        sc_name_starts(advert, "Giiker"))
        return SC_MATCH_YES;
    if (g_str_has_prefix(advert->name, "Gi") || g_str_has_prefix(advert->name, "Hi-"))
        return SC_MATCH_MAYBE;
    return sc_recognize_common_service(advert, COMMAND_SERVICE);
}

const char *sc_giiker_rule_out(const ScAdvert *advert)
{
    return sc_name_starts(advert, "Gi2") || sc_name_starts(advert, "Hi-G-123XE") ? REASON_2X2X2
                                                                                 : NULL;
}

static void init(void *state, const ScPeer *peer, const ScAddress *key, ScSink *out)
{
    const ScAdvert *advert = &peer->advert;

    if (sc_giiker_rule_out(advert))
        sc_sink_unsupported(out, REASON_2X2X2);
    else if (is_xiaomi(advert) || sc_advert_has_service(advert, SC_GIIKER_XIAOMI_SERVICE))
        sc_sink_model(out, "Xiaomi Mi Smart Magic Cube", -1);
    else
        sc_sink_model(out, "Giiker Supercube", -1);
}

static void request(void *state, const ScRequest *request, ScSink *out)
{
    static const guint8 commands[] = {
        [SC_REQUEST_DETAILS] = SC_GIIKER_COMMAND_FIRMWARE,
        [SC_REQUEST_BATTERY] = SC_GIIKER_COMMAND_BATTERY,
        [SC_REQUEST_RESET] = SC_GIIKER_COMMAND_RESET,
    };
    Giiker *self = state;

    /* A reset may well bring back the very packet that the connection began with. */
    if (request->type == SC_REQUEST_RESET)
        self->first_packet.length = 0;

    if (request->type == SC_REQUEST_GREETING || request->type == SC_REQUEST_STATE)
        sc_sink_read(out, SC_GIIKER_CHANNEL_STATE);
    else if (commands[request->type])
        sc_sink_write(out, SC_GIIKER_CHANNEL_COMMANDS, &commands[request->type], 1);
}

/* Giiker's orientations are about the F–B axis, so the way to ours is through the facelets. */
static gboolean get_pieces(const ScBuffer *plain, guint n_places, ScCube *cube)
{
    const ScFacelets solved = sc_facelets_from_cube(&sc_cube_solved);
    ScFacelets facelets = solved;

    for (guint place = 0; place < n_places; place++) {
        gboolean is_corner = place < SC_N_CORNERS;
        guint edge = place - SC_N_CORNERS;
        guint number = sc_get_bits(plain, is_corner ? 4 * place : 64 + 4 * edge, 4);
        guint orientation =
            is_corner ? sc_get_bits(plain, 32 + 4 * place, 4) : sc_get_bits(plain, 112 + edge, 1);
        guint home = number - 1 + (is_corner ? 0 : SC_N_CORNERS);

        if (number < 1 || number > (is_corner ? SC_N_CORNERS : SC_N_EDGES) ||
            (is_corner && (orientation < 1 || orientation > 3)))
            return FALSE;
        for (guint sticker = 0; sticker < (is_corner ? 3 : 2); sticker++)
            facelets.text[sc_giiker_facelet(place, sticker, orientation)] =
                solved.text[sc_giiker_facelet(home, sticker, 0)];
    }
    return sc_facelets_to_cube(facelets.text, cube, NULL);
}

/* A move of the face that @code names, whatever amount it gives. */
static ScMove face_turn(guint8 code, guint turns)
{
    ScMove clockwise = sc_move_decode(SC_GIIKER_FACES, 2 * (code / 16 - 1U));

    return clockwise == SC_MOVE_NONE ? SC_MOVE_NONE : sc_move_new(sc_move_face(clockwise), turns);
}

static ScCube turned_by(ScCube cube, ScMove move)
{
    sc_cube_turn(&cube, move);
    return cube;
}

static void get_turns(const Giiker *self, const ScBuffer *plain, ScReport *report)
{
    for (gsize at = SC_GIIKER_AT_MOVES; at < plain->length; at++) {
        guint amount = plain->data[at] % 16;

        if ((amount != 1 && amount != 3) ||
            !sc_report_prepend(report, (ScTurn){ .move = face_turn(plain->data[at], amount) }))
            break;
    }

    /* Sources disagree about the codes for half turns, so the change of state decides. */
    for (guint turns = 1; turns <= 3 && report->n_turns == 0; turns++) {
        ScMove move = face_turn(plain->data[SC_GIIKER_AT_MOVES], turns);
        ScCube after = turned_by(self->state, move);

        if (sc_cube_equal(&after, &report->state))
            sc_report_prepend(report, (ScTurn){ .move = move });
    }
}

/* Whether some of the newest turns lead from the last state to this one. */
static gboolean follows(const Giiker *self, const ScReport *report)
{
    ScCube cube = report->state;

    for (guint i = report->n_turns; i-- > 0;) {
        sc_cube_turn(&cube, sc_move_inverse(report->turns[i].move));
        if (sc_cube_equal(&cube, &self->state))
            return TRUE;
    }
    return FALSE;
}

/* It has good corners; and no edges at all, or edges that stay put when a face turns. */
static gboolean is_2x2x2(const Giiker *self, const ScBuffer *plain)
{
    guint8 code = plain->data[SC_GIIKER_AT_MOVES];
    ScCube cube, expected;

    if (!self->has_state)
        return sc_get_be(plain, 8, 4) == 0 && sc_get_be(plain, 12, 2) == 0 &&
               get_pieces(plain, SC_N_CORNERS, &cube);

    expected = turned_by(self->state, face_turn(code, code % 16 == 1 ? 1 : 3));
    return get_pieces(plain, SC_GIIKER_N_PLACES, &cube) &&
           memcmp(cube.cp, self->state.cp, sizeof cube.cp) != 0 &&
           memcmp(cube.cp, expected.cp, sizeof cube.cp) == 0 &&
           memcmp(cube.ep, self->state.ep, sizeof cube.ep) == 0;
}

static gboolean feed_state(Giiker *self, const ScBuffer *wire, gboolean is_read, ScSink *out)
{
    ScBuffer plain = sc_buffer_slice(wire, 0, SC_GIIKER_PACKET_SIZE);
    ScReport report = { .has_state = TRUE };

    if (plain.length < SC_GIIKER_PACKET_SIZE)
        return FALSE;
    if (plain.data[18] == SC_GIIKER_MASKED) {
        sc_giiker_mask(&plain, 1);
        plain.length = 18;
    }
    if (!get_pieces(&plain, SC_GIIKER_N_PLACES, &report.state) ||
        !sc_cube_check(&report.state, NULL)) {
        if (!is_2x2x2(self, &plain))
            return FALSE;
        sc_sink_unsupported(out, REASON_2X2X2);
        return TRUE;
    }

    /* The moves in the first packet are old, and so are those beside an unchanged state. */
    if (!self->has_state) {
        self->first_packet = *wire;
    } else if (!sc_cube_equal(&report.state, &self->state)) {
        get_turns(self, &plain, &report);
        report.from_history = is_read;

        /* A read that was answered from a cache, or its echo. */
        if (sc_buffer_equal(wire, &self->first_packet) && (is_read || !follows(self, &report))) {
            sc_sink_repeat(out);
            return TRUE;
        }
    }
    self->has_state = TRUE;
    self->state = report.state;
    sc_sink_report(out, &report);
    return TRUE;
}

static gboolean feed(void *state, const ScPacket *packet, ScSink *out)
{
    ScBuffer value = sc_buffer_new(packet->data, packet->length);

    if (packet->channel == SC_GIIKER_CHANNEL_STATE)
        return feed_state(state, &value, packet->is_read, out);
    if (value.length < 2)
        return FALSE;

    if (value.data[0] == SC_GIIKER_COMMAND_BATTERY)
        sc_sink_battery(out, value.data[1]);
    else if (value.data[0] == SC_GIIKER_COMMAND_FIRMWARE)
        sc_sink_firmware(out, "%u", value.data[1]);
    return TRUE;
}

const ScDriver sc_driver_giiker = {
    .id = "giiker",
    .kind = SC_KIND_CUBE,
    .capabilities = SC_CAN_MOVES | SC_CAN_STATE | SC_CAN_BATTERY | SC_CAN_RESET,
    .order = SC_ORDER_STATE,
    .channels = sc_giiker_channels,
    .n_channels = SC_GIIKER_N_CHANNELS,
    .state_size = sizeof(Giiker),
    .recognize = recognize,
    .init = init,
    .request = request,
    .feed = feed,
};
