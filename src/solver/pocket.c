/* SPDX-License-Identifier: MIT */
/* The shortest solutions of a 2×2×2, by iterative deepening. */

#include "solver/pocket.h"

#include "cube/rank.h"

#define N_TURNS 9
#define N_ORDERS 5040 /* of the seven corners that move */

/* One aspect of a cube, numbered from 0 for solved. There are fewer twists than orders. */
typedef struct {
    guint16 next[N_ORDERS][N_TURNS];
    guint8 distance[N_ORDERS];
} Aspect;

struct ScPocketSolver {
    Aspect order, twists;
};

static ScMove move_of(guint turn)
{
    static const ScFace faces[] = { SC_FACE_U, SC_FACE_R, SC_FACE_F };

    return sc_move_new(faces[turn / 3], turn % 3 + 1);
}

/* The last corner takes the place and the number of DBL, which never moves. */
static guint order_of(const ScCube *cube)
{
    guint8 pieces[SC_N_CORNERS - 1];

    for (guint slot = 0; slot < G_N_ELEMENTS(pieces); slot++)
        pieces[slot] = MIN(cube->cp[slot + (slot == SC_CORNER_DBL)], SC_CORNER_DBL);
    return sc_permutation_rank(pieces, G_N_ELEMENTS(pieces));
}

static guint twists_of(const ScCube *cube)
{
    return sc_digits_rank(cube->co, SC_CORNER_DBL, 3);
}

/* Walks out from solved, with the first cube that has each number standing for all that do. */
static void explore(Aspect *aspect, guint (*number_of)(const ScCube *))
{
    g_autofree ScCube *queue = g_new(ScCube, N_ORDERS);
    guint length = 1;

    queue[0] = sc_cube_new(SC_PUZZLE_2X2X2);
    for (guint i = 0; i < length; i++) {
        guint from = number_of(&queue[i]);

        for (guint turn = 0; turn < N_TURNS; turn++) {
            ScCube cube = queue[i];
            guint to;

            sc_cube_turn(&cube, move_of(turn));
            aspect->next[from][turn] = to = number_of(&cube);
            if (to != 0 && aspect->distance[to] == 0) {
                aspect->distance[to] = aspect->distance[from] + 1;
                queue[length++] = cube;
            }
        }
    }
}

ScPocketSolver *sc_pocket_solver_new(void)
{
    ScPocketSolver *solver = g_new0(ScPocketSolver, 1);

    explore(&solver->order, order_of);
    explore(&solver->twists, twists_of);
    return solver;
}

/* Fills in the moves from @depth to the solution's length. */
static gboolean search(const ScPocketSolver *solver, guint order, guint twists, guint depth,
                       ScSolution *solution)
{
    guint left = solution->length - depth;

    if (solver->order.distance[order] > left || solver->twists.distance[twists] > left)
        return FALSE;
    if (left == 0)
        return TRUE;

    for (guint turn = 0; turn < N_TURNS; turn++) {
        if (depth > 0 && sc_move_face(move_of(turn)) == sc_move_face(solution->moves[depth - 1]))
            continue;

        solution->moves[depth] = move_of(turn);
        if (search(solver, solver->order.next[order][turn], solver->twists.next[twists][turn],
                   depth + 1, solution))
            return TRUE;
    }
    return FALSE;
}

ScSolution sc_pocket_solver_solve(const ScPocketSolver *solver, const ScCube *cube)
{
    ScSolution solution = { 0 };

    while (!search(solver, order_of(cube), twists_of(cube), 0, &solution))
        solution.length++;
    return solution;
}
