/* SPDX-License-Identifier: MIT */
/* Short solutions and fair scrambles. */

#pragma once

#include "solver/solution.h"

typedef struct ScSolver ScSolver;

/* For cubes of one size. Only a 3×3×3's tables take long enough for @progress, which may be NULL.
 */
ScSolver *sc_solver_new(ScPuzzle puzzle, ScSolverProgress progress);
void sc_solver_free(ScSolver *solver);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ScSolver, sc_solver_free)

/* Face turns from @cube to solved, the same each time. Refuses an illegal state, with the cause. */
gboolean sc_solver_solve(const ScSolver *solver, const ScCube *cube, ScSolution *solution,
                         GError **error);

/* Likewise, from solved to @cube. */
gboolean sc_solver_reach(const ScSolver *solver, const ScCube *cube, ScSolution *solution,
                         GError **error);

/* And from one state to another. */
gboolean sc_solver_lead(const ScSolver *solver, const ScCube *from, const ScCube *to,
                        ScSolution *solution, GError **error);

/*
 * Whether solving the legal @cube is worth timing: it is 8 face turns from solved, with at most 8
 * pieces home. A 2×2×2 must be 4 turns from solved.
 */
gboolean sc_solver_is_scrambled(const ScSolver *solver, const ScCube *cube);

/* Each legal state is as likely. */
ScCube sc_cube_random(ScPuzzle puzzle, GRand *random);

/*
 * Draws such a state into @cube, and returns face turns from solved to it. A 2×2×2's is at least 4
 * turns from solved.
 */
ScSolution sc_solver_scramble(const ScSolver *solver, GRand *random, ScCube *cube);
