/* SPDX-License-Identifier: MIT */
/* The persona of a GAN Gen2 cube. */

#include "drivers/gan-gen2.h"
#include "drivers/codes.h"
#include "persona/gan.h"

#define MONSTER_GO "MG3i"

static ScBuffer start_message(guint type, guint8 serial)
{
    return SC_BYTES(type << 4 | serial >> 4, serial << 4);
}

static void send_state(ScPersona *persona)
{
    ScBuffer plain = start_message(SC_GEN2_TYPE_STATE, persona->serial);

    sc_persona_gan_put_state(persona, &plain, SC_GEN2_BIT_STATE, FALSE);
    sc_persona_gan_send(persona, plain, SC_GEN2_PACKET_SIZE);
}

static void send_hardware(ScPersona *persona)
{
    ScBuffer plain = SC_BYTES(SC_GEN2_TYPE_HARDWARE << 4, 1, 0, 2, 7);
    gboolean is_moyu = (persona->model->variant & SC_GAN_VARIANT_KEY) == SC_GAN_KEY_MOYU;
    const char *gan_name = sc_persona_has_gyro(persona) ? "GAN12uiF" : "GANicarr";

    sc_buffer_append(&plain, is_moyu ? "AiCube23" : gan_name, 8);
    sc_put_bits(&plain, 104, 2, sc_persona_has_gyro(persona) ? 3 : 0);
    sc_persona_gan_send(persona, plain, SC_GEN2_PACKET_SIZE);
}

static void send_battery(ScPersona *persona)
{
    sc_persona_gan_send(persona, SC_BYTES(SC_GEN2_TYPE_BATTERY << 4, persona->battery_percent),
                        SC_GEN2_PACKET_SIZE);
}

static void send_history(ScPersona *persona, guint8 top, guint count)
{
    ScBuffer plain = start_message(SC_GEN2_TYPE_HISTORY, top);

    sc_put_bits(&plain, SC_GEN2_BIT_HISTORY_COUNT, 5, count);
    for (guint age = 0; age < count; age++)
        sc_put_bits(&plain, SC_GEN2_BIT_HISTORY + 5 * age, 5,
                    sc_move_encode(SC_GEN2_FACES, persona->log[(guint8) (top - age)].move));
    sc_persona_gan_send(persona, plain, SC_GEN2_PACKET_SIZE);
}

static void send_gyro(ScPersona *persona)
{
    ScBuffer plain = SC_BYTES(SC_GEN2_TYPE_GYRO << 4);

    sc_persona_gan_put_gyro(persona, &plain, SC_GEN2_BIT_GYRO);
    sc_persona_gan_put_gyro(persona, &plain, SC_GEN2_BIT_LATER_GYRO);
    sc_persona_gan_send(persona, plain, SC_GEN2_PACKET_SIZE);
}

static void subscribed(ScPersona *persona, guint characteristic)
{
    persona->streaming = TRUE;
}

static void written(ScPersona *persona, guint characteristic, ScBuffer *command)
{
    if (!sc_persona_gan_decrypt(persona, command, SC_GEN2_PACKET_SIZE))
        return;

    switch (command->data[0]) {
    case SC_GEN2_TYPE_STATE:
        send_state(persona);
        break;
    case SC_GEN2_TYPE_HARDWARE:
        send_hardware(persona);
        break;
    case SC_GEN2_TYPE_HISTORY:
        send_history(persona, command->data[1], MIN(command->data[2], SC_GEN2_MOVES_PER_HISTORY));
        break;
    case SC_GEN2_TYPE_BATTERY:
        send_battery(persona);
        break;
    case SC_GEN2_TYPE_RESET:
        sc_persona_gan_reset(persona, command, 1);
        send_state(persona);
        break;
    }
}

static void turned(ScPersona *persona, guint count)
{
    ScBuffer plain = start_message(SC_GEN2_TYPE_MOVES, persona->serial);

    for (guint age = 0; age < SC_GEN2_MOVES_PER_PACKET; age++) {
        const ScPersonaMove *past = sc_persona_past(persona, age);

        sc_put_bits(&plain, SC_GEN2_BIT_MOVES + 5 * age, 5,
                    sc_move_encode(SC_GEN2_FACES, past->move));
        sc_put_bits(&plain, SC_GEN2_BIT_INTERVALS + 16 * age, 16, past->interval);
    }
    sc_persona_gan_send(persona, plain, SC_GEN2_PACKET_SIZE);
    if (persona->model->variant & SC_GAN_VARIANT_STATE_AFTER_MOVES)
        persona->alarm_us = persona->now_us + 500000;
}

/* Brief Cubing knows only the Monster Go, and takes the first moves just for their serial. */
static void greet(ScPersona *persona)
{
    send_state(persona);
    if (g_str_has_prefix(persona->peer.advert.name, MONSTER_GO))
        turned(persona, 0);
}

static void leave(ScPersona *persona)
{
    sc_persona_gan_send(persona, SC_BYTES(SC_GEN2_TYPE_LEAVING << 4), SC_GEN2_PACKET_SIZE);
}

static const ScPersonaProtocol protocol = {
    SC_GAN_PERSONA,
    .traits.make = "GAN Gen2",
    .channels = sc_gen2_channels,
    .turns_per_packet = 2,
    .gyro_period_us = 80000,
    .subscribed = subscribed,
    .greet = greet,
    .write = written,
    .turned = turned,
    .send_gyro = send_gyro,
    .battery_changed = send_battery,
    .alarm = send_state,
    .leave = leave,
};

/* A cube without a gyroscope is offered as the first. A Monster Go has none. */
const ScPersonaModel sc_models_gan_gen2[] = {
    { "gan-i-carry", "GAN356 i Carry, with no gyroscope", "gan-gen2", TIMED | SC_CAN_HISTORY,
      &protocol, .name = "GANicXXXX", .stems = { "GAN", "MG", MONSTER_GO } },
    { "gan-gen2", "GAN12 ui FreePlay", "gan-gen2", TIMED | SC_CAN_HISTORY | GYRO, &protocol,
      .name = "GAN12uiFp-XXXX", .stems = { "GAN", "MG" } },
    { "moyu-ai-2023", "MoYu AI 2023, which has its own key", "gan-gen2", TIMED | SC_CAN_HISTORY,
      &protocol, SC_GAN_KEY_MOYU | SC_GAN_VARIANT_STATE_AFTER_MOVES, .name = "AiCube_XXXX",
      .stems = { "AiCube" } },
    { 0 },
};
