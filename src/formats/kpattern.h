/* SPDX-License-Identifier: MIT */
/* Cubes as KPuzzles: their patterns, and their definitions. */

#pragma once

#include "cube/state.h"

/*
 * One line of JSON, for the caller to free. A pattern shows the cube as it is held; without a
 * pose, that is white up and green front.
 */
char *sc_kpattern_write(const ScState *state);

/* Legality is left to sc_cube_check(). A 2×2×2 comes as it is shown, with no pose. */
gboolean sc_kpattern_read(const char *text, ScPuzzle puzzle, ScState *state, GError **error);

/* The KPuzzleDefinition that those patterns belong to. The caller frees the result. */
char *sc_kpattern_definition(ScPuzzle puzzle);
