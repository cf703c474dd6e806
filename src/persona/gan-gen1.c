/* SPDX-License-Identifier: MIT */
/* The persona of a GAN Gen1 cube. Its variant is its firmware version, a byte for each part. */

#include <math.h>

#include "drivers/gan-gen1.h"
#include "persona/protocol.h"

static void encrypt_value(const ScPersona *persona, ScBuffer *value)
{
    guint version = persona->model->variant;
    ScBuffer system_id = { 0 };
    ScCipher cipher;

    if (version <= SC_GEN1_LAST_PLAIN_VERSION || !sc_gen1_cipher(version >> 8 & 0xff, &cipher))
        return;
    sc_persona_put_key(persona, &system_id);
    sc_gen1_mix_system_id(&cipher, &system_id);
    sc_encrypt_ends(&cipher, value);
}

static void put_moves(const ScPersona *persona, ScBuffer *value)
{
    ScQuat q = sc_quat_to_z_up(persona->orientation);
    double scale = q.w < 0 ? -16384 : 16384; /* w is not sent, and is taken to be positive */

    sc_put_le(value, 0, 2, lround(q.y * scale));
    sc_put_le(value, 2, 2, lround(-q.x * scale));
    sc_put_le(value, 4, 2, lround(q.z * scale));
    for (guint i = 0; i < SC_N_FACES; i++) {
        ScFace face = sc_face_from_letter(sc_gen1_layout.faces[i]);

        sc_put_byte(value, SC_GEN1_MOVES_AT_MISALIGNMENT + i,
                    lround(persona->angles.degrees[face] / SC_GEN1_DEGREES_PER_UNIT));
    }
    sc_put_byte(value, SC_GEN1_MOVES_AT_SERIAL, persona->serial);
    for (guint age = 0; age < SC_GEN1_N_MOVES; age++) {
        guint code = sc_move_encode(sc_gen1_layout.faces, sc_persona_past(persona, age)->move);

        sc_put_byte(value, SC_GEN1_MOVES_AT_NEWEST - age, code / 2 * 3 + code % 2 * 2);
    }
}

static ScBuffer read_value(ScPersona *persona, guint characteristic)
{
    ScBuffer value = { 0 };

    switch (characteristic) {
    case SC_GEN1_CHANNEL_VERSION:
        sc_put_be(&value, 0, 3, persona->model->variant);
        return value;
    case SC_GEN1_CHANNEL_SYSTEM_ID:
        sc_persona_put_key(persona, &value);
        return value;
    case SC_GEN1_CHANNEL_FACELETS:
        sc_stickers_put(&sc_gen1_layout, &value, 0, &persona->state.cube);
        sc_buffer_swap_pairs(&value);
        sc_put_byte(&value, SC_GEN1_FACELETS_AT_SERIAL, persona->serial);
        break;
    case SC_GEN1_CHANNEL_MOVES:
        put_moves(persona, &value);
        break;
    case SC_GEN1_CHANNEL_INTERVALS:
        sc_put_byte(&value, 0, persona->serial);
        for (guint age = 0; age < SC_GEN1_N_INTERVALS; age++)
            sc_put_le(&value, SC_GEN1_INTERVALS_AT_NEWEST - 2 * age, 2,
                      sc_persona_past(persona, age)->interval);
        break;
    default:
        sc_put_byte(&value, SC_GEN1_BATTERY_AT_PERCENT, persona->battery_percent);
        sc_buffer_pad(&value, 18, 0);
        break;
    }
    encrypt_value(persona, &value);
    return value;
}

static void written(ScPersona *persona, guint characteristic, ScBuffer *value)
{
    sc_buffer_swap_pairs(value);
    sc_persona_believe_stickers(persona, &sc_gen1_layout, value, 0);
}

static const ScPersonaProtocol protocol = {
    .address_prefix = 0x4c249800,
    .traits = { .make = "GAN Gen1",
                .moves_per_read = SC_GEN1_N_MOVES,
                .polled = SC_GEN1_CHANNEL_MOVES,
                .has_namesakes = TRUE },
    .channels = sc_gen1_channels,
    .n_channels = SC_GEN1_N_CHANNELS,
    .ticks_per_second = 1000,
    .write = written,
    .read = read_value,
};

/* Pages get the unencrypted one, since cubing.js cannot read the state of the other. */
/* A page that tells Gen1 from Gen2 by the name may take "MG_", which we make up, for Gen1. */
const ScPersonaModel sc_models_gan_gen1[] = {
    { "gan-gen1", "GAN356 i", "gan-gen1", TIMED | GYRO | SC_CAN_ANGLES, &protocol, 0x010102,
      .name = "GAN-XXXX" },
    { "gan-gen1-plain", "GAN356 i with early firmware, unencrypted", "gan-gen1",
      TIMED | GYRO | SC_CAN_ANGLES, &protocol, 0x010007, .name = "GAN-XXXX",
      .stems = { "GAN", "MG_" } },
    { 0 },
};
