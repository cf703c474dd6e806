/* SPDX-License-Identifier: MIT */
/* States as text, by the name of the format. */

#pragma once

#include "cube/state.h"

/*
 * One line, without a line feed, for the caller to free. An unknown @format gives
 * SC_ERROR_INVALID_ARGUMENT, and a message that lists the known ones. A format that cannot hold
 * @state refuses it. "moves" takes a solver, and gives SC_ERROR_NOT_SUPPORTED here.
 */
char *sc_format_write(const char *format, const ScState *state, GError **error);

/* Every format's name, then NULL. */
const char *const *sc_format_names(void);

/* The name as that list has it, from one in any letter case; or NULL, with the error above. */
const char *sc_format_find(const char *name, GError **error);

/* Whether there is such a format, and it can hold a cube of that size. */
gboolean sc_format_check(const char *format, ScPuzzle puzzle, GError **error);

#define SC_FORMAT_MAX_SIZE 65536

/*
 * Reads one value, of a 3×3×3 or of @puzzle, as people type or paste it. Each piece is checked to
 * be there once, and legality is left to sc_cube_check().
 */
gboolean sc_format_read(const char *format, const char *text, ScState *state, GError **error);
gboolean sc_format_read_as(ScPuzzle puzzle, const char *format, const char *text, ScState *state,
                           GError **error);

/* The format that the form of @text points to, which is never "text". Fails if it could be two. */
const char *sc_format_guess_as(ScPuzzle puzzle, const char *text, GError **error);
