/* SPDX-License-Identifier: MIT */
/* Bytes as hexadecimal text. */

#pragma once

#include <glib.h>

/* Lower case, no separators. The caller frees the result. */
char *sc_hex_encode(const guint8 *data, gsize length);

/* The number of bytes written, or -1 if @text is not pairs of digits or does not fit. */
gssize sc_hex_decode(const char *text, guint8 *data, gsize capacity);
