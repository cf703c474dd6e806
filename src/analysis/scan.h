/* SPDX-License-Identifier: MIT */
/*
 * Picks values out of JSON text without building a tree, which for a file of solves would take a
 * hundred times as long. What is not picked is only checked for its quotes and brackets.
 */

#pragma once

#include <glib.h>

/* A value's text. All zeros for one that is missing. */
typedef struct {
    char *start, *end;
} ScSpan;

typedef struct {
    const char *name;
    gsize length;
} ScKey;

#define SC_KEY(name)                                                                               \
    {                                                                                              \
        name, sizeof(name) - 1                                                                     \
    }

/* Finds the value of each of @keys. FALSE unless @object is exactly one object. */
gboolean sc_scan_object(ScSpan object, const ScKey *keys, guint n_keys, ScSpan *values);

/* Takes the next element off a list. FALSE at its end, or if it is none. */
gboolean sc_scan_element(ScSpan *list, ScSpan *element);

/* A whole number of up to 15 digits. */
gboolean sc_scan_integer(ScSpan value, gint64 *number);

/* A list of exactly @count such numbers, none negative. */
gboolean sc_scan_counts(ScSpan list, gint64 *numbers, guint count);

/* Whether it is missing, or null. */
gboolean sc_scan_is_null(ScSpan value);

/* Decodes a string where it stands, so only once. NULL for any other value. */
const char *sc_scan_string(ScSpan value);
