/* SPDX-License-Identifier: MIT */
/* Facelets as people write them: in groups, in either case, and in letters of their own. */

#pragma once

#include "cube/cube.h"

/* Otherwise as sc_facelets_to_puzzle(). @text is plain. */
gboolean sc_letters_read(const char *text, ScPuzzle puzzle, ScCube *cube, GError **error);
