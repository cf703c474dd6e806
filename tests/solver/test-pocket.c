/* SPDX-License-Identifier: MIT */
/* The solver of the 2×2×2, against a search that shares nothing with it. */

#include "cube/facelets.h"
#include "lib/test.h"
#include "solver/solver.h"

static ScCube after(ScCube cube, const ScSolution *solution)
{
    for (guint i = 0; i < solution->length; i++)
        sc_cube_turn(&cube, solution->moves[i]);
    return cube;
}

static guint solve_and_check(const ScSolver *solver, ScCube cube)
{
    ScSolution solution;

    ck_assert(sc_solver_solve(solver, &cube, &solution, NULL));
    cube = after(cube, &solution);
    ck_assert(sc_cube_is_solved(&cube));
    return solution.length;
}

START_TEST(every_state_within_five_turns_is_solved_in_as_few)
{
    static const guint known_counts[] = { 1, 9, 54, 321, 1847, 9992 };
    g_autoptr(ScSolver) solver = sc_solver_new(SC_PUZZLE_2X2X2, NULL);
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GArray) queue = g_array_new(FALSE, FALSE, sizeof(ScCube));
    ScCube solved = sc_cube_new(SC_PUZZLE_2X2X2);
    guint next = 0;

    g_array_append_val(queue, solved);
    g_hash_table_add(seen, g_strdup(sc_facelets_from_cube(&solved).text));
    for (guint depth = 0; depth < G_N_ELEMENTS(known_counts); depth++) {
        ck_assert_uint_eq(queue->len - next, known_counts[depth]);
        for (guint end = queue->len; next < end; next++) {
            ck_assert_uint_eq(solve_and_check(solver, g_array_index(queue, ScCube, next)), depth);
            for (guint turn = 0; turn < 3 * SC_N_FACES && depth < 5; turn++) {
                ScCube cube = g_array_index(queue, ScCube, next);

                sc_cube_turn(&cube, sc_move_new(turn / 3, turn % 3 + 1));
                if (g_hash_table_add(seen, g_strdup(sc_facelets_from_cube(&cube).text)))
                    g_array_append_val(queue, cube);
            }
        }
    }
}
END_TEST

/* Lengths that are exact must differ by one at most between neighbours. */
START_TEST(no_turn_beats_the_solution_of_a_random_state)
{
    g_autoptr(ScSolver) solver = sc_solver_new(SC_PUZZLE_2X2X2, NULL);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);

    for (guint i = 0; i < 100; i++) {
        ScCube cube = sc_cube_random(SC_PUZZLE_2X2X2, random);
        guint length = solve_and_check(solver, cube), nearest = G_MAXUINT;

        for (guint turn = 0; turn < 3 * SC_N_FACES; turn++) {
            ScCube next = cube;

            sc_cube_turn(&next, sc_move_new(turn / 3, turn % 3 + 1));
            nearest = MIN(nearest, solve_and_check(solver, next));
        }
        ck_assert_uint_le(length, 11);
        ck_assert_uint_eq(length, nearest + 1);
    }
}
END_TEST

/* One state in 9,543 is that near, so it takes a search for a seed that draws one first. */
START_TEST(a_state_under_four_turns_is_drawn_again)
{
    g_autoptr(ScSolver) solver = sc_solver_new(SC_PUZZLE_2X2X2, NULL);
    g_autoptr(GHashTable) near = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    g_autoptr(GRand) before = NULL;
    ScSolution scramble;
    ScCube cube, reached;

    for (guint turns = 0; turns < 18 * 18 * 18; turns++) {
        cube = sc_cube_new(SC_PUZZLE_2X2X2);
        for (guint i = 0, left = turns; i < 3; i++, left /= 18)
            sc_cube_turn(&cube, sc_move_new(left % 18 / 3, left % 3 + 1));
        g_hash_table_add(near, g_strdup(sc_facelets_from_cube(&cube).text));
    }
    do {
        g_clear_pointer(&before, g_rand_free);
        before = g_rand_copy(random);
        cube = sc_cube_random(SC_PUZZLE_2X2X2, random);
    } while (!g_hash_table_contains(near, sc_facelets_from_cube(&cube).text));

    scramble = sc_solver_scramble(solver, before, &cube);
    reached = after(sc_cube_new(SC_PUZZLE_2X2X2), &scramble);
    ck_assert(sc_cube_equal(&reached, &cube));
    ck_assert_uint_ge(solve_and_check(solver, cube), 4);
}
END_TEST

/* Seven slots hold 21 things each. With 140 degrees of freedom, 1 in 50,000 sums is over 220. */
START_TEST(random_states_are_uniform_in_every_slot)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    guint counts[SC_N_CORNERS][3 * SC_N_CORNERS] = { { 0 } };
    guint odd = 0;
    double sum = 0;

    for (guint i = 0; i < 21000; i++) {
        ScCube cube = sc_cube_random(SC_PUZZLE_2X2X2, random);

        for (guint slot = 0; slot < SC_N_CORNERS; slot++)
            counts[slot][3 * cube.cp[slot] + cube.co[slot]]++;
        odd += sc_permutation_parity(cube.cp, SC_N_CORNERS);
    }
    for (guint slot = 0; slot < SC_N_CORNERS; slot++) {
        for (guint held = 0; held < 3 * SC_N_CORNERS; held++) {
            if (slot != SC_CORNER_DBL && held / 3 != SC_CORNER_DBL)
                sum += (counts[slot][held] - 1000.0) * (counts[slot][held] - 1000.0) / 1000;
        }
    }
    ck_assert_double_lt(sum, 220);
    ck_assert(odd > 10200 && odd < 10800);
}
END_TEST

void sc_test_register(TCase *tests)
{
    tcase_add_test(tests, every_state_within_five_turns_is_solved_in_as_few);
    tcase_add_test(tests, no_turn_beats_the_solution_of_a_random_state);
    tcase_add_test(tests, a_state_under_four_turns_is_drawn_again);
    tcase_add_test(tests, random_states_are_uniform_in_every_slot);
}
