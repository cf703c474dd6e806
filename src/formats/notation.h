/* SPDX-License-Identifier: MIT */
/* The grammar of move sequences, for any puzzle: amounts, groups, commutators and conjugates. */

#pragma once

#include <glib.h>

#define SC_NOTATION_MAX_SIZE 65536
#define SC_NOTATION_MAX_DEPTH 32
#define SC_NOTATION_MAX_STEPS 100000
#define SC_NOTATION_MAX_AMOUNT 999999999

typedef struct {
    guint move;    /* as the vocabulary numbers it */
    gint32 amount; /* negative for the other way */
} ScStep;

/* The length of the longest move name that @text starts with, or 0. Sets @move to its number. */
typedef gsize (*ScVocabulary)(const char *text, guint *move, gconstpointer puzzle);

typedef struct {
    ScVocabulary vocabulary;
    gconstpointer puzzle;
    const char *puzzle_name; /* that a link may name; NULL for any */
    gboolean is_standard;    /* as in a definition, where (R U)x3 ends with a rotation */
    char **warning;          /* unless NULL, may get a message for the caller to free */
} ScNotation;

/* The ScSteps that @text stands for, with every bracket expanded. The caller frees them. */
GArray *sc_notation_parse(const ScNotation *notation, const char *text, GError **error);

/* The layers that a name starts with: none, "2" or "2-3". */
typedef struct {
    guint count; /* how many numbers were written */
    guint first, last;
} ScLayers;

/* Returns where the rest of the name starts, or NULL unless 1 ≤ first ≤ last. */
const char *sc_notation_read_layers(const char *name, ScLayers *layers);
