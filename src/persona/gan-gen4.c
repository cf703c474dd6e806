/* SPDX-License-Identifier: MIT */
/* The persona of a GAN Gen4 cube. */

#include <string.h>

#include "drivers/checksum.h"
#include "persona/gan.h"

#define SERVICE "00000010-0000-fff7-fff6-fff5fff4fff0"
#define PACKET_SIZE 20
#define RECORD_SOLVED 0x02
#define REPLAYED_MOVES 3

typedef struct {
    gboolean has_replayed;
} Link;

static const ScPersonaCharacteristic characteristics[] = {
    [SC_GAN_COMMANDS] = { SERVICE, SC_UUID16("fff5"), SC_GATT_ANY_WRITE },
    [SC_GAN_EVENTS] = { SERVICE, SC_UUID16("fff6"), SC_GATT_NOTIFY },
};

static void send_records(ScPersona *persona, ScBuffer records)
{
    sc_put_le(&records, PACKET_SIZE - 2, 2, sc_crc_ccitt(&records, 0, PACKET_SIZE - 2));
    sc_persona_gan_send(persona, records, PACKET_SIZE);
}

static void replay_old_moves(ScPersona *persona)
{
    if (!(persona->model->variant & SC_GAN_VARIANT_REPLAYS_MOVES))
        return;

    for (guint age = REPLAYED_MOVES; age-- > 0;) {
        if (sc_persona_past(persona, age)->move != SC_MOVE_NONE)
            send_records(persona, sc_persona_gan_move_records(persona, age, 1, RECORD_SOLVED));
    }
}

static void send_state(ScPersona *persona)
{
    Link *link = persona->link;

    send_records(persona, sc_persona_gan_state_record(persona, 0xed));
    if (!link->has_replayed)
        replay_old_moves(persona);
    link->has_replayed = TRUE;
}

static void send_periodic_state(ScPersona *persona)
{
    persona->alarm_us = persona->now_us + SC_GAN_STATE_PERIOD_US;
    send_state(persona);
}

static void send_battery(ScPersona *persona)
{
    send_records(persona, SC_BYTES(0xef, 2, 0, persona->battery_percent));
}

static void send_hardware(ScPersona *persona)
{
    const char *name = persona->model->name;
    gsize length = strcspn(name, "_");
    ScBuffer record = SC_BYTES(0xfc, 1 + length, 0);

    sc_buffer_append(&record, name, length);
    send_records(persona, SC_BYTES(0xfe, 2, 0, 0x10, 0xfd, 2, 0, 0x27));
    send_records(persona, record);
    send_records(persona, SC_BYTES(0xfa, 5, 0, 0xe9, 0x07, 6, 1, 0xd4, 1, persona->streaming));
}

static void send_gyro(ScPersona *persona)
{
    ScBuffer record = SC_BYTES(0xec, 10);

    sc_persona_gan_put_gyro(persona, &record, 16);
    send_records(persona, record);
}

static void subscribed(ScPersona *persona, guint characteristic)
{
    persona->streaming = TRUE;
    persona->alarm_us = persona->now_us + SC_GAN_STATE_PERIOD_US;
    replay_old_moves(persona);
}

static void written(ScPersona *persona, guint characteristic, ScBuffer *command)
{
    if (!sc_persona_gan_decrypt(persona, command, PACKET_SIZE))
        return;

    switch (sc_get_be(command, 0, 2)) {
    case 0xdd04:
        if (command->data[3] == 0xed)
            send_state(persona);
        else if (command->data[3] == 0xef)
            send_battery(persona);
        break;
    case 0xdf03:
        send_hardware(persona);
        break;
    case 0xd104:
        send_records(persona, sc_persona_gan_history_record(persona, 0xd1, command, 30));
        break;
    case 0xd20d:
        sc_persona_gan_reset(persona, command, 2);
        send_records(persona, SC_BYTES(0xd2, 1, 1));
        break;
    case 0xd401:
        persona->streaming = command->data[2] == 1;
        break;
    }
}

static void turned(ScPersona *persona, guint count)
{
    send_records(persona, sc_persona_gan_move_records(persona, 0, count, RECORD_SOLVED));
}

static void leave(ScPersona *persona)
{
    send_records(persona, SC_BYTES(0xea, 1, 0));
}

const ScPersonaProtocol sc_persona_gan_gen4 = {
    .address_prefix = SC_GAN_ADDRESS_PREFIX,
    .characteristics = characteristics,
    .n_characteristics = G_N_ELEMENTS(characteristics),
    .link_size = sizeof(Link),
    .ticks_per_second = 1000,
    .turns_per_packet = 2,
    .gyro_period_us = 95000,
    .advertise = sc_persona_gan_advertise,
    .subscribed = subscribed,
    .write = written,
    .turned = turned,
    .send_gyro = send_gyro,
    .battery_changed = send_battery,
    .alarm = send_periodic_state,
    .leave = leave,
};
