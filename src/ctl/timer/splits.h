/* SPDX-License-Identifier: MIT */
/* Where the stages of CFOP end in a solve, on whichever colour the cross was built. Pure. */

#pragma once

#include "ctl/timer/solve.h"

typedef enum {
    SC_STAGE_CROSS,
    SC_STAGE_F2L,
    SC_STAGE_OLL,
    SC_STAGE_PLL,
} ScStage;

#define SC_N_STAGES 4

typedef struct {
    ScFace cross;
    guint ends[SC_N_STAGES]; /* turns made when each stage was first complete */
} ScSplits;

/* A stage that was never completed ends with the solve. The last one always does. */
ScSplits sc_splits_find(const ScSolve *solve);

/* A stage lasts from the end of the one before, so it includes its recognition. */
guint sc_splits_turns(const ScSplits *splits, ScStage stage);
gint64 sc_splits_time_ms(const ScSplits *splits, const ScSolve *solve, ScStage stage);

/* "cross", "f2l", "oll" or "pll". */
const char *sc_stage_name(ScStage stage);

/* "white" for U, and so on. */
const char *sc_face_color(ScFace face);
