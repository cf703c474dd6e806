/* SPDX-License-Identifier: MIT */
/* Points to the mistake in a state that a person has entered. */

#include "cube/legality.h"

#include "base/error.h"
#include "cube/facelets.h"

typedef struct {
    const char *kind, *turned;
    const char *(*slot_name)(guint slot);
    guint count;
    const guint8 *pieces, *turns;
} Pieces;

static Pieces pieces_of(const ScCube *cube, gboolean edges)
{
    return edges
               ? (Pieces){ "edge", "flipped", sc_edge_name, SC_N_EDGES, cube->ep, cube->eo }
               : (Pieces){ "corner", "twisted", sc_corner_name, SC_N_CORNERS, cube->cp, cube->co };
}

/* The one piece that is turned in its place, or the two that are swapped, if that mends @cube. */
static char *find_culprit(const ScCube *cube, const ScCube *other, gboolean edges)
{
    ScCube mended = *cube;
    Pieces ours = pieces_of(cube, edges), theirs = pieces_of(other, edges);
    guint8 *pieces = edges ? mended.ep : mended.cp, *turns = edges ? mended.eo : mended.co;
    guint n_turned = 0, n_moved = 0, turned = 0, moved[2] = { 0 };

    for (guint slot = 0; slot < ours.count; slot++) {
        if (ours.pieces[slot] != theirs.pieces[slot]) {
            moved[n_moved++ % 2] = slot;
        } else if (ours.turns[slot] != theirs.turns[slot]) {
            turned = slot;
            n_turned++;
        }
    }

    if (n_turned == 1) {
        turns[turned] = theirs.turns[turned];
        if (sc_cube_check(&mended, NULL))
            return g_strdup_printf("the %s at %s is %s", ours.kind, ours.slot_name(turned),
                                   ours.turned);
    } else if (n_moved == 2) {
        pieces[moved[0]] = ours.pieces[moved[1]];
        pieces[moved[1]] = ours.pieces[moved[0]];
        if (sc_cube_check(&mended, NULL))
            return g_strdup_printf("the %ss at %s and %s are swapped", ours.kind,
                                   ours.slot_name(moved[0]), ours.slot_name(moved[1]));
    }
    return NULL;
}

gboolean sc_cube_check_naming_pieces(const ScCube *cube, const ScCube *likely, GError **error)
{
    g_autoptr(GError) cause = NULL;
    g_autofree char *culprit = NULL;

    if (sc_cube_check(cube, &cause))
        return TRUE;
    if (cause->code != SC_ERROR_ILLEGAL_STATE)
        return sc_fail(error, cause->code, "%s", cause->message);

    for (guint i = 0; i < 4 && !culprit; i++)
        culprit = find_culprit(cube, i < 2 ? likely : &sc_cube_solved, i % 2);
    if (culprit)
        return sc_fail(error, SC_ERROR_ILLEGAL_STATE, "it looks as if %s (%s)", culprit,
                       cause->message);
    return sc_fail(error, SC_ERROR_ILLEGAL_STATE,
                   "%s; no one piece stands out, so compare each with the cube", cause->message);
}
