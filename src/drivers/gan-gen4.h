/* SPDX-License-Identifier: MIT */
/* What the driver and the persona of GAN Gen4 cubes have in common. */

#pragma once

#include "drivers/gan.h"

#define SC_GEN4_PACKET_SIZE 20

enum {
    SC_GEN4_RECORD_MOVE = 0x01,
    SC_GEN4_RECORD_SOLVED = 0x02,
    SC_GEN4_RECORD_HISTORY = 0xd1,
    SC_GEN4_RECORD_LEAVING = 0xea,
    SC_GEN4_RECORD_GYRO = 0xec,
    SC_GEN4_RECORD_STATE = 0xed,
    SC_GEN4_RECORD_BATTERY = 0xef,
    SC_GEN4_RECORD_NAME = 0xfc,
    SC_GEN4_RECORD_SOFTWARE = 0xfd,
};

enum {
    SC_GEN4_COMMAND_HISTORY = 0xd1,
    SC_GEN4_COMMAND_RESET = 0xd2,
    SC_GEN4_COMMAND_GYRO = 0xd4,
    SC_GEN4_COMMAND_QUERY = 0xdd,
    SC_GEN4_COMMAND_HARDWARE = 0xdf,
};

extern const ScChannel sc_gen4_channels[SC_GAN_N_CHANNELS];
