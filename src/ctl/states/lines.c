/* SPDX-License-Identifier: MIT */
/* The lines of a stream of any length. */

#include "ctl/states/lines.h"

#include <errno.h>
#include <string.h>

#include "base/error.h"
#include "base/text.h"

static void find_encoding(ScLines *lines)
{
    int first = getc(lines->file);
    int second = first == EOF ? EOF : getc(lines->file);

    lines->utf16 = sc_text_guess_utf16((guint8[]){ first, second }, second == EOF ? 0 : 2);
    lines->first_byte = first;
    lines->ended = first == EOF;
    ungetc(second, lines->file);
}

static int read_byte(ScLines *lines)
{
    int byte = lines->first_byte;

    lines->first_byte = EOF;
    if (byte == EOF && !lines->ended)
        byte = getc_unlocked(lines->file);
    lines->ended = byte == EOF;
    return byte;
}

/* A byte, or a unit of UTF-16. Half of one at the end gives a NUL, which is no text. */
static int read_unit(ScLines *lines)
{
    int first = read_byte(lines);
    int second;

    if (first == EOF || !lines->utf16)
        return first;
    second = read_byte(lines);
    if (second == EOF)
        return 0;
    return g_str_equal(lines->utf16, "UTF-16LE") ? second << 8 | first : first << 8 | second;
}

/* A NUL is no text, and would make a line look like UTF-16. */
static char *decode(const ScLines *lines, const GString *bytes, GError **error)
{
    gsize length = bytes->len;
    g_autofree char *converted = lines->utf16 ? g_convert(bytes->str, (gssize) length, "UTF-8",
                                                          "UTF-16BE", NULL, &length, NULL)
                                              : NULL;
    const char *text = lines->utf16 ? converted : bytes->str;

    if (text && strlen(text) == length)
        return sc_text_decode((const guint8 *) text, length, error);
    sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "this is not text");
    return NULL;
}

char *sc_lines_read(ScLines *lines, GError **error)
{
    g_autoptr(GString) bytes = g_string_new("");
    guint64 length = 0;
    int unit;

    if (lines->ended)
        return NULL;
    if (lines->number == 0)
        find_encoding(lines);

    unit = read_unit(lines);
    if (unit == '\n' && lines->after_cr)
        unit = read_unit(lines);
    for (; unit != EOF && unit != '\n' && unit != '\r'; unit = read_unit(lines)) {
        if (++length <= SC_LINE_MAX_SIZE && lines->utf16)
            g_string_append_c(bytes, (char) (unit >> 8));
        if (length <= SC_LINE_MAX_SIZE)
            g_string_append_c(bytes, (char) unit);
    }
    lines->after_cr = unit == '\r';
    lines->number++;

    if (ferror(lines->file))
        sc_fail(error, SC_ERROR_STORAGE, "cannot read: %s", g_strerror(errno));
    else if (length > SC_LINE_MAX_SIZE)
        sc_fail(error, SC_ERROR_LIMIT_EXCEEDED, "the line is over the limit of %d bytes",
                SC_LINE_MAX_SIZE);
    else if (unit != EOF || length > 0)
        return decode(lines, bytes, error);
    return NULL;
}
