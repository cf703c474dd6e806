/* SPDX-License-Identifier: MIT */
/* The lines of a stream of any length, in the encodings that editors save. */

#pragma once

#include <glib.h>
#include <stdio.h>

#define SC_LINE_MAX_SIZE 65536

/* Set @file, and leave the rest zero. */
typedef struct {
    FILE *file;
    guint64 number;    /* of the line last read, from 1 */
    const char *utf16; /* its kind, or NULL */
    int first_byte;    /* read to find the encoding, and not yet used; or EOF */
    gboolean after_cr, ended;
} ScLines;

/*
 * The next line in UTF-8, without its end, for the caller to free. NULL with @error for a line
 * that cannot be read, after which reading may go on; NULL without it at the end.
 */
char *sc_lines_read(ScLines *lines, GError **error);
