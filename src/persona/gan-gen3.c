/* SPDX-License-Identifier: MIT */
/* The persona of a GAN Gen3 cube. */

#include "drivers/checksum.h"
#include "persona/gan.h"

#define SERVICE "8653000a-43e6-47b7-9cb0-5fc21d4ae340"

static const ScPersonaCharacteristic characteristics[] = {
    [SC_GAN_COMMANDS] = { SERVICE, "8653000c-43e6-47b7-9cb0-5fc21d4ae340", SC_GATT_WRITE },
    [SC_GAN_EVENTS] = { SERVICE, "8653000b-43e6-47b7-9cb0-5fc21d4ae340", SC_GATT_NOTIFY },
};

static void send_records(ScPersona *persona, ScBuffer records)
{
    ScBuffer plain = SC_BYTES(0x55);

    sc_buffer_append(&plain, records.data, records.length);
    sc_put_le(&plain, plain.length, 2, sc_crc_ccitt(&records, 0, records.length));
    sc_persona_gan_send(persona, plain, 19);
}

static void send_periodic_state(ScPersona *persona)
{
    persona->alarm_us = persona->now_us + SC_GAN_STATE_PERIOD_US;
    send_records(persona, sc_persona_gan_state_record(persona, 0x02));
}

static void send_battery(ScPersona *persona)
{
    send_records(persona, SC_BYTES(0x10, 1, persona->battery_percent));
}

static void subscribed(ScPersona *persona, guint characteristic)
{
    persona->alarm_us = persona->now_us + SC_GAN_STATE_PERIOD_US;
}

static void written(ScPersona *persona, guint characteristic, ScBuffer *command)
{
    if (!sc_persona_gan_decrypt(persona, command, 16))
        return;

    switch (sc_get_be(command, 0, 2)) {
    case 0x6801:
        send_records(persona, sc_persona_gan_state_record(persona, 0x02));
        break;
    case 0x6803:
        send_records(persona, sc_persona_gan_history_record(persona, 0x06, command, 26));
        break;
    case 0x6804:
        send_records(persona, SC_BYTES(0x07, 14, 0, 'i', 'c', 'V', '2', 'S', 0x27, 0x10, 0xe8, 0x07,
                                       6, 1, 12, 0));
        break;
    case 0x6805:
        sc_persona_gan_reset(persona, command, 2);
        send_records(persona, SC_BYTES(0x08, 1, 1));
        break;
    case 0x6807:
        send_battery(persona);
        break;
    }
}

static void turned(ScPersona *persona, guint count)
{
    send_records(persona, sc_persona_gan_move_records(persona, 0, count, 0x14));
}

static void leave(ScPersona *persona)
{
    send_records(persona, SC_BYTES(0x11, 1, 0));
}

/* Two move records would not fit in a notification of the default size. */
const ScPersonaProtocol sc_persona_gan_gen3 = {
    .address_prefix = SC_GAN_ADDRESS_PREFIX,
    .characteristics = characteristics,
    .n_characteristics = G_N_ELEMENTS(characteristics),
    .ticks_per_second = 1000,
    .advertise = sc_persona_gan_advertise,
    .subscribed = subscribed,
    .write = written,
    .turned = turned,
    .battery_changed = send_battery,
    .alarm = send_periodic_state,
    .leave = leave,
};
