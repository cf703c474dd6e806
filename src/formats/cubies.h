/* SPDX-License-Identifier: MIT */
/* The cubie model as JSON: {"cp":[…],"co":[…],"ep":[…],"eo":[…]}. A 2×2×2 has two lists. */

#pragma once

#include "cube/cube.h"

/* One line. The caller frees the result. */
char *sc_cubies_write(const ScCube *cube);

/* Legality is left to sc_cube_check(), and a 2×2×2 comes with any edges that it was given. */
gboolean sc_cubies_read(const char *text, ScPuzzle puzzle, ScCube *cube, GError **error);
