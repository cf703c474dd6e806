/* SPDX-License-Identifier: MIT */
/* The 3×3×3 as a KPuzzle: its patterns, and its definition. */

#pragma once

#include "cube/state.h"

/*
 * One line of JSON, for the caller to free. A pattern shows the cube as it is held; without a
 * pose, that is white up and green front.
 */
char *sc_kpattern_write(const ScState *state);

/* Legality is left to sc_cube_check(). */
gboolean sc_kpattern_read(const char *text, ScState *state, GError **error);

/* The KPuzzleDefinition that those patterns belong to. The caller frees the result. */
char *sc_kpattern_definition(void);
