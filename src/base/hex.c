/* SPDX-License-Identifier: MIT */
/* Bytes as hexadecimal text. */

#include "base/hex.h"

char *sc_hex_encode(const guint8 *data, gsize length)
{
    static const char digits[] = "0123456789abcdef";
    char *text = g_malloc0(2 * length + 1);

    for (gsize i = 0; i < length; i++) {
        text[2 * i] = digits[data[i] >> 4];
        text[2 * i + 1] = digits[data[i] & 0xF];
    }
    return text;
}

gssize sc_hex_decode(const char *text, guint8 *data, gsize capacity)
{
    gsize length = 0;

    for (; *text; text += 2) {
        int high = g_ascii_xdigit_value(text[0]);
        int low = g_ascii_xdigit_value(text[1]);

        if (high < 0 || low < 0 || length == capacity)
            return -1;
        data[length++] = high << 4 | low;
    }
    return (gssize) length;
}
