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

ScSolver *sc_solver_new_with_progress(ScPuzzle puzzle)
{
    return sc_solver_new(puzzle, isatty(STDERR_FILENO) ? show_progress : NULL);
}
