/* SPDX-License-Identifier: MIT */
/* GAN Gen4: 20-byte encrypted packets of records, with a CRC at the end. */

#include "drivers/gan-gen4.h"

#include "drivers/checksum.h"
#include "drivers/gan-records.h"
#include "drivers/identify.h"

/* Greetings under the key that the name suggests, before both keys take turns. */
#define N_LIKELY_GREETINGS 2

/* Each size of cube has a key of its own, so the key that gives a legal state proves the size. */
typedef struct {
    ScGanRecords records;
    ScAddress key;
    guint n_greetings;
    gboolean has_heard;
} Gen4;

const ScChannel sc_gen4_channels[] = {
    [SC_GAN_COMMANDS] = { SC_GAN_GEN4_SERVICE, SC_UUID16("fff5"), SC_GATT_ANY_WRITE, 0 },
    [SC_GAN_EVENTS] = { SC_GAN_GEN4_SERVICE, SC_UUID16("fff6"), SC_GATT_NOTIFY,
                        SC_CHANNEL_SUBSCRIBE },
};

static gboolean feed_other(guint8 type, const ScBuffer *value, ScSink *out)
{
    switch (type) {
    case SC_GEN4_RECORD_GYRO:
        return value->length >= 8 && sc_gan_feed_gyro(value, 0, out);
    case SC_GEN4_RECORD_BATTERY:
        if (value->length == 0)
            return FALSE;
        sc_sink_battery(out, value->data[value->length - 1]);
        return TRUE;
    case SC_GEN4_RECORD_NAME:
        if (value->length > 1 && g_ascii_isgraph(value->data[1]))
            sc_sink_model(out, (const char *) value->data + 1, value->length - 1);
        return TRUE;
    case SC_GEN4_RECORD_SOFTWARE:
        sc_sink_firmware(out, "%u.%u", sc_get_bits(value, 8, 4), sc_get_bits(value, 12, 4));
        return value->length >= 2;
    default:
        return TRUE;
    }
}

static const ScGanDialect dialect = {
    .move = SC_GEN4_RECORD_MOVE,
    .state = SC_GEN4_RECORD_STATE,
    .history = SC_GEN4_RECORD_HISTORY,
    .leaving = SC_GEN4_RECORD_LEAVING,
    .history_command = { SC_GEN4_COMMAND_HISTORY, 4 },
    .command_size = SC_GEN4_PACKET_SIZE,
    .feed_other = feed_other,
};

static void take_as(Gen4 *self, ScPuzzle puzzle)
{
    self->records.puzzle = puzzle;
    self->records.cipher =
        sc_gan_cipher(puzzle == SC_PUZZLE_2X2X2 ? SC_GAN_KEY_2X2X2 : SC_GAN_KEY_USUAL, &self->key);
}

static void take_as_other(Gen4 *self)
{
    take_as(self, self->records.puzzle == SC_PUZZLE_2X2X2 ? SC_PUZZLE_3X3X3 : SC_PUZZLE_2X2X2);
}

static void init(void *state, const ScPeer *peer, const ScAddress *key, ScSink *out)
{
    gboolean is_251 =
        sc_name_starts(&peer->advert, "GAN251") || sc_name_starts(&peer->advert, "GANic251");
    Gen4 *self = state;

    self->key = *key;
    self->records.dialect = &dialect;
    take_as(self, is_251 ? SC_PUZZLE_2X2X2 : SC_PUZZLE_3X3X3);
    sc_sink_model(out, "GAN Gen4 cube", -1);
}

static void request(void *state, const ScRequest *request, ScSink *out)
{
    Gen4 *self = state;
    const ScGanRecords *records = &self->records;

    if (request->type == SC_REQUEST_GREETING && !self->has_heard &&
        ++self->n_greetings > N_LIKELY_GREETINGS)
        take_as_other(self);

    switch (request->type) {
    case SC_REQUEST_GREETING:
    case SC_REQUEST_STATE:
        sc_gan_records_send(records, SC_BYTES(SC_GEN4_COMMAND_QUERY, 4, 0, SC_GEN4_RECORD_STATE),
                            out);
        break;
    case SC_REQUEST_DETAILS:
        sc_gan_records_send(records, SC_BYTES(SC_GEN4_COMMAND_HARDWARE, 3), out);
        break;
    case SC_REQUEST_BATTERY:
        sc_gan_records_send(records, SC_BYTES(SC_GEN4_COMMAND_QUERY, 4, 0, SC_GEN4_RECORD_BATTERY),
                            out);
        break;
    case SC_REQUEST_HISTORY:
        sc_gan_records_request_history(records, request->first, request->last, out);
        break;
    case SC_REQUEST_RESET:
        sc_gan_records_send(records, SC_BYTES(SC_GEN4_COMMAND_RESET, 13, SC_GAN_SOLVED), out);
        break;
    }
}

/* The CRC ends the packet; some models are said to put it right after the last record. */
static gboolean unwrap(const ScCipher *cipher, const ScPacket *packet, ScBuffer *records)
{
    gsize end;

    *records = sc_buffer_new(packet->data, packet->length);
    if (records->length < SC_GEN4_PACKET_SIZE || !sc_decrypt_ends(cipher, records))
        return FALSE;

    end = records->length - 2;
    if (sc_get_le(records, end, 2) != sc_crc_ccitt(records, 0, end))
        end = sc_gan_records_find_crc(records);
    records->length = end;
    return end > 0;
}

static gboolean feed(void *state, const ScPacket *packet, ScSink *out)
{
    Gen4 *self = state, next = *self;
    ScBuffer records;

    if (!unwrap(&next.records.cipher, packet, &records)) {
        if (next.records.has_state)
            return FALSE;
        take_as_other(&next);
        if (!unwrap(&next.records.cipher, packet, &records))
            return FALSE;
    }
    if (!sc_gan_records_feed(&next.records, &records, out))
        return FALSE;

    next.has_heard = TRUE;
    *self = next;
    return TRUE;
}

const ScDriver sc_driver_gan_gen4 = {
    .id = "gan-gen4",
    .kind = SC_KIND_CUBE,
    SC_GAN_DRIVER,
    .clock = { SC_CLOCK_COUNTER, 1000, 32 },
    .channels = sc_gen4_channels,
    .spare_uuid = SC_UUID16("fff7"),
    .state_size = sizeof(Gen4),
    .init = init,
    .request = request,
    .feed = feed,
};
