/* SPDX-License-Identifier: MIT */
/* Corrects one solve: its line in the file, and its result in the averages. */

#pragma once

#include "analysis/history.h"

#define SC_MAX_UNDO 32

typedef struct {
    gint64 penalty_ms;
    gboolean dnf, deleted;
} ScRuling;

typedef struct {
    const char *path;
    ScHistory *history;
    char *line; /* as it is now, like the next two */
    ScSolveRecord solve;
    ScRuling ruling;
    ScRuling earlier[SC_MAX_UNDO]; /* the latest first */
    guint n_earlier;
} ScLastSolve;

/* @line is a solve, and the last of @history, which is borrowed. @path is NULL if it is unsaved. */
ScLastSolve *sc_last_solve_new(const char *line, const char *path, ScHistory *history);
void sc_last_solve_free(ScLastSolve *last);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ScLastSolve, sc_last_solve_free)

gboolean sc_last_solve_amend(ScLastSolve *last, ScRuling ruling, GError **error);

/* FALSE without @error for a key that does nothing. */
gboolean sc_last_solve_press(ScLastSolve *last, int key_code, GError **error);
