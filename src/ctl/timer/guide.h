/* SPDX-License-Identifier: MIT */
/* Follows a scramble on the cube, and knows the way back after a wrong turn. Pure. */

#pragma once

#include "cube/cube.h"

#define SC_GUIDE_MAX_MOVES 100

/* So many wrong turns are no slip: the cuber is scrambling in their own way. */
#define SC_GUIDE_MAX_DETOUR 8

typedef struct {
    ScPuzzle puzzle;
    ScMove moves[SC_GUIDE_MAX_MOVES];
    guint n_moves; /* 0: there is no scramble to follow */
    guint n_done;
    ScMove detour[SC_GUIDE_MAX_DETOUR]; /* since the cube was last on the way, simplified */
    guint n_detour;
    gboolean abandoned;
} ScGuide;

/* For a solved cube. */
void sc_guide_init(ScGuide *guide, ScPuzzle puzzle, const ScMove *moves, guint n_moves);

/* @cube is the state after @move; SC_MOVE_NONE if nobody knows how it got there. */
void sc_guide_follow(ScGuide *guide, ScMove move, const ScCube *cube);

gboolean sc_guide_is_complete(const ScGuide *guide);

/* The turns that undo a mistake, or "", for the caller to free. Half of R2 is no mistake. */
char *sc_guide_way_back(const ScGuide *guide);
