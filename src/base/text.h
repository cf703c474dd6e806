/* SPDX-License-Identifier: MIT */
/* Text from outside: from the radio, a client or a file. */

#pragma once

#include <glib.h>

/*
 * Copies @raw, up to @length bytes (-1: all) or its first NUL, as text that is safe on D-Bus, in
 * a log and on a terminal. Invalid UTF-8 and control or invisible formatting characters become
 * U+FFFD, outer spaces go, and what does not fit in @size is cut between characters.
 */
void sc_text_clean(char *out, gsize size, const char *raw, gssize length);

/*
 * "UTF-16LE" or "UTF-16BE" for a file that starts so, or else NULL. Without a byte-order mark,
 * UTF-16 shows in the zero half of its first, ASCII, character.
 */
const char *sc_text_guess_utf16(const guint8 *data, gsize length);

/*
 * The bytes of a file as an editor saved them, as UTF-8 with LF line ends: takes a byte-order
 * mark, UTF-16, CRLF and CR. Other bytes that are not UTF-8 are read as Windows-1252.
 * The caller frees the result.
 */
char *sc_text_decode(const guint8 *data, gsize length, GError **error);

/* The same for the file at @path. Anything over @limit bytes is refused unread. */
char *sc_text_read_file(const char *path, gsize limit, GError **error);
