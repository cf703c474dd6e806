/* SPDX-License-Identifier: MIT */
/* Moves as held, from a simulated cuber's turns and gyroscope. */

#include <math.h>

#include "analysis/cuber.h"
#include "analysis/gyro.h"
#include "analysis/review.h"
#include "formats/moves.h"
#include "lib/test.h"

static void check_written(const ScSolve *solve, const char *expected)
{
    g_autoptr(ScReview) review = sc_review_new(solve, SC_METHOD_UNKNOWN, "");
    g_autoptr(GString) plain = g_string_new(expected);

    g_string_replace(plain, "  ", " ", 0);
    ck_assert_str_eq(review->as_held, g_strstrip(plain->str));
}

static const struct {
    const char *sensed;
    guint gap_ms;
    const char *written;
} spellings[] = {
    { "R L'", 10, "M" },           { "L R'", 10, "M'" },
    { "U D'", 10, "E" },           { "B F'", 10, "S" },
    { "R L'", 70, "M" },           { "R L'", 71, "R L'" },
    { "R L", 10, "R L" },          { "R L' B", 10, "M U" },
    { "R L' R L' D", 10, "M2 U" }, { "R R L' L' D", 10, "M2 U" },
    { "R L' B F'", 10, "M E" },    { "R R U' U' U' F F'", 10, "R2 U2 U' F F'" },
};

START_TEST(slices_are_named_and_later_moves_follow_the_centers)
{
    const ScSolve *solve =
        cuber_solve(&(Cuber){ .turn_ms = spellings[_i].gap_ms }, spellings[_i].sensed);
    g_autoptr(ScHeld) held = sc_held_new_plain(solve, NULL);
    g_autofree char *text = sc_held_text(held, 0, solve->n_turns, TRUE);

    ck_assert_str_eq(text, spellings[_i].written);
}
END_TEST

static const char *const by_method[] = {
    CROSS PAIRS OLL PLL,
    "z2 " CROSS PAIRS OLL PLL,
    "x' " CROSS PAIRS "U L F R' F' L' F R F' " PLL,
    "z2 " CROSS PAIRS "U r U R' U' M U R U' R'  M2 U M U2 M' U M2",
    "z2 " CROSS PAIRS "U F R U' R' U' R U R' F' R U R' U' R' F R F'",
    FIRST_BLOCK SECOND_BLOCK CMLL LSE,
    FIRST_BLOCK SECOND_BLOCK "U L U2 L' U' L U' L' " LSE,
    FIRST_BLOCK SECOND_BLOCK "U L' U' L U' L' U2 L " LSE,
    FIRST_BLOCK SECOND_BLOCK "U r U' r2 D' r U r' D r2 U r' " LSE,
    "z y " FIRST_BLOCK SECOND_BLOCK CMLL "U M' U M' U' E2 M E2 M'",
};

START_TEST(without_a_gyroscope_the_method_gives_the_hold)
{
    check_written(cuber_solve(&(Cuber){ .turn_ms = 150, .slice_ms = 30 }, by_method[_i]),
                  by_method[_i]);
}
END_TEST

START_TEST(top_and_bottom_at_once_are_no_slice_in_cfop)
{
    const char *g_perm = "R2 U R' U R' U' R U' R2 U' D R' U R D'";
    ScSolve *solve = cuber_solve(&(Cuber){ .turn_ms = 150 }, g_perm);

    ck_assert_str_eq(sc_move_name(solve->moves[12]), "D");
    solve->times_us[12] = solve->times_us[11] + 5000;
    check_written(solve, g_perm);
}
END_TEST

static const char *const by_gyroscope[] = {
    "z2 " CROSS "R U R' y U R U' R' y' U R' U R  U2 L U L' U f R U R' U' f' " PLL,
    "x2 r U' R2 U x' D F U R U' R' d R' U R y2 R U R' U r U R' U R U2 r' U x R2 D2 R U R' D2 R U' "
    "R",
    "x y r' u' R' U2 F' " SECOND_BLOCK CMLL LSE,
};

static const Cuber gyroscopes[] = {
    { .turn_ms = 250, .slice_ms = 3, .sample_ms = 20 },
    { .turn_ms = 250, .slice_ms = 3, .sample_ms = 60, .heading = 130, .wobble = 20 },
    { .turn_ms = 200, .slice_ms = 40, .sample_ms = 120, .heading = -45, .drift_per_s = 4 },
};

START_TEST(a_gyroscope_shows_rotations_and_wide_turns)
{
    const char *made = by_gyroscope[_i / G_N_ELEMENTS(gyroscopes)];

    check_written(cuber_solve(&gyroscopes[_i % G_N_ELEMENTS(gyroscopes)], made), made);
}
END_TEST

static const char *const right_handed[] = { "R U R' U'", "M' M", "F R U R' U' F'",
                                            "r U R' U R U2 r' U" };

START_TEST(without_a_scramble_the_heading_is_a_right_handers)
{
    Cuber cuber = { .turn_ms = 250, .slice_ms = 3, .sample_ms = 60, .heading = 10 + 90 * (_i % 4) };
    ScSolve *solve = cuber_solve(&cuber, right_handed[_i / 4]);

    solve->discipline.blind = TRUE;
    check_written(solve, right_handed[_i / 4]);
}
END_TEST

START_TEST(the_scramble_gives_the_heading_even_for_the_left_hand)
{
    const char *made = _i % 2 ? "x2 y " CROSS "L' U' L U M M' L' U L" : "L U L' U'";
    Cuber cuber = { .turn_ms = 250,
                    .slice_ms = 3,
                    .sample_ms = 60,
                    .heading = 45 * floor(_i / 2.0),
                    .wobble = 15 };
    ScSolve *solve = cuber_solve(&cuber, made);
    ScQuat q = sc_quat_from_axis(0, 1, 0, (cuber.heading + 10) * G_PI / 180);

    for (int i = 0, scale = 16384; i < 20; i++, scale = -scale)
        sc_gyro_add_to_mean(&solve->scrambled_in, (gint16[]){ q.w * scale, 0, q.y * scale, 0 });
    solve->discipline.blind = TRUE;
    check_written(solve, made);
}
END_TEST

START_TEST(a_gyroscope_shows_which_layer_of_a_pocket_cube_turned)
{
    ScSolve *solve = cuber_solve(&gyroscopes[0], "R U l U R' d R U");

    solve->discipline.puzzle = SC_PUZZLE_2X2X2;
    check_written(solve, "R U L U R' D R U");
}
END_TEST

static char *random_moves(GRand *random)
{
    static const char letters[] = "UURRLFBDMMESrludfbxyz";
    GString *text = g_string_new("R");

    for (int i = g_rand_int_range(random, 0, 60); i > 0; i--)
        g_string_append_printf(text, " %c%.*s",
                               letters[g_rand_int_range(random, 0, sizeof letters - 1)],
                               g_rand_int_range(random, 0, 2), g_rand_boolean(random) ? "'" : "2");
    return g_string_free(text, FALSE);
}

/* The pieces, and how far each centre has turned. */
static void check_same_effect(const ScSolve *solve, guint n_turns, const char *written)
{
    ScState sensed = { .cube = sc_cube_solved, .has_centers = TRUE }, read;

    for (guint i = 0; i < n_turns; i++)
        sc_state_turn(&sensed, solve->moves[i]);
    ck_assert_msg(sc_moves_to_state_as(SC_PUZZLE_3X3X3, written, &read, NULL), "%s", written);
    ck_assert_msg(sc_cube_equal(&sensed.cube, &read.cube), "%s", written);
    ck_assert_mem_eq(sensed.centers, read.centers, sizeof read.centers);
}

static void check_any_solve(GRand *random)
{
    g_autofree char *made = random_moves(random);
    g_autofree char *text = g_strconcat(
        made, " ", by_method[g_rand_int_range(random, 0, G_N_ELEMENTS(by_method))], NULL);
    Cuber cuber = { .turn_ms = g_rand_int_range(random, 0, 300),
                    .sample_ms = g_rand_boolean(random) * g_rand_int_range(random, 50, 400),
                    .wobble = g_rand_int_range(random, 0, 180),
                    .seed = g_rand_int(random) };
    ScSolve *solve = cuber_solve(&cuber, g_rand_boolean(random) ? text : made);
    g_autoptr(GString) so_far = g_string_new(NULL);
    g_autoptr(ScReview) review = NULL;
    guint quarters = 0;

    /* Some cubes report half turns, and some solves are given up. */
    for (guint i = 0; i < solve->n_turns; i++) {
        if (cuber.seed % 4 == 0 && g_rand_int_range(random, 0, 4) == 0)
            solve->moves[i] = sc_move_new(sc_move_face(solve->moves[i]), 2);
        quarters += sc_move_turns(solve->moves[i]) == 2 ? 2 : 1;
    }
    solve->discipline.blind = cuber.seed % 7 == 0;
    review = sc_review_new(solve, g_rand_int_range(random, 0, SC_N_METHODS + 1), "");

    check_same_effect(solve, solve->n_turns, review->as_held);
    ck_assert_uint_eq(review->metrics.qtm, quarters);
    for (guint i = 0; i < review->n_stages; i++) {
        g_string_append_printf(so_far, " %s", review->stage[i].moves);
        check_same_effect(solve, review->stages.ends[i], so_far->str);
    }
}

START_TEST(whatever_is_written_does_what_the_sensors_said)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);

    for (guint i = 0; i < 25; i++)
        check_any_solve(random);
}
END_TEST

START_TEST(a_long_solve_keeps_samples_from_start_to_end)
{
    static ScSolve solve;

    for (gint16 i = 1; i < 30000; i++)
        sc_solve_add_sample(&solve, i, (gint16[]){ i, 0, 0, 0 });
    ck_assert_uint_le(solve.n_samples, SC_SOLVE_MAX_SAMPLES);
    ck_assert_int_lt(solve.samples[0].time_us, 100);
    ck_assert_int_eq(solve.samples[solve.n_samples - 1].time_us, 29999);
}
END_TEST

void sc_test_register(TCase *tests)
{
    sc_test_add_table(tests, slices_are_named_and_later_moves_follow_the_centers, spellings);
    sc_test_add_table(tests, without_a_gyroscope_the_method_gives_the_hold, by_method);
    tcase_add_test(tests, top_and_bottom_at_once_are_no_slice_in_cfop);
    tcase_add_loop_test(tests, a_gyroscope_shows_rotations_and_wide_turns, 0,
                        G_N_ELEMENTS(by_gyroscope) * G_N_ELEMENTS(gyroscopes));
    tcase_add_loop_test(tests, without_a_scramble_the_heading_is_a_right_handers, 0,
                        4 * G_N_ELEMENTS(right_handed));
    tcase_add_loop_test(tests, the_scramble_gives_the_heading_even_for_the_left_hand, 0, 16);
    tcase_add_test(tests, a_gyroscope_shows_which_layer_of_a_pocket_cube_turned);
    tcase_add_loop_test(tests, whatever_is_written_does_what_the_sensors_said, 0, 20);
    tcase_add_test(tests, a_long_solve_keeps_samples_from_start_to_end);
}
