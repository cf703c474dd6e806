/* SPDX-License-Identifier: MIT */
/* Short solutions and fair scrambles. */

#include "solver/solver.h"

#include "base/error.h"
#include "cube/rank.h"
#include "solver/pocket.h"
#include "solver/two-phase.h"

/* WCA regulation 4b3b. */
#define MIN_POCKET_SCRAMBLE 4

/* Ours. Both are needed: a T permutation is 10 turns from solved, and R U L leaves 2 pieces home.
 */
#define MIN_SCRAMBLE 8
#define MAX_PIECES_HOME 8

struct ScSolver {
    ScPuzzle puzzle;
    ScTwoPhase *two_phase; /* one of these two */
    ScPocketSolver *pocket;
};

ScSolver *sc_solver_new(ScPuzzle puzzle, ScSolverProgress progress)
{
    ScSolver *solver = g_new0(ScSolver, 1);

    solver->puzzle = puzzle;
    if (puzzle == SC_PUZZLE_2X2X2)
        solver->pocket = sc_pocket_solver_new();
    else
        solver->two_phase = sc_two_phase_new(progress);
    return solver;
}

void sc_solver_free(ScSolver *solver)
{
    g_clear_pointer(&solver->two_phase, sc_two_phase_free);
    g_free(solver->pocket);
    g_free(solver);
}

gboolean sc_solver_solve(const ScSolver *solver, const ScCube *cube, ScSolution *solution,
                         GError **error)
{
    g_assert(cube->puzzle == solver->puzzle);
    if (!sc_cube_check(cube, error))
        return FALSE;
    if (solver->two_phase)
        return sc_two_phase_solve(solver->two_phase, cube, SC_SOLVER_MAX_MOVES, solution) ||
               sc_fail(error, SC_ERROR_FAILED, "the solver found no solution");

    *solution = sc_pocket_solver_solve(solver->pocket, cube);
    return TRUE;
}

gboolean sc_solver_reach(const ScSolver *solver, const ScCube *cube, ScSolution *solution,
                         GError **error)
{
    ScCube solved = sc_cube_new(cube->puzzle);

    return sc_solver_lead(solver, &solved, cube, solution, error);
}

gboolean sc_solver_lead(const ScSolver *solver, const ScCube *from, const ScCube *to,
                        ScSolution *solution, GError **error)
{
    ScCube back, difference;

    if (!sc_cube_check(from, error) || !sc_cube_check(to, error))
        return FALSE;

    back = sc_cube_inverse(to);
    difference = sc_cube_multiply(&back, from);
    return sc_solver_solve(solver, &difference, solution, error);
}

/* Puts the pieces together at random until that is legal. Seeds depend on the order of draws. */
ScCube sc_cube_random(ScPuzzle puzzle, GRand *random)
{
    gboolean has_edges = puzzle == SC_PUZZLE_3X3X3;
    ScCube cube = sc_cube_new(puzzle);

    do {
        sc_permutation_unrank(g_rand_int_range(random, 0, sc_factorial(SC_N_CORNERS)), cube.cp,
                              SC_N_CORNERS);
        if (has_edges)
            sc_permutation_unrank(g_rand_int_range(random, 0, sc_factorial(SC_N_EDGES)), cube.ep,
                                  SC_N_EDGES);
        for (guint slot = 0; slot < SC_N_CORNERS; slot++)
            cube.co[slot] = g_rand_int_range(random, 0, 3);
        for (guint slot = 0; has_edges && slot < SC_N_EDGES; slot++)
            cube.eo[slot] = g_rand_int_range(random, 0, 2);
    } while (!sc_cube_check(&cube, NULL));
    return cube;
}

gboolean sc_solver_is_scrambled(const ScSolver *solver, const ScCube *cube)
{
    ScSolution solution;
    guint n_home = 0;

    if (solver->pocket)
        return sc_pocket_solver_solve(solver->pocket, cube).length >= MIN_POCKET_SCRAMBLE;
    for (guint slot = 0; slot < SC_N_CORNERS; slot++)
        n_home += cube->cp[slot] == slot && cube->co[slot] == 0;
    for (guint slot = 0; slot < SC_N_EDGES; slot++)
        n_home += cube->ep[slot] == slot && cube->eo[slot] == 0;
    return n_home <= MAX_PIECES_HOME &&
           !sc_two_phase_solve(solver->two_phase, cube, MIN_SCRAMBLE - 1, &solution);
}

ScSolution sc_solver_scramble(const ScSolver *solver, GRand *random, ScCube *cube)
{
    ScSolution scramble = { 0 };

    do {
        *cube = sc_cube_random(solver->puzzle, random);
        if (!sc_solver_reach(solver, cube, &scramble, NULL))
            g_assert_not_reached();
    } while (solver->pocket && scramble.length < MIN_POCKET_SCRAMBLE);
    return scramble;
}
