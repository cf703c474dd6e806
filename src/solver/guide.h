/* SPDX-License-Identifier: MIT */
/* Follows a sequence of turns on the cube, and knows the way back after a wrong turn. Pure. */

#pragma once

#include "solver/solver.h"

#define SC_GUIDE_MAX_MOVES 100

/* So many wrong turns are no slip: the cuber has gone their own way. */
#define SC_GUIDE_MAX_SLIPS 8
#define SC_GUIDE_MAX_DETOUR (SC_SOLVER_MAX_MOVES + SC_GUIDE_MAX_SLIPS)

typedef struct {
    ScCube start;
    ScMove moves[SC_GUIDE_MAX_MOVES];
    guint n_moves; /* 0: there is nothing to follow */
    guint n_done;
    ScMove detour[SC_GUIDE_MAX_DETOUR]; /* since the cube was last on the way, simplified */
    guint n_detour;
    guint n_led_back; /* how long that was, if it came from sc_guide_lead_back(); else 0 */
    gboolean abandoned;
} ScGuide;

void sc_guide_init(ScGuide *guide, const ScCube *start, const ScMove *moves, guint n_moves);

/* @cube is the state after @move; SC_MOVE_NONE if nobody knows how it got there. */
void sc_guide_follow(ScGuide *guide, ScMove move, const ScCube *cube);

/* Takes up an abandoned sequence again, with a way back from @cube to its start. */
void sc_guide_lead_back(ScGuide *guide, const ScSolver *solver, const ScCube *cube);

gboolean sc_guide_is_complete(const ScGuide *guide);

/* Gives the turns that undo a mistake, and returns how many. Half of R2 is no mistake. */
guint sc_guide_way_back(const ScGuide *guide, ScMove back[SC_GUIDE_MAX_DETOUR]);

/* The turn to make now, unless it is complete or abandoned. */
ScMove sc_guide_next(const ScGuide *guide);
