/* SPDX-License-Identifier: MIT */
/* Text in cubes. */

#include "formats/cube-text.h"

#include <string.h>

#include "base/error.h"
#include "formats/cubecode.h"

#define INCOMPLETE_CHARACTER ((gunichar) -2)

ScCube sc_cube_text_to_cube(const char *piece, gsize length)
{
    guint64 number = 0;
    ScCube cube = sc_cube_solved;

    for (gsize i = 0; i < length; i++)
        number = number << 8 | (guint8) piece[i];
    sc_cubecode_decode((ScCubeCode){ number >> 32, (guint32) number }, &cube, NULL);
    return cube;
}

static char *fail_no_text(GError **error, const char *reason)
{
    sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "this state holds no text: %s", reason);
    return NULL;
}

static gboolean has_control_characters(const char *text)
{
    for (; *text; text = g_utf8_next_char(text)) {
        if (*text != '\t' && g_unichar_iscntrl(g_utf8_get_char(text)))
            return TRUE;
    }
    return FALSE;
}

char *sc_cube_text_read(ScCubeTextReader *reader, const ScCube *cube, GError **error)
{
    g_autoptr(GString) bytes = g_string_new(reader->unfinished);
    gssize start = (gssize) bytes->len;
    g_autofree char *text = NULL;
    gboolean is_full;
    const char *rest;
    ScCubeCode code;

    *reader = (ScCubeTextReader){ 0 };
    if (!sc_cubecode_encode(cube, &code, error))
        return NULL;
    if (code.high >> 32)
        return fail_no_text(error, "its CubeCode is longer than 8 bytes");

    for (guint64 number = code.high << 32 | code.low; number; number >>= 8)
        g_string_insert_c(bytes, start, (char) number);
    is_full = bytes->len - start == SC_CUBE_TEXT_PIECE_SIZE;

    if (strlen(bytes->str) < bytes->len)
        return fail_no_text(error, "it has a zero byte");
    if (!g_utf8_validate(bytes->str, -1, &rest) &&
        (!is_full || strlen(rest) >= sizeof reader->unfinished ||
         g_utf8_get_char_validated(rest, (gssize) strlen(rest)) != INCOMPLETE_CHARACTER))
        return fail_no_text(error, "its bytes are not UTF-8");

    text = g_strndup(bytes->str, rest - bytes->str);
    if (has_control_characters(text))
        return fail_no_text(error, "it has control characters");

    g_strlcpy(reader->unfinished, rest, sizeof reader->unfinished);
    reader->was_full = is_full;
    return g_steal_pointer(&text);
}

gboolean sc_cube_text_finish(const ScCubeTextReader *reader, GError **error)
{
    return !*reader->unfinished ||
           sc_fail(error, SC_ERROR_INVALID_ARGUMENT,
                   "the text ends inside a character, whose rest would be in another cube");
}
