/* SPDX-License-Identifier: MIT */
/* GAN Gen3: encrypted packets of a marker byte, records, and a CRC right after them. */

#include "drivers/gan-records.h"
#include "drivers/identify.h"

#define SERVICE "8653000a-43e6-47b7-9cb0-5fc21d4ae340"
#define COMMAND_MARKER 0x68
#define EVENT_MARKER 0x55

enum {
    RECORD_MOVE = 0x01,
    RECORD_STATE = 0x02,
    RECORD_HISTORY = 0x06,
    RECORD_HARDWARE = 0x07,
    RECORD_BATTERY = 0x10,
    RECORD_LEAVING = 0x11,
};

enum {
    COMMAND_STATE = 0x01,
    COMMAND_HISTORY = 0x03,
    COMMAND_HARDWARE = 0x04,
    COMMAND_RESET = 0x05,
    COMMAND_BATTERY = 0x07,
};

typedef struct {
    ScGanRecords records;
    gboolean sends_crc;
} Gen3;

static const ScChannel channels[] = {
    [SC_GAN_COMMANDS] = { SERVICE, "8653000c-43e6-47b7-9cb0-5fc21d4ae340", 0 },
    [SC_GAN_EVENTS] = { SERVICE, "8653000b-43e6-47b7-9cb0-5fc21d4ae340", SC_CHANNEL_SUBSCRIBE },
};

static gboolean feed_other(guint8 type, const ScBuffer *value, ScSink *out)
{
    switch (type) {
    case RECORD_BATTERY:
        sc_sink_battery(out, sc_get_byte(value, 0));
        return value->length >= 1;
    case RECORD_HARDWARE:
        if (sc_buffer_has_text(value, 1, 5))
            sc_sink_model(out, (const char *) value->data + 1, 5);
        sc_sink_firmware(out, "%u.%u", sc_get_bits(value, 48, 4), sc_get_bits(value, 52, 4));
        return value->length >= 7;
    default:
        return TRUE;
    }
}

static const ScGanDialect dialect = {
    .move = RECORD_MOVE,
    .state = RECORD_STATE,
    .history = RECORD_HISTORY,
    .leaving = RECORD_LEAVING,
    .history_command = { COMMAND_MARKER, COMMAND_HISTORY },
    .command_size = 16,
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
    Gen3 *self = state;

    self->records = (ScGanRecords){ &dialect, sc_gan_cipher(SC_GAN_KEY_USUAL, key), 0, FALSE };
    sc_sink_model(out, "GAN Gen3 cube", -1);
}

static void request(void *state, const ScRequest *request, ScSink *out)
{
    static const guint8 commands[] = {
        [SC_REQUEST_GREETING] = COMMAND_STATE,
        [SC_REQUEST_STATE] = COMMAND_STATE,
        [SC_REQUEST_DETAILS] = COMMAND_HARDWARE,
        [SC_REQUEST_BATTERY] = COMMAND_BATTERY,
    };
    const ScGanRecords *records = &((Gen3 *) state)->records;

    if (request->type == SC_REQUEST_HISTORY)
        sc_gan_records_request_history(records, request->first, request->last, out);
    else if (request->type == SC_REQUEST_RESET)
        sc_gan_records_send(records, SC_BYTES(COMMAND_MARKER, COMMAND_RESET, SC_GAN_SOLVED), out);
    else
        sc_gan_records_send(records, SC_BYTES(COMMAND_MARKER, commands[request->type]), out);
}

static gboolean feed(void *state, const ScPacket *packet, ScSink *out)
{
    Gen3 *self = state;
    ScBuffer plain = sc_buffer_new(packet->data, packet->length), records;
    gsize checked, first_end;

    if (!sc_decrypt_ends(&self->records.cipher, &plain) || plain.data[0] != EVENT_MARKER)
        return FALSE;

    records = sc_buffer_slice(&plain, 1, plain.length);
    checked = sc_gan_records_find_crc(&records);
    first_end = 2 + records.data[1];

    /* Only one source tells of the CRC. A cube that shows none is believed for one record. */
    if (!checked && self->sends_crc && sc_get_le(&records, first_end, 2) != 0)
        return FALSE;

    records = sc_buffer_slice(&records, 0, checked ? checked : first_end);
    if (!sc_gan_records_feed(&self->records, &records, out))
        return FALSE;
    self->sends_crc |= checked > 0;
    return TRUE;
}

const ScDriver sc_driver_gan_gen3 = {
    .id = "gan-gen3",
    .capabilities = SC_GAN_CAPABILITIES,
    .order = SC_ORDER_SERIAL,
    .clock = { SC_CLOCK_COUNTER, 1000, 32 },
    .channels = channels,
    .n_channels = G_N_ELEMENTS(channels),
    .state_size = sizeof(Gen3),
    .recognize = recognize,
    .match = match,
    .list_keys = sc_gan_list_keys,
    .init = init,
    .request = request,
    .feed = feed,
};
