/* SPDX-License-Identifier: MIT */
/* The shortest solutions of a 2×2×2. */

#pragma once

#include "solver/solution.h"

typedef struct ScPocketSolver ScPocketSolver;

/* Free it with g_free(). */
ScPocketSolver *sc_pocket_solver_new(void);

/* Turns of U, R and F, 11 at most. @cube must be legal. */
ScSolution sc_pocket_solver_solve(const ScPocketSolver *solver, const ScCube *cube);
