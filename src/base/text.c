/* SPDX-License-Identifier: MIT */
/* Text from outside: from the radio, a client or a file. */

#include "base/text.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "base/error.h"

#define REPLACEMENT_CHARACTER 0xFFFD

static gboolean is_harmless(gunichar character)
{
    switch (g_unichar_type(character)) {
    case G_UNICODE_CONTROL:
    case G_UNICODE_FORMAT:
    case G_UNICODE_LINE_SEPARATOR:
    case G_UNICODE_PARAGRAPH_SEPARATOR:
        return FALSE;
    default:
        return TRUE;
    }
}

void sc_text_clean(char *out, gsize size, const char *raw, gssize length)
{
    gsize raw_length = length < 0 ? strlen(raw) : strnlen(raw, length);
    g_autofree char *valid = g_utf8_make_valid(raw, (gssize) raw_length);
    gsize used = 0;

    for (const char *p = valid + strspn(valid, " "); *p; p = g_utf8_next_char(p)) {
        gunichar character = g_utf8_get_char(p);

        if (!is_harmless(character))
            character = REPLACEMENT_CHARACTER;
        if (used + g_unichar_to_utf8(character, NULL) >= size)
            break;
        used += g_unichar_to_utf8(character, out + used);
    }
    out[used] = '\0';
    g_strchomp(out);
}

const char *sc_text_guess_utf16(const guint8 *data, gsize length)
{
    if (length >= 2 && ((data[0] == 0xFF && data[1] == 0xFE) || (data[0] && !data[1])))
        return "UTF-16LE";
    if (length >= 2 && ((data[0] == 0xFE && data[1] == 0xFF) || (!data[0] && data[1])))
        return "UTF-16BE";
    return NULL;
}

/* Byte by byte, so that one stray byte does not garble the UTF-8 around it. */
static char *decode_bytes(const char *data, gsize length, gsize *size)
{
    g_autoptr(GString) text = g_string_sized_new(length);
    const char *end = data + length, *stray;

    for (; !g_utf8_validate_len(data, end - data, &stray); data = stray + 1) {
        g_autofree char *character = g_convert(stray, 1, "UTF-8", "WINDOWS-1252", NULL, NULL, NULL);

        if (!character || !*character)
            return NULL;
        g_string_append(g_string_append_len(text, data, stray - data), character);
    }
    *size = g_string_append_len(text, data, end - data)->len;
    return g_string_free(g_steal_pointer(&text), FALSE);
}

char *sc_text_decode(const guint8 *data, gsize length, GError **error)
{
    gsize size = 0;
    const char *bytes = length ? (const char *) data : "",
               *utf16 = sc_text_guess_utf16(data, length);
    char *text = utf16 ? g_convert(bytes, (gssize) length, "UTF-8", utf16, NULL, &size, NULL)
                       : decode_bytes(bytes, length, &size);
    const char *in = text;
    char *out = text;

    if (!text || strlen(text) != size) {
        g_free(text);
        sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "this is not text");
        return NULL;
    }

    if (g_str_has_prefix(in, "\uFEFF"))
        in += strlen("\uFEFF");
    for (; *in; in++) {
        if (in[0] != '\r')
            *out++ = *in;
        else if (in[1] != '\n')
            *out++ = '\n';
    }
    *out = '\0';
    return text;
}

char *sc_text_read_file(const char *path, gsize limit, GError **error)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    FILE *file = fopen(path, "rbe");
    int cause = file ? 0 : errno;
    char *text;

    if (file) {
        guint8 chunk[4096];
        gsize count;

        while (bytes->len <= limit && (count = fread(chunk, 1, sizeof chunk, file)) > 0)
            g_byte_array_append(bytes, chunk, count);
        cause = ferror(file) ? errno : 0;
        fclose(file);
    }
    if (cause) {
        sc_fail(error, cause == ENOENT ? SC_ERROR_NOT_FOUND : SC_ERROR_STORAGE,
                "cannot read %s: %s", path, g_strerror(cause));
        return NULL;
    }
    if (bytes->len > limit) {
        sc_fail(error, SC_ERROR_LIMIT_EXCEEDED, "%s is over the limit of %zu bytes", path, limit);
        return NULL;
    }

    text = sc_text_decode(bytes->data, bytes->len, error);
    if (!text)
        g_prefix_error(error, "%s: ", path);
    return text;
}
