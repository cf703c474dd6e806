/* SPDX-License-Identifier: MIT */
/* The solver's tables. They are built quickly enough that nothing is kept on disk. */

#include "solver/tables.h"

#include <string.h>

#include "cube/rank.h"

#define N_SLICE_EDGES 4
#define FIRST_SLICE_EDGE (SC_N_EDGES - N_SLICE_EDGES)
#define UNREACHED 0xFF

#define TURN(face, turns) (4 * SC_FACE_##face + (turns))

const ScMove sc_turns[SC_N_TURNS] = {
    TURN(U, 1), TURN(U, 2), TURN(U, 3), TURN(D, 1), TURN(D, 2), TURN(D, 3),
    TURN(R, 2), TURN(L, 2), TURN(F, 2), TURN(B, 2), TURN(R, 1), TURN(R, 3),
    TURN(L, 1), TURN(L, 3), TURN(F, 1), TURN(F, 3), TURN(B, 1), TURN(B, 3),
};

static const struct {
    guint size, n_turns;
} coordinates[SC_N_COORDINATES] = {
    [SC_TWISTS] = { 2187, SC_N_TURNS },
    [SC_FLIPS] = { 2048, SC_N_TURNS },
    [SC_SLICE_PLACES] = { 495, SC_N_TURNS },
    [SC_CORNER_ORDER] = { 40320, SC_N_PHASE_2_TURNS },
    [SC_EDGE_ORDER] = { 40320, SC_N_PHASE_2_TURNS },
    [SC_SLICE_ORDER] = { 24, SC_N_PHASE_2_TURNS },
};

static guint binomial(guint n, guint k)
{
    return k > n ? 0 : sc_factorial(n) / sc_factorial(k) / sc_factorial(n - k);
}

/* The combinatorial number system, counting slots from the last. */
static guint rank_slice_places(const ScCube *cube)
{
    guint rank = 0, found = 0;

    for (guint i = 0; i < SC_N_EDGES; i++) {
        if (cube->ep[SC_N_EDGES - 1 - i] >= FIRST_SLICE_EDGE)
            rank += binomial(i, ++found);
    }
    return rank;
}

static guint rank_slice_order(const ScCube *cube)
{
    guint8 order[N_SLICE_EDGES];

    for (guint i = 0; i < N_SLICE_EDGES; i++)
        order[i] = cube->ep[FIRST_SLICE_EDGE + i] - FIRST_SLICE_EDGE;
    return sc_permutation_rank(order, N_SLICE_EDGES);
}

guint sc_coordinate_of(ScCoordinate coordinate, const ScCube *cube)
{
    switch (coordinate) {
    case SC_TWISTS:
        return sc_digits_rank(cube->co, SC_N_CORNERS - 1, 3);
    case SC_FLIPS:
        return sc_digits_rank(cube->eo, SC_N_EDGES - 1, 2);
    case SC_SLICE_PLACES:
        return rank_slice_places(cube);
    case SC_CORNER_ORDER:
        return sc_permutation_rank(cube->cp, SC_N_CORNERS);
    case SC_EDGE_ORDER:
        return sc_permutation_rank(cube->ep, FIRST_SLICE_EDGE);
    default:
        return rank_slice_order(cube);
    }
}

/* Walks out from solved, with the first cube that has each value standing for all that do. */
static void build_transitions(ScTables *tables, ScCoordinate coordinate)
{
    guint size = coordinates[coordinate].size;
    g_autofree ScCube *queue = g_new(ScCube, size);
    g_autofree guint8 *queued = g_malloc0(size);
    guint length = 1;

    tables->next[coordinate] = g_malloc0_n(size, sizeof *tables->next[coordinate]);
    queue[0] = sc_cube_solved;
    queued[0] = TRUE;
    for (guint i = 0; i < length; i++) {
        guint16 *next = tables->next[coordinate][sc_coordinate_of(coordinate, &queue[i])];

        for (guint turn = 0; turn < coordinates[coordinate].n_turns; turn++) {
            ScCube cube = sc_cube_multiply(&queue[i], &tables->turned[turn]);

            next[turn] = sc_coordinate_of(coordinate, &cube);
            if (!queued[next[turn]]) {
                queued[next[turn]] = TRUE;
                queue[length++] = cube;
            }
        }
    }
    g_assert(length == size);
}

typedef struct {
    const ScTables *tables;
    ScCoordinate rows, columns;
    ScDistances *distances;
} Pair;

/*
 * Marks the entries that are one turn further out than @depth, and returns how many. A whole row
 * is done for one turn at a time, which touches only one other row and so stays in the cache.
 */
static guint reach_further(const Pair *pair, guint depth)
{
    guint16(*next_column)[SC_N_TURNS] = pair->tables->next[pair->columns];
    guint n_columns = pair->distances->n_columns;
    g_autofree guint16 *frontier = g_new(guint16, n_columns);
    guint reached = 0;

    for (guint row = 0; row < coordinates[pair->rows].size; row++) {
        const guint8 *from = pair->distances->turns + row * n_columns;
        guint count = 0;

        for (guint column = 0; column < n_columns; column++) {
            frontier[count] = column;
            count += from[column] == depth;
        }
        for (guint turn = 0; count && turn < coordinates[pair->rows].n_turns; turn++) {
            guint8 *to =
                pair->distances->turns + pair->tables->next[pair->rows][row][turn] * n_columns;

            for (guint i = 0; i < count; i++) {
                guint8 *entry = &to[next_column[frontier[i]][turn]];

                reached += *entry == UNREACHED;
                *entry = MIN(*entry, depth + 1);
            }
        }
    }
    return reached;
}

static guint count_entries(const Pair *pair)
{
    return coordinates[pair->rows].size * coordinates[pair->columns].size;
}

static void build_distances(ScTables *tables, ScSolverProgress progress)
{
    const Pair pairs[] = {
        { tables, SC_TWISTS, SC_SLICE_PLACES, &tables->twists_slice },
        { tables, SC_FLIPS, SC_SLICE_PLACES, &tables->flips_slice },
        { tables, SC_TWISTS, SC_FLIPS, &tables->twists_flips },
        { tables, SC_CORNER_ORDER, SC_SLICE_ORDER, &tables->corners_slice },
        { tables, SC_EDGE_ORDER, SC_SLICE_ORDER, &tables->edges_slice },
    };
    guint total = 0, done = 0;

    for (guint i = 0; i < G_N_ELEMENTS(pairs); i++)
        total += count_entries(&pairs[i]);

    for (guint i = 0; i < G_N_ELEMENTS(pairs); i++) {
        guint size = count_entries(&pairs[i]);
        guint goal = done + size;

        *pairs[i].distances = (ScDistances){ g_malloc(size), coordinates[pairs[i].columns].size };
        memset(pairs[i].distances->turns, UNREACHED, size);
        pairs[i].distances->turns[0] = 0;
        done++;
        for (guint depth = 0; done < goal; depth++) {
            done += reach_further(&pairs[i], depth);
            if (progress)
                progress((guint64) 100 * done / total);
        }
    }
}

void sc_tables_init(ScTables *tables, ScSolverProgress progress)
{
    if (progress)
        progress(0);
    for (guint turn = 0; turn < SC_N_TURNS; turn++) {
        tables->turned[turn] = sc_cube_solved;
        sc_cube_turn(&tables->turned[turn], sc_turns[turn]);
    }
    for (guint coordinate = 0; coordinate < SC_N_COORDINATES; coordinate++)
        build_transitions(tables, coordinate);
    build_distances(tables, progress);
}

void sc_tables_clear(ScTables *tables)
{
    for (guint coordinate = 0; coordinate < SC_N_COORDINATES; coordinate++)
        g_free(tables->next[coordinate]);
    g_free(tables->twists_slice.turns);
    g_free(tables->flips_slice.turns);
    g_free(tables->twists_flips.turns);
    g_free(tables->corners_slice.turns);
    g_free(tables->edges_slice.turns);
}
