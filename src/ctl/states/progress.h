/* SPDX-License-Identifier: MIT */
/* The solver, as commands start it. */

#pragma once

#include "solver/solver.h"

/* If standard error is a terminal, shows progress there, and wipes it when done. */
ScSolver *sc_solver_new_with_progress(ScPuzzle puzzle);
