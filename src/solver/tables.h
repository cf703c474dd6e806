/* SPDX-License-Identifier: MIT */
/* What the search looks up: where each move leads, and how far the goal is at least. */

#pragma once

#include "solver/solution.h"

#define SC_N_TURNS 18

/*
 * Phase 1 reaches the group of U, D, R2, L2, F2 and B2, and phase 2 solves within it. The turns
 * are numbered so that those ten come first.
 */
#define SC_N_PHASE_2_TURNS 10
extern const ScMove sc_turns[SC_N_TURNS];

/* A coordinate numbers one aspect of a cube. It is 0 when solved. */
typedef enum {
    SC_TWISTS,
    SC_FLIPS,
    SC_SLICE_PLACES, /* which slots hold the four edges that belong between U and D */
    SC_CORNER_ORDER, /* these three are for phase 2 only */
    SC_EDGE_ORDER,   /* of the other eight edges */
    SC_SLICE_ORDER,
    SC_N_COORDINATES
} ScCoordinate;

/* The fewest turns that bring two coordinates to 0 together. */
typedef struct {
    guint8 *turns;
    guint n_columns;
} ScDistances;

typedef struct {
    ScCube turned[SC_N_TURNS];
    guint16 (*next[SC_N_COORDINATES])[SC_N_TURNS]; /* by coordinate, value and turn */
    ScDistances twists_slice, flips_slice, twists_flips;
    ScDistances corners_slice, edges_slice;
} ScTables;

void sc_tables_init(ScTables *tables, ScSolverProgress progress);
void sc_tables_clear(ScTables *tables);

guint sc_coordinate_of(ScCoordinate coordinate, const ScCube *cube);

static inline guint sc_distance(const ScDistances *distances, guint row, guint column)
{
    return distances->turns[row * distances->n_columns + column];
}
