/* SPDX-License-Identifier: MIT */
/* A cube as 54 letters, or 24 for a 2×2×2: faces in the order URFDLB, each row by row. */

#pragma once

#include "cube/cube.h"

#define SC_N_FACELETS 54
#define SC_N_POCKET_FACELETS 24
#define SC_FACELET_FACES "URFDLB"

typedef struct {
    char text[SC_N_FACELETS + 1];
} ScFacelets;

/* Returned by value, so sc_facelets_from_cube(&c).text lives to the end of its statement. */
ScFacelets sc_facelets_from_cube(const ScCube *cube);

/* Takes exactly 54 capitals that show each piece once. Legality is left to sc_cube_check(). */
gboolean sc_facelets_to_cube(const char *text, ScCube *cube, GError **error);

/* The same for either size. A 2×2×2 comes as it is shown: sc_cube_to_pocket() brings DBL home. */
gboolean sc_facelets_to_puzzle(const char *text, ScPuzzle puzzle, ScCube *cube, GError **error);

/* The faces of a piece or slot, such as "URF": clockwise, from the one that orientation follows. */
const char *sc_corner_name(guint corner);
const char *sc_edge_name(guint edge);
