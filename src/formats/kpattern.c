/* SPDX-License-Identifier: MIT */
/* Cubes as KPuzzles. */

#include "formats/kpattern.h"

#include "base/error.h"
#include "cube/symmetry.h"
#include "formats/moves.h"
#include "formats/orbit.h"
#include "formats/reid.h"

/* Where each orbit starts among the slots. */
enum {
    EDGES = 0,
    CORNERS = EDGES + SC_N_EDGES,
    CENTERS = CORNERS + SC_N_CORNERS,
    N_SLOTS = CENTERS + SC_N_FACES
};

static const ScOrbit orbits[] = {
    { "EDGES", SC_N_EDGES, 2 },
    { "CORNERS", SC_N_CORNERS, 3 },
    { "CENTERS", SC_N_FACES, 4 },
};

static const struct {
    ScShape shape;
    guint first_slot;
    const char *moves[19];
} puzzles[SC_N_PUZZLES] = {
    [SC_PUZZLE_3X3X3] = { { orbits, G_N_ELEMENTS(orbits), N_SLOTS },
                          EDGES,
                          { "U", "L", "F", "R", "B", "D", "Uw", "Lw", "Fw", "Rw", "Bw", "Dw", "M",
                            "E", "S", "x", "y", "z" } },
    [SC_PUZZLE_2X2X2] = { { &orbits[1], 1, SC_N_CORNERS },
                          CORNERS,
                          { "U", "L", "F", "R", "B", "D", "x", "y", "z" } },
};

static char *write_state(const ScState *state, ScSlotsKind kind)
{
    ScSymmetry held = state->has_pose ? sc_symmetry_from_pose(state->pose) : sc_symmetry_identity;
    ScCube rotation = sc_symmetry_to_cube(held);
    ScCube rotated = sc_cube_multiply(&state->cube, &rotation);
    ScCube cube = sc_reid_swap(&rotated);
    ScSlot slots[N_SLOTS];

    for (guint i = 0; i < SC_N_EDGES; i++)
        slots[EDGES + i] = (ScSlot){ cube.ep[i], cube.eo[i], 0 };
    for (guint i = 0; i < SC_N_CORNERS; i++)
        slots[CORNERS + i] = (ScSlot){ cube.cp[i], cube.co[i], 0 };
    for (guint face = 0; face < SC_N_FACES; face++) {
        guint turns = (state->centers[face] + sc_symmetry_center_twist(held, face)) % 4;

        slots[CENTERS + held.to[face]] =
            state->has_centers ? (ScSlot){ face, turns, 0 } : (ScSlot){ face, 0, 1 };
    }
    return sc_slots_write(&puzzles[cube.puzzle].shape, kind,
                          slots + puzzles[cube.puzzle].first_slot);
}

char *sc_kpattern_write(const ScState *state)
{
    return write_state(state, SC_SLOTS_PATTERN);
}

static gboolean is_fully_oriented(const ScOrbit *orbit, ScSlot slot)
{
    return slot.modulus == 0 || slot.modulus == orbit->n_orientations;
}

static gboolean take_pieces(const ScOrbit *orbit, const ScSlot *slots, guint8 *pieces,
                            guint8 *orientations, GError **error)
{
    guint seen = 0;

    for (guint i = 0; i < orbit->n_pieces; i++) {
        if (slots[i].piece >= orbit->n_pieces || seen & 1U << slots[i].piece)
            return sc_fail(error, SC_ERROR_INVALID_ARGUMENT,
                           "%s.pieces[%u]: a cube has each of 0 to %u once, so this cannot be %u",
                           orbit->name, i, orbit->n_pieces - 1, slots[i].piece);
        if (!is_fully_oriented(orbit, slots[i]))
            return sc_fail(error, SC_ERROR_INVALID_ARGUMENT,
                           "%s.orientationMod[%u]: only centres may have an unknown orientation",
                           orbit->name, i);
        seen |= 1U << slots[i].piece;
        pieces[i] = slots[i].piece;
        orientations[i] = slots[i].orientation;
    }
    return TRUE;
}

static gboolean find_rotation(const ScSlot *centers, ScSymmetry *held, GError **error)
{
    for (guint i = 0; i < SC_N_ROTATIONS; i++) {
        guint face = 0;

        *held = sc_symmetry_nth(i);
        while (face < SC_N_FACES && centers[held->to[face]].piece == face)
            face++;
        if (face == SC_N_FACES)
            return TRUE;
    }
    return sc_fail(error, SC_ERROR_INVALID_ARGUMENT,
                   "CENTERS.pieces: no way of holding a cube puts its centres there");
}

gboolean sc_kpattern_read(const char *text, ScPuzzle puzzle, ScState *state, GError **error)
{
    g_autoptr(JsonObject) object = sc_json_parse(text, error);
    ScSlot slots[N_SLOTS];
    ScCube cube = sc_cube_new(puzzle);
    ScSymmetry held;
    ScCube back;

    if (!object ||
        !sc_slots_read(&puzzles[puzzle].shape, SC_SLOTS_PATTERN, object, NULL,
                       slots + puzzles[puzzle].first_slot, error) ||
        !take_pieces(&orbits[1], slots + CORNERS, cube.cp, cube.co, error))
        return FALSE;
    if (puzzle == SC_PUZZLE_2X2X2) {
        *state = (ScState){ .cube = sc_reid_swap(&cube) };
        return TRUE;
    }
    if (!take_pieces(&orbits[0], slots + EDGES, cube.ep, cube.eo, error) ||
        !find_rotation(slots + CENTERS, &held, error))
        return FALSE;

    cube = sc_reid_swap(&cube);
    back = sc_symmetry_to_cube(sc_symmetry_inverse(held));
    *state = (ScState){
        .cube = sc_cube_multiply(&cube, &back),
        .has_centers = TRUE,
        .has_pose = TRUE,
        .pose = sc_symmetry_to_pose(held),
    };
    for (guint side = 0; side < SC_N_FACES; side++)
        state->has_centers &= is_fully_oriented(&orbits[2], slots[CENTERS + side]);
    for (guint face = 0; state->has_centers && face < SC_N_FACES; face++) {
        guint turns = slots[CENTERS + held.to[face]].orientation;

        state->centers[face] = (turns + 4 - sc_symmetry_center_twist(held, face)) % 4;
    }
    return TRUE;
}

static void append_turned(GString *json, ScPuzzle puzzle, const char *moves, ScSlotsKind kind)
{
    g_autofree char *text = NULL;
    ScState state;

    if (!sc_moves_to_state_as(puzzle, moves, &state, NULL))
        g_assert_not_reached();
    text = write_state(&state, kind);
    g_string_append(json, text);
}

static void append_derived_moves(GString *json, ScPuzzle puzzle)
{
    for (const char *face = SC_FACE_LETTERS; *face; face++) {
        char opposite = SC_FACE_LETTERS[sc_face_opposite(sc_face_from_letter(*face))];

        g_string_append(json, "    ");
        if (puzzle == SC_PUZZLE_3X3X3) {
            g_string_append_printf(json, "\"%c\": \"%cw\", ", g_ascii_tolower(*face), *face);
            g_string_append_printf(json, "\"2%c\": \"%cw %c'\", ", *face, *face, *face);
        }
        g_string_append_printf(json, "\"%cv\": \"%c%s %c'\"%s\n", *face, *face,
                               puzzle == SC_PUZZLE_3X3X3 ? "w" : "", opposite, face[1] ? "," : "");
    }
}

char *sc_kpattern_definition(ScPuzzle puzzle)
{
    const char *const *moves = puzzles[puzzle].moves;
    const ScOrbit *own = puzzles[puzzle].shape.orbits;
    GString *json = g_string_new("");

    g_string_append_printf(json, "{\n  \"name\": \"%s\",\n  \"orbits\": [", sc_puzzle_name(puzzle));
    for (guint i = 0; i < puzzles[puzzle].shape.n_orbits; i++)
        g_string_append_printf(
            json, "%s\n    {\"orbitName\":\"%s\",\"numPieces\":%u,\"numOrientations\":%u}",
            i ? "," : "", own[i].name, own[i].n_pieces, own[i].n_orientations);

    g_string_append(json, "\n  ],\n  \"defaultPattern\": ");
    append_turned(json, puzzle, "", SC_SLOTS_PATTERN);

    g_string_append(json, ",\n  \"moves\": {");
    for (guint i = 0; moves[i]; i++) {
        g_string_append_printf(json, "%s\n    \"%s\": ", i ? "," : "", moves[i]);
        append_turned(json, puzzle, moves[i], SC_SLOTS_MOVE);
    }

    g_string_append(json, "\n  },\n  \"derivedMoves\": {\n");
    append_derived_moves(json, puzzle);
    g_string_append(json, "  }\n}");
    return g_string_free(json, FALSE);
}
