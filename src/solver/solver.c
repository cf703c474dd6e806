/* SPDX-License-Identifier: MIT */
/* Short solutions and fair scrambles. */

#include "solver/solver.h"

#include "cube/rank.h"
#include "solver/pocket.h"
#include "solver/two-phase.h"

/* WCA regulation 4b3b. */
#define MIN_POCKET_SCRAMBLE 4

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
        return sc_two_phase_solve(solver->two_phase, cube, solution, error);

    *solution = sc_pocket_solver_solve(solver->pocket, cube);
    return TRUE;
}

gboolean sc_solver_reach(const ScSolver *solver, const ScCube *cube, ScSolution *solution,
                         GError **error)
{
    ScCube inverse;

    if (!sc_cube_check(cube, error))
        return FALSE;

    inverse = sc_cube_inverse(cube);
    return sc_solver_solve(solver, &inverse, solution, error);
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
