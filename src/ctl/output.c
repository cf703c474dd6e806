/* SPDX-License-Identifier: MIT */
/* What --json prints. */

#include "ctl/output.h"

#include <stdio.h>

char *sc_json_line(JsonObject *object)
{
    g_autoptr(JsonNode) node = json_node_init_object(json_node_alloc(), object);

    return json_to_string(node, FALSE);
}

void sc_json_print(JsonObject *object)
{
    g_autofree char *line = sc_json_line(object);

    puts(line);
}

void sc_json_set_text(JsonObject *object, const char *key, const char *text)
{
    if (text && *text)
        json_object_set_string_member(object, key, text);
    else
        json_object_set_null_member(object, key);
}

void sc_json_set_count(JsonObject *object, const char *key, gint64 count)
{
    if (count >= 0)
        json_object_set_int_member(object, key, count);
    else
        json_object_set_null_member(object, key);
}
