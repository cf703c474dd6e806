/* SPDX-License-Identifier: MIT */
/* The cubie model as JSON. */

#include "formats/cubies.h"

#include "formats/json.h"

static const struct {
    const char *name;
    gsize offset;
    guint count, max;
} lists[] = {
    { "cp", offsetof(ScCube, cp), SC_N_CORNERS, SC_N_CORNERS - 1 },
    { "co", offsetof(ScCube, co), SC_N_CORNERS, 2 },
    { "ep", offsetof(ScCube, ep), SC_N_EDGES, SC_N_EDGES - 1 },
    { "eo", offsetof(ScCube, eo), SC_N_EDGES, 1 },
};

static gboolean has_list(ScPuzzle puzzle, guint list)
{
    return puzzle == SC_PUZZLE_3X3X3 || lists[list].count == SC_N_CORNERS;
}

char *sc_cubies_write(const ScCube *cube)
{
    g_autoptr(JsonObject) json = json_object_new();

    for (guint i = 0; i < G_N_ELEMENTS(lists) && has_list(cube->puzzle, i); i++) {
        JsonArray *list = sc_json_add_array(json, lists[i].name);

        for (guint slot = 0; slot < lists[i].count; slot++)
            json_array_add_int_element(list, ((const guint8 *) cube + lists[i].offset)[slot]);
    }
    return sc_json_line(json);
}

/* cubejs lists the centres too. If they have moved, its other lists are not relative to them. */
static gboolean check_centers(JsonObject *object, GError **error)
{
    ScJsonPath path = sc_json_top(object, "center");
    guint centers[SC_N_FACES];

    if (!path.node)
        return TRUE;
    if (!sc_json_get_numbers(&path, SC_N_FACES, SC_N_FACES - 1, centers, error))
        return FALSE;
    for (guint face = 0; face < SC_N_FACES; face++) {
        if (centers[face] != face)
            return sc_json_fail(&path, error, "the cube must be upright, with each centre at home");
    }
    return TRUE;
}

gboolean sc_cubies_read(const char *text, ScPuzzle puzzle, ScCube *cube, GError **error)
{
    g_autoptr(JsonObject) object = sc_json_parse(text, error);

    if (!object || !check_centers(object, error))
        return FALSE;

    *cube = sc_cube_new(puzzle);
    for (guint i = 0; i < G_N_ELEMENTS(lists); i++) {
        ScJsonPath path = sc_json_top(object, lists[i].name);
        guint8 *values = (guint8 *) cube + lists[i].offset;
        guint numbers[SC_N_EDGES];

        if (!path.node && !has_list(puzzle, i))
            continue;
        if (!sc_json_get_numbers(&path, lists[i].count, lists[i].max, numbers, error))
            return FALSE;
        for (guint slot = 0; slot < lists[i].count; slot++)
            values[slot] = numbers[slot];
    }
    return sc_cube_check_pieces(cube, error);
}
