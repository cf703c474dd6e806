/* SPDX-License-Identifier: MIT */
/* Short solutions and fair scrambles, by Kociemba's two-phase search. */

#pragma once

#include "cube/cube.h"

#define SC_SOLVER_MAX_MOVES 21

typedef struct ScSolver ScSolver;

/* Told how far the solver's tables are, in percent; last with 100. */
typedef void (*ScSolverProgress)(guint percent);

/* Builds the tables, which takes a fraction of a second. @progress may be NULL. */
ScSolver *sc_solver_new(ScSolverProgress progress);
void sc_solver_free(ScSolver *solver);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ScSolver, sc_solver_free)

typedef struct {
    guint length;
    ScMove moves[SC_SOLVER_MAX_MOVES];
} ScSolution;

/* Face turns from @cube to solved, the same each time. Refuses an illegal state, with the cause. */
gboolean sc_solver_solve(const ScSolver *solver, const ScCube *cube, ScSolution *solution,
                         GError **error);

/* Likewise, from solved to @cube. */
gboolean sc_solver_reach(const ScSolver *solver, const ScCube *cube, ScSolution *solution,
                         GError **error);

/* Each legal state is as likely. */
ScCube sc_cube_random(GRand *random);

/* Draws such a state into @cube, and returns face turns from solved to it. */
ScSolution sc_solver_scramble(const ScSolver *solver, GRand *random, ScCube *cube);
