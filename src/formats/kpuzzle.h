/* SPDX-License-Identifier: MIT */
/* KPuzzle definitions, of any puzzle. */

#pragma once

#include <glib.h>

#define SC_KPUZZLE_MAX_SIZE 4194304
#define SC_KPUZZLE_MAX_ORBITS 1000
#define SC_KPUZZLE_MAX_PIECES 10000 /* in all orbits together */
#define SC_KPUZZLE_MAX_ORIENTATIONS 65535
#define SC_KPUZZLE_MAX_NAME_LENGTH 63
#define SC_KPUZZLE_MAX_DERIVED_MOVES 1000
#define SC_KPUZZLE_MAX_DERIVATION_DEPTH 32

/* Moves times pieces: for all derived moves together, and again for each sequence. */
#define SC_KPUZZLE_MAX_WORK 20000000

typedef struct ScKPuzzle ScKPuzzle;

/* Checks every rule. An error starts with the path of what is wrong. */
ScKPuzzle *sc_kpuzzle_new(const char *json, GError **error);
void sc_kpuzzle_free(ScKPuzzle *puzzle);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ScKPuzzle, sc_kpuzzle_free)

typedef struct {
    const char *name; /* as it was written; lives as long as the puzzle */
    guint n_orbits, n_pieces, n_moves, n_derived_moves;
} ScKPuzzleSummary;

ScKPuzzleSummary sc_kpuzzle_summarize(const ScKPuzzle *puzzle);

/* The default pattern after @moves, as one line of JSON. The caller frees it, and @warning. */
char *sc_kpuzzle_apply(const ScKPuzzle *puzzle, const char *moves, char **warning, GError **error);
