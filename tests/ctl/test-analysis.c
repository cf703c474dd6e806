/* SPDX-License-Identifier: MIT */
/* What the timer makes of solves: splits, reconstructions and averages. */

#include "ctl/timer/average.h"
#include "ctl/timer/reconstruction.h"
#include "formats/moves.h"
#include "lib/test.h"

#define SLOW_US 200000
#define AT_ONCE_US 10000

static ScSolve solve;

/* Makes @solve the one that ends solved after @text. */
static void make_solve(const char *text, gint64 gap_us)
{
    g_autoptr(GByteArray) moves = sc_moves_parse(text, NULL, NULL);
    ScCube turned = sc_cube_solved;

    solve = (ScSolve){ .has_cube = TRUE, .n_turns = moves->len };
    for (guint i = 0; i < moves->len; i++) {
        solve.moves[i] = moves->data[i];
        solve.times_us[i] = i * gap_us;
        sc_cube_turn(&turned, moves->data[i]);
    }
    solve.start = sc_cube_inverse(&turned);
    solve.time_ms = solve.times_us[moves->len - 1] / 1000;
}

static const struct {
    const char *rotation, *color;
} grips[] = {
    { "", "yellow" },  { "z2", "white" }, { "x", "blue" },
    { "x'", "green" }, { "z", "red" },    { "z' y", "orange" },
};

START_TEST(the_splits_are_found_on_any_color)
{
    static const guint turns[] = { 4, 7, 7, 15 };
    g_autofree char *text =
        g_strconcat(grips[_i].rotation, " F2 R' B L2  R U R'  U L' U' L", "  R U R' U R U2 R'",
                    "  R U R' U' R' F R2 U' R' U' R U R' F' U", NULL);
    gint64 sum_ms = 0;
    ScSplits splits;

    make_solve(text, SLOW_US);
    splits = sc_splits_find(&solve);
    ck_assert_str_eq(sc_face_color(splits.cross), grips[_i].color);
    for (ScStage stage = 0; stage < SC_N_STAGES; stage++) {
        ck_assert_uint_eq(sc_splits_turns(&splits, stage), turns[stage]);
        sum_ms += sc_splits_time_ms(&splits, &solve, stage);
    }
    ck_assert_int_eq(sc_splits_time_ms(&splits, &solve, SC_STAGE_OLL), 1400);
    ck_assert_int_eq(sum_ms, solve.time_ms);
}
END_TEST

START_TEST(a_skipped_stage_has_no_turns)
{
    ScSplits splits;

    make_solve("F2 R' B L2  R U R'  U", SLOW_US);
    splits = sc_splits_find(&solve);
    ck_assert_uint_eq(sc_splits_turns(&splits, SC_STAGE_OLL), 0);
    ck_assert_int_eq(sc_splits_time_ms(&splits, &solve, SC_STAGE_OLL), 0);
    ck_assert_uint_eq(sc_splits_turns(&splits, SC_STAGE_PLL), 1);
}
END_TEST

static const struct {
    const char *sensed;
    gint64 gap_us;
    const char *written;
} spellings[] = {
    { "R L'", AT_ONCE_US, "M" },
    { "L R'", AT_ONCE_US, "M'" },
    { "U D'", AT_ONCE_US, "E" },
    { "B F'", AT_ONCE_US, "S" },
    { "R L'", SLOW_US, "R L'" },
    { "R L", AT_ONCE_US, "R L" },
    { "R L' B", AT_ONCE_US, "M U" },
    { "R L' R L' D", AT_ONCE_US, "M2 U" },
    { "R R L' L' D", AT_ONCE_US, "M2 U" },
    { "R L' B F'", AT_ONCE_US, "M E" },
    { "R R U' U' U' F F'", AT_ONCE_US, "R2 U2 U' F F'" },
};

START_TEST(slices_are_named_and_later_moves_follow_the_centers)
{
    g_auto(GStrv) stages = NULL;
    ScSplits splits = { 0 };

    make_solve(spellings[_i].sensed, spellings[_i].gap_us);
    splits.ends[SC_STAGE_PLL] = solve.n_turns;
    stages = sc_reconstruct(&solve, &splits);
    ck_assert_str_eq(stages[SC_STAGE_PLL], spellings[_i].written);
}
END_TEST

START_TEST(a_reconstruction_solves_its_scramble)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    g_autoptr(GString) made = g_string_new("M U");
    g_autofree char *written = NULL;
    g_auto(GStrv) stages = NULL;
    ScSplits splits;
    ScState state;
    ScCube end;

    for (guint i = 0; i < 60; i++)
        g_string_append_printf(made, " %c%s", "ULFRBDMES"[g_rand_int_range(random, 0, 9)],
                               g_rand_boolean(random) ? "'" : "");
    make_solve(made->str, AT_ONCE_US);
    splits = sc_splits_find(&solve);
    stages = sc_reconstruct(&solve, &splits);
    written = g_strjoinv(" ", stages);

    ck_assert_ptr_nonnull(strchr(written, 'M'));
    ck_assert(sc_moves_to_state(written, &state, NULL));
    end = sc_cube_multiply(&solve.start, &state.cube);
    ck_assert_msg(sc_cube_is_solved(&end), "%s was written as %s", made->str, written);
}
END_TEST

START_TEST(the_link_holds_scramble_and_stages)
{
    g_autofree char *link = sc_twizzle_link("R U'", (char *[]){ "U", "", "R'", "", NULL });

    ck_assert_str_eq(link, "https://alpha.twizzle.net/edit/?setup-alg=R+U%27&alg=U%0AR%27");
}
END_TEST

static const struct {
    guint n_results;
    gint64 results_ms[14], ao5_ms, ao12_ms;
} averages[] = {
    { 4, { 1, 2, 3, 4 }, SC_NO_AVERAGE, SC_NO_AVERAGE },
    { 5, { 9000, 1000, 10000, 50000, 11000 }, 10000, SC_NO_AVERAGE },
    { 5, { 1, 10, 11, 11, 99 }, 11, SC_NO_AVERAGE },
    { 5, { 7, 7, 7, 7, 7 }, 7, SC_NO_AVERAGE },
    { 5, { 10, SC_DNF, 20, 30, 70 }, 40, SC_NO_AVERAGE },
    { 5, { 10, SC_DNF, 20, SC_DNF, 70 }, SC_DNF, SC_NO_AVERAGE },
    { 13, { SC_DNF, SC_DNF, 10, 20, 30, 40, 50, 60, 70, 80, 90, 100, 110 }, 90, 65 },
};

START_TEST(averages_drop_the_best_and_the_worst)
{
    ScResults results = { 0 };

    for (guint i = 0; i < averages[_i].n_results; i++)
        sc_results_add(&results, averages[_i].results_ms[i]);
    ck_assert_int_eq(sc_results_average_ms(&results, 5), averages[_i].ao5_ms);
    ck_assert_int_eq(sc_results_average_ms(&results, 12), averages[_i].ao12_ms);
}
END_TEST

START_TEST(times_read_as_on_a_timer)
{
    ck_assert_str_eq(sc_time_format(9070).text, "9.070");
    ck_assert_str_eq(sc_time_format(62345).text, "1:02.345");
    ck_assert_str_eq(sc_time_format(SC_DNF).text, "DNF");
    ck_assert_str_eq(sc_time_format(SC_NO_AVERAGE).text, "-");
}
END_TEST

void sc_test_register(TCase *tests)
{
    sc_test_add_table(tests, the_splits_are_found_on_any_color, grips);
    tcase_add_test(tests, a_skipped_stage_has_no_turns);
    sc_test_add_table(tests, slices_are_named_and_later_moves_follow_the_centers, spellings);
    tcase_add_loop_test(tests, a_reconstruction_solves_its_scramble, 0, 10);
    tcase_add_test(tests, the_link_holds_scramble_and_stages);
    sc_test_add_table(tests, averages_drop_the_best_and_the_worst, averages);
    tcase_add_test(tests, times_read_as_on_a_timer);
}
