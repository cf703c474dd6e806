/* SPDX-License-Identifier: MIT */
/* MoYu MHC requests and replies, which are cut into frames alike in both directions. */

#pragma once

#include "drivers/codes.h"

#define SC_MHC_FACES "DLBRFU"
#define SC_MHC_STATE_SIZE 30

extern const ScStickerLayout sc_mhc_layout;

typedef struct {
    ScBuffer message;
    guint n_pieces, next_piece;
} ScMhcAssembly;

guint sc_mhc_count_frames(const ScBuffer *message);
ScBuffer sc_mhc_frame(const ScBuffer *message, guint piece, guint8 frame_count);

/* FALSE, with nothing changed, for a frame that is short or out of turn. */
gboolean sc_mhc_assemble(ScMhcAssembly *assembly, const ScBuffer *frame, gboolean *complete);
