/* SPDX-License-Identifier: MIT */
/* Corrects one solve: its line in the file, and its result in the averages. */

#pragma once

#include "analysis/history.h"

#define SC_MAX_UNDO 32

typedef struct {
    gint64 penalty_ms;
    gboolean dnf, deleted;
} ScVerdict;

typedef struct {
    const char *path;
    ScHistory *history;
    char *line; /* as it is now, like the next two */
    ScSolveRecord solve;
    ScVerdict verdict;
    ScVerdict earlier[SC_MAX_UNDO]; /* the latest first */
    guint n_earlier;
} ScCorrection;

/* @line is a solve, and the last of @history, which is borrowed. @path is NULL if it is unsaved. */
ScCorrection *sc_correction_new(const char *line, const char *path, ScHistory *history);
void sc_correction_free(ScCorrection *correction);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ScCorrection, sc_correction_free)

gboolean sc_correction_apply(ScCorrection *correction, ScVerdict verdict, GError **error);

/* FALSE without @error for a key that does nothing. */
gboolean sc_correction_press(ScCorrection *correction, int key_code, GError **error);
