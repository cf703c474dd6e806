/* SPDX-License-Identifier: MIT */
/* Move sequences for cubes. */

#include "formats/moves.h"

#include <string.h>

#include "cube/symmetry.h"
#include "formats/notation.h"

/* A move's number is a face, and which of the layers behind it turn. */
enum {
    NEAR = 1,
    MIDDLE = 2,
    FAR = 4,
    ALL_LAYERS = 7,
    FACE_SHIFT = 3
};

static const struct {
    char letter; /* in either case */
    ScFace face;
    guint layers;
} slices_and_rotations[] = {
    { 'm', SC_FACE_L, MIDDLE },     { 'e', SC_FACE_D, MIDDLE },     { 's', SC_FACE_F, MIDDLE },
    { 'x', SC_FACE_R, ALL_LAYERS }, { 'y', SC_FACE_U, ALL_LAYERS }, { 'z', SC_FACE_F, ALL_LAYERS },
};

static gsize find_move(const char *text, guint *move, gconstpointer unused)
{
    ScLayers layers;
    const char *letter = sc_notation_read_layers(text, &layers);
    const char *end;
    gboolean is_wide;

    for (guint i = 0; i < G_N_ELEMENTS(slices_and_rotations); i++) {
        if (g_ascii_tolower(*text) == slices_and_rotations[i].letter) {
            *move = slices_and_rotations[i].face << FACE_SHIFT | slices_and_rotations[i].layers;
            return 1;
        }
    }
    if (!letter || !*letter || !strchr(SC_FACE_LETTERS, g_ascii_toupper(*letter)) ||
        layers.last > 3)
        return 0;

    end = letter + 1;
    is_wide = g_ascii_islower(*letter);
    if (!is_wide && *end == 'w') {
        is_wide = TRUE;
        end++;
    } else if (!is_wide && *end == 'v' && layers.count == 0) {
        layers.last = 3;
        end++;
    }
    if (is_wide && layers.count < 2)
        layers = (ScLayers){ .first = 1, .last = layers.count ? layers.last : 2 };

    *move = sc_face_from_letter(g_ascii_toupper(*letter)) << FACE_SHIFT |
            ((1U << layers.last) - (1U << (layers.first - 1)));
    return end - text;
}

static gsize find_pocket_move(const char *text, guint *move, gconstpointer unused)
{
    gsize length = find_move(text, move, NULL);

    return length && ((*move & ALL_LAYERS) == NEAR || (*move & ALL_LAYERS) == ALL_LAYERS) ? length
                                                                                          : 0;
}

static void append_turn(GByteArray *moves, ScFace face, guint turns)
{
    ScMove move = sc_move_new(face, turns);

    g_byte_array_append(moves, &move, 1);
}

/* The layer behind @face that a cube counts its turns from: the centres', or the DBL corner's. */
static guint fixed_layer(ScPuzzle puzzle, ScFace face)
{
    if (puzzle == SC_PUZZLE_3X3X3)
        return MIDDLE;
    return sc_face_touches_dbl(face) ? NEAR : FAR;
}

/* Seen from the fixed layer, it is the others that turn back. */
static void take_step(ScPuzzle puzzle, ScStep step, ScSymmetry *held, GByteArray *moves)
{
    ScFace side = step.move >> FACE_SHIFT;
    ScFace center = sc_symmetry_inverse(*held).to[side];
    guint layers = step.move & ALL_LAYERS;
    guint turns = (guint) step.amount % 4;

    if (turns == 0)
        return;
    if (layers & fixed_layer(puzzle, center)) {
        *held = sc_symmetry_multiply(*held, sc_symmetry_from_move(sc_move_new(side, turns)));
        layers ^= ALL_LAYERS;
        turns = 4 - turns;
    }
    if (layers & NEAR)
        append_turn(moves, center, turns);
    if (layers & FAR)
        append_turn(moves, sc_face_opposite(center), 4 - turns);
}

static GByteArray *parse(ScPuzzle puzzle, const char *text, guint8 slice_mark, ScPose *pose,
                         GError **error)
{
    const ScNotation notation = {
        .vocabulary = puzzle == SC_PUZZLE_2X2X2 ? find_pocket_move : find_move,
        .puzzle_name = sc_puzzle_name(puzzle),
    };
    g_autoptr(GArray) steps = sc_notation_parse(&notation, text, error);
    ScSymmetry held = sc_symmetry_identity;
    GByteArray *moves;

    if (!steps)
        return NULL;

    moves = g_byte_array_new();
    for (guint i = 0; i < steps->len; i++) {
        guint first = moves->len;

        take_step(puzzle, g_array_index(steps, ScStep, i), &held, moves);
        if (moves->len == first + 2)
            moves->data[first] |= slice_mark;
    }
    if (pose)
        *pose = sc_symmetry_to_pose(held);
    return moves;
}

GByteArray *sc_moves_parse_as(ScPuzzle puzzle, const char *text, ScPose *pose, GError **error)
{
    return parse(puzzle, text, 0, pose, error);
}

GByteArray *sc_moves_parse_marking_slices(const char *text, GError **error)
{
    return parse(SC_PUZZLE_3X3X3, text, SC_MOVE_BEGINS_SLICE, NULL, error);
}

GByteArray *sc_moves_parse(const char *text, ScPose *pose, GError **error)
{
    return sc_moves_parse_as(SC_PUZZLE_3X3X3, text, pose, error);
}

gboolean sc_moves_to_state_as(ScPuzzle puzzle, const char *text, ScState *state, GError **error)
{
    ScState turned = {
        .cube = sc_cube_new(puzzle),
        .has_centers = puzzle == SC_PUZZLE_3X3X3,
        .has_pose = TRUE,
    };
    g_autoptr(GByteArray) moves = sc_moves_parse_as(puzzle, text, &turned.pose, error);

    if (!moves)
        return FALSE;

    for (guint i = 0; i < moves->len; i++)
        sc_state_turn(&turned, moves->data[i]);
    *state = turned;
    return TRUE;
}

char *sc_moves_warning(const char *text)
{
    char *warning = NULL;
    const ScNotation notation = { .vocabulary = find_move, .warning = &warning };
    GArray *steps = sc_notation_parse(&notation, text, NULL);

    g_clear_pointer(&steps, g_array_unref);
    return warning;
}

char *sc_moves_to_text(const ScMove *moves, guint count)
{
    GString *text = g_string_new("");

    for (guint i = 0; i < count; i++)
        g_string_append_printf(text, "%s%s", i ? " " : "", sc_move_name(moves[i]));
    return g_string_free(text, FALSE);
}

char *sc_pose_to_text(ScPose pose)
{
    static const struct {
        const char *name;
        ScFace front;
    } tilts[SC_N_FACES] = {
        [SC_FACE_U] = { "", SC_FACE_F },   [SC_FACE_L] = { "z", SC_FACE_F },
        [SC_FACE_F] = { "x", SC_FACE_D },  [SC_FACE_R] = { "z'", SC_FACE_F },
        [SC_FACE_B] = { "x'", SC_FACE_U }, [SC_FACE_D] = { "x2", SC_FACE_B },
    };
    static const char *const spins[SC_N_FACES] = {
        [SC_FACE_F] = "",
        [SC_FACE_L] = " y",
        [SC_FACE_B] = " y2",
        [SC_FACE_R] = " y'",
    };
    ScFace side = sc_symmetry_from_pose(pose).to[tilts[pose.up].front];

    if (pose.up == SC_FACE_D && side == SC_FACE_B)
        return g_strdup("z2");
    return g_strchug(g_strconcat(tilts[pose.up].name, spins[side], NULL));
}
