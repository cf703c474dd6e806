/* SPDX-License-Identifier: MIT */
/* One solve, as it was measured. */

#pragma once

#include "base/address.h"
#include "cube/cube.h"

#define SC_SOLVE_MAX_TURNS 2000

/* As a result or an average. */
#define SC_DNF (-1)

typedef struct {
    gboolean has_cube; /* FALSE: a smart timer alone, so the address is its, and turns are none */
    ScAddress address;
    ScCube start;
    gboolean own_scramble; /* not the one that was shown */

    guint n_turns;
    ScMove moves[SC_SOLVE_MAX_TURNS];
    gint64 times_us[SC_SOLVE_MAX_TURNS]; /* since the start */

    gint64 time_ms;
    gint64 inspection_ms; /* -1 if it was not timed */
    guint penalty_ms;
    gboolean dnf;
    gboolean by_timer;

    /* Why turns are missing: "resync", "disconnect", "overrun" or "too-long". Else NULL. */
    const char *interrupted;
} ScSolve;

static inline gint64 sc_solve_result_ms(const ScSolve *solve)
{
    return solve->dnf ? SC_DNF : solve->time_ms + solve->penalty_ms;
}
