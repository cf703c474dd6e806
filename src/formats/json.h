/* SPDX-License-Identifier: MIT */
/* JSON: strict reading, with errors that name the path of what is wrong, and writing. */

#pragma once

#include <json-glib/json-glib.h>

#define SC_JSON_MAX_DEPTH 32

/* Follows brackets and strings, to tell where a value ends. Starts as zeros. */
typedef struct {
    guint depth;
    char quote; /* that opened the string we are in */
    gboolean escaped;
} ScJsonScanner;

void sc_json_scan(ScJsonScanner *scanner, char next);

/* Exactly one object. The caller frees the result. */
JsonObject *sc_json_parse(const char *text, GError **error);

/*
 * The same, and several times as fast, for a reader that needs only the members in @names, each in
 * its double quotes. Others may be left out, at any depth, and their values go unchecked.
 */
JsonObject *sc_json_pick(const char *text, const char *names);

/* Each gives NULL, or NaN, for a node that is NULL or of another type. */
JsonObject *sc_json_as_object(JsonNode *node);
JsonArray *sc_json_as_array(JsonNode *node);
double sc_json_as_number(JsonNode *node);
const char *sc_json_as_string(JsonNode *node);
const char *sc_json_string_at(JsonObject *object, const char *name);

/* A node, and the way to it. Both the node and the parent are borrowed. */
typedef struct ScJsonPath {
    const struct ScJsonPath *parent; /* NULL at the top */
    const char *name;                /* NULL in a list */
    guint index;
    JsonNode *node; /* NULL if it is missing */
} ScJsonPath;

ScJsonPath sc_json_top(JsonObject *object, const char *name);

/* For the second, @parent must be known to be a list that is long enough. */
ScJsonPath sc_json_member(const ScJsonPath *parent, const char *name);
ScJsonPath sc_json_element(const ScJsonPath *parent, guint index);

/* Like sc_fail(), with a message such as "moves.R.EDGES.permutation[3]: …". */
gboolean sc_json_fail(const ScJsonPath *path, GError **error, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

JsonObject *sc_json_get_object(const ScJsonPath *path, GError **error);
JsonArray *sc_json_get_array(const ScJsonPath *path, GError **error);
const char *sc_json_get_string(const ScJsonPath *path, GError **error);
gboolean sc_json_get_number(const ScJsonPath *path, guint min, guint max, guint *number,
                            GError **error);

/* A list of exactly @count numbers, from 0 to @max. */
gboolean sc_json_get_numbers(const ScJsonPath *path, guint count, guint max, guint *numbers,
                             GError **error);

/* A string that fits in @size bytes with its NUL. */
gboolean sc_json_copy_string(const ScJsonPath *path, char *out, gsize size, GError **error);

/* One that is missing is FALSE. */
gboolean sc_json_get_flag(const ScJsonPath *path, gboolean *flag, GError **error);

/* Calls @take for each of at most @max entries, until it fails. A missing list is empty. */
typedef gboolean (*ScJsonTake)(const ScJsonPath *element, void *data, GError **error);
gboolean sc_json_for_each(const ScJsonPath *path, guint max, ScJsonTake take, void *data,
                          GError **error);

/* Each sets null for what is unknown: NULL or empty text, or a negative number. */
void sc_json_set_text(JsonObject *object, const char *key, const char *text);
void sc_json_set_count(JsonObject *object, const char *key, gint64 count);

/* An empty list, which belongs to @object. */
JsonArray *sc_json_add_array(JsonObject *object, const char *key);

/* One line, without a line feed, for the caller to free. */
char *sc_json_line(JsonObject *object);

/* Consumes a floating @value. The caller frees the result. */
char *sc_json_from_variant(GVariant *value, gboolean pretty);
