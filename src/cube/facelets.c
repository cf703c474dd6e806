/* SPDX-License-Identifier: MIT */
/* A cube as letters. */

#include "cube/facelets.h"

#include <string.h>

#include "base/error.h"

/* A face's letter plus a sticker's number, 1 to 9, is its place in the text. */
enum {
    U = -1,
    R = 8,
    F = 17,
    D = 26,
    L = 35,
    B = 44
};

typedef struct {
    char name[4];
    guint8 places[3];
} Slot;

static const Slot corner_slots[SC_N_CORNERS] = {
    { "URF", { U + 9, R + 1, F + 3 } }, { "UFL", { U + 7, F + 1, L + 3 } },
    { "ULB", { U + 1, L + 1, B + 3 } }, { "UBR", { U + 3, B + 1, R + 3 } },
    { "DFR", { D + 3, F + 9, R + 7 } }, { "DLF", { D + 1, L + 9, F + 7 } },
    { "DBL", { D + 7, B + 9, L + 7 } }, { "DRB", { D + 9, R + 9, B + 7 } },
};

static const Slot edge_slots[SC_N_EDGES] = {
    { "UR", { U + 6, R + 2 } }, { "UF", { U + 8, F + 2 } }, { "UL", { U + 4, L + 2 } },
    { "UB", { U + 2, B + 2 } }, { "DR", { D + 6, R + 8 } }, { "DF", { D + 2, F + 8 } },
    { "DL", { D + 4, L + 8 } }, { "DB", { D + 8, B + 8 } }, { "FR", { F + 6, R + 4 } },
    { "FL", { F + 4, L + 6 } }, { "BL", { B + 6, L + 4 } }, { "BR", { B + 4, R + 6 } },
};

typedef struct {
    const char *kind;
    const Slot *slots;
    guint count, stickers;
} Orbit;

static const Orbit corners = { "corner", corner_slots, SC_N_CORNERS, 3 };
static const Orbit edges = { "edge", edge_slots, SC_N_EDGES, 2 };

const char *sc_corner_name(guint corner)
{
    return corner_slots[corner].name;
}

const char *sc_edge_name(guint edge)
{
    return edge_slots[edge].name;
}

static void paint(const Orbit *orbit, const guint8 *pieces, const guint8 *orientations, char *text)
{
    for (guint slot = 0; slot < orbit->count; slot++) {
        for (guint k = 0; k < orbit->stickers; k++) {
            guint place = orbit->slots[slot].places[(k + orientations[slot]) % orbit->stickers];

            text[place] = orbit->slots[pieces[slot]].name[k];
        }
    }
}

/* Where a 2×2×2's facelet is among a 3×3×3's. */
static guint corner_place(guint facelet)
{
    return facelet / 4 * 9 + facelet % 4 / 2 * 6 + facelet % 2 * 2;
}

ScFacelets sc_facelets_from_cube(const ScCube *cube)
{
    ScFacelets facelets = { "" };

    for (guint face = 0; face < SC_N_FACES; face++)
        facelets.text[9 * face + 4] = SC_FACELET_FACES[face];
    paint(&corners, cube->cp, cube->co, facelets.text);
    paint(&edges, cube->ep, cube->eo, facelets.text);
    if (cube->puzzle == SC_PUZZLE_2X2X2) {
        for (guint i = 0; i < SC_N_POCKET_FACELETS; i++)
            facelets.text[i] = facelets.text[corner_place(i)];
        facelets.text[SC_N_POCKET_FACELETS] = '\0';
    }
    return facelets;
}

static gboolean identify(const Orbit *orbit, const char *text, guint slot, guint8 *piece,
                         guint8 *orientation)
{
    for (*orientation = 0; *orientation < orbit->stickers; ++*orientation) {
        char name[4] = "";

        for (guint k = 0; k < orbit->stickers; k++)
            name[k] = text[orbit->slots[slot].places[(k + *orientation) % orbit->stickers]];
        for (*piece = 0; *piece < orbit->count; ++*piece) {
            if (memcmp(name, orbit->slots[*piece].name, sizeof name) == 0)
                return TRUE;
        }
    }
    return FALSE;
}

static gboolean read_orbit(const Orbit *orbit, const char *text, guint8 *pieces,
                           guint8 *orientations, GError **error)
{
    for (guint slot = 0; slot < orbit->count; slot++) {
        if (!identify(orbit, text, slot, &pieces[slot], &orientations[slot]))
            return sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "no %s has the stickers found at %s",
                           orbit->kind, orbit->slots[slot].name);
        if (memchr(pieces, pieces[slot], slot))
            return sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "the %s %s is there twice",
                           orbit->kind, orbit->slots[pieces[slot]].name);
    }
    return TRUE;
}

gboolean sc_facelets_to_puzzle(const char *text, ScPuzzle puzzle, ScCube *cube, GError **error)
{
    guint count = puzzle == SC_PUZZLE_2X2X2 ? SC_N_POCKET_FACELETS : SC_N_FACELETS;
    gsize letters = strspn(text, SC_FACELET_FACES);
    ScCube parsed = sc_cube_new(puzzle);
    ScFacelets widened;

    if (text[letters])
        return sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "facelet %zu is not one of URFDLB",
                       letters + 1);
    if (letters != count)
        return sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "there are %zu facelets, not %u%s",
                       letters, count,
                       letters == SC_N_POCKET_FACELETS ? "; for 24, the puzzle must be 2x2x2" : "");

    if (puzzle == SC_PUZZLE_2X2X2) {
        widened = sc_facelets_from_cube(&sc_cube_solved);
        for (guint i = 0; i < count; i++)
            widened.text[corner_place(i)] = text[i];
        text = widened.text;
    }
    for (guint face = 0; face < SC_N_FACES; face++) {
        if (text[9 * face + 4] != SC_FACELET_FACES[face])
            return sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "the centre of face %c is %c",
                           SC_FACELET_FACES[face], text[9 * face + 4]);
    }
    if (!read_orbit(&corners, text, parsed.cp, parsed.co, error) ||
        !read_orbit(&edges, text, parsed.ep, parsed.eo, error))
        return FALSE;

    *cube = parsed;
    return TRUE;
}

gboolean sc_facelets_to_cube(const char *text, ScCube *cube, GError **error)
{
    return sc_facelets_to_puzzle(text, SC_PUZZLE_3X3X3, cube, error);
}
