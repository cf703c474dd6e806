/* SPDX-License-Identifier: MIT */
/* What --json prints. */

#include "ctl/output.h"

#include <stdio.h>

void sc_json_print(JsonObject *object)
{
    g_autofree char *line = sc_json_line(object);

    puts(line);
}

void sc_json_print_moves(const char *key, const char *moves, guint length, const ScCube *cube)
{
    g_autoptr(JsonObject) object = json_object_new();

    json_object_set_string_member(object, key, moves);
    json_object_set_int_member(object, "length", length);
    json_object_set_string_member(object, "facelets", sc_facelets_from_cube(cube).text);
    json_object_set_string_member(object, "puzzle", sc_puzzle_name(cube->puzzle));
    sc_json_print(object);
}
