/* SPDX-License-Identifier: MIT */
/* MoYu32, of the WeiLong V10 and V11 AI and the WeiPo V5 AI: encrypted, with no checksum. */

#include "drivers/moyu32.h"

#include <string.h>

#include "drivers/identify.h"

#define SERVICE "0783b03e-7735-b5a0-1760-a305d2795cb0"
#define FACES "FBUDLR"
#define MODEL_2X2X2 "WCU_MY2"
#define GYRO_RETRY_US G_USEC_PER_SEC
#define MAX_GYRO_REQUESTS 4

typedef struct {
    ScCipher cipher;
    const ScMoyu32Format *format; /* NULL until the size is known: both have this service and key */
    gboolean greeted;
    gboolean has_gyro, heard_gyro;
    guint n_gyro_requests;
    gboolean has_serial, wants_last_move;
    guint8 serial; /* of the last move that it told of */
} Moyu32;

const ScChannel sc_moyu32_channels[] = {
    [SC_MOYU32_CHANNEL_COMMANDS] = { SERVICE, "0783b03e-7735-b5a0-1760-a305d2795cb2",
                                     SC_GATT_ANY_WRITE, 0 },
    [SC_MOYU32_CHANNEL_EVENTS] = { SERVICE, "0783b03e-7735-b5a0-1760-a305d2795cb1", SC_GATT_NOTIFY,
                                   SC_CHANNEL_SUBSCRIBE },
};

const ScMoyu32Format sc_moyu32_formats[] = {
    [SC_PUZZLE_3X3X3] = {
        .stickers = { 3, FALSE, FACES, FACES, SC_SAME_CELLS("12346789") },
        .state_serial_at = 19,
        .n_moves = 5,
        .code_bits = 5,
        .faces = FACES,
    },
    [SC_PUZZLE_2X2X2] = {
        .stickers = { 3, FALSE, FACES, FACES, SC_SAME_CELLS("1379") },
        .state_serial_at = 10,
        .n_moves = 6,
        .code_bits = 3,
        .faces = "FUR",
    },
};

ScCipher sc_moyu32_cipher(const ScAddress *key)
{
    return sc_cipher_new_salted("15773a5c670e2d1f17672a139b675257",
                                "11232625862a2c3b55067f317e672157", key);
}

static ScMatch recognize(const ScAdvert *advert)
{
    if (sc_advert_has_service(advert, SERVICE) || sc_name_starts(advert, "WCU_"))
        return SC_MATCH_YES;

    /* The bytes before the mark, like the company ID, are of the owner's account. */
    for (guint i = 0; i < advert->n_manufacturers; i++) {
        const ScManufacturerData *entry = &advert->manufacturers[i];

        if (entry->length > SC_ADDRESS_SIZE && sc_tells_own_address(advert, entry, -1) &&
            entry->data[entry->length - SC_ADDRESS_SIZE - 1] == SC_MOYU32_ADVERT_MARK)
            return SC_MATCH_YES;
    }
    return sc_name_starts(advert, "^S") ? SC_MATCH_MAYBE : SC_MATCH_NO;
}

static guint list_keys(const ScAdvert *advert, ScAddress keys[SC_DRIVER_MAX_KEYS])
{
    ScKeyList list = { keys, 0 };

    /* The company ID is part of an account number, so any will do. */
    sc_keys_add(&list, advert->address);
    for (guint i = 0; i < advert->n_manufacturers; i++)
        sc_keys_add_advertised(&list, &advert->manufacturers[i], -1);
    for (guint32 prefix = 0xcf301600; prefix <= 0xcf301602; prefix++)
        sc_keys_add_from_name(&list, advert, prefix);
    return list.count;
}

static void init(void *state, const ScPeer *peer, const ScAddress *key, ScSink *out)
{
    Moyu32 *self = state;

    self->cipher = sc_moyu32_cipher(key);
    if (sc_name_starts(&peer->advert, "WCU_MY3"))
        self->format = &sc_moyu32_formats[SC_PUZZLE_3X3X3];
    sc_sink_model(out, "MoYu WeiLong AI", -1);
}

static void send_command(const Moyu32 *self, ScBuffer command, ScSink *out)
{
    sc_buffer_pad(&command, SC_MOYU32_PACKET_SIZE, 0);
    sc_encrypt_ends(&self->cipher, &command);
    sc_sink_write(out, SC_MOYU32_CHANNEL_COMMANDS, command.data, command.length);
}

static void start_gyro(Moyu32 *self, gint64 now_us, ScSink *out)
{
    send_command(self, SC_BYTES(SC_MOYU32_TYPE_SET_GYRO, 0, 1), out);
    if (self->has_gyro && ++self->n_gyro_requests < MAX_GYRO_REQUESTS)
        sc_sink_wake(out, now_us + GYRO_RETRY_US);
}

static void wake(void *state, gint64 now_us, ScSink *out)
{
    Moyu32 *self = state;

    if (!self->heard_gyro)
        start_gyro(self, now_us, out);
}

static void request(void *state, const ScRequest *request, ScSink *out)
{
    Moyu32 *self = state;
    ScBuffer reset = SC_BYTES(SC_MOYU32_TYPE_SET_STATE);

    switch (request->type) {
    case SC_REQUEST_GREETING:
        /* Some units are said to answer nothing until they have been asked for their hardware. */
        send_command(self, SC_BYTES(SC_MOYU32_TYPE_HARDWARE), out);
        send_command(self, SC_BYTES(SC_MOYU32_TYPE_STATE), out);

        /* Both at once saves round trips. If that is too fast for it, the next greeting is not. */
        if (!self->greeted)
            sc_sink_hurry(out);
        self->greeted = TRUE;
        break;
    case SC_REQUEST_STATE:
        send_command(self, SC_BYTES(SC_MOYU32_TYPE_STATE), out);
        break;
    case SC_REQUEST_DETAILS:
        start_gyro(self, request->time_us, out);
        break;
    case SC_REQUEST_BATTERY:
        send_command(self, SC_BYTES(SC_MOYU32_TYPE_BATTERY), out);
        break;
    case SC_REQUEST_RESET:
        sc_stickers_put(&self->format->stickers, &reset, 1, &sc_cube_solved);
        send_command(self, reset, out);
        break;
    case SC_REQUEST_HISTORY:
        break;
    }
}

static ScMove get_move(const ScMoyu32Format *format, const ScBuffer *plain, gsize bit)
{
    return sc_move_decode(format->faces, sc_get_bits(plain, bit, format->code_bits));
}

static gboolean feed_hardware(Moyu32 *self, const ScBuffer *plain, ScSink *out)
{
    const char *model = (const char *) plain->data + 1;
    gboolean is_2x2x2 = memcmp(model, MODEL_2X2X2, strlen(MODEL_2X2X2)) == 0;
    ScReport report = { .serial = sc_get_bits(plain, SC_MOYU32_HARDWARE_BIT_SERIAL, 8),
                        .from_history = TRUE };
    ScTurn last = { 0 };

    if (!sc_buffer_has_text(plain, 1, SC_MOYU32_MODEL_SIZE))
        return FALSE;

    /* A legal state has settled the size, whatever a damaged model says. */
    if (!self->has_serial)
        self->format = &sc_moyu32_formats[is_2x2x2 ? SC_PUZZLE_2X2X2 : SC_PUZZLE_3X3X3];
    self->has_gyro = sc_get_bits(plain, 106, 1);
    sc_sink_model(out, model, SC_MOYU32_MODEL_SIZE);
    sc_sink_firmware(out, "%u.%u", plain->data[11], plain->data[12]);

    last.move = get_move(self->format, plain, SC_MOYU32_HARDWARE_BIT_MOVE);
    if (self->wants_last_move && sc_report_prepend(&report, last))
        sc_sink_report(out, &report);
    self->wants_last_move = FALSE;
    return TRUE;
}

static gboolean feed_state(Moyu32 *self, const ScBuffer *plain, ScSink *out)
{
    ScReport report = { .serial = plain->data[self->format->state_serial_at], .has_state = TRUE };
    gboolean is_3x3x3 = self->format == &sc_moyu32_formats[SC_PUZZLE_3X3X3];

    if (!sc_stickers_get(&self->format->stickers, plain, 1, &report.state))
        return FALSE;

    /* Nobody knows what a 2×2×2 makes of the reset command. */
    if (!is_3x3x3)
        sc_sink_lacks(out, SC_CAN_RESET);
    sc_sink_report(out, &report);

    /* States cannot tell R L from L R, but a 3×3×3's hardware message names the last move. */
    self->wants_last_move =
        is_3x3x3 && self->has_serial && (gint8) (report.serial - self->serial) > 1;
    if (self->wants_last_move)
        send_command(self, SC_BYTES(SC_MOYU32_TYPE_HARDWARE), out);
    self->has_serial = TRUE;
    self->serial = report.serial;
    return TRUE;
}

/* An empty slot does not spoil the others: each run of moves is a report of its own. */
static gboolean feed_moves(Moyu32 *self, const ScBuffer *plain, ScSink *out)
{
    const ScMoyu32Format *format = self->format;
    guint8 serial = plain->data[sc_moyu32_moves_serial_at(format)];
    ScReport report = { 0 };
    gboolean any = FALSE;

    for (guint age = format->n_moves; age-- > 0;) {
        ScMove move = get_move(format, plain, sc_moyu32_code_bit(format, age));

        if (move != SC_MOVE_NONE) {
            report.turns[report.n_turns++] =
                (ScTurn){ move, TRUE, sc_get_be(plain, 1 + 2 * age, 2) };
            report.serial = serial - age;
        }
        if (report.n_turns && (move == SC_MOVE_NONE || age == 0)) {
            report.from_history = move == SC_MOVE_NONE;
            sc_sink_report(out, &report);
            report.n_turns = 0;
            any = TRUE;
        }
    }
    if (any)
        self->serial = serial;
    return any;
}

static double get_component(const ScBuffer *plain, guint index)
{
    return (gint32) sc_get_le(plain, 1 + 4 * index, 4) / (double) (1 << 30);
}

static gboolean feed(void *state, const ScPacket *packet, ScSink *out)
{
    Moyu32 *self = state;
    ScBuffer plain = sc_buffer_new(packet->data, packet->length);
    ScQuat sample;

    if (plain.length != SC_MOYU32_PACKET_SIZE)
        return FALSE;

    sc_decrypt_ends(&self->cipher, &plain);
    switch (plain.data[0]) {
    case SC_MOYU32_TYPE_HARDWARE:
        return feed_hardware(self, &plain, out);
    case SC_MOYU32_TYPE_STATE:
        return !self->format || feed_state(self, &plain, out);
    case SC_MOYU32_TYPE_BATTERY:
        sc_sink_battery(out, plain.data[1]);
        return TRUE;
    case SC_MOYU32_TYPE_MOVES:
        return !self->format || feed_moves(self, &plain, out);
    case SC_MOYU32_TYPE_GYRO:
        sample = (ScQuat){ get_component(&plain, 0), get_component(&plain, 1),
                           get_component(&plain, 2), get_component(&plain, 3) };
        if (!sc_sink_orientation(out, sc_quat_from_z_up(sample)))
            return FALSE;
        self->heard_gyro = TRUE;
        return TRUE;
    default:
        return TRUE;
    }
}

const ScDriver sc_driver_moyu32 = {
    .id = "moyu32",
    .kind = SC_KIND_CUBE,
    .capabilities = SC_CAN_MOVES | SC_CAN_STATE | SC_CAN_BATTERY | SC_CAN_CLOCK | SC_CAN_RESET,
    .order = SC_ORDER_SERIAL,
    .clock = { SC_CLOCK_INTERVAL, 1000, 16 },
    .channels = sc_moyu32_channels,
    .n_channels = SC_MOYU32_N_CHANNELS,
    .state_size = sizeof(Moyu32),
    .recognize = recognize,
    .list_keys = list_keys,
    .init = init,
    .request = request,
    .feed = feed,
    .wake = wake,
};
