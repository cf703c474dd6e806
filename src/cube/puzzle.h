/* SPDX-License-Identifier: MIT */
/* The sizes of cube. */

#pragma once

#include <glib.h>

typedef enum {
    SC_PUZZLE_3X3X3,
    SC_PUZZLE_2X2X2,
} ScPuzzle;

#define SC_N_PUZZLES 2

/* "3x3x3" or "2x2x2". */
const char *sc_puzzle_name(ScPuzzle puzzle);

/* The reverse. Also takes what cubers write: 2x2, 2×2×2 and 222. */
gboolean sc_puzzle_from_name(const char *name, ScPuzzle *puzzle, GError **error);
