/* SPDX-License-Identifier: MIT */
/* The persona of a GAN timer. */

#include "drivers/checksum.h"
#include "persona/protocol.h"

#define SERVICE SC_UUID16("fff0")

enum {
    EVENTS,
    STORED,
    FIRMWARE,
};

static const ScPersonaCharacteristic characteristics[] = {
    [EVENTS] = { SERVICE, SC_UUID16("fff5"), SC_GATT_NOTIFY },
    [STORED] = { SERVICE, SC_UUID16("fff2"), SC_GATT_READ },
    [FIRMWARE] = { SC_UUID16("180a"), SC_UUID16("2a28"), SC_GATT_READ },
};

static void advertise(const ScAddress *key, ScAdvert *advert)
{
    sc_advert_add_service(advert, SERVICE);
}

static void append_time(ScBuffer *value, guint32 time_ms)
{
    sc_put_byte(value, value->length, MIN(time_ms / 60000, 255));
    sc_put_byte(value, value->length, time_ms / 1000 % 60);
    sc_put_le(value, value->length, 2, time_ms % 1000);
}

static ScBuffer read_value(ScPersona *persona, guint characteristic)
{
    ScBuffer value = { 0 };

    if (characteristic == FIRMWARE)
        return SC_BYTES(2, 0, 1);

    append_time(&value, persona->phase == SC_PHASE_STOPPED ? persona->result_ms : 0);
    append_time(&value, persona->result_ms);
    sc_buffer_pad(&value, 16, 0);
    return value;
}

static void send_event(ScPersona *persona, guint8 event, gboolean with_time)
{
    ScBuffer frame = SC_BYTES(0xfe, with_time ? 8 : 4, 1, event);

    if (with_time)
        append_time(&frame, persona->result_ms);
    sc_put_le(&frame, frame.length, 2, sc_crc_ccitt(&frame, 2, frame.length - 2));
    sc_persona_send(persona, EVENTS, &frame);
}

static void phase_changed(ScPersona *persona, ScTimerPhase before)
{
    switch (persona->phase) {
    case SC_PHASE_IDLE:
        /* A reset carries a time, which is not a result. */
        send_event(persona, before == SC_PHASE_HANDS_ON ? 2 : 5, before != SC_PHASE_HANDS_ON);
        break;
    case SC_PHASE_HANDS_ON:
        send_event(persona, 6, FALSE);
        break;
    case SC_PHASE_READY:
        send_event(persona, 1, FALSE);
        break;
    case SC_PHASE_RUNNING:
        send_event(persona, 3, FALSE);
        break;
    case SC_PHASE_STOPPED:
        send_event(persona, 4, TRUE);
        send_event(persona, 7, FALSE);
        break;
    case SC_PHASE_INSPECTION:
        break;
    }
}

const ScPersonaProtocol sc_persona_gan_timer = {
    .address_prefix = 0xab124700,
    .characteristics = characteristics,
    .n_characteristics = G_N_ELEMENTS(characteristics),
    .advertise = advertise,
    .read = read_value,
    .phase_changed = phase_changed,
};
