/* SPDX-License-Identifier: MIT */
/* GAN Gen3: encrypted packets of a marker byte, records, and a CRC right after them. */

#include "drivers/gan-gen3.h"

#include "drivers/gan-records.h"
#include "drivers/identify.h"

typedef struct {
    ScGanRecords records;
    gboolean sends_crc;
} Gen3;

const ScChannel sc_gen3_channels[] = {
    [SC_GAN_COMMANDS] = { SC_GAN_GEN3_SERVICE, "8653000c-43e6-47b7-9cb0-5fc21d4ae340",
                          SC_GATT_WRITE, 0 },
    [SC_GAN_EVENTS] = { SC_GAN_GEN3_SERVICE, "8653000b-43e6-47b7-9cb0-5fc21d4ae340", SC_GATT_NOTIFY,
                        SC_CHANNEL_SUBSCRIBE },
};

static gboolean feed_other(guint8 type, const ScBuffer *value, ScSink *out)
{
    switch (type) {
    case SC_GEN3_RECORD_BATTERY:
        sc_sink_battery(out, sc_get_byte(value, 0));
        return value->length >= 1;
    case SC_GEN3_RECORD_HARDWARE:
        if (sc_buffer_has_text(value, 1, 5))
            sc_sink_model(out, (const char *) value->data + 1, 5);
        sc_sink_firmware(out, "%u.%u", sc_get_bits(value, 48, 4), sc_get_bits(value, 52, 4));
        return value->length >= 7;
    default:
        return TRUE;
    }
}

static const ScGanDialect dialect = {
    .move = SC_GEN3_RECORD_MOVE,
    .state = SC_GEN3_RECORD_STATE,
    .history = SC_GEN3_RECORD_HISTORY,
    .leaving = SC_GEN3_RECORD_LEAVING,
    .history_command = { SC_GEN3_COMMAND_MARKER, SC_GEN3_COMMAND_HISTORY },
    .command_size = SC_GEN3_COMMAND_SIZE,
    .feed_other = feed_other,
};

static void init(void *state, const ScPeer *peer, const ScAddress *key, ScSink *out)
{
    Gen3 *self = state;

    self->records =
        (ScGanRecords){ .dialect = &dialect, .cipher = sc_gan_cipher(SC_GAN_KEY_USUAL, key) };
    sc_sink_model(out, "GAN Gen3 cube", -1);
}

static void request(void *state, const ScRequest *request, ScSink *out)
{
    static const guint8 commands[] = {
        [SC_REQUEST_GREETING] = SC_GEN3_COMMAND_STATE,
        [SC_REQUEST_STATE] = SC_GEN3_COMMAND_STATE,
        [SC_REQUEST_DETAILS] = SC_GEN3_COMMAND_HARDWARE,
        [SC_REQUEST_BATTERY] = SC_GEN3_COMMAND_BATTERY,
    };
    const ScGanRecords *records = &((Gen3 *) state)->records;

    if (request->type == SC_REQUEST_HISTORY)
        sc_gan_records_request_history(records, request->first, request->last, out);
    else if (request->type == SC_REQUEST_RESET)
        sc_gan_records_send(
            records, SC_BYTES(SC_GEN3_COMMAND_MARKER, SC_GEN3_COMMAND_RESET, SC_GAN_SOLVED), out);
    else
        sc_gan_records_send(records, SC_BYTES(SC_GEN3_COMMAND_MARKER, commands[request->type]),
                            out);
}

static gboolean feed(void *state, const ScPacket *packet, ScSink *out)
{
    Gen3 *self = state;
    ScBuffer plain = sc_buffer_new(packet->data, packet->length), records;
    gsize checked, first_end;

    if (!sc_decrypt_ends(&self->records.cipher, &plain) || plain.data[0] != SC_GEN3_EVENT_MARKER)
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
    .kind = SC_KIND_CUBE,
    SC_GAN_DRIVER,
    .clock = { SC_CLOCK_COUNTER, 1000, 32 },
    .channels = sc_gen3_channels,
    .state_size = sizeof(Gen3),
    .init = init,
    .request = request,
    .feed = feed,
};
