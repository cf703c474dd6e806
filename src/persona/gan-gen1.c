/* SPDX-License-Identifier: MIT */
/* The persona of a GAN Gen1 cube. Its variant is its firmware version, a byte for each part. */

#include <math.h>

#include "drivers/cipher.h"
#include "drivers/codes.h"
#include "persona/protocol.h"

#define SERVICE SC_UUID16("fff0")
#define FACES "URFDLB"

enum {
    FIRMWARE,
    SYSTEM_ID,
    FACELETS,
    MOVES,
    INTERVALS,
    BATTERY,
};

static const ScPersonaCharacteristic characteristics[] = {
    [FIRMWARE] = { SC_UUID16("180a"), SC_UUID16("2a28"), SC_GATT_READ },
    [SYSTEM_ID] = { SC_UUID16("180a"), SC_UUID16("2a23"), SC_GATT_READ },
    [FACELETS] = { SERVICE, SC_UUID16("fff2"), SC_GATT_READ | SC_GATT_WRITE },
    [MOVES] = { SERVICE, SC_UUID16("fff5"), SC_GATT_READ },
    [INTERVALS] = { SERVICE, SC_UUID16("fff6"), SC_GATT_READ },
    [BATTERY] = { SERVICE, SC_UUID16("fff7"), SC_GATT_READ },
};

static const ScStickerLayout layout = { 3, FALSE, FACES, FACES, SC_SAME_CELLS("12346789") };

static void encrypt_value(const ScPersona *persona, ScBuffer *value)
{
    guint version = persona->model->variant;
    ScCipher cipher = sc_cipher_new(version >= 0x010100 ? "43e25bd67ddc78d80760a3da823c01f1"
                                                        : "c6ca15df4f6e13b6770de6593aafbaa2",
                                    NULL);

    for (guint i = 0; i < SC_ADDRESS_SIZE; i++)
        cipher.key[i] += persona->setup.key.bytes[i];
    if (version > 0x010007)
        sc_encrypt_ends(&cipher, value);
}

static void put_moves(const ScPersona *persona, ScBuffer *value)
{
    ScQuat q = sc_quat_to_z_up(persona->orientation);
    double scale = q.w < 0 ? -16384 : 16384; /* w is not sent, and is taken to be positive */

    sc_put_le(value, 0, 2, lround(q.y * scale));
    sc_put_le(value, 2, 2, lround(-q.x * scale));
    sc_put_le(value, 4, 2, lround(q.z * scale));
    sc_put_byte(value, 12, persona->serial);
    for (guint age = 0; age < 6; age++) {
        guint code = sc_move_encode(FACES, sc_persona_past(persona, age)->move);

        sc_put_byte(value, 18 - age, code / 2 * 3 + code % 2 * 2);
    }
}

static ScBuffer read_value(ScPersona *persona, guint characteristic)
{
    ScBuffer value = { 0 };

    switch (characteristic) {
    case FIRMWARE:
        sc_put_be(&value, 0, 3, persona->model->variant);
        return value;
    case SYSTEM_ID:
        sc_persona_put_key(persona, &value);
        return value;
    case FACELETS:
        sc_stickers_put(&layout, &value, 0, &persona->state.cube);
        sc_buffer_swap_pairs(&value);
        sc_put_byte(&value, 18, persona->serial);
        break;
    case MOVES:
        put_moves(persona, &value);
        break;
    case INTERVALS:
        sc_put_byte(&value, 0, persona->serial);
        for (guint age = 0; age < 9; age++)
            sc_put_le(&value, 17 - 2 * age, 2, sc_persona_past(persona, age)->interval);
        break;
    default:
        sc_put_byte(&value, 7, persona->battery_percent);
        sc_buffer_pad(&value, 18, 0);
        break;
    }
    encrypt_value(persona, &value);
    return value;
}

static void written(ScPersona *persona, guint characteristic, ScBuffer *value)
{
    sc_buffer_swap_pairs(value);
    sc_persona_believe_stickers(persona, &layout, value, 0);
}

const ScPersonaProtocol sc_persona_gan_gen1 = {
    .address_prefix = 0x4c249800,
    .traits = SC_PERSONA_POLLED,
    .characteristics = characteristics,
    .n_characteristics = G_N_ELEMENTS(characteristics),
    .ticks_per_second = 1000,
    .write = written,
    .read = read_value,
};
