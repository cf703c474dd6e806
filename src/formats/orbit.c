/* SPDX-License-Identifier: MIT */
/* The patterns and moves of a KPuzzle, orbit by orbit. */

#include "formats/orbit.h"

static const struct {
    const char *pieces, *orientations;
} list_names[] = {
    [SC_SLOTS_PATTERN] = { "pieces", "orientation" },
    [SC_SLOTS_MOVE] = { "permutation", "orientationDelta" },
};

static gboolean read_pieces(const ScOrbit *orbit, ScSlotsKind kind, const ScJsonPath *parent,
                            guint *pieces, GError **error)
{
    ScJsonPath list = sc_json_member(parent, list_names[kind].pieces);
    g_autofree guint8 *seen = NULL;

    if (kind == SC_SLOTS_PATTERN)
        return sc_json_get_numbers(&list, orbit->n_pieces, G_MAXUINT32, pieces, error);
    if (!sc_json_get_numbers(&list, orbit->n_pieces, orbit->n_pieces - 1, pieces, error))
        return FALSE;

    seen = g_malloc0(orbit->n_pieces);
    for (guint i = 0; i < orbit->n_pieces; i++) {
        ScJsonPath entry = sc_json_element(&list, i);

        if (seen[pieces[i]]++)
            return sc_json_fail(&entry, error, "%u is there twice, so this is not a permutation",
                                pieces[i]);
    }
    return TRUE;
}

static gboolean read_moduli(const ScOrbit *orbit, const ScJsonPath *parent, guint *moduli,
                            GError **error)
{
    ScJsonPath list = sc_json_member(parent, "orientationMod");

    if (!list.node)
        return TRUE;
    if (!sc_json_get_numbers(&list, orbit->n_pieces, orbit->n_orientations, moduli, error))
        return FALSE;

    for (guint i = 0; i < orbit->n_pieces; i++) {
        ScJsonPath entry = sc_json_element(&list, i);

        if (moduli[i] && orbit->n_orientations % moduli[i])
            return sc_json_fail(&entry, error, "%u does not divide numOrientations, %u", moduli[i],
                                orbit->n_orientations);
    }
    return TRUE;
}

static gboolean read_orbit(const ScOrbit *orbit, ScSlotsKind kind, const ScJsonPath *path,
                           ScSlot *slots, GError **error)
{
    g_autofree guint *pieces = g_new0(guint, orbit->n_pieces);
    g_autofree guint *orientations = g_new0(guint, orbit->n_pieces);
    g_autofree guint *moduli = g_new0(guint, orbit->n_pieces);
    ScJsonPath list;

    if (!sc_json_get_object(path, error) || !read_pieces(orbit, kind, path, pieces, error))
        return FALSE;
    if (kind == SC_SLOTS_PATTERN && !read_moduli(orbit, path, moduli, error))
        return FALSE;

    list = sc_json_member(path, list_names[kind].orientations);
    if (!sc_json_get_numbers(&list, orbit->n_pieces, orbit->n_orientations - 1, orientations,
                             error))
        return FALSE;

    for (guint i = 0; i < orbit->n_pieces; i++) {
        ScJsonPath entry = sc_json_element(&list, i);

        if (moduli[i] && orientations[i] >= moduli[i])
            return sc_json_fail(&entry, error, "%u is not below its orientationMod, %u",
                                orientations[i], moduli[i]);
        slots[i] = (ScSlot){ pieces[i], orientations[i], moduli[i] };
    }
    return TRUE;
}

static gboolean has_orbit(const ScShape *shape, const char *name)
{
    for (guint i = 0; i < shape->n_orbits; i++) {
        if (g_str_equal(name, shape->orbits[i].name))
            return TRUE;
    }
    return FALSE;
}

gboolean sc_slots_read(const ScShape *shape, ScSlotsKind kind, JsonObject *object,
                       const ScJsonPath *path, ScSlot *slots, GError **error)
{
    g_autoptr(GList) names = json_object_get_members(object);

    for (guint i = 0; i < shape->n_orbits; i++) {
        ScJsonPath member = sc_json_top(object, shape->orbits[i].name);

        member.parent = path;
        if (!read_orbit(&shape->orbits[i], kind, &member, slots, error))
            return FALSE;
        slots += shape->orbits[i].n_pieces;
    }
    for (const GList *name = names; name; name = name->next) {
        ScJsonPath member = { .parent = path, .name = name->data };

        if (!has_orbit(shape, name->data))
            return sc_json_fail(&member, error, "the puzzle has no such orbit");
    }
    return TRUE;
}

static JsonObject *write_orbit(const ScOrbit *orbit, ScSlotsKind kind, const ScSlot *slots)
{
    JsonObject *json = json_object_new();
    JsonArray *pieces = sc_json_add_array(json, list_names[kind].pieces);
    JsonArray *orientations = sc_json_add_array(json, list_names[kind].orientations);
    JsonArray *moduli = sc_json_add_array(json, "orientationMod");
    gboolean has_moduli = FALSE;

    for (guint i = 0; i < orbit->n_pieces; i++) {
        json_array_add_int_element(pieces, slots[i].piece);
        json_array_add_int_element(orientations, slots[i].orientation);
        json_array_add_int_element(moduli, slots[i].modulus);
        has_moduli |= slots[i].modulus != 0;
    }
    if (!has_moduli)
        json_object_remove_member(json, "orientationMod");
    return json;
}

char *sc_slots_write(const ScShape *shape, ScSlotsKind kind, const ScSlot *slots)
{
    g_autoptr(JsonObject) json = json_object_new();

    for (const ScOrbit *orbit = shape->orbits; orbit < shape->orbits + shape->n_orbits; orbit++) {
        json_object_set_object_member(json, orbit->name, write_orbit(orbit, kind, slots));
        slots += orbit->n_pieces;
    }
    return sc_json_line(json);
}

void sc_slots_reset(const ScShape *shape, ScSlot *slots)
{
    for (guint i = 0; i < shape->n_orbits; i++) {
        for (guint piece = 0; piece < shape->orbits[i].n_pieces; piece++)
            *slots++ = (ScSlot){ .piece = piece };
    }
}

/*
 * Along a cycle of the move, each slot takes from the next. Any amount is then some whole laps
 * and a part of one, so it costs no more than a single turn. twists[k] is the sum of the first k
 * orientation changes, over two laps.
 */
static void apply_cycle(const ScOrbit *orbit, const guint *cycle, guint length,
                        const guint64 *twists, gint32 amount, const ScSlot *before, ScSlot *after)
{
    gint64 period = (gint64) length * orbit->n_orientations;
    guint64 forwards = (amount % period + period) % period;
    guint64 lap_twists = forwards / length * twists[length];
    guint part = forwards % length;

    for (guint k = 0; k < length; k++) {
        ScSlot slot = before[cycle[(k + part) % length]];

        slot.orientation = (slot.orientation + lap_twists + twists[k + part] - twists[k]) %
                           (slot.modulus ?: orbit->n_orientations);
        after[cycle[k]] = slot;
    }
}

static void apply_orbit(const ScOrbit *orbit, ScSlot *slots, const ScSlot *move, gint32 amount)
{
    g_autofree ScSlot *before = g_memdup2(slots, orbit->n_pieces * sizeof *slots);
    g_autofree guint *cycle = g_new(guint, orbit->n_pieces);
    g_autofree guint64 *twists = g_new0(guint64, 2 * orbit->n_pieces + 1);
    g_autofree guint8 *done = g_malloc0(orbit->n_pieces);

    for (guint first = 0; first < orbit->n_pieces; first++) {
        guint length = 0;

        for (guint slot = first; !done[slot]; slot = move[slot].piece) {
            done[slot] = TRUE;
            cycle[length++] = slot;
        }
        for (guint k = 0; k < 2 * length; k++)
            twists[k + 1] = twists[k] + move[cycle[k % length]].orientation;
        if (length)
            apply_cycle(orbit, cycle, length, twists, amount, before, slots);
    }
}

void sc_slots_apply(const ScShape *shape, ScSlot *slots, const ScSlot *move, gint32 amount)
{
    for (guint i = 0; i < shape->n_orbits; i++) {
        apply_orbit(&shape->orbits[i], slots, move, amount);
        slots += shape->orbits[i].n_pieces;
        move += shape->orbits[i].n_pieces;
    }
}
