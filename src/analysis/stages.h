/* SPDX-License-Identifier: MIT */
/* Which method a solve followed, in which colours, and where each of its stages ends. */

#pragma once

#include "analysis/rotation.h"
#include "analysis/solve.h"

typedef enum {
    SC_METHOD_CFOP,
    SC_METHOD_ROUX,
    SC_METHOD_UNKNOWN, /* as an argument: whichever fits best */
} ScMethod;

#define SC_N_METHODS 2
#define SC_MAX_STAGES 7

enum {
    SC_CFOP_CROSS,
    SC_CFOP_PAIR_1,
    SC_CFOP_PAIR_4 = SC_CFOP_PAIR_1 + 3,
    SC_CFOP_OLL,
    SC_CFOP_PLL,
};

typedef struct {
    const char *name, *title; /* for programs and for people */
} ScName;

typedef struct {
    ScName name;
    guint n_stages;
    ScName stages[SC_MAX_STAGES];
} ScMethodInfo;

extern const ScMethodInfo sc_methods[SC_N_METHODS];

/* In any letter case; SC_METHOD_UNKNOWN for any other text. */
ScMethod sc_method_from_name(const char *name);

typedef struct {
    ScMethod method;
    ScRotation hold; /* of the solved cube: the cross or the blocks down, the first block left */

    /* The turns made when each was first complete. The last, and any never completed, have all. */
    guint ends[SC_MAX_STAGES];

    /* The holds that have the finished pieces where the method keeps them, at each of those ends.
     */
    ScRotationSet upright[SC_MAX_STAGES];
    guint n_complete;
} ScStages;

/* Of all readings by @method, the one whose stages end earliest on average. For a 3×3×3. */
ScStages sc_stages_find(const ScSolve *solve, ScMethod method);

static inline guint sc_stages_start(const ScStages *stages, guint stage)
{
    return stage ? stages->ends[stage - 1] : 0;
}

/* The colour that goes down, or left: "white" for the centre U, and so on. */
const char *sc_stages_color(const ScStages *stages, ScFace place);

typedef struct {
    gint64 time_ms;        /* from the end of the stage before */
    gint64 recognition_ms; /* the part of that before its first turn */
    guint turns;
} ScSplit;

/* The stages from @first to @last, taken as one. */
ScSplit sc_stages_split(const ScStages *stages, const ScSolve *solve, guint first, guint last);
