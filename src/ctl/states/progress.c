/* SPDX-License-Identifier: MIT */
/* The solver, as commands start it. */

#include "ctl/states/progress.h"

#include <stdio.h>
#include <unistd.h>

#define LABEL "Preparing the solver: "

static void show_progress(guint percent)
{
    if (percent < 100)
        fprintf(stderr, "\r" LABEL "%2u%%", percent);
    else
        fprintf(stderr, "\r%*s\r", (int) sizeof LABEL "99", "");
}

const ScSolver *sc_solver_for(ScPuzzle puzzle)
{
    static ScSolver *solvers[SC_N_PUZZLES];

    if (!solvers[puzzle])
        solvers[puzzle] = sc_solver_new(puzzle, isatty(STDERR_FILENO) ? show_progress : NULL);
    return solvers[puzzle];
}
