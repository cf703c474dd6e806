/* SPDX-License-Identifier: MIT */
/* Corrects one solve: its line in the file, and its result in the averages. */

#pragma once

#include <stdio.h>

#include "analysis/history.h"

typedef struct ScCorrection ScCorrection;

/* @line is a solve, and the last of @history, which is borrowed. @path is NULL if it is unsaved. */
ScCorrection *sc_correction_new(const char *line, const char *path, ScHistory *history);
void sc_correction_free(ScCorrection *correction);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ScCorrection, sc_correction_free)

typedef enum {
    SC_AMEND_OK,
    SC_AMEND_PLUS_2,
    SC_AMEND_DNF,
    SC_AMEND_DELETE
} ScAmendment;

gboolean sc_correction_amend(ScCorrection *correction, ScAmendment amendment, GError **error);

/* FALSE without @error for a key that does nothing. The second names those that do something. */
gboolean sc_correction_press(ScCorrection *correction, int key_code, GError **error);
const char *sc_correction_keys(const ScCorrection *correction);

/* The solve as it is now. */
const char *sc_correction_line(const ScCorrection *correction);
void sc_correction_print(const ScCorrection *correction, FILE *stream);
