/* SPDX-License-Identifier: MIT */
/* What the driver and the persona of GAN Gen2 cubes have in common. */

#pragma once

#include "drivers/gan.h"

#define SC_GEN2_PACKET_SIZE 20
#define SC_GEN2_FACES "URFDLB"
#define SC_GEN2_MOVES_PER_PACKET 7
#define SC_GEN2_MOVES_PER_HISTORY 28

/* The first byte of a command, and the first four bits of a message. */
enum {
    SC_GEN2_TYPE_GYRO = 0x1,
    SC_GEN2_TYPE_MOVES = 0x2,
    SC_GEN2_TYPE_STATE = 0x4,
    SC_GEN2_TYPE_HARDWARE = 0x5,
    SC_GEN2_TYPE_HISTORY = 0x7,
    SC_GEN2_TYPE_BATTERY = 0x9,
    SC_GEN2_TYPE_RESET = 0xa,
    SC_GEN2_TYPE_LEAVING = 0xd,
};

extern const ScChannel sc_gen2_channels[SC_GAN_N_CHANNELS];

/* Where fields start, each in its own type of message. Lists have the newest move first. */
enum {
    SC_GEN2_BIT_GYRO = 4,
    SC_GEN2_BIT_LATER_GYRO = 80,
    SC_GEN2_BIT_MOVES = 12,
    SC_GEN2_BIT_INTERVALS = 47,
    SC_GEN2_BIT_STATE = 12,
    SC_GEN2_BIT_HISTORY_COUNT = 12,
    SC_GEN2_BIT_HISTORY = 17,
};
