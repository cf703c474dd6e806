/* SPDX-License-Identifier: MIT */
/* What a search finds, and how far it is from being ready. */

#pragma once

#include "cube/cube.h"

#define SC_SOLVER_MAX_MOVES 21

typedef struct {
    guint length;
    ScMove moves[SC_SOLVER_MAX_MOVES];
} ScSolution;

/* Told how far a solver's tables are, in percent; last with 100. */
typedef void (*ScSolverProgress)(guint percent);
