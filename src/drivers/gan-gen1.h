/* SPDX-License-Identifier: MIT */
/* What the driver and the persona of GAN Gen1 cubes have in common. */

#pragma once

#include "drivers/cipher.h"
#include "drivers/codes.h"
#include "drivers/driver.h"

#define SC_GEN1_N_MOVES 6
#define SC_GEN1_N_INTERVALS 9
#define SC_GEN1_DEGREES_PER_UNIT 7.5 /* of misalignment; roughly, and clockwise is a guess */
#define SC_GEN1_LAST_PLAIN_VERSION 0x010007

enum {
    SC_GEN1_CHANNEL_VERSION,
    SC_GEN1_CHANNEL_SYSTEM_ID,
    SC_GEN1_CHANNEL_FACELETS,
    SC_GEN1_CHANNEL_MOVES,
    SC_GEN1_CHANNEL_INTERVALS,
    SC_GEN1_CHANNEL_BATTERY,
    SC_GEN1_N_CHANNELS,
};

extern const ScChannel sc_gen1_channels[SC_GEN1_N_CHANNELS];
extern const ScStickerLayout sc_gen1_layout;

/* Offsets in the value of the channel that each names first. */
enum {
    SC_GEN1_FACELETS_AT_SERIAL = 18,
    SC_GEN1_MOVES_AT_MISALIGNMENT = 6,
    SC_GEN1_MOVES_AT_SERIAL = 12,
    SC_GEN1_MOVES_AT_NEWEST = 18, /* older ones come before it, as with intervals */
    SC_GEN1_INTERVALS_AT_NEWEST = 17,
    SC_GEN1_BATTERY_AT_PERCENT = 7,
};

/* For firmware 1.@minor, before the system ID is mixed in. FALSE if its key is not known. */
gboolean sc_gen1_cipher(guint minor, ScCipher *cipher);
void sc_gen1_mix_system_id(ScCipher *cipher, const ScBuffer *system_id);
