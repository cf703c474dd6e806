/* SPDX-License-Identifier: MIT */
/* The sizes of cube. */

#include "cube/puzzle.h"

#include "base/error.h"

static const char *const names[SC_N_PUZZLES][5] = {
    [SC_PUZZLE_3X3X3] = { "3x3x3", "3x3", "3×3×3", "3×3", "333" },
    [SC_PUZZLE_2X2X2] = { "2x2x2", "2x2", "2×2×2", "2×2", "222" },
};

const char *sc_puzzle_name(ScPuzzle puzzle)
{
    return names[puzzle][0];
}

gboolean sc_puzzle_from_name(const char *name, ScPuzzle *puzzle, GError **error)
{
    for (guint i = 0; i < SC_N_PUZZLES; i++) {
        for (guint spelling = 0; spelling < G_N_ELEMENTS(names[i]); spelling++) {
            if (g_ascii_strcasecmp(name, names[i][spelling]) == 0) {
                *puzzle = i;
                return TRUE;
            }
        }
    }
    return sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "the puzzle must be 3x3x3 or 2x2x2");
}
