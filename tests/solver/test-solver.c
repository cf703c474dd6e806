/* SPDX-License-Identifier: MIT */
/* The solver's answers, checked by applying them. */

#include "base/error.h"
#include "lib/test.h"
#include "solver/solver.h"

static ScSolver *solver;
static guint last_percent;
static gboolean progress_went_back;

static void note_progress(guint percent)
{
    progress_went_back |= percent < last_percent;
    last_percent = percent;
}

static void build_solver(void)
{
    solver = sc_solver_new(SC_PUZZLE_3X3X3, note_progress);
}

static void free_solver(void)
{
    sc_solver_free(solver);
}

static ScCube after(ScCube cube, const ScSolution *solution)
{
    ck_assert_uint_le(solution->length, 21);
    for (guint i = 0; i < solution->length; i++) {
        ck_assert(i == 0 ||
                  sc_move_face(solution->moves[i]) != sc_move_face(solution->moves[i - 1]));
        sc_cube_turn(&cube, solution->moves[i]);
    }
    return cube;
}

static guint solve_and_check(ScCube cube)
{
    ScSolution solution;

    ck_assert(sc_solver_solve(solver, &cube, &solution, NULL));
    cube = after(cube, &solution);
    ck_assert(sc_cube_is_solved(&cube));
    return solution.length;
}

START_TEST(progress_climbs_to_100)
{
    ck_assert(last_percent == 100 && !progress_went_back);
}
END_TEST

START_TEST(random_states_are_solved)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    ScCube cube = sc_cube_solved;

    for (guint i = 0; i < 50; i++) {
        for (guint k = 0; k < 101; k++)
            sc_cube_turn(&cube, sc_test_random_quarter_turn(random));
        solve_and_check(cube);
    }
}
END_TEST

START_TEST(the_superflip_is_solved)
{
    ScCube superflip = sc_cube_solved;

    memset(superflip.eo, 1, sizeof superflip.eo);
    ck_assert_uint_ge(solve_and_check(superflip), 20);
}
END_TEST

START_TEST(a_few_turns_are_undone_in_as_few)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(2);

    for (guint i = 0; i < 80; i++) {
        ScCube cube = sc_cube_solved;

        for (guint k = 0; k < i % 8; k++)
            sc_cube_turn(&cube, sc_move_new(g_rand_int_range(random, 0, SC_N_FACES),
                                            g_rand_int_range(random, 1, 4)));
        ck_assert_uint_le(solve_and_check(cube), i % 8);
    }
}
END_TEST

START_TEST(an_illegal_state_is_refused_with_its_cause)
{
    g_autoptr(GError) error = NULL;
    ScCube cube = sc_cube_solved;
    ScSolution solution;

    cube.co[3] = 1;
    ck_assert(!sc_solver_solve(solver, &cube, &solution, &error));
    ck_assert(g_error_matches(error, SC_ERROR, SC_ERROR_ILLEGAL_STATE));
    ck_assert_str_eq(error->message, "corner twists do not sum to 0");

    cube.cp[0] = 200;
    ck_assert(!sc_solver_reach(solver, &cube, &solution, NULL));
}
END_TEST

START_TEST(scrambles_lead_to_their_states)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(3);

    for (guint i = 0; i < 20; i++) {
        ScCube drawn;
        ScSolution scramble = sc_solver_scramble(solver, random, &drawn);
        ScCube reached = after(sc_cube_solved, &scramble);

        ck_assert(sc_cube_equal(&reached, &drawn));
    }
}
END_TEST

static double chi_squared(const guint *counts, guint n_counts, double expected)
{
    double sum = 0;

    for (guint i = 0; i < n_counts; i++)
        sum += (counts[i] - expected) * (counts[i] - expected) / expected;
    return sum;
}

/* Each slot can hold 24 things. With 23 degrees of freedom, 1 in 30,000 sums is over 60. */
START_TEST(random_states_are_uniform_in_every_slot)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(4);
    guint counts[SC_N_CORNERS + SC_N_EDGES][24] = { { 0 } };
    guint odd = 0;

    for (guint i = 0; i < 24000; i++) {
        ScCube cube = sc_cube_random(SC_PUZZLE_3X3X3, random);

        for (guint slot = 0; slot < SC_N_CORNERS; slot++)
            counts[slot][3 * cube.cp[slot] + cube.co[slot]]++;
        for (guint slot = 0; slot < SC_N_EDGES; slot++)
            counts[SC_N_CORNERS + slot][2 * cube.ep[slot] + cube.eo[slot]]++;
        odd += sc_permutation_parity(cube.cp, SC_N_CORNERS);
    }
    for (guint slot = 0; slot < G_N_ELEMENTS(counts); slot++)
        ck_assert_double_lt(chi_squared(counts[slot], 24, 1000), 60);
    ck_assert(odd > 11700 && odd < 12300);
}
END_TEST

void sc_test_register(TCase *tests)
{
    tcase_add_unchecked_fixture(tests, build_solver, free_solver);
    tcase_add_test(tests, progress_climbs_to_100);
    tcase_add_test(tests, random_states_are_solved);
    tcase_add_test(tests, the_superflip_is_solved);
    tcase_add_test(tests, a_few_turns_are_undone_in_as_few);
    tcase_add_test(tests, an_illegal_state_is_refused_with_its_cause);
    tcase_add_test(tests, scrambles_lead_to_their_states);
    tcase_add_test(tests, random_states_are_uniform_in_every_slot);
}
