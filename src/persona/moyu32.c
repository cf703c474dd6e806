/* SPDX-License-Identifier: MIT */
/* The persona of a MoYu32 cube. The first eight letters of its model's name are its model. */

#include <math.h>

#include "drivers/moyu32.h"
#include "persona/protocol.h"

#define EMPTY_SLOT G_MAXUINT32 /* as many of its bits as fit */

static const ScMoyu32Format *format_of(const ScPersona *persona)
{
    return &sc_moyu32_formats[persona->model->puzzle];
}

static void advertise(const ScAddress *key, ScAdvert *advert)
{
    sc_persona_advertise_key(key, advert, 0x0000, 3);
    advert->manufacturers[0].data[2] = SC_MOYU32_ADVERT_MARK;
}

static void send_message(ScPersona *persona, ScBuffer plain)
{
    ScCipher cipher = sc_moyu32_cipher(&persona->setup.key);

    sc_buffer_pad(&plain, SC_MOYU32_PACKET_SIZE, 0);
    sc_encrypt_ends(&cipher, &plain);
    sc_persona_send(persona, SC_MOYU32_CHANNEL_EVENTS, &plain);
}

static guint code_of(const ScPersona *persona, guint age)
{
    ScMove move = sc_persona_past(persona, age)->move;

    return move == SC_MOVE_NONE ? EMPTY_SLOT : sc_move_encode(format_of(persona)->faces, move);
}

static void send_state(ScPersona *persona)
{
    ScBuffer plain = SC_BYTES(SC_MOYU32_TYPE_STATE);

    sc_stickers_put(&format_of(persona)->stickers, &plain, 1, &persona->state.cube);
    sc_put_byte(&plain, format_of(persona)->state_serial_at, persona->serial);
    send_message(persona, plain);
}

static void written(ScPersona *persona, guint characteristic, ScBuffer *command)
{
    ScCipher cipher = sc_moyu32_cipher(&persona->setup.key);
    const ScMoyu32Format *format = format_of(persona);
    ScBuffer reply;

    if (command->length != SC_MOYU32_PACKET_SIZE || !sc_decrypt_ends(&cipher, command))
        return;
    if (command->data[0] == SC_MOYU32_TYPE_SET_STATE &&
        persona->model->capabilities & SC_CAN_RESET) {
        sc_persona_believe_stickers(persona, &format->stickers, command, 1);
        return;
    }
    if (sc_get_be(command, 16, 4) != 0)
        return; /* noise, from a wrong key */

    reply = SC_BYTES(command->data[0]);
    switch (command->data[0]) {
    case SC_MOYU32_TYPE_HARDWARE:
        sc_buffer_append(&reply, persona->model->name, SC_MOYU32_MODEL_SIZE);
        sc_put_be(&reply, 9, 4, 0x02010207);
        sc_put_bits(&reply, 105, 2, sc_persona_has_gyro(persona) ? 3 : 0);
        sc_put_bits(&reply, SC_MOYU32_HARDWARE_BIT_SERIAL, 8, persona->serial);
        sc_put_bits(&reply, SC_MOYU32_HARDWARE_BIT_MOVE, 5, code_of(persona, 0));
        break;
    case SC_MOYU32_TYPE_STATE:
        send_state(persona);
        return;
    case SC_MOYU32_TYPE_BATTERY:
        sc_put_byte(&reply, 1, persona->battery_percent);
        break;
    case SC_MOYU32_TYPE_SET_GYRO:
        if (!sc_persona_has_gyro(persona))
            return;
        persona->streaming = command->data[2] == 1;
        reply = SC_BYTES(SC_MOYU32_TYPE_SET_GYRO, 1, persona->streaming);
        break;
    default:
        return;
    }
    send_message(persona, reply);
}

static void turned(ScPersona *persona, guint count)
{
    const ScMoyu32Format *format = format_of(persona);
    ScBuffer plain = SC_BYTES(SC_MOYU32_TYPE_MOVES);

    for (guint age = 0; age < format->n_moves; age++) {
        sc_put_be(&plain, 1 + 2 * age, 2, sc_persona_past(persona, age)->interval);
        sc_put_bits(&plain, sc_moyu32_code_bit(format, age), format->code_bits,
                    code_of(persona, age));
    }
    sc_put_byte(&plain, sc_moyu32_moves_serial_at(format), persona->serial);
    sc_put_bits(&plain, sc_moyu32_code_bit(format, format->n_moves) + code_of(persona, 0) / 2, 1,
                1);
    send_message(persona, plain);
}

static void send_gyro(ScPersona *persona)
{
    ScQuat q = sc_quat_to_z_up(persona->orientation);
    const double parts[] = { q.w, q.x, q.y, q.z };
    ScBuffer plain = SC_BYTES(SC_MOYU32_TYPE_GYRO);

    for (guint i = 0; i < G_N_ELEMENTS(parts); i++)
        sc_put_le(&plain, plain.length, 4, lround(parts[i] * (1 << 30)));
    send_message(persona, plain);
}

static const ScPersonaProtocol protocol = {
    .address_prefix = 0xcf301600,
    .traits.make = "MoYu",
    .channels = sc_moyu32_channels,
    .n_channels = SC_MOYU32_N_CHANNELS,
    .ticks_per_second = 1000,
    .turns_per_packet = 2,
    .gyro_period_us = 50000,
    .advertise = advertise,
    .greet = send_state,
    .write = written,
    .turned = turned,
    .send_gyro = send_gyro,
};

const ScPersonaModel sc_models_moyu32[] = {
    { "moyu32", "MoYu WeiLong V10 AI", "moyu32", TIMED | GYRO, &protocol, .name = "WCU_MY32_XXXX",
      .stems = { "WCU_MY3" } },
    { "moyu33", "MoYu WeiLong V10 AI, with no gyroscope", "moyu32", TIMED, &protocol,
      .name = "WCU_MY33_XXXX" },
    { "moyu-2x2", "MoYu WeiPo V5 AI, a 2×2×2", "moyu32", (TIMED & ~SC_CAN_RESET) | GYRO, &protocol,
      .name = "WCU_MY22_XXXX", .puzzle = SC_PUZZLE_2X2X2, .stems = { "WCU_MY2" } },
    { 0 },
};
