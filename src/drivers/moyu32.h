/* SPDX-License-Identifier: MIT */
/* What the driver and the persona of MoYu32 cubes have in common. */

#pragma once

#include "drivers/cipher.h"
#include "drivers/codes.h"
#include "drivers/driver.h"

#define SC_MOYU32_ADVERT_MARK 0x30 /* comes before the address, in its manufacturer data */
#define SC_MOYU32_PACKET_SIZE 20
#define SC_MOYU32_MODEL_SIZE 8

enum {
    SC_MOYU32_CHANNEL_COMMANDS,
    SC_MOYU32_CHANNEL_EVENTS,
    SC_MOYU32_N_CHANNELS,
};

enum {
    SC_MOYU32_TYPE_HARDWARE = 0xa1,
    SC_MOYU32_TYPE_SET_STATE = 0xa2,
    SC_MOYU32_TYPE_STATE = 0xa3,
    SC_MOYU32_TYPE_BATTERY = 0xa4,
    SC_MOYU32_TYPE_MOVES = 0xa5,
    SC_MOYU32_TYPE_GYRO = 0xab,
    SC_MOYU32_TYPE_SET_GYRO = 0xac,
};

extern const ScChannel sc_moyu32_channels[SC_MOYU32_N_CHANNELS];

/* Offsets in the hardware message. */
enum {
    SC_MOYU32_HARDWARE_BIT_SERIAL = 109,
    SC_MOYU32_HARDWARE_BIT_MOVE = 117,
};

/* How a size of cube lays out its states and its moves. */
typedef struct {
    ScStickerLayout stickers;
    gsize state_serial_at;

    /* A message of moves has their intervals, the serial, then their codes; newest first. */
    guint n_moves, code_bits;
    const char *faces;
} ScMoyu32Format;

extern const ScMoyu32Format sc_moyu32_formats[SC_N_PUZZLES];

static inline gsize sc_moyu32_moves_serial_at(const ScMoyu32Format *format)
{
    return 1 + 2 * format->n_moves;
}

static inline gsize sc_moyu32_code_bit(const ScMoyu32Format *format, guint age)
{
    return 8 * (sc_moyu32_moves_serial_at(format) + 1) + format->code_bits * age;
}

ScCipher sc_moyu32_cipher(const ScAddress *key);
