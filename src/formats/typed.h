/* SPDX-License-Identifier: MIT */
/* Text as keyboards, web pages and word processors leave it. */

#pragma once

#include <glib.h>

#define SC_SPACES " \t\n\r"
#define SC_FACELET_SEPARATORS SC_SPACES ",/|-"

/*
 * @text with ASCII in place of what stands for it: any space or invisible mark, primes, curly
 * quotes, full-width forms. One character becomes one, so columns hold. The caller frees it.
 */
char *sc_typed_to_plain(const char *text);

typedef struct {
    char text[64];
} ScExcerpt;

/* The character at @start, or @length bytes from there, made safe and short for a message. */
ScExcerpt sc_typed_character(const char *start);
ScExcerpt sc_typed_excerpt(const char *start, gssize length);

/* "column 7", or "line 2, column 7" if @text has several lines. @place points into it. */
ScExcerpt sc_typed_position(const char *text, const char *place);

/* Like sc_typed_to_plain(), and double quotes around the whole, as from JSON or CSV, go too. */
char *sc_typed_value(const char *text);

/*
 * The digits of hex such as "0A 1b", "0x0a1b", "0a:1b" or "0xa, 0x1b", for the caller to free.
 * @text is plain.
 */
char *sc_typed_hex_digits(const char *text, GError **error);
