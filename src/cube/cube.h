/* SPDX-License-Identifier: MIT */
/* The cubie model, in Kociemba's numbering. */

#pragma once

#include "cube/move.h"
#include "cube/puzzle.h"

#define SC_N_CORNERS 8
#define SC_N_EDGES 12
#define SC_CORNER_DBL 6

/* Added to the orientation of a corner that is seen in a mirror. Only symmetries have those. */
#define SC_MIRRORED 3

/*
 * Entry i names the piece that sits in slot i, and how it is turned there.
 * Corners: URF UFL ULB UBR DFR DLF DBL DRB. Edges: UR UF UL UB DR DF DL DB FR FL BL BR.
 *
 * A 2×2×2 is the corners alone, and its edges stay solved. It has no centres to go by, so the
 * yellow, blue and orange corner stays at DBL: a turn of D, B or L counts as one of U, F or R.
 */
typedef struct {
    guint8 cp[SC_N_CORNERS];
    guint8 co[SC_N_CORNERS];
    guint8 ep[SC_N_EDGES];
    guint8 eo[SC_N_EDGES];
    guint8 puzzle; /* ScPuzzle */
} ScCube;

/* The solved 3×3×3, and the solved cube of any size. */
extern const ScCube sc_cube_solved;
ScCube sc_cube_new(ScPuzzle puzzle);

/* @a, then @b. A 2×2×2 if either is. */
ScCube sc_cube_multiply(const ScCube *a, const ScCube *b);
ScCube sc_cube_inverse(const ScCube *cube);
void sc_cube_turn(ScCube *cube, ScMove move);

gboolean sc_cube_equal(const ScCube *a, const ScCube *b);
gboolean sc_cube_is_solved(const ScCube *cube);

/* Whether each piece is there once, turned within its range. Safe on any bytes. */
gboolean sc_cube_check_pieces(const ScCube *cube, GError **error);

/* That, and whether turning can lead to it. */
gboolean sc_cube_check(const ScCube *cube, GError **error);

/* 0 for an even permutation, 1 for an odd one, of up to 32 pieces. */
guint sc_permutation_parity(const guint8 *pieces, guint count);
