/* SPDX-License-Identifier: MIT */
/* States as text, by the name of the format. */

#include "formats/format.h"

#include <string.h>

#include "base/error.h"
#include "base/hex.h"
#include "cube/facelets.h"
#include "cube/rank.h"
#include "cube/symmetry.h"
#include "formats/cube-text.h"
#include "formats/cubecode.h"
#include "formats/cubies.h"
#include "formats/kpattern.h"
#include "formats/letters.h"
#include "formats/moves.h"
#include "formats/twizzle.h"
#include "formats/typed.h"

/* The first ones are the Twizzle layouts, by their numbers. */
enum {
    FACELETS = SC_N_LAYOUTS,
    CUBIES,
    KPATTERN,
    CUBECODE,
    TEXT,
    MOVES,
    N_FORMATS
};

static const char *const names[N_FORMATS + 1] = {
    [SC_LAYOUT_FULL] = "twizzle",
    [SC_LAYOUT_FIXED_CENTER] = "twizzle-fixed-center",
    [SC_LAYOUT_CUBINGJS] = "twizzle-cubingjs",
    [SC_LAYOUT_DRAFT] = "twizzle-draft",
    [FACELETS] = "facelets",
    [CUBIES] = "cubies",
    [KPATTERN] = "kpattern",
    [CUBECODE] = "cubecode",
    [TEXT] = "text",
    [MOVES] = "moves",
};

/* The full layout may stop before the centres' orientations, half way through a byte. */
#define DIGITS_WITHOUT_CENTERS 19

const char *const *sc_format_names(void)
{
    return names;
}

static int find_format(const char *name, GError **error)
{
    g_autofree char *known = NULL;

    for (int format = 0; format < N_FORMATS; format++) {
        if (g_ascii_strcasecmp(name, names[format]) == 0)
            return format;
    }
    known = g_strjoinv(", ", (char **) names);
    sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "unknown format \"%s\"; the formats are %s",
            sc_typed_excerpt(name, -1).text, known);
    return -1;
}

const char *sc_format_find(const char *name, GError **error)
{
    int format = find_format(name, error);

    return format < 0 ? NULL : names[format];
}

/* Like find_format(), for a format that is to hold @puzzle. */
static int find_format_for(ScPuzzle puzzle, const char *name, GError **error)
{
    int format = find_format(name, error);

    if (puzzle == SC_PUZZLE_3X3X3 || (format != CUBECODE && format != TEXT))
        return format;
    sc_fail(error, SC_ERROR_NOT_SUPPORTED, "%s cannot hold a %s", names[format],
            sc_puzzle_name(puzzle));
    return -1;
}

gboolean sc_format_check(const char *format, ScPuzzle puzzle, GError **error)
{
    return find_format_for(puzzle, format, error) >= 0;
}

static char *write_twizzle(const ScState *state, ScLayout layout, GError **error)
{
    guint8 data[SC_TWIZZLE_SIZE];

    if (layout == SC_LAYOUT_FIXED_CENTER && sc_digits_complement(state->cube.eo, SC_N_EDGES, 2)) {
        sc_fail(error, SC_ERROR_ILLEGAL_STATE,
                "edge flips do not sum to 0, and the fixed-center layout would drop a flip");
        return NULL;
    }
    return sc_hex_encode(data, sc_twizzle_encode(state, layout, data));
}

static gboolean read_twizzle(const char *text, ScLayout layout, ScState *state, GError **error)
{
    g_autofree char *digits = sc_typed_hex_digits(text, error);
    g_autofree char *padded = NULL;
    guint8 data[SC_TWIZZLE_SIZE];
    gssize length;

    if (!digits)
        return FALSE;
    if (layout == SC_LAYOUT_FULL && strlen(digits) == DIGITS_WITHOUT_CENTERS)
        padded = g_strconcat(digits, "0", NULL);

    length = sc_hex_decode(padded ?: digits, data, sizeof data);
    if (length < 0)
        return sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "there are %zu hex digits, not %d",
                       strlen(digits), layout == SC_LAYOUT_FIXED_CENTER ? 18 : 22);
    return sc_twizzle_decode(data, length, layout, state, error);
}

static char *write_text(const ScCube *cube, GError **error)
{
    ScCubeTextReader reader = { 0 };
    g_autofree char *text = sc_cube_text_read(&reader, cube, error);

    return text && sc_cube_text_finish(&reader, error) ? g_steal_pointer(&text) : NULL;
}

static gboolean read_text(const char *text, ScCube *cube, GError **error)
{
    if (!g_utf8_validate(text, -1, NULL))
        return sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "the text is not UTF-8");
    if (strlen(text) > SC_CUBE_TEXT_PIECE_SIZE)
        return sc_fail(error, SC_ERROR_LIMIT_EXCEEDED, "one cube holds %d bytes of text, not %zu",
                       SC_CUBE_TEXT_PIECE_SIZE, strlen(text));

    *cube = sc_cube_text_to_cube(text, strlen(text));
    return TRUE;
}

char *sc_format_write(const char *format, const ScState *state, GError **error)
{
    int number = find_format_for(state->cube.puzzle, format, error);
    ScCubeCode code;

    switch (number) {
    case -1:
        return NULL;
    case FACELETS:
        return g_strdup(sc_facelets_from_cube(&state->cube).text);
    case CUBIES:
        return sc_cubies_write(&state->cube);
    case KPATTERN:
        return sc_kpattern_write(state);
    case CUBECODE:
        return sc_cubecode_encode(&state->cube, &code, error) ? sc_cubecode_to_text(code) : NULL;
    case TEXT:
        return write_text(&state->cube, error);
    case MOVES:
        sc_fail(error, SC_ERROR_NOT_SUPPORTED,
                "writing moves takes a solver; smartcubectl convert --to moves has one");
        return NULL;
    default:
        return write_twizzle(state, number, error);
    }
}

static gboolean read_value(ScPuzzle puzzle, int format, const char *text, ScState *state,
                           GError **error)
{
    g_autofree char *plain = sc_typed_value(text);
    ScCubeCode code;

    *state = (ScState){ .cube = sc_cube_solved };
    switch (format) {
    case FACELETS:
        return sc_letters_read(plain, puzzle, &state->cube, error);
    case CUBIES:
        return sc_cubies_read(plain, puzzle, &state->cube, error);
    case KPATTERN:
        return sc_kpattern_read(plain, puzzle, state, error);
    case CUBECODE:
        return sc_cubecode_from_text(plain, &code, error) &&
               sc_cubecode_decode(code, &state->cube, error);
    case TEXT:
        return read_text(text, &state->cube, error);
    case MOVES:
        return sc_moves_to_state_as(puzzle, text, state, error);
    default:
        return read_twizzle(plain, format, state, error);
    }
}

/* Where DBL is shown away from home, that tells how the cube is held. */
static gboolean make_pocket(ScState *state, GError **error)
{
    const ScCube *cube = &state->cube;

    if (memcmp(cube->ep, sc_cube_solved.ep, sizeof cube->ep) != 0 ||
        memcmp(cube->eo, sc_cube_solved.eo, sizeof cube->eo) != 0)
        return sc_fail(error, SC_ERROR_INVALID_ARGUMENT,
                       "this is no 2x2x2: it has edges that are not solved");

    if (!state->has_pose && (cube->cp[SC_CORNER_DBL] != SC_CORNER_DBL || cube->co[SC_CORNER_DBL])) {
        state->has_pose = TRUE;
        state->pose = sc_symmetry_to_pose(sc_symmetry_identity);
    }
    *state = sc_state_to_pocket(state);
    return TRUE;
}

gboolean sc_format_read_as(ScPuzzle puzzle, const char *format, const char *text, ScState *state,
                           GError **error)
{
    int number = find_format_for(puzzle, format, error);

    if (number < 0)
        return FALSE;
    if (strlen(text) > SC_FORMAT_MAX_SIZE)
        return sc_fail(error, SC_ERROR_LIMIT_EXCEEDED, "the value is over the limit of %d bytes",
                       SC_FORMAT_MAX_SIZE);
    return read_value(puzzle, number, text, state, error) &&
           (puzzle == SC_PUZZLE_3X3X3 || make_pocket(state, error));
}

gboolean sc_format_read(const char *format, const char *text, ScState *state, GError **error)
{
    return sc_format_read_as(SC_PUZZLE_3X3X3, format, text, state, error);
}
