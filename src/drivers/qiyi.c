/* SPDX-License-Identifier: MIT */
/* The QiYi Smart Cube and X-Man Tornado V4: each move comes with the state and recent history. */

#include "drivers/qiyi.h"

#include "drivers/checksum.h"
#include "drivers/cipher.h"
#include "drivers/identify.h"

#define SERVICE SC_UUID16("fff0")
#define KEY "57b1f9abcd5ae8a79cb98ce7578c5108"
#define GYRO_SIZE 14

typedef struct {
    guint8 address[SC_ADDRESS_SIZE]; /* as the hello carries it */
} Qiyi;

const ScChannel sc_qiyi_channels[] = {
    { SERVICE, SC_UUID16("fff6"), SC_GATT_NOTIFY | SC_GATT_ANY_WRITE,
      SC_CHANNEL_SUBSCRIBE | SC_CHANNEL_PREFER_NO_REPLY },
};

const ScStickerLayout sc_qiyi_layout = { 4, TRUE, SC_QIYI_FACES, "URFDLB",
                                         SC_SAME_CELLS("123456789") };

void sc_qiyi_seal(ScBuffer *frame)
{
    ScCipher cipher = sc_cipher_new(KEY, NULL);

    sc_put_byte(frame, 1, frame->length + 2);
    sc_put_le(frame, frame->length, 2, sc_crc_modbus(frame, 0, frame->length));
    sc_encrypt_blocks(&cipher, frame, 0);
}

gboolean sc_qiyi_open(ScBuffer *frame)
{
    ScCipher cipher = sc_cipher_new(KEY, NULL);
    gsize end;

    if (!sc_decrypt_blocks(&cipher, frame) || frame->data[1] < 4 || frame->data[1] > frame->length)
        return FALSE;

    end = frame->data[1] - 2;
    if (sc_get_le(frame, end, 2) != sc_crc_modbus(frame, 0, end))
        return FALSE;
    frame->length = end;
    return TRUE;
}

static gboolean is_tornado(const ScAdvert *advert)
{
    return sc_name_starts(advert, "XMD-Tornado");
}

static gboolean has_cube_name(const ScAdvert *advert)
{
    return sc_name_starts(advert, "QY-QYSC") || is_tornado(advert);
}

static ScMatch recognize(const ScAdvert *advert)
{
    if (has_cube_name(advert))
        return SC_MATCH_YES;
    for (guint i = 0; i < advert->n_manufacturers; i++) {
        const ScManufacturerData *entry = &advert->manufacturers[i];

        if (entry->company == SC_COMPANY_QIYI)
            return sc_tells_own_address(advert, entry, 0) ? SC_MATCH_YES : SC_MATCH_MAYBE;
    }
    return sc_recognize_common_service(advert, SERVICE);
}

static ScMatch match(const ScPeer *peer)
{
    if (has_cube_name(&peer->advert))
        return sc_match_service(peer, SERVICE);

    /* GAN's first cubes and its timers have this service too, but with fff2 in it. */
    return sc_peer_find(peer, SERVICE, sc_qiyi_channels[0].uuid) >= 0 &&
                   sc_peer_find(peer, SERVICE, SC_UUID16("fff2")) < 0
               ? SC_MATCH_MAYBE
               : SC_MATCH_NO;
}

static guint list_keys(const ScAdvert *advert, ScAddress keys[SC_DRIVER_MAX_KEYS])
{
    ScKeyList list = sc_keys_of_qiyi(advert, keys);

    if (sc_name_starts(advert, "XMD-TornadoV4LE")) {
        sc_keys_add_from_name(&list, advert, 0xcca90000);
    } else if (is_tornado(advert)) {
        sc_keys_add_from_name(&list, advert, 0xcca60000);
    } else if (sc_name_starts(advert, "QY-QYSC-A")) {
        sc_keys_add_from_name(&list, advert, 0xcca20000);
    } else if (has_cube_name(advert)) {
        sc_keys_add_from_name(&list, advert, 0xcca30000);
        sc_keys_add_from_name(&list, advert, 0xcca30001);
    }
    return list.count;
}

static void init(void *state, const ScPeer *peer, const ScAddress *key, ScSink *out)
{
    Qiyi *self = state;

    sc_address_to_wire(key, self->address);
    sc_sink_model(out, is_tornado(&peer->advert) ? "X-Man Tornado V4 AI" : "QiYi Smart Cube", -1);
}

static void send_body(ScBuffer body, ScSink *out)
{
    ScBuffer frame = SC_BYTES(SC_QIYI_MESSAGE, 0);

    sc_buffer_append(&frame, body.data, body.length);
    sc_qiyi_seal(&frame);
    sc_sink_write(out, 0, frame.data, frame.length);
}

static void ask_for_state(ScSink *out)
{
    send_body(SC_BYTES(SC_QIYI_TYPE_STATE, 5, 5, 5, 5), out);
}

static void request(void *state, const ScRequest *request, ScSink *out)
{
    const Qiyi *self = state;
    ScBuffer body;

    switch (request->type) {
    case SC_REQUEST_GREETING:
        body = SC_BYTES(0x00, 0x6b, 0x01, 0x00, 0x00, 0x22, 0x06, 0x00, 0x02, 0x08, 0x00);
        sc_buffer_append(&body, self->address, sizeof self->address);
        send_body(body, out);
        break;
    case SC_REQUEST_STATE:
    case SC_REQUEST_BATTERY: /* every state carries it */
        ask_for_state(out);
        break;
    case SC_REQUEST_RESET:
        body = SC_BYTES(SC_QIYI_TYPE_SET_STATE, 0x17, 0x88, 0x8b, 0x31);
        sc_stickers_put(&sc_qiyi_layout, &body, body.length, &sc_cube_solved);
        sc_buffer_pad(&body, body.length + 2, 0);
        send_body(body, out);
        break;
    default:
        break;
    }
}

static ScTurn get_turn(const ScBuffer *plain, gsize time_offset, gsize code_offset)
{
    /* Codes start at 1, and the anticlockwise turn of each face comes first. */
    guint code = (sc_get_byte(plain, code_offset) - 1U) ^ 1;

    return (ScTurn){ sc_move_decode(SC_QIYI_FACES, code), TRUE, sc_get_be(plain, time_offset, 4) };
}

/* Keeps the turns in the order of their times, and leaves out an empty slot or a copy. */
static void insert_turn(ScReport *report, ScTurn turn)
{
    guint at = report->n_turns;

    for (guint i = 0; i < report->n_turns; i++) {
        if (report->turns[i].ticks == turn.ticks && report->turns[i].move == turn.move)
            return;
    }
    if (turn.move == SC_MOVE_NONE)
        return;

    for (; at > 0 && (gint32) (report->turns[at - 1].ticks - turn.ticks) > 0; at--)
        report->turns[at] = report->turns[at - 1];
    report->turns[at] = turn;
    report->n_turns++;
}

static gboolean get_turns(const ScBuffer *plain, ScReport *report)
{
    ScTurn newest = get_turn(plain, SC_QIYI_AT_TIME, SC_QIYI_AT_MOVE);

    if (plain->length <= SC_QIYI_AT_SOLVED || newest.move == SC_MOVE_NONE)
        return FALSE;

    for (guint slot = 0; slot < SC_QIYI_N_HISTORY_SLOTS; slot++) {
        gsize at = SC_QIYI_AT_HISTORY + slot * SC_QIYI_HISTORY_SLOT_SIZE;

        insert_turn(report, get_turn(plain, at, at + 4));
    }
    insert_turn(report, newest);

    /* The two faces of a slice turn may share a tick, and time is all that tells moves apart. */
    for (guint i = 1; i < report->n_turns; i++) {
        if ((gint32) (report->turns[i].ticks - report->turns[i - 1].ticks) <= 0)
            report->turns[i].ticks = report->turns[i - 1].ticks + 1;
    }
    return TRUE;
}

static gboolean feed_message(const ScBuffer *plain, ScSink *out)
{
    guint type = sc_get_byte(plain, SC_QIYI_AT_TYPE);
    gboolean says_solved = type == SC_QIYI_TYPE_MOVE && sc_get_byte(plain, SC_QIYI_AT_SOLVED);
    ScReport report = { .has_state = TRUE, .state_ticks = sc_get_be(plain, SC_QIYI_AT_TIME, 4) };

    if (type < SC_QIYI_TYPE_HELLO || type > SC_QIYI_TYPE_STATE)
        return TRUE;
    if (plain->length <= SC_QIYI_AT_BATTERY ||
        !sc_stickers_get(&sc_qiyi_layout, plain, SC_QIYI_AT_STATE, &report.state) ||
        (type == SC_QIYI_TYPE_MOVE && !get_turns(plain, &report)))
        return FALSE;

    sc_sink_battery(out, plain->data[SC_QIYI_AT_BATTERY]);
    sc_sink_report(out, &report);
    if (type == SC_QIYI_TYPE_HELLO || says_solved)
        send_body(sc_buffer_slice(plain, SC_QIYI_AT_TYPE, SC_QIYI_AT_STATE - SC_QIYI_AT_TYPE), out);

    /* When fast slice turns end a solve, the message with the solved state may never come. */
    if (says_solved && !sc_cube_is_solved(&report.state))
        ask_for_state(out);
    return TRUE;
}

static double get_component(const ScBuffer *plain, gsize offset)
{
    return (gint16) sc_get_be(plain, offset, 2) / 1000.0;
}

static gboolean feed(void *state, const ScPacket *packet, ScSink *out)
{
    /* The cube's axes are ours, but its world has z up. */
    const ScQuat z_up_to_y_up = { G_SQRT2 / 2, -G_SQRT2 / 2, 0, 0 };
    ScBuffer plain = sc_buffer_new(packet->data, packet->length);
    ScQuat sample;

    if (!sc_qiyi_open(&plain))
        return FALSE;
    if (plain.data[0] == SC_QIYI_MESSAGE)
        return feed_message(&plain, out);
    if (plain.data[0] != SC_QIYI_GYRO)
        return TRUE;

    sample = (ScQuat){ get_component(&plain, 12), get_component(&plain, 6),
                       get_component(&plain, 8), get_component(&plain, 10) };
    return plain.length >= GYRO_SIZE &&
           sc_sink_orientation(out, sc_quat_multiply(z_up_to_y_up, sample));
}

const ScDriver sc_driver_qiyi = {
    .id = "qiyi",
    .kind = SC_KIND_CUBE,
    .capabilities = SC_CAN_MOVES | SC_CAN_STATE | SC_CAN_BATTERY | SC_CAN_CLOCK | SC_CAN_RESET,
    .order = SC_ORDER_TIME,
    .clock = { SC_CLOCK_COUNTER, 1600, 32 },
    .channels = sc_qiyi_channels,
    .n_channels = SC_QIYI_N_CHANNELS,
    .min_mtu = 99,
    .greeting_retry_ms = 1200, /* a second hello within a second gets a stale reply */
    .state_size = sizeof(Qiyi),
    .recognize = recognize,
    .match = match,
    .list_keys = list_keys,
    .init = init,
    .request = request,
    .feed = feed,
};
