/* SPDX-License-Identifier: MIT */
/* What the driver and the persona of MoYu32 cubes have in common. */

#pragma once

#include "drivers/cipher.h"
#include "drivers/codes.h"
#include "drivers/driver.h"

#define SC_MOYU32_PACKET_SIZE 20
#define SC_MOYU32_FACES "FBUDLR"
#define SC_MOYU32_MOVES_PER_PACKET 5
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
extern const ScStickerLayout sc_moyu32_layout;

/* Offsets in the message that each names first: AT in bytes, BIT in bits. */
enum {
    SC_MOYU32_HARDWARE_BIT_SERIAL = 109,
    SC_MOYU32_HARDWARE_BIT_MOVE = 117,
    SC_MOYU32_STATE_AT_SERIAL = 19,
    SC_MOYU32_MOVES_AT_SERIAL = 11,
    SC_MOYU32_MOVES_BIT_NEWEST = 96,
};

ScCipher sc_moyu32_cipher(const ScAddress *key);
