/* SPDX-License-Identifier: MIT */
/* GAN Gen4: 20-byte encrypted packets of records, with a CRC at the end. */

#include "drivers/checksum.h"
#include "drivers/gan-records.h"
#include "drivers/identify.h"

#define SERVICE "00000010-0000-fff7-fff6-fff5fff4fff0"
#define PACKET_SIZE 20

enum {
    RECORD_MOVE = 0x01,
    RECORD_HISTORY = 0xd1,
    RECORD_LEAVING = 0xea,
    RECORD_GYRO = 0xec,
    RECORD_STATE = 0xed,
    RECORD_BATTERY = 0xef,
    RECORD_NAME = 0xfc,
    RECORD_SOFTWARE = 0xfd,
};

enum {
    COMMAND_HISTORY = 0xd1,
    COMMAND_RESET = 0xd2,
    COMMAND_QUERY = 0xdd,
    COMMAND_HARDWARE = 0xdf,
};

typedef struct {
    ScGanRecords records;
    ScCipher cipher_2x2x2;
} Gen4;

static const ScChannel channels[] = {
    [SC_GAN_COMMANDS] = { SERVICE, SC_UUID16("fff5"), 0 },
    [SC_GAN_EVENTS] = { SERVICE, SC_UUID16("fff6"), SC_CHANNEL_SUBSCRIBE },
};

static gboolean feed_other(guint8 type, const ScBuffer *value, ScSink *out)
{
    switch (type) {
    case RECORD_GYRO:
        return value->length >= 8 && sc_gan_feed_gyro(value, 0, out);
    case RECORD_BATTERY:
        if (value->length == 0)
            return FALSE;
        sc_sink_battery(out, value->data[value->length - 1]);
        return TRUE;
    case RECORD_NAME:
        if (value->length > 1 && g_ascii_isgraph(value->data[1]))
            sc_sink_model(out, (const char *) value->data + 1, value->length - 1);
        return TRUE;
    case RECORD_SOFTWARE:
        sc_sink_firmware(out, "%u.%u", sc_get_bits(value, 8, 4), sc_get_bits(value, 12, 4));
        return value->length >= 2;
    default:
        return TRUE;
    }
}

static const ScGanDialect dialect = {
    .move = RECORD_MOVE,
    .state = RECORD_STATE,
    .history = RECORD_HISTORY,
    .leaving = RECORD_LEAVING,
    .history_command = { COMMAND_HISTORY, 4 },
    .command_size = PACKET_SIZE,
    .feed_other = feed_other,
};

static ScMatch recognize(const ScAdvert *advert)
{
    return sc_gan_recognize(advert, SERVICE);
}

static ScMatch match(const ScPeer *peer)
{
    return sc_match_service(peer, SERVICE);
}

static void init(void *state, const ScPeer *peer, const ScAddress *key, ScSink *out)
{
    Gen4 *self = state;

    self->records.dialect = &dialect;
    self->records.cipher = sc_gan_cipher(SC_GAN_KEY_USUAL, key);
    self->cipher_2x2x2 = sc_gan_cipher(SC_GAN_KEY_2X2X2, key);
    if (sc_name_starts(&peer->advert, "GAN251") || sc_name_starts(&peer->advert, "GANic251"))
        sc_sink_unsupported(out, SC_REASON_2X2X2);
    else
        sc_sink_model(out, "GAN Gen4 cube", -1);
}

static void request(void *state, const ScRequest *request, ScSink *out)
{
    const ScGanRecords *records = &((Gen4 *) state)->records;

    switch (request->type) {
    case SC_REQUEST_GREETING:
    case SC_REQUEST_STATE:
        sc_gan_records_send(records, SC_BYTES(COMMAND_QUERY, 4, 0, RECORD_STATE), out);
        break;
    case SC_REQUEST_DETAILS:
        sc_gan_records_send(records, SC_BYTES(COMMAND_HARDWARE, 3), out);
        break;
    case SC_REQUEST_BATTERY:
        sc_gan_records_send(records, SC_BYTES(COMMAND_QUERY, 4, 0, RECORD_BATTERY), out);
        break;
    case SC_REQUEST_HISTORY:
        sc_gan_records_request_history(records, request->first, request->last, out);
        break;
    case SC_REQUEST_RESET:
        sc_gan_records_send(records, SC_BYTES(COMMAND_RESET, 13, SC_GAN_SOLVED), out);
        break;
    }
}

/* The CRC ends the packet; some models are said to put it right after the last record. */
static gboolean unwrap(const ScCipher *cipher, const ScPacket *packet, ScBuffer *records)
{
    gsize end;

    *records = sc_buffer_new(packet->data, packet->length);
    if (records->length < PACKET_SIZE || !sc_decrypt_ends(cipher, records))
        return FALSE;

    end = records->length - 2;
    if (sc_get_le(records, end, 2) != sc_crc_ccitt(records, 0, end))
        end = sc_gan_records_find_crc(records);
    records->length = end;
    return end > 0;
}

static gboolean feed(void *state, const ScPacket *packet, ScSink *out)
{
    Gen4 *self = state;
    ScBuffer records;

    if (unwrap(&self->records.cipher, packet, &records))
        return sc_gan_records_feed(&self->records, &records, out);

    /* A renamed 2×2×2 gives itself away by the states that it sends unasked. */
    if (!unwrap(&self->cipher_2x2x2, packet, &records) || records.data[0] != RECORD_STATE)
        return FALSE;
    sc_sink_unsupported(out, SC_REASON_2X2X2);
    return TRUE;
}

const ScDriver sc_driver_gan_gen4 = {
    .id = "gan-gen4",
    .capabilities = SC_GAN_CAPABILITIES,
    .order = SC_ORDER_SERIAL,
    .clock = { SC_CLOCK_COUNTER, 1000, 32 },
    .channels = channels,
    .n_channels = G_N_ELEMENTS(channels),
    .state_size = sizeof(Gen4),
    .recognize = recognize,
    .match = match,
    .list_keys = sc_gan_list_keys,
    .init = init,
    .request = request,
    .feed = feed,
};
