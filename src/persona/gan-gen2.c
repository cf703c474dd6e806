/* SPDX-License-Identifier: MIT */
/* The persona of a GAN Gen2 cube. */

#include "drivers/codes.h"
#include "persona/gan.h"

#define SERVICE "6e400001-b5a3-f393-e0a9-e50e24dc4179"
#define PACKET_SIZE 20
#define FACES "URFDLB"

static const ScPersonaCharacteristic characteristics[] = {
    [SC_GAN_COMMANDS] = { SERVICE, "28be4a4a-cd67-11e9-a32f-2a2ae2dbcce4", SC_GATT_ANY_WRITE },
    [SC_GAN_EVENTS] = { SERVICE, "28be4cb6-cd67-11e9-a32f-2a2ae2dbcce4", SC_GATT_NOTIFY },
};

static ScBuffer start_message(guint type, guint8 serial)
{
    return SC_BYTES(type << 4 | serial >> 4, serial << 4);
}

static void send_state(ScPersona *persona)
{
    ScBuffer plain = start_message(0x4, persona->serial);

    sc_persona_gan_put_state(persona, &plain, 12, FALSE);
    sc_persona_gan_send(persona, plain, PACKET_SIZE);
}

static void send_hardware(ScPersona *persona)
{
    ScBuffer plain = SC_BYTES(0x50, 1, 0, 2, 7);
    gboolean is_moyu = (persona->model->variant & SC_GAN_VARIANT_KEY) == SC_GAN_KEY_MOYU;
    const char *gan_name = sc_persona_has_gyro(persona) ? "GAN12uiF" : "GANicarr";

    sc_buffer_append(&plain, is_moyu ? "AiCube23" : gan_name, 8);
    sc_put_bits(&plain, 104, 2, sc_persona_has_gyro(persona) ? 3 : 0);
    sc_persona_gan_send(persona, plain, PACKET_SIZE);
}

static void send_battery(ScPersona *persona)
{
    sc_persona_gan_send(persona, SC_BYTES(0x90, persona->battery_percent), PACKET_SIZE);
}

static void send_history(ScPersona *persona, guint8 top, guint count)
{
    ScBuffer plain = start_message(0x7, top);

    sc_put_bits(&plain, 12, 5, count);
    for (guint age = 0; age < count; age++)
        sc_put_bits(&plain, 17 + 5 * age, 5,
                    sc_move_encode(FACES, persona->log[(guint8) (top - age)].move));
    sc_persona_gan_send(persona, plain, PACKET_SIZE);
}

static void send_gyro(ScPersona *persona)
{
    ScBuffer plain = SC_BYTES(0x10);

    sc_persona_gan_put_gyro(persona, &plain, 4);
    sc_persona_gan_put_gyro(persona, &plain, 80);
    sc_persona_gan_send(persona, plain, PACKET_SIZE);
}

static void subscribed(ScPersona *persona, guint characteristic)
{
    persona->streaming = TRUE;
}

static void written(ScPersona *persona, guint characteristic, ScBuffer *command)
{
    if (!sc_persona_gan_decrypt(persona, command, PACKET_SIZE))
        return;

    switch (command->data[0]) {
    case 0x04:
        send_state(persona);
        break;
    case 0x05:
        send_hardware(persona);
        break;
    case 0x07:
        send_history(persona, command->data[1], MIN(command->data[2], 28));
        break;
    case 0x09:
        send_battery(persona);
        break;
    case 0x0a:
        sc_persona_gan_reset(persona, command, 1);
        send_state(persona);
        break;
    }
}

static void turned(ScPersona *persona, guint count)
{
    ScBuffer plain = start_message(0x2, persona->serial);

    for (guint age = 0; age < 7; age++) {
        const ScPersonaMove *past = sc_persona_past(persona, age);

        sc_put_bits(&plain, 12 + 5 * age, 5, sc_move_encode(FACES, past->move));
        sc_put_bits(&plain, 47 + 16 * age, 16, past->interval);
    }
    sc_persona_gan_send(persona, plain, PACKET_SIZE);
    if (persona->model->variant & SC_GAN_VARIANT_STATE_AFTER_MOVES)
        persona->alarm_us = persona->now_us + 500000;
}

static void leave(ScPersona *persona)
{
    sc_persona_gan_send(persona, SC_BYTES(0xd0), PACKET_SIZE);
}

const ScPersonaProtocol sc_persona_gan_gen2 = {
    .address_prefix = SC_GAN_ADDRESS_PREFIX,
    .characteristics = characteristics,
    .n_characteristics = G_N_ELEMENTS(characteristics),
    .ticks_per_second = 1000,
    .turns_per_packet = 2,
    .gyro_period_us = 80000,
    .advertise = sc_persona_gan_advertise,
    .subscribed = subscribed,
    .write = written,
    .turned = turned,
    .send_gyro = send_gyro,
    .battery_changed = send_battery,
    .alarm = send_state,
    .leave = leave,
};
