/* SPDX-License-Identifier: MIT */
/* Follows a sequence of turns on the cube. */

#include "solver/guide.h"

#include <string.h>

void sc_guide_init(ScGuide *guide, const ScCube *start, const ScMove *moves, guint n_moves)
{
    g_assert(n_moves <= SC_GUIDE_MAX_MOVES);
    *guide = (ScGuide){ .start = *start, .n_moves = n_moves };
    for (guint i = 0; i < n_moves; i++)
        guide->moves[i] = moves[i];
}

/* The turns may pass through one state twice; then the place nearest to the next counts. */
static gboolean find_place(ScGuide *guide, const ScCube *cube)
{
    ScCube step = guide->start;
    int next = (int) guide->n_done + 1, best = -1;

    for (int place = 0; place <= (int) guide->n_moves; place++) {
        if (place > 0)
            sc_cube_turn(&step, guide->moves[place - 1]);
        if (sc_cube_equal(&step, cube) && (best < 0 || ABS(place - next) <= ABS(best - next)))
            best = place;
    }
    if (best >= 0)
        guide->n_done = best;
    return best >= 0;
}

/* Turns of one face add up, even across a turn of the opposite face. */
static void extend_detour(ScGuide *guide, ScMove move)
{
    ScFace face = sc_move_face(move);
    guint at = guide->n_detour, turns;

    if (at > 0 && sc_move_face(guide->detour[at - 1]) == sc_face_opposite(face))
        at--;
    if (at == 0 || sc_move_face(guide->detour[at - 1]) != face) {
        guide->detour[guide->n_detour++] = move;
        guide->abandoned = guide->n_detour == guide->n_led_back + SC_GUIDE_MAX_SLIPS;
        return;
    }

    turns = (sc_move_turns(guide->detour[at - 1]) + sc_move_turns(move)) % 4;
    if (turns)
        guide->detour[at - 1] = sc_move_new(face, turns);
    else
        memmove(&guide->detour[at - 1], &guide->detour[at], guide->n_detour-- - at);
}

void sc_guide_follow(ScGuide *guide, ScMove move, const ScCube *cube)
{
    if (find_place(guide, cube)) {
        guide->n_detour = guide->n_led_back = 0;
        guide->abandoned = FALSE;
    } else if (move == SC_MOVE_NONE || guide->n_moves == 0) {
        guide->abandoned = TRUE;
    } else if (!guide->abandoned) {
        extend_detour(guide, move);
    }
}

void sc_guide_lead_back(ScGuide *guide, const ScSolver *solver, const ScCube *cube)
{
    ScSolution strayed;

    if (!sc_solver_lead(solver, &guide->start, cube, &strayed, NULL))
        return;
    memcpy(guide->detour, strayed.moves, strayed.length);
    guide->n_detour = guide->n_led_back = strayed.length;
    guide->n_done = 0;
    guide->abandoned = FALSE;
}

gboolean sc_guide_is_complete(const ScGuide *guide)
{
    return guide->n_moves > 0 && guide->n_done == guide->n_moves && guide->n_detour == 0 &&
           !guide->abandoned;
}

static gboolean is_halfway(const ScGuide *guide)
{
    return guide->n_detour == 1 && guide->n_done < guide->n_moves &&
           guide->moves[guide->n_done] == sc_move_new(sc_move_face(guide->detour[0]), 2);
}

guint sc_guide_way_back(const ScGuide *guide, ScMove back[SC_GUIDE_MAX_DETOUR])
{
    guint count = guide->abandoned || is_halfway(guide) ? 0 : guide->n_detour;

    for (guint i = 0; i < count; i++)
        back[i] = sc_move_inverse(guide->detour[count - 1 - i]);
    return count;
}

ScMove sc_guide_next(const ScGuide *guide)
{
    if (guide->n_detour == 0)
        return guide->moves[guide->n_done];
    return is_halfway(guide) ? guide->detour[0]
                             : sc_move_inverse(guide->detour[guide->n_detour - 1]);
}
