/* SPDX-License-Identifier: MIT */
/* All that can be told of one solve whose turns are known. */

#pragma once

#include "analysis/held.h"

/* A rest between two turns that is at least this long is a pause. */
#define SC_PAUSE_MS 500

typedef struct {
    const char *name;
    const char *title; /* "X-cross" or "PLL skip", where it was one */
    ScSplit split;
    char *moves; /* as held; the first that has any opens with the rotation */
    guint stm;
} ScStageReview;

typedef struct {
    ScStages stages;
    guint n_stages; /* 0 in a discipline that has none */
    ScStageReview stage[SC_MAX_STAGES];

    char *as_held;
    ScMetrics metrics;
    guint n_pauses;
    gint64 paused_ms, longest_pause_ms;
    char *link; /* plays it in Twizzle */
} ScReview;

/* NULL for a solve without a cube, or with turns missing. */
ScReview *sc_review_new(const ScSolve *solve, ScMethod method, const char *scramble);
void sc_review_free(ScReview *review);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ScReview, sc_review_free)
