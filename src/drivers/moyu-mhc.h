/* SPDX-License-Identifier: MIT */
/* What the driver and the persona of MoYu MHC cubes have in common. */

#pragma once

#include "drivers/codes.h"
#include "drivers/driver.h"

#define SC_MHC_FACES "DLBRFU"
#define SC_MHC_STATE_SIZE 30
#define SC_MHC_SERVICE SC_UUID16("1000")
#define SC_MHC_UNITS_PER_STEP 36
#define SC_MHC_STEPS_PER_TURN 9

/* In a header: a request has a payload, or a reply is a success. */
#define SC_MHC_HEADER_FLAG 0x10

enum {
    SC_MHC_CHANNEL_REQUESTS,
    SC_MHC_CHANNEL_REPLIES,
    SC_MHC_CHANNEL_TURNS,
    SC_MHC_CHANNEL_GYRO,
    SC_MHC_N_CHANNELS,
};

enum {
    SC_MHC_COMMAND_HARDWARE = 2,
    SC_MHC_COMMAND_BATTERY = 3,
    SC_MHC_COMMAND_STATE = 10,
};

extern const ScChannel sc_mhc_channels[SC_MHC_N_CHANNELS];
extern const ScStickerLayout sc_mhc_layout;

typedef struct {
    ScBuffer message;
    guint n_pieces, next_piece;
} ScMhcAssembly;

guint sc_mhc_count_frames(const ScBuffer *message);
ScBuffer sc_mhc_frame(const ScBuffer *message, guint piece, guint8 frame_count);

/* FALSE, with nothing changed, for a frame that is short or out of turn. */
gboolean sc_mhc_assemble(ScMhcAssembly *assembly, const ScBuffer *frame, gboolean *complete);
