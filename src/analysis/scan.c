/* SPDX-License-Identifier: MIT */
/* Picks values out of JSON text. */

#include "analysis/scan.h"

#include "formats/json.h"

#define MAX_DIGITS 15

/* These return where the thing ends, and the last two NULL if it does not end before @end. */
static char *skip_spaces(char *at, const char *end)
{
    while (at < end && (*at == ' ' || *at == '\t'))
        at++;
    return at;
}

static char *skip_string(char *at, const char *end)
{
    while ((at = memchr(at + 1, '"', end - at - 1))) {
        const char *escapes = at;

        while (escapes[-1] == '\\')
            escapes--;
        if ((at - escapes) % 2 == 0)
            return at + 1;
    }
    return NULL;
}

static char *skip_value(char *at, const char *end)
{
    const char *start = at;
    gsize depth = 0;

    if (at < end && *at != '"' && *at != '{' && *at != '[') {
        while (at < end && (g_ascii_isalnum(*at) || *at == '-' || *at == '+' || *at == '.'))
            at++;
        return at > start ? at : NULL;
    }
    while (at < end) {
        if (*at == '"') {
            at = skip_string(at, end);
        } else {
            depth += *at == '{' || *at == '[' ? 1 : -1;
            at++;
        }
        if (!at || depth == 0)
            return at;
        at += strcspn(at, "\"{}[]");
    }
    return NULL;
}

/* Passes @mark and the spaces around it. */
static inline gboolean take(char **at, const char *end, char mark)
{
    *at = skip_spaces(*at, end);
    if (*at == end || **at != mark)
        return FALSE;
    *at = skip_spaces(*at + 1, end);
    return TRUE;
}

gboolean sc_scan_object(ScSpan object, const ScKey *keys, guint n_keys, ScSpan *values)
{
    char *at = object.start;

    memset(values, 0, n_keys * sizeof *values);
    if (!at || !take(&at, object.end, '{'))
        return FALSE;
    do {
        ScSpan key = { .start = at }, value;

        if (at == object.end || *at != '"' || !(key.end = at = skip_string(at, object.end)) ||
            !take(&at, object.end, ':'))
            return FALSE;
        value.start = at;
        value.end = at = skip_value(at, object.end);
        if (!at)
            return FALSE;
        for (guint i = 0; i < n_keys; i++) {
            if (keys[i].length == (gsize) (key.end - key.start - 2) &&
                memcmp(key.start + 1, keys[i].name, keys[i].length) == 0)
                values[i] = value;
        }
    } while (take(&at, object.end, ','));
    return take(&at, object.end, '}') && at == object.end;
}

gboolean sc_scan_element(ScSpan *list, ScSpan *element)
{
    char *at = list->start;

    if (!at || !(take(&at, list->end, ',') || take(&at, list->end, '[')))
        return FALSE;
    *element = (ScSpan){ at, skip_value(at, list->end) };
    list->start = element->end;
    return element->end != NULL;
}

static gboolean take_digits(char **at, const char *end, gint64 *number)
{
    const char *start = *at;
    char *digit = *at;
    gint64 sum = 0;

    for (; digit < end && digit < start + MAX_DIGITS && *digit >= '0' && *digit <= '9'; digit++)
        sum = 10 * sum + (*digit - '0');
    *number = sum;
    *at = digit;
    if (end - digit >= 2 && digit[0] == '.' && digit[1] == '0')
        *at += 2; /* as programs write them that keep all numbers as floats */
    return digit > start;
}

gboolean sc_scan_integer(ScSpan value, gint64 *number)
{
    char *at = value.start;
    gboolean negative = at && take(&at, value.end, '-');

    if (!at || !take_digits(&at, value.end, number))
        return FALSE;
    *number = negative ? -*number : *number;
    return at == value.end;
}

gboolean sc_scan_counts(ScSpan list, gint64 *numbers, guint count)
{
    char *at = list.start;

    if (!at || !take(&at, list.end, '['))
        return FALSE;
    for (guint i = 0; i < count; i++) {
        if ((i > 0 && !take(&at, list.end, ',')) || !take_digits(&at, list.end, &numbers[i]))
            return FALSE;
    }
    return take(&at, list.end, ']');
}

gboolean sc_scan_is_null(ScSpan value)
{
    return !value.start || (value.end - value.start == 4 && memcmp(value.start, "null", 4) == 0);
}

/* Escapes are rare, and what they stand for is never longer. */
static const char *unescape(ScSpan value)
{
    g_autofree char *quoted = g_utf8_make_valid(value.start, value.end - value.start);
    g_autoptr(JsonNode) node =
        sc_json_find_bad_escape(quoted) ? NULL : json_from_string(quoted, NULL);

    if (!node || json_node_get_value_type(node) != G_TYPE_STRING)
        return NULL;
    g_strlcpy(value.start + 1, json_node_get_string(node), value.end - value.start - 1);
    return value.start + 1;
}

const char *sc_scan_string(ScSpan value)
{
    if (!value.start || *value.start != '"')
        return NULL;
    if (memchr(value.start, '\\', value.end - value.start))
        return unescape(value);
    value.end[-1] = '\0';
    return value.start + 1;
}
