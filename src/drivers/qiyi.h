/* SPDX-License-Identifier: MIT */
/* The frames of QiYi cubes, which are alike in both directions. */

#pragma once

#include "drivers/codes.h"

#define SC_QIYI_FACES "LRDUFB"
#define SC_QIYI_MESSAGE 0xfe
#define SC_QIYI_GYRO 0xcc

extern const ScStickerLayout sc_qiyi_layout;

/* @frame starts with its marker and room for its length. Completes it, and encrypts it. */
void sc_qiyi_seal(ScBuffer *frame);

/* The reverse, leaving no CRC or padding. FALSE if it does not check. */
gboolean sc_qiyi_open(ScBuffer *frame);
