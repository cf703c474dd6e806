/* SPDX-License-Identifier: MIT */
/* The QiYi Smart Timer and timer adapter: encrypted messages, each cut into several packets. */

#include "drivers/qiyi-timer.h"

#include "drivers/checksum.h"
#include "drivers/cipher.h"
#include "drivers/identify.h"

#define SERVICE SC_UUID16("fd50")
#define KEY "77777777777777777777777777777777"
#define HEADER_SIZE 12

typedef struct {
    guint8 address[SC_ADDRESS_SIZE]; /* as the hello carries it */
    ScQiyiHello likeliest_hello;
    gboolean greeted;
    ScQiyiAssembly assembly;
    guint8 status;
    gboolean has_result;
    guint32 result_sequence;
} QiyiTimer;

const ScChannel sc_qiyi_timer_channels[] = {
    [SC_QIYI_TIMER_CHANNEL_COMMANDS] = { SERVICE, "00000001-0000-1001-8001-00805f9b07d0",
                                         SC_GATT_ANY_WRITE, 0 },
    [SC_QIYI_TIMER_CHANNEL_EVENTS] = { SERVICE, "00000002-0000-1001-8001-00805f9b07d0",
                                       SC_GATT_NOTIFY, SC_CHANNEL_SUBSCRIBE },
};

const guint8 sc_qiyi_hellos[][SC_QIYI_HELLO_SIZE] = {
    [SC_QIYI_HELLO_USUAL] = { 0, 0, 0, 0, 0, 0x21, 0x08, 0x00, 0x01, 0x05, 0x5a },
    [SC_QIYI_HELLO_SECOND] = { 0, 0, 0, 0, 0, 0x22, 0x05, 0x00, 0x01, 0x06, 0x5a },
    [SC_QIYI_HELLO_V2] = { 0, 0, 0, 0, 0, 0x24, 0x05, 0x00, 0x04, 0x4d, 0x14 },
};

gboolean sc_qiyi_timer_packet(const ScQiyiMessage *message, guint index, ScBuffer *packet)
{
    ScCipher cipher = sc_cipher_new(KEY, NULL);
    ScBuffer text = { 0 }, block;

    sc_put_be(&text, 0, 4, message->sequence);
    sc_put_be(&text, 4, 4, message->answering);
    sc_put_be(&text, 8, 2, message->command);
    sc_put_be(&text, 10, 2, message->payload.length);
    sc_buffer_append(&text, message->payload.data, message->payload.length);
    sc_put_be(&text, text.length, 2, sc_crc_modbus(&text, 0, text.length));

    *packet = index == 0 ? SC_BYTES(0, text.length + 2, 0x40, 0) : SC_BYTES(index);
    sc_encrypt_blocks(&cipher, &text, 0x01);
    block = sc_buffer_slice(&text, index * SC_BLOCK_SIZE, SC_BLOCK_SIZE);
    sc_buffer_append(packet, block.data, block.length);
    return block.length > 0;
}

static gboolean open_message(const ScQiyiAssembly *assembly, ScQiyiMessage *message)
{
    ScCipher cipher = sc_cipher_new(KEY, NULL);
    ScBuffer text = sc_buffer_slice(&assembly->cipher_text, 0, sc_whole_blocks(assembly->length));
    gsize end;

    sc_decrypt_blocks(&cipher, &text);
    end = HEADER_SIZE + sc_get_be(&text, 10, 2);
    if (end + 2 > assembly->length || sc_get_be(&text, end, 2) != sc_crc_modbus(&text, 0, end))
        return FALSE;

    *message =
        (ScQiyiMessage){ sc_get_be(&text, 0, 4), sc_get_be(&text, 4, 4), sc_get_be(&text, 8, 2),
                         sc_buffer_slice(&text, HEADER_SIZE, end - HEADER_SIZE) };
    return TRUE;
}

gboolean sc_qiyi_timer_assemble(ScQiyiAssembly *assembly, const ScBuffer *packet,
                                ScQiyiMessage *message)
{
    guint index = sc_get_byte(packet, 0);
    gsize start = index == 0 ? 4 : 1;
    ScQiyiAssembly next = *assembly;

    message->command = 0;
    if (packet->length < start + SC_BLOCK_SIZE)
        return FALSE;
    if (index == 0 && packet->data[1] >= HEADER_SIZE + 4)
        next = (ScQiyiAssembly){ .length = packet->data[1] - 2 };
    else if (index == 0 || index != next.next_packet)
        return FALSE;

    sc_buffer_append(&next.cipher_text, packet->data + start, packet->length - start);
    next.next_packet++;
    if (next.cipher_text.length >= sc_whole_blocks(next.length)) {
        if (!open_message(&next, message))
            return FALSE;
        next.next_packet = 0;
    }
    *assembly = next;
    return TRUE;
}

static gboolean is_adapter(const ScAdvert *advert)
{
    return sc_name_starts(advert, "QY-Adapter");
}

/* The service is Tuya's, and on countless lamps and locks. */
static ScMatch recognize(const ScAdvert *advert)
{
    return sc_name_starts(advert, "QY-Timer") || is_adapter(advert) ? SC_MATCH_YES : SC_MATCH_NO;
}

static ScMatch match(const ScPeer *peer)
{
    gboolean is_qiyi = peer->vouched || recognize(&peer->advert) == SC_MATCH_YES;

    for (guint i = 0; i < peer->advert.n_manufacturers; i++)
        is_qiyi |= peer->advert.manufacturers[i].company == SC_COMPANY_QIYI;
    return is_qiyi ? sc_match_service(peer, SERVICE) : SC_MATCH_NO;
}

static guint list_keys(const ScAdvert *advert, ScAddress keys[SC_DRIVER_MAX_KEYS])
{
    ScKeyList list = sc_keys_of_qiyi(advert, keys);

    sc_keys_add_from_name(&list, advert, is_adapter(advert) ? 0xcca80000 : 0xcca10000);
    return list.count;
}

static void init(void *state, const ScPeer *peer, const ScAddress *key, ScSink *out)
{
    QiyiTimer *self = state;

    sc_address_to_wire(key, self->address);
    self->status = SC_QIYI_TIMER_STATUS_UNKNOWN;
    if (sc_name_starts(&peer->advert, "QY-Timer-V2"))
        self->likeliest_hello = SC_QIYI_HELLO_V2;
    sc_sink_model(out, is_adapter(&peer->advert) ? "QiYi timer adapter" : "QiYi Smart Timer", -1);
}

static void send_message(const ScQiyiMessage *message, ScSink *out)
{
    ScBuffer packet;

    for (guint index = 0; sc_qiyi_timer_packet(message, index, &packet); index++)
        sc_sink_write(out, SC_QIYI_TIMER_CHANNEL_COMMANDS, packet.data, packet.length);
}

static void send_hello(const QiyiTimer *self, ScQiyiHello opening, ScSink *out)
{
    ScQiyiMessage hello = { 1, 0, SC_QIYI_TIMER_HELLO,
                            sc_buffer_new(sc_qiyi_hellos[opening], SC_QIYI_HELLO_SIZE) };

    sc_buffer_append(&hello.payload, self->address, sizeof self->address);
    send_message(&hello, out);
}

static void request(void *state, const ScRequest *request, ScSink *out)
{
    QiyiTimer *self = state;

    if (request->type != SC_REQUEST_GREETING)
        return;

    send_hello(self, self->likeliest_hello, out);
    for (ScQiyiHello hello = 0; self->greeted && hello < SC_QIYI_N_HELLOS; hello++) {
        if (hello != self->likeliest_hello)
            send_hello(self, hello, out);
    }
    self->greeted = TRUE;
}

static void feed_result(QiyiTimer *self, const ScQiyiMessage *report, guint32 result_ms,
                        ScSink *out)
{
    ScQiyiMessage receipt = { report->answering + 1, report->sequence, SC_QIYI_TIMER_DATA,
                              SC_BYTES(0) };

    if (self->has_result && report->sequence == self->result_sequence) {
        sc_sink_repeat(out);
    } else {
        self->has_result = TRUE;
        self->result_sequence = report->sequence;
        self->status = SC_QIYI_TIMER_STATUS_FINISHED;
        sc_sink_timer(out, SC_PHASE_STOPPED, result_ms);
    }
    send_message(&receipt, out);
}

/* The end of a solve is left to its result, or it would count twice. */
static void feed_status(QiyiTimer *self, guint8 status, ScSink *out)
{
    static const ScTimerPhase phases[] = {
        [SC_QIYI_TIMER_STATUS_IDLE] = SC_PHASE_IDLE,
        [SC_QIYI_TIMER_STATUS_INSPECTION] = SC_PHASE_INSPECTION,
        [SC_QIYI_TIMER_STATUS_READY] = SC_PHASE_READY,
        [SC_QIYI_TIMER_STATUS_RUNNING] = SC_PHASE_RUNNING,
    };

    if (status == SC_QIYI_TIMER_STATUS_LEAVING)
        sc_sink_leaving(out);
    else if (status != self->status && status < G_N_ELEMENTS(phases))
        sc_sink_timer(out, phases[status], 0);
    self->status = status;
}

static gboolean feed_items(QiyiTimer *self, const ScQiyiMessage *report, ScSink *out)
{
    const ScBuffer *payload = &report->payload;

    for (gsize at = 0; at + 4 <= payload->length;) {
        guint item = sc_get_be(payload, at, 2);
        ScBuffer value = sc_buffer_slice(payload, at + 4, sc_get_be(payload, at + 2, 2));

        if (item == SC_QIYI_TIMER_ITEM_RESULT && value.length >= 8)
            feed_result(self, report, sc_get_be(&value, 4, 4), out);
        else if (item == SC_QIYI_TIMER_ITEM_STATUS && value.length >= 1)
            feed_status(self, value.data[0], out);
        else if (item == SC_QIYI_TIMER_ITEM_BATTERY && value.length >= 4)
            sc_sink_battery(out, sc_get_be(&value, 0, 4));
        else if (item == SC_QIYI_TIMER_ITEM_RESULT || item == SC_QIYI_TIMER_ITEM_BATTERY ||
                 item == SC_QIYI_TIMER_ITEM_STATUS)
            return FALSE;
        at += 4 + value.length;
    }
    return TRUE;
}

static gboolean feed(void *state, const ScPacket *packet, ScSink *out)
{
    ScBuffer value = sc_buffer_new(packet->data, packet->length);
    QiyiTimer *self = state, next = *self;
    ScQiyiMessage message;

    if (!sc_qiyi_timer_assemble(&next.assembly, &value, &message))
        return FALSE;
    if (message.command)
        sc_sink_proven(out);
    if (message.command == SC_QIYI_TIMER_DATA && !feed_items(&next, &message, out))
        return FALSE;
    *self = next;
    return TRUE;
}

const ScDriver sc_driver_qiyi_timer = {
    .id = "qiyi-timer",
    .kind = SC_KIND_TIMER,
    .capabilities = SC_CAN_TIMER,
    .channels = sc_qiyi_timer_channels,
    .n_channels = SC_QIYI_TIMER_N_CHANNELS,
    .state_size = sizeof(QiyiTimer),
    .recognize = recognize,
    .match = match,
    .list_keys = list_keys,
    .init = init,
    .request = request,
    .feed = feed,
};
