/* SPDX-License-Identifier: MIT */
/* The move sequences inside what other programs give to be copied. */

#pragma once

#include <glib.h>

/* Whether @text, which is plain, is a link, or has the times or comments that only moves have. */
gboolean sc_pasted_is_moves(const char *text);

/*
 * The sequence in @text, made plain: a link's set-up and then its moves, csTimer's timed moves
 * without their brackets and quotes, or else all of it. Where @text names its puzzle, that must be
 * @puzzle, unless this is NULL. The caller frees the result.
 */
char *sc_pasted_moves(const char *text, const char *puzzle, GError **error);
