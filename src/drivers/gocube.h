/* SPDX-License-Identifier: MIT */
/* What the driver and the persona of GoCubes have in common. */

#pragma once

#include "drivers/codes.h"
#include "drivers/driver.h"

#define SC_GOCUBE_SERVICE "6e400001-b5a3-f393-e0a9-e50e24dcca9e"
#define SC_GOCUBE_FACES "BFUDRL"
#define SC_GOCUBE_FRAME_START 0x2a
#define SC_GOCUBE_HOURS_PER_TURN 3 /* a centre's position is told as on a clock */

enum {
    SC_GOCUBE_CHANNEL_COMMANDS,
    SC_GOCUBE_CHANNEL_EVENTS,
    SC_GOCUBE_N_CHANNELS,
};

enum {
    SC_GOCUBE_COMMAND_BATTERY = 0x32,
    SC_GOCUBE_COMMAND_STATE = 0x33,
    SC_GOCUBE_COMMAND_RESET = 0x35,
    SC_GOCUBE_COMMAND_GYRO_OFF = 0x37,
    SC_GOCUBE_COMMAND_GYRO_ON = 0x38,
};

enum {
    SC_GOCUBE_TYPE_MOVES = 1,
    SC_GOCUBE_TYPE_STATE = 2,
    SC_GOCUBE_TYPE_ORIENTATION = 3,
    SC_GOCUBE_TYPE_BATTERY = 5,
};

extern const ScChannel sc_gocube_channels[SC_GOCUBE_N_CHANNELS];
extern const ScStickerLayout sc_gocube_layout;
