/* SPDX-License-Identifier: MIT */
/* The cubie model as JSON: {"cp":[…],"co":[…],"ep":[…],"eo":[…]}. */

#pragma once

#include "cube/cube.h"

/* One line. The caller frees the result. */
char *sc_cubies_write(const ScCube *cube);

/* Legality is left to sc_cube_check(). */
gboolean sc_cubies_read(const char *text, ScCube *cube, GError **error);
