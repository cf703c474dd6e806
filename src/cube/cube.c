/* SPDX-License-Identifier: MIT */
/* The cubie model, in Kociemba's numbering. */

#include "cube/cube.h"

#include <string.h>

#include "base/error.h"

enum {
    URF,
    UFL,
    ULB,
    UBR,
    DFR,
    DLF,
    DBL,
    DRB
};
enum {
    UR,
    UF,
    UL,
    UB,
    DR,
    DF,
    DL,
    DB,
    FR,
    FL,
    BL,
    BR
};

const ScCube sc_cube_solved = {
    .cp = { URF, UFL, ULB, UBR, DFR, DLF, DBL, DRB },
    .ep = { UR, UF, UL, UB, DR, DF, DL, DB, FR, FL, BL, BR },
};

/* A clockwise turn carries each piece to the next slot listed, where it gains that slot's twist. */
static const struct {
    guint8 corners[4], twists[4], edges[4], flip;
} face_cycles[SC_N_FACES] = {
    [SC_FACE_U] = { { URF, UFL, ULB, UBR }, { 0, 0, 0, 0 }, { UR, UF, UL, UB }, 0 },
    [SC_FACE_L] = { { UFL, DLF, DBL, ULB }, { 1, 2, 1, 2 }, { UL, FL, DL, BL }, 0 },
    [SC_FACE_F] = { { URF, DFR, DLF, UFL }, { 1, 2, 1, 2 }, { UF, FR, DF, FL }, 1 },
    [SC_FACE_R] = { { UBR, DRB, DFR, URF }, { 1, 2, 1, 2 }, { UR, BR, DR, FR }, 0 },
    [SC_FACE_B] = { { ULB, DBL, DRB, UBR }, { 1, 2, 1, 2 }, { UB, BL, DB, BR }, 1 },
    [SC_FACE_D] = { { DFR, DRB, DBL, DLF }, { 0, 0, 0, 0 }, { DR, DB, DL, DF }, 0 },
};

/* Twists and mirror images combine as the dihedral group D3. */
static const guint8 twist_products[2 * SC_MIRRORED][2 * SC_MIRRORED] = {
    { 0, 1, 2, 3, 4, 5 }, { 1, 2, 0, 4, 5, 3 }, { 2, 0, 1, 5, 3, 4 },
    { 3, 5, 4, 0, 2, 1 }, { 4, 3, 5, 1, 0, 2 }, { 5, 4, 3, 2, 1, 0 },
};
static const guint8 twist_inverses[2 * SC_MIRRORED] = { 0, 2, 1, 3, 4, 5 };

G_STATIC_ASSERT(DBL == SC_CORNER_DBL);

ScCube sc_cube_new(ScPuzzle puzzle)
{
    ScCube cube = sc_cube_solved;

    cube.puzzle = puzzle;
    return cube;
}

static gboolean has_edges(const ScCube *cube)
{
    return cube->puzzle == SC_PUZZLE_3X3X3;
}

ScCube sc_cube_multiply(const ScCube *a, const ScCube *b)
{
    ScCube product = sc_cube_new(has_edges(a) ? b->puzzle : a->puzzle);

    for (guint slot = 0; slot < SC_N_CORNERS; slot++) {
        product.cp[slot] = a->cp[b->cp[slot]];
        product.co[slot] = twist_products[a->co[b->cp[slot]]][b->co[slot]];
    }
    for (guint slot = 0; has_edges(&product) && slot < SC_N_EDGES; slot++) {
        product.ep[slot] = a->ep[b->ep[slot]];
        product.eo[slot] = a->eo[b->ep[slot]] ^ b->eo[slot];
    }
    return product;
}

ScCube sc_cube_inverse(const ScCube *cube)
{
    ScCube inverse = sc_cube_new(cube->puzzle);

    for (guint slot = 0; slot < SC_N_CORNERS; slot++) {
        inverse.cp[cube->cp[slot]] = slot;
        inverse.co[cube->cp[slot]] = twist_inverses[cube->co[slot]];
    }
    for (guint slot = 0; slot < SC_N_EDGES; slot++) {
        inverse.ep[cube->ep[slot]] = slot;
        inverse.eo[cube->ep[slot]] = cube->eo[slot];
    }
    return inverse;
}

static void turn_clockwise(ScCube *cube, ScFace face)
{
    const guint8 *corners = face_cycles[face].corners;
    const guint8 *edges = face_cycles[face].edges;
    const ScCube before = *cube;

    for (guint to = 0; to < 4; to++) {
        guint from = (to + 3) % 4;

        cube->cp[corners[to]] = before.cp[corners[from]];
        cube->co[corners[to]] = (before.co[corners[from]] + face_cycles[face].twists[to]) % 3;
        if (has_edges(cube)) {
            cube->ep[edges[to]] = before.ep[edges[from]];
            cube->eo[edges[to]] = before.eo[edges[from]] ^ face_cycles[face].flip;
        }
    }
}

void sc_cube_turn(ScCube *cube, ScMove move)
{
    ScFace face = sc_move_face(move);

    if (!has_edges(cube) && sc_face_touches_dbl(face))
        face = sc_face_opposite(face);
    for (guint i = 0; i < sc_move_turns(move); i++)
        turn_clockwise(cube, face);
}

gboolean sc_cube_equal(const ScCube *a, const ScCube *b)
{
    return memcmp(a, b, sizeof *a) == 0;
}

gboolean sc_cube_is_solved(const ScCube *cube)
{
    return memcmp(cube, &sc_cube_solved, offsetof(ScCube, puzzle)) == 0;
}

guint sc_permutation_parity(const guint8 *pieces, guint count)
{
    guint32 seen = 0, inversions = 0;

    /* Each greater piece that came earlier toggles one bit. */
    for (guint i = 0; i < count; i++) {
        inversions ^= seen >> pieces[i] % 32;
        seen |= 1U << pieces[i] % 32;
    }
    return __builtin_parity(inversions);
}

static gboolean check_orbit(const char *kind, const guint8 *pieces, const guint8 *orientations,
                            guint count, guint ways, GError **error)
{
    guint seen = 0;

    for (guint slot = 0; slot < count; slot++) {
        if (pieces[slot] >= count)
            return sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "there is no %s %u", kind,
                           pieces[slot]);
        if (seen & 1U << pieces[slot])
            return sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "%s %u is there twice", kind,
                           pieces[slot]);
        if (orientations[slot] >= ways)
            return sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "%s orientation %u is not below %u",
                           kind, orientations[slot], ways);
        seen |= 1U << pieces[slot];
    }
    return TRUE;
}

gboolean sc_cube_check_pieces(const ScCube *cube, GError **error)
{
    return check_orbit("corner", cube->cp, cube->co, SC_N_CORNERS, 3, error) &&
           check_orbit("edge", cube->ep, cube->eo, SC_N_EDGES, 2, error);
}

static guint sum(const guint8 *values, guint count)
{
    guint total = 0;

    for (guint i = 0; i < count; i++)
        total += values[i];
    return total;
}

gboolean sc_cube_check(const ScCube *cube, GError **error)
{
    if (!sc_cube_check_pieces(cube, error))
        return FALSE;
    if (sum(cube->co, SC_N_CORNERS) % 3)
        return sc_fail(error, SC_ERROR_ILLEGAL_STATE, "corner twists do not sum to 0");
    if (!has_edges(cube))
        return (cube->cp[DBL] == DBL && cube->co[DBL] == 0) ||
               sc_fail(error, SC_ERROR_ILLEGAL_STATE, "the DBL corner is not at home");
    if (sum(cube->eo, SC_N_EDGES) % 2)
        return sc_fail(error, SC_ERROR_ILLEGAL_STATE, "edge flips do not sum to 0");
    if (sc_permutation_parity(cube->cp, SC_N_CORNERS) !=
        sc_permutation_parity(cube->ep, SC_N_EDGES))
        return sc_fail(error, SC_ERROR_ILLEGAL_STATE,
                       "two pieces are swapped: corner and edge parity differ");
    return TRUE;
}
