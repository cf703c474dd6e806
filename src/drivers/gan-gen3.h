/* SPDX-License-Identifier: MIT */
/* What the driver and the persona of GAN Gen3 cubes have in common. */

#pragma once

#include "drivers/gan.h"

#define SC_GEN3_COMMAND_MARKER 0x68
#define SC_GEN3_EVENT_MARKER 0x55
#define SC_GEN3_COMMAND_SIZE 16

enum {
    SC_GEN3_RECORD_MOVE = 0x01,
    SC_GEN3_RECORD_STATE = 0x02,
    SC_GEN3_RECORD_HISTORY = 0x06,
    SC_GEN3_RECORD_HARDWARE = 0x07,
    SC_GEN3_RECORD_RESET = 0x08,
    SC_GEN3_RECORD_BATTERY = 0x10,
    SC_GEN3_RECORD_LEAVING = 0x11,
    SC_GEN3_RECORD_SOLVED = 0x14,
};

enum {
    SC_GEN3_COMMAND_STATE = 0x01,
    SC_GEN3_COMMAND_HISTORY = 0x03,
    SC_GEN3_COMMAND_HARDWARE = 0x04,
    SC_GEN3_COMMAND_RESET = 0x05,
    SC_GEN3_COMMAND_BATTERY = 0x07,
};

extern const ScChannel sc_gen3_channels[SC_GAN_N_CHANNELS];
