/* SPDX-License-Identifier: MIT */
/* What the driver and the persona of QiYi cubes have in common. */

#pragma once

#include "drivers/codes.h"
#include "drivers/driver.h"

#define SC_QIYI_N_CHANNELS 1
#define SC_QIYI_FACES "LRDUFB"
#define SC_QIYI_MESSAGE 0xfe
#define SC_QIYI_GYRO 0xcc
#define SC_QIYI_N_HISTORY_SLOTS 11
#define SC_QIYI_HISTORY_SLOT_SIZE 5

enum {
    SC_QIYI_TYPE_HELLO = 2,
    SC_QIYI_TYPE_MOVE = 3,
    SC_QIYI_TYPE_SET_STATE = 4,
    SC_QIYI_TYPE_STATE = 5,
};

/* Offsets in a message. */
enum {
    SC_QIYI_AT_TYPE = 2,
    SC_QIYI_AT_TIME = 3,
    SC_QIYI_AT_STATE = 7,
    SC_QIYI_AT_MOVE = 34,
    SC_QIYI_AT_BATTERY = 35,
    SC_QIYI_AT_HISTORY = 36,
    SC_QIYI_AT_SOLVED = 91,
};

extern const ScChannel sc_qiyi_channels[SC_QIYI_N_CHANNELS];
extern const ScStickerLayout sc_qiyi_layout;

/* @frame starts with its marker and room for its length. Completes it, and encrypts it. */
void sc_qiyi_seal(ScBuffer *frame);

/* The reverse, leaving no CRC or padding. FALSE if it does not check. */
gboolean sc_qiyi_open(ScBuffer *frame);
