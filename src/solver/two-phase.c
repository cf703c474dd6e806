/* SPDX-License-Identifier: MIT */
/* Kociemba's two-phase search. */

/*
 * Each way through phase 1, shortest first, is followed by a search for a phase 2 that keeps the
 * whole short enough. The cube is tried along each of its three axes, and so is its inverse: one
 * of those six views usually has a much easier answer than the rest.
 */

#include "solver/two-phase.h"

#include "cube/symmetry.h"
#include "solver/tables.h"

#define N_VIEWS 6

/* It is cheaper to try another phase 1 than to search further than this. */
#define MAX_PHASE_2_MOVES 12

/* Spent on shortening the first answer, so that a cube a few turns from solved gets just those. */
#define POLISH_NODES 30000

/* Whatever leaves the group of phase 2 and is back in fewer turns could have stayed in it. */
#define SHORTEST_DETOUR 5

struct ScTwoPhase {
    ScTables tables;
    guint32 may_follow[SC_N_TURNS]; /* by turn, a bit for each turn worth trying after it */
};

typedef struct {
    ScCube cube;
    ScSymmetry back;
    gboolean is_inverse;
} View;

typedef struct {
    const ScTwoPhase *solver;
    const View *view;
    guint8 path[SC_SOLVER_MAX_MOVES];
    int max_length; /* of an answer better than any so far */
    guint64 nodes, max_nodes;
    ScSolution *best;
} Search;

ScTwoPhase *sc_two_phase_new(ScSolverProgress progress)
{
    ScTwoPhase *solver = g_new0(ScTwoPhase, 1);

    sc_tables_init(&solver->tables, progress);

    /* Opposite faces commute, so they are tried in one order only. */
    for (guint last = 0; last < SC_N_TURNS; last++) {
        for (guint turn = 0; turn < SC_N_TURNS; turn++) {
            ScFace before = sc_move_face(sc_turns[last]), face = sc_move_face(sc_turns[turn]);

            if (face != before && (face != sc_face_opposite(before) || face > before))
                solver->may_follow[last] |= 1U << turn;
        }
    }
    return solver;
}

void sc_two_phase_free(ScTwoPhase *solver)
{
    sc_tables_clear(&solver->tables);
    g_free(solver);
}

static gboolean is_over(const Search *search)
{
    return search->nodes >= search->max_nodes;
}

/* A bit for each of the first @n_turns turns that is worth trying at @depth. */
static guint32 turns_to_try(const Search *search, guint depth, guint n_turns)
{
    guint32 turns = (1U << n_turns) - 1;

    return depth ? turns & search->solver->may_follow[search->path[depth - 1]] : turns;
}

static void keep_path(Search *search, guint length)
{
    const View *view = search->view;

    search->best->length = length;
    for (guint i = 0; i < length; i++) {
        ScMove move = sc_symmetry_map_move(view->back, sc_turns[search->path[i]]);

        if (view->is_inverse)
            search->best->moves[length - 1 - i] = sc_move_inverse(move);
        else
            search->best->moves[i] = move;
    }
    search->max_length = (int) length - 1;
    search->max_nodes = MIN(search->max_nodes, search->nodes + POLISH_NODES);
}

static gboolean search_phase_2(Search *search, guint corners, guint edges, guint slice, guint depth,
                               guint left)
{
    const ScTables *tables = &search->solver->tables;

    if (left == 0)
        return TRUE;

    search->nodes++;
    for (guint32 turns = turns_to_try(search, depth, SC_N_PHASE_2_TURNS); turns;
         turns &= turns - 1) {
        guint turn = __builtin_ctz(turns);
        guint next_corners = tables->next[SC_CORNER_ORDER][corners][turn];
        guint next_edges = tables->next[SC_EDGE_ORDER][edges][turn];
        guint next_slice = tables->next[SC_SLICE_ORDER][slice][turn];

        if (sc_distance(&tables->corners_slice, next_corners, next_slice) >= left ||
            sc_distance(&tables->edges_slice, next_edges, next_slice) >= left)
            continue;

        search->path[depth] = turn;
        if (search_phase_2(search, next_corners, next_edges, next_slice, depth + 1, left - 1))
            return TRUE;
    }
    return FALSE;
}

static void start_phase_2(Search *search, guint depth)
{
    const ScTables *tables = &search->solver->tables;
    int max_left = MIN(search->max_length - (int) depth, MAX_PHASE_2_MOVES);
    ScCube cube = search->view->cube;
    guint corners, edges, slice;
    int left;

    for (guint i = 0; i < depth; i++)
        cube = sc_cube_multiply(&cube, &tables->turned[search->path[i]]);
    corners = sc_coordinate_of(SC_CORNER_ORDER, &cube);
    edges = sc_coordinate_of(SC_EDGE_ORDER, &cube);
    slice = sc_coordinate_of(SC_SLICE_ORDER, &cube);

    left = MAX(sc_distance(&tables->corners_slice, corners, slice),
               sc_distance(&tables->edges_slice, edges, slice));
    for (; left <= max_left; left++) {
        if (search_phase_2(search, corners, edges, slice, depth, left)) {
            keep_path(search, depth + left);
            return;
        }
    }
}

static void search_phase_1(Search *search, guint twists, guint flips, guint slice, guint depth,
                           guint left)
{
    const ScTables *tables = &search->solver->tables;

    if (twists == 0 && flips == 0 && slice == 0 && left < SHORTEST_DETOUR) {
        if (left == 0)
            start_phase_2(search, depth);
        return;
    }
    if (left == 0)
        return;

    search->nodes++;
    for (guint32 turns = turns_to_try(search, depth, SC_N_TURNS); turns && !is_over(search);
         turns &= turns - 1) {
        guint turn = __builtin_ctz(turns);
        guint next_twists = tables->next[SC_TWISTS][twists][turn];
        guint next_flips = tables->next[SC_FLIPS][flips][turn];
        guint next_slice = tables->next[SC_SLICE_PLACES][slice][turn];

        if (sc_distance(&tables->twists_slice, next_twists, next_slice) >= left ||
            sc_distance(&tables->flips_slice, next_flips, next_slice) >= left ||
            sc_distance(&tables->twists_flips, next_twists, next_flips) >= left)
            continue;

        search->path[depth] = turn;
        search_phase_1(search, next_twists, next_flips, next_slice, depth + 1, left - 1);
    }
}

/* Returns how many differ: a symmetric cube has fewer than six. */
static guint list_views(const ScCube *cube, View views[N_VIEWS])
{
    ScSymmetry next_axis = sc_symmetry_from_pose(sc_pose_from_front(SC_FACE_F, SC_FACE_R));
    ScSymmetry rotation = sc_symmetry_identity;
    ScCube inverse = sc_cube_inverse(cube);
    guint count = 0;

    for (guint i = 0; i < N_VIEWS; i++) {
        gboolean is_inverse = i >= N_VIEWS / 2;
        guint same = 0;

        views[count] = (View){
            .cube = sc_symmetry_map_cube(rotation, is_inverse ? &inverse : cube),
            .back = sc_symmetry_inverse(rotation),
            .is_inverse = is_inverse,
        };
        while (!sc_cube_equal(&views[same].cube, &views[count].cube))
            same++;
        count += same == count;
        rotation = sc_symmetry_multiply(rotation, next_axis);
    }
    return count;
}

gboolean sc_two_phase_solve(const ScTwoPhase *solver, const ScCube *cube, int max_length,
                            ScSolution *solution)
{
    Search search = {
        .solver = solver,
        .max_length = max_length,
        .max_nodes = G_MAXUINT64,
        .best = solution,
    };
    View views[N_VIEWS];
    guint n_views;

    n_views = list_views(cube, views);
    for (int length = 0; length <= search.max_length && !is_over(&search); length++) {
        for (search.view = views; search.view < views + n_views; search.view++) {
            const ScCube *start = &search.view->cube;

            search_phase_1(&search, sc_coordinate_of(SC_TWISTS, start),
                           sc_coordinate_of(SC_FLIPS, start),
                           sc_coordinate_of(SC_SLICE_PLACES, start), 0, length);
        }
    }
    return search.max_length < max_length;
}
