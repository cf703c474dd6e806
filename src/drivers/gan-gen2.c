/* SPDX-License-Identifier: MIT */
/* GAN Gen2: 20-byte encrypted messages with no checksum. Each repeats the last seven moves. */

#include "drivers/gan-gen2.h"

#include "drivers/codes.h"
#include "drivers/identify.h"

typedef struct {
    ScCipher cipher;
    ScCipher moyu_cipher; /* the other possibility, while the maker is unknown */
    gboolean maker_known;
    gboolean greeted, proven;
} Gen2;

const ScChannel sc_gen2_channels[] = {
    [SC_GAN_COMMANDS] = { SC_GAN_GEN2_SERVICE, "28be4a4a-cd67-11e9-a32f-2a2ae2dbcce4",
                          SC_GATT_ANY_WRITE, 0 },
    [SC_GAN_EVENTS] = { SC_GAN_GEN2_SERVICE, "28be4cb6-cd67-11e9-a32f-2a2ae2dbcce4", SC_GATT_NOTIFY,
                        SC_CHANNEL_SUBSCRIBE },
};

static void init(void *state, const ScPeer *peer, const ScAddress *key, ScSink *out)
{
    Gen2 *self = state;
    gboolean is_moyu = sc_name_starts(&peer->advert, "AiCube");

    self->moyu_cipher = sc_gan_cipher(SC_GAN_KEY_MOYU, key);
    self->cipher = is_moyu ? self->moyu_cipher : sc_gan_cipher(SC_GAN_KEY_USUAL, key);
    self->maker_known = is_moyu || sc_name_starts(&peer->advert, "GAN");
    sc_sink_model(out, is_moyu ? "MoYu AI 2023" : "GAN Gen2 cube", -1);
}

static void request_history(const Gen2 *self, guint8 first, guint8 last, ScSink *out)
{
    for (guint left = (guint8) (last - first) + 1; left > 0;) {
        guint count = MIN(MIN(left, SC_GEN2_MOVES_PER_HISTORY), 256U - first);

        sc_gan_send(&self->cipher, SC_BYTES(SC_GEN2_TYPE_HISTORY, first + count - 1, count),
                    SC_GEN2_PACKET_SIZE, out);
        first += count;
        left -= count;
    }
}

static void request(void *state, const ScRequest *request, ScSink *out)
{
    Gen2 *self = state;

    switch (request->type) {
    case SC_REQUEST_GREETING:
        sc_gan_send(&self->cipher, SC_BYTES(SC_GEN2_TYPE_STATE), SC_GEN2_PACKET_SIZE, out);
        if (self->greeted && !self->maker_known)
            sc_gan_send(&self->moyu_cipher, SC_BYTES(SC_GEN2_TYPE_STATE), SC_GEN2_PACKET_SIZE, out);
        self->greeted = TRUE;
        break;
    case SC_REQUEST_STATE:
        sc_gan_send(&self->cipher, SC_BYTES(SC_GEN2_TYPE_STATE), SC_GEN2_PACKET_SIZE, out);
        break;
    case SC_REQUEST_DETAILS:
        sc_gan_send(&self->cipher, SC_BYTES(SC_GEN2_TYPE_HARDWARE), SC_GEN2_PACKET_SIZE, out);
        break;
    case SC_REQUEST_BATTERY:
        sc_gan_send(&self->cipher, SC_BYTES(SC_GEN2_TYPE_BATTERY), SC_GEN2_PACKET_SIZE, out);
        break;
    case SC_REQUEST_HISTORY:
        request_history(self, request->first, request->last, out);
        break;
    case SC_REQUEST_RESET:
        sc_gan_send(&self->cipher, SC_BYTES(SC_GEN2_TYPE_RESET, SC_GAN_SOLVED), SC_GEN2_PACKET_SIZE,
                    out);
        break;
    }
}

static gboolean feed_moves(const ScBuffer *plain, ScSink *out)
{
    ScReport report = { .serial = sc_get_bits(plain, 4, 8) };

    for (guint age = 0; age < SC_GEN2_MOVES_PER_PACKET; age++) {
        ScTurn turn = { sc_move_decode(SC_GEN2_FACES,
                                       sc_get_bits(plain, SC_GEN2_BIT_MOVES + 5 * age, 5)),
                        TRUE, sc_get_bits(plain, SC_GEN2_BIT_INTERVALS + 16 * age, 16) };

        if (!sc_report_prepend(&report, turn))
            break;
    }
    sc_sink_report(out, &report);
    return report.n_turns > 0;
}

static gboolean feed_history(const ScBuffer *plain, ScSink *out)
{
    ScReport report = { .serial = sc_get_bits(plain, 4, 8), .from_history = TRUE };
    guint count = sc_get_bits(plain, SC_GEN2_BIT_HISTORY_COUNT, 5);

    for (guint age = 0; age < count; age++) {
        ScTurn turn = { .move = sc_move_decode(
                            SC_GEN2_FACES, sc_get_bits(plain, SC_GEN2_BIT_HISTORY + 5 * age, 5)) };

        if (!sc_report_prepend(&report, turn))
            break;
    }
    if (report.n_turns)
        sc_sink_report(out, &report);
    return count <= SC_GEN2_MOVES_PER_HISTORY;
}

static gboolean feed_state(Gen2 *self, const ScBuffer *plain, ScSink *out)
{
    ScReport report = { .serial = sc_get_bits(plain, 4, 8), .has_state = TRUE };

    if (!sc_gan_get_state(plain, SC_GEN2_BIT_STATE, FALSE, SC_PUZZLE_3X3X3, &report.state))
        return FALSE;

    self->proven = TRUE;
    sc_sink_report(out, &report);
    return TRUE;
}

static void feed_hardware(const ScBuffer *plain, ScSink *out)
{
    if (sc_buffer_has_text(plain, 5, 8))
        sc_sink_model(out, (const char *) plain->data + 5, 8);
    sc_sink_firmware(out, "%u.%u", plain->data[3], plain->data[4]);
}

static gboolean ends_in_zeros(const ScBuffer *plain)
{
    return sc_get_be(plain, 12, 4) == 0 && sc_get_be(plain, 16, 4) == 0;
}

/* Whether a message is one that noise would not pass for. */
static gboolean is_unmistakable(const ScBuffer *plain)
{
    ScCube cube;

    switch (sc_get_bits(plain, 0, 4)) {
    case SC_GEN2_TYPE_STATE:
        return sc_gan_get_state(plain, SC_GEN2_BIT_STATE, FALSE, SC_PUZZLE_3X3X3, &cube);
    case SC_GEN2_TYPE_BATTERY:
        return ends_in_zeros(plain);
    default:
        return FALSE;
    }
}

/* A cube with a new name, or none, shows its maker only by the key that it uses. */
static gboolean find_maker(Gen2 *self, const ScPacket *packet)
{
    const ScCipher ciphers[] = { self->cipher, self->moyu_cipher };

    for (guint i = 0; i < G_N_ELEMENTS(ciphers) && !self->maker_known; i++) {
        ScBuffer plain = sc_buffer_new(packet->data, packet->length);

        if (sc_decrypt_ends(&ciphers[i], &plain) && is_unmistakable(&plain)) {
            self->cipher = ciphers[i];
            self->maker_known = TRUE;
        }
    }
    return self->maker_known;
}

static gboolean feed(void *state, const ScPacket *packet, ScSink *out)
{
    Gen2 *self = state;
    ScBuffer plain = sc_buffer_new(packet->data, packet->length);

    if (plain.length < SC_GEN2_PACKET_SIZE)
        return FALSE;
    if (!find_maker(self, packet))
        return TRUE;

    sc_decrypt_ends(&self->cipher, &plain);
    switch (sc_get_bits(&plain, 0, 4)) {
    case SC_GEN2_TYPE_GYRO:
        /* Of the two samples, the second is the later. */
        return sc_gan_feed_gyro(&plain, SC_GEN2_BIT_LATER_GYRO, out) ||
               sc_gan_feed_gyro(&plain, SC_GEN2_BIT_GYRO, out);
    case SC_GEN2_TYPE_MOVES:
        return feed_moves(&plain, out);
    case SC_GEN2_TYPE_STATE:
        return feed_state(self, &plain, out);
    case SC_GEN2_TYPE_HARDWARE:
        feed_hardware(&plain, out);
        return TRUE;
    case SC_GEN2_TYPE_HISTORY:
        return feed_history(&plain, out);
    case SC_GEN2_TYPE_BATTERY:
        sc_sink_battery(out, plain.data[1]);
        return TRUE;
    case SC_GEN2_TYPE_LEAVING:
        /* One damaged packet in 16 has this type. A cube that we doubt drops the link itself. */
        if (self->proven && ends_in_zeros(&plain))
            sc_sink_leaving(out);
        return TRUE;
    default:
        return TRUE;
    }
}

const ScDriver sc_driver_gan_gen2 = {
    .id = "gan-gen2",
    .kind = SC_KIND_CUBE,
    SC_GAN_DRIVER,
    .clock = { SC_CLOCK_INTERVAL, 1000, 16 },
    .channels = sc_gen2_channels,
    .state_size = sizeof(Gen2),
    .init = init,
    .request = request,
    .feed = feed,
};
