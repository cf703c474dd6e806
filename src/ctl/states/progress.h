/* SPDX-License-Identifier: MIT */
/* The solver, as commands start it. */

#pragma once

#include "solver/solver.h"

/* Made when first needed, with progress on standard error if that is a terminal, and then kept. */
const ScSolver *sc_solver_for(ScPuzzle puzzle);
