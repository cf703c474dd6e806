/* SPDX-License-Identifier: MIT */
/* The turns that lead a page over a gap. */

#include "host/way.h"

#include "host/memory.h"
#include "solver/solver.h"
#include "tracker/infer.h"

#define MAX_DETOURS 16

/* FALSE if the cube is solved at some point. */
static gboolean append_leg(GArray *way, const ScSolver *solver, ScCube cube, const ScCube *to)
{
    ScCube undo = sc_cube_inverse(&cube), gap = sc_cube_multiply(&undo, to);
    ScSolution leg;

    if (!sc_solver_reach(solver, &gap, &leg, NULL))
        return FALSE;

    for (guint i = 0; i < leg.length; i++) {
        gboolean is_half = sc_move_turns(leg.moves[i]) == 2;
        ScMove quarter = is_half ? sc_move_new(sc_move_face(leg.moves[i]), 1) : leg.moves[i];

        for (guint part = 0; part < (is_half ? 2 : 1); part++) {
            g_array_append_val(way, quarter);
            sc_cube_turn(&cube, quarter);
            if (sc_cube_is_solved(&cube))
                return FALSE;
        }
    }
    return TRUE;
}

/* From the end of one solve to the next scramble, the short way is through solved: go round. */
static gboolean search(GArray *way, const ScCube *from, const ScCube *to)
{
    g_autoptr(ScSolver) solver = sc_solver_new(from->puzzle, NULL);
    g_autoptr(GRand) random = g_rand_new_with_seed(0);
    gboolean found = append_leg(way, solver, *from, to);

    for (guint i = 0; i < MAX_DETOURS && !found; i++) {
        ScCube via = sc_cube_random(from->puzzle, random);

        g_array_set_size(way, 0);
        found = append_leg(way, solver, *from, &via) && append_leg(way, solver, via, to);
    }
    return found;
}

GArray *sc_way_find(const ScCube *from, const ScCube *to)
{
    g_autoptr(GArray) way = g_array_new(FALSE, FALSE, sizeof(ScMove));
    ScMove only[SC_INFER_MAX_MOVES];
    gboolean found;

    if (sc_cube_equal(from, to) ||
        g_array_append_vals(way, only, sc_infer_shortest(from, to, only))->len > 0)
        return g_steal_pointer(&way);
    if (sc_cube_is_solved(to))
        return NULL;

    found = search(way, from, to);
    sc_memory_trim();
    return found ? g_steal_pointer(&way) : NULL;
}
