/* SPDX-License-Identifier: MIT */
/* Works out lost moves from the states on either side, where only one answer is possible. */

#pragma once

#include "cube/cube.h"

#define SC_INFER_MAX_MOVES 4
#define SC_INFER_MAX_KNOWN 64

/*
 * Fills the blanks (SC_MOVE_NONE) in @moves with quarter turns that lead from @from to @to.
 * FALSE, with @moves as it was, unless there is exactly one way.
 */
gboolean sc_infer_blanks(const ScCube *from, const ScCube *to, ScMove *moves, guint count);

/* The length of the shortest way from @from to @to; 0 if it is too long or not the only one. */
guint sc_infer_shortest(const ScCube *from, const ScCube *to, ScMove moves[SC_INFER_MAX_MOVES]);

typedef struct {
    guint position; /* how many of the known moves came before it */
    ScMove move;
} ScInsertion;

/*
 * The same, where the lost moves may lie anywhere among @known ones. Of places that give the same
 * sequence it names the last. Among known moves it finds no more than two, and it is for the 3×3×3
 * alone.
 */
guint sc_infer_insertions(const ScCube *from, const ScCube *to, const ScMove *known, guint n_known,
                          ScInsertion found[SC_INFER_MAX_MOVES]);
