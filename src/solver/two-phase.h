/* SPDX-License-Identifier: MIT */
/* Short solutions of a 3×3×3, by Kociemba's two-phase search. */

#pragma once

#include "solver/solution.h"

typedef struct ScTwoPhase ScTwoPhase;

ScTwoPhase *sc_two_phase_new(ScSolverProgress progress);
void sc_two_phase_free(ScTwoPhase *solver);

/* @cube must be legal. FALSE if it has no solution of up to @max_length turns. */
gboolean sc_two_phase_solve(const ScTwoPhase *solver, const ScCube *cube, int max_length,
                            ScSolution *solution);
