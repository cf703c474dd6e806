/* SPDX-License-Identifier: MIT */
/* Text as keyboards, web pages and word processors leave it. */

#include "formats/typed.h"

#include <string.h>

#include "base/error.h"
#include "base/text.h"

/* Quotation marks, primes, accents, modifier letters, and their twins in other scripts. */
#define APOSTROPHES                                                                                \
    "´‘’‛′‵❛❜｀ʹʻʼʽʾʿˈˊˋ˴"                                               \
    "\u0300\u0301\u0313\u0315\u0374\u0384\u055A\u055B\u055D\u05D9\u05F3\u07F4\u07F5\u144A\u16CC"   \
    "\u1FBD\u1FBF\u1FEF\u1FFD\u1FFE\uA78B\uA78C\U00016F51\U00016F52"

static gunichar plain_character(gunichar character)
{
    if (character == '`' || (character > 0x7F && g_utf8_strchr(APOSTROPHES, -1, character)))
        return '\'';

    switch (character) {
    case u'“':
    case u'”':
    case u'„':
        return '"';
    case u'²':
        return '2';
    case '\n':
        return '\n';
    default:
        break;
    }
    if (character >= u'！' && character <= u'～')
        return character - u'！' + '!';
    if (g_unichar_isspace(character) || g_unichar_type(character) == G_UNICODE_FORMAT)
        return ' ';
    return character;
}

char *sc_typed_to_plain(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    GString *plain = g_string_sized_new(strlen(valid));

    for (const char *p = valid; *p; p = g_utf8_next_char(p))
        g_string_append_unichar(plain, plain_character(g_utf8_get_char(p)));
    return g_string_free(plain, FALSE);
}

ScExcerpt sc_typed_character(const char *start)
{
    return sc_typed_excerpt(start, g_utf8_next_char(start) - start);
}

ScExcerpt sc_typed_excerpt(const char *start, gssize length)
{
    ScExcerpt excerpt;

    sc_text_clean(excerpt.text, sizeof excerpt.text, start, length);
    return excerpt;
}

ScExcerpt sc_typed_position(const char *text, const char *place)
{
    guint line = 1, column = 1;
    ScExcerpt position;

    for (const char *p = text; p < place; p = g_utf8_next_char(p)) {
        line += *p == '\n';
        column = *p == '\n' ? 1 : column + 1;
    }
    if (strchr(text, '\n'))
        g_snprintf(position.text, sizeof position.text, "line %u, column %u", line, column);
    else
        g_snprintf(position.text, sizeof position.text, "column %u", column);
    return position;
}

char *sc_typed_value(const char *text)
{
    char *plain = g_strchomp(sc_typed_to_plain(text));
    char *first = plain + strspn(plain, SC_SPACES);
    char *last = strrchr(plain, '"');

    if (*first == '"' && last != first && !last[1]) {
        *first = ' ';
        *last = '\0';
    }
    return plain;
}

char *sc_typed_hex_digits(const char *text, GError **error)
{
    g_autoptr(GString) digits = g_string_new("");
    const char *p = text;

    while (*(p += strspn(p, SC_SPACES ",:-"))) {
        gboolean has_prefix = g_ascii_strncasecmp(p, "0x", 2) == 0;
        const char *start = has_prefix ? p + 2 : p;

        for (p = start; g_ascii_isxdigit(*p) && g_ascii_strncasecmp(p, "0x", 2) != 0;)
            p++;
        if (p == start && *p) {
            sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "%s at %s is not a hex digit",
                    sc_typed_character(p).text, sc_typed_position(text, p).text);
            return NULL;
        }
        if (has_prefix && p - start == 1)
            g_string_append_c(digits, '0');
        g_string_append_len(digits, start, p - start);
    }
    return g_string_free(g_steal_pointer(&digits), FALSE);
}
