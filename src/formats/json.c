/* SPDX-License-Identifier: MIT */
/* JSON, read strictly and written on one line. */

#include "formats/json.h"

#include <math.h>
#include <string.h>

#include "base/error.h"
#include "base/hex.h"
#include "formats/typed.h"

#define HIGH_SURROGATES (0xd800 >> 10)
#define LOW_SURROGATES (0xdc00 >> 10)

/* json-glib also takes single quotes, which is how Python prints a dictionary. */
void sc_json_scan(ScJsonScanner *scanner, char next)
{
    if (scanner->escaped)
        scanner->escaped = FALSE;
    else if (scanner->quote && next == '\\')
        scanner->escaped = TRUE;
    else if (scanner->quote)
        scanner->quote = next == scanner->quote ? '\0' : scanner->quote;
    else if (next == '"' || next == '\'')
        scanner->quote = next;
    else if (next == '{' || next == '[')
        scanner->depth++;
    else if ((next == '}' || next == ']') && scanner->depth)
        scanner->depth--;
}

/* The UTF-16 unit that the escape at @text stands for, or -1. */
static int read_unit(const char *text)
{
    char digits[5] = "";
    guint8 bytes[2];

    if (!g_str_has_prefix(text, "\\u"))
        return -1;
    memcpy(digits, text + 2, strnlen(text + 2, 4));
    return sc_hex_decode(digits, bytes, sizeof bytes) == 2 ? bytes[0] << 8 | bytes[1] : -1;
}

/* NULL if there is none. At half a surrogate pair, json-glib leaks, or reads past the quote. */
static const char *find_bad_escape(const char *text)
{
    for (const char *p = text; (p = strchr(p, '\\')) && p[1]; p += 2) {
        int unit = read_unit(p);

        if (unit >> 10 == HIGH_SURROGATES && read_unit(p + 6) >> 10 == LOW_SURROGATES)
            p += 6;
        else if (p[1] == 'u' && (unit < 0 || g_unichar_type(unit) == G_UNICODE_SURROGATE))
            return p;
    }
    return NULL;
}

/* json-glib recurses without limit, and lets comments and further values pass. */
static gboolean check_outline(const char *text, GError **error)
{
    const char *p = text + strspn(text, SC_SPACES), *escape = find_bad_escape(text);
    ScJsonScanner scanner = { 0 };

    if (*p != '{')
        return sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "this is not a JSON object");
    if (escape)
        return sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "the escape at %s is no character",
                       sc_typed_position(text, escape).text);

    do {
        if (!*p)
            return sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "the JSON ends inside a %s",
                           scanner.quote ? "string" : "bracket");
        if (!scanner.quote && (*p == '/' || *p == '#'))
            break;
        sc_json_scan(&scanner, *p++);
        if (scanner.depth > SC_JSON_MAX_DEPTH)
            return sc_fail(error, SC_ERROR_LIMIT_EXCEEDED,
                           "the JSON nests deeper than the limit of %d", SC_JSON_MAX_DEPTH);
    } while (scanner.depth);

    p += strspn(p, SC_SPACES);
    return !*p || sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "unexpected %s at %s",
                          sc_typed_character(p).text, sc_typed_position(text, p).text);
}

static JsonObject *parse_exactly(const char *text, GError **error)
{
    g_autoptr(JsonParser) parser = json_parser_new();
    g_autoptr(GError) cause = NULL;

    if (!check_outline(text, error))
        return NULL;
    if (!json_parser_load_from_data(parser, text, -1, &cause)) {
        const char *detail = cause->message;
        guint line, column;
        char *end;

        if (!g_str_has_prefix(detail, "<data>:")) {
            sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "this is not valid JSON");
            return NULL;
        }
        line = g_ascii_strtoull(detail + strlen("<data>:"), &end, 10);
        column = g_ascii_strtoull(end + (*end == ':'), NULL, 10);
        sc_fail(error, SC_ERROR_INVALID_ARGUMENT,
                "the JSON is not valid near its line %u, column %u", line, column);
        return NULL;
    }
    return json_node_dup_object(json_parser_get_root(parser));
}

JsonObject *sc_json_parse(const char *text, GError **error)
{
    JsonObject *object = g_utf8_validate(text, -1, NULL) ? parse_exactly(text, NULL) : NULL;
    g_autofree char *plain = NULL;

    /* Curly quotes may be meant as they are, within a string, so they are the second try. */
    if (object)
        return object;
    plain = sc_typed_to_plain(text);
    return parse_exactly(plain, error);
}

ScJsonPath sc_json_top(JsonObject *object, const char *name)
{
    return (ScJsonPath){ .name = name, .node = json_object_get_member(object, name) };
}

ScJsonPath sc_json_member(const ScJsonPath *parent, const char *name)
{
    JsonObject *object = sc_json_as_object(parent->node);

    return (ScJsonPath){ parent, name,
                         .node = object ? json_object_get_member(object, name) : NULL };
}

ScJsonPath sc_json_element(const ScJsonPath *parent, guint index)
{
    return (ScJsonPath){
        .parent = parent,
        .index = index,
        .node = json_array_get_element(json_node_get_array(parent->node), index),
    };
}

static void append_path(GString *text, const ScJsonPath *path)
{
    if (path->parent)
        append_path(text, path->parent);
    if (path->name)
        g_string_append_printf(text, "%s%s", path->parent ? "." : "",
                               sc_typed_excerpt(path->name, -1).text);
    else
        g_string_append_printf(text, "[%u]", path->index);
}

gboolean sc_json_fail(const ScJsonPath *path, GError **error, const char *format, ...)
{
    g_autoptr(GString) message = g_string_new("");
    va_list arguments;

    append_path(message, path);
    g_string_append(message, ": ");
    va_start(arguments, format);
    g_string_append_vprintf(message, format, arguments);
    va_end(arguments);
    return sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "%s", message->str);
}

/* Where the name that starts at @text ends, or with @whole_member its value. */
static const char *skip(const char *text, gboolean whole_member)
{
    ScJsonScanner scanner = { 0 };

    do {
        sc_json_scan(&scanner, *text++);
        text += scanner.quote && !scanner.escaped ? strcspn(text, "\"'\\") : 0;
    } while (*text &&
             (scanner.quote || scanner.depth || (whole_member && *text != ',' && *text != '}')));
    return text;
}

JsonObject *sc_json_pick(const char *text, const char *names)
{
    g_autoptr(GString) kept = g_string_new(NULL);
    const char *rest = text, *end = text;

    for (const char *name; (name = strchr(end, '"'));) {
        end = skip(name, FALSE);
        if (*end != ':' || memmem(names, strlen(names), name, end - name))
            continue;
        g_string_append_len(kept, rest, name - rest);
        end = skip(name, TRUE);
        while (*end != ',' && kept->len && strchr(", ", kept->str[kept->len - 1]))
            g_string_truncate(kept, kept->len - 1);
        rest = end += *end == ',';
    }
    return sc_json_parse(g_string_append(kept, rest)->str, NULL) ?: sc_json_parse(text, NULL);
}

static gboolean holds(JsonNode *node, GType type)
{
    return node && json_node_get_value_type(node) == type;
}

JsonObject *sc_json_as_object(JsonNode *node)
{
    return holds(node, JSON_TYPE_OBJECT) ? json_node_get_object(node) : NULL;
}

JsonArray *sc_json_as_array(JsonNode *node)
{
    return holds(node, JSON_TYPE_ARRAY) ? json_node_get_array(node) : NULL;
}

double sc_json_as_number(JsonNode *node)
{
    return holds(node, G_TYPE_INT64) || holds(node, G_TYPE_DOUBLE) ? json_node_get_double(node)
                                                                   : NAN;
}

const char *sc_json_as_string(JsonNode *node)
{
    return holds(node, G_TYPE_STRING) ? json_node_get_string(node) : NULL;
}

const char *sc_json_string_at(JsonObject *object, const char *name)
{
    return sc_json_as_string(json_object_get_member(object, name));
}

static gboolean check_type(const ScJsonPath *path, GType type, const char *noun, GError **error)
{
    if (!path->node)
        return sc_json_fail(path, error, "is missing");
    return holds(path->node, type) || sc_json_fail(path, error, "must be %s", noun);
}

JsonObject *sc_json_get_object(const ScJsonPath *path, GError **error)
{
    check_type(path, JSON_TYPE_OBJECT, "an object", error);
    return sc_json_as_object(path->node);
}

JsonArray *sc_json_get_array(const ScJsonPath *path, GError **error)
{
    check_type(path, JSON_TYPE_ARRAY, "a list", error);
    return sc_json_as_array(path->node);
}

const char *sc_json_get_string(const ScJsonPath *path, GError **error)
{
    check_type(path, G_TYPE_STRING, "a string", error);
    return sc_json_as_string(path->node);
}

gboolean sc_json_get_number(const ScJsonPath *path, guint min, guint max, guint *number,
                            GError **error)
{
    double value = sc_json_as_number(path->node);

    if (isnan(value))
        return check_type(path, G_TYPE_DOUBLE, "a number", error);
    if (value < min || value > max || value != (guint) value)
        return sc_json_fail(path, error, "%.10g is not a whole number from %u to %u", value, min,
                            max);
    *number = (guint) value;
    return TRUE;
}

gboolean sc_json_get_numbers(const ScJsonPath *path, guint count, guint max, guint *numbers,
                             GError **error)
{
    JsonArray *array = sc_json_get_array(path, error);

    if (!array)
        return FALSE;
    if (json_array_get_length(array) != count)
        return sc_json_fail(path, error, "must have %u entries, not %u", count,
                            json_array_get_length(array));

    for (guint i = 0; i < count; i++) {
        ScJsonPath element = sc_json_element(path, i);

        if (!sc_json_get_number(&element, 0, max, &numbers[i], error))
            return FALSE;
    }
    return TRUE;
}

gboolean sc_json_copy_string(const ScJsonPath *path, char *out, gsize size, GError **error)
{
    const char *text = sc_json_get_string(path, error);

    if (text && !g_utf8_validate(text, -1, NULL))
        return sc_json_fail(path, error, "is not Unicode");
    return text && (g_strlcpy(out, text, size) < size ||
                    sc_json_fail(path, error, "is over the limit of %zu bytes", size - 1));
}

gboolean sc_json_get_flag(const ScJsonPath *path, gboolean *flag, GError **error)
{
    if (path->node && !check_type(path, G_TYPE_BOOLEAN, "true or false", error))
        return FALSE;
    *flag = path->node && json_node_get_boolean(path->node);
    return TRUE;
}

gboolean sc_json_for_each(const ScJsonPath *path, guint max, ScJsonTake take, void *data,
                          GError **error)
{
    JsonArray *array = path->node ? sc_json_get_array(path, error) : NULL;

    if (!array)
        return !path->node;
    if (json_array_get_length(array) > max)
        return sc_json_fail(path, error, "is over the limit of %u entries", max);

    for (guint i = 0; i < json_array_get_length(array); i++) {
        ScJsonPath element = sc_json_element(path, i);

        if (!take(&element, data, error))
            return FALSE;
    }
    return TRUE;
}

/* json-glib makes null of NULL. */
void sc_json_set_text(JsonObject *object, const char *key, const char *text)
{
    json_object_set_string_member(object, key, text && *text ? text : NULL);
}

void sc_json_set_count(JsonObject *object, const char *key, gint64 count)
{
    if (count >= 0)
        json_object_set_int_member(object, key, count);
    else
        json_object_set_null_member(object, key);
}

JsonArray *sc_json_add_array(JsonObject *object, const char *key)
{
    JsonArray *array = json_array_new();

    json_object_set_array_member(object, key, array);
    return array;
}

char *sc_json_line(JsonObject *object)
{
    g_autoptr(JsonNode) node = json_node_init_object(json_node_alloc(), object);

    return json_to_string(node, FALSE);
}

char *sc_json_from_variant(GVariant *value, gboolean pretty)
{
    g_autoptr(GVariant) owned = g_variant_ref_sink(value);
    g_autoptr(JsonNode) node = json_gvariant_serialize(owned);

    return json_to_string(node, pretty);
}
