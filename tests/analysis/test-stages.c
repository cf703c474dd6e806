/* SPDX-License-Identifier: MIT */
/* Methods, colours and stages, and what is told of them. */

#include "analysis/cuber.h"
#include "analysis/review.h"
#include "lib/test.h"

static const Cuber steady = { .turn_ms = 200, .slice_ms = 3 };

/* Such as "cfop white 6 3 4". */
static char *describe(const ScSolve *solve, ScMethod method)
{
    ScStages stages = sc_stages_find(solve, method);
    GString *text = g_string_new(sc_methods[stages.method].name.name);
    gint64 sum_ms = 0;

    g_string_append_printf(text, " %s", sc_stages_color(&stages, SC_FACE_D));
    for (guint i = 0; i < sc_methods[stages.method].n_stages; i++) {
        ScSplit split = sc_stages_split(&stages, solve, i, i);

        g_string_append_printf(text, " %u", split.turns);
        sum_ms += split.time_ms;
    }
    ck_assert_int_eq(sum_ms, solve->time_ms);
    return g_string_free(text, FALSE);
}

static void check_in_hold(ScRotation hold, const char *moves, const char *method, const char *turns)
{
    g_autofree char *text = g_strconcat(sc_rotation_name(hold), " ", moves, NULL);
    g_autofree char *found = describe(cuber_solve(&steady, text), SC_METHOD_UNKNOWN);
    g_autofree char *expected = g_strjoin(
        " ", method, sc_stages_color(&(ScStages){ .hold = hold }, SC_FACE_D), turns, NULL);

    ck_assert_str_eq(found, expected);
}

START_TEST(cfop_is_found_in_any_hold)
{
    check_in_hold(_i, CROSS PAIRS OLL PLL, "cfop", "6 3 4 4 5 9 17");
}
END_TEST

START_TEST(roux_is_found_in_any_hold)
{
    check_in_hold(_i, FIRST_BLOCK SECOND_BLOCK CMLL LSE, "roux", "6 14 7 22");
}
END_TEST

/* One turn before the end, the face opposite that turn has all of its first two layers. */
START_TEST(a_last_layer_skip_keeps_its_cross)
{
    check_in_hold(_i, CROSS PAIRS, "cfop", "6 3 4 4 5 0 0");
}
END_TEST

static const struct {
    const char *rotation, *color;
} grips[] = {
    { "", "yellow" },  { "z2", "white" }, { "x", "blue" },
    { "x'", "green" }, { "z", "red" },    { "z' y", "orange" },
};

START_TEST(the_cross_has_the_color_that_was_down)
{
    g_autofree char *text = g_strconcat(grips[_i].rotation, " " CROSS PAIRS OLL PLL, NULL);
    ScStages stages = sc_stages_find(cuber_solve(&steady, text), SC_METHOD_CFOP);

    ck_assert_str_eq(sc_stages_color(&stages, SC_FACE_D), grips[_i].color);
}
END_TEST

START_TEST(a_method_can_be_insisted_on)
{
    ck_assert_int_eq(
        sc_stages_find(cuber_solve(&steady, CROSS PAIRS OLL PLL), SC_METHOD_ROUX).method,
        SC_METHOD_ROUX);
    ck_assert_int_eq(
        sc_stages_find(cuber_solve(&steady, FIRST_BLOCK SECOND_BLOCK CMLL LSE), SC_METHOD_CFOP)
            .method,
        SC_METHOD_CFOP);
}
END_TEST

/* After either half of this M, the cross is whole for a moment, or the blocks are in line. */
START_TEST(no_stage_ends_within_a_slice)
{
    Cuber cuber = { .turn_ms = 200, .slice_ms = 60, .seed = _i };
    const ScSolve *solve = cuber_solve(&cuber, "F2 U M R U2 R' U R U' R'");

    for (ScMethod method = 0; method < SC_N_METHODS; method++) {
        ScStages stages = sc_stages_find(solve, method);

        for (guint i = 0; i < sc_methods[method].n_stages; i++)
            ck_assert_uint_ne(stages.ends[i], 4);
    }
}
END_TEST

START_TEST(fast_turns_are_no_slice_where_a_stage_ends)
{
    g_autofree char *found =
        describe(cuber_solve(&(Cuber){ .turn_ms = 50 }, CROSS "R U R' L U L'"), SC_METHOD_CFOP);

    ck_assert_str_eq(found, "cfop yellow 6 0 0 3 3 0 0");
}
END_TEST

START_TEST(a_review_tells_recognition_pauses_and_counts)
{
    ScSolve *solve = cuber_solve(&steady, "z2 " CROSS "R U R'  U2 M' U M U2 M' U M  U");
    g_autoptr(ScReview) review = NULL;

    for (guint i = 9; i < solve->n_turns; i++)
        solve->times_us[i] += 800000;
    solve->time_ms += 800;
    review = sc_review_new(solve, SC_METHOD_UNKNOWN, "R U'");

    ck_assert_str_eq(review->stage[SC_CFOP_CROSS].title, "XX-cross");
    ck_assert_str_eq(review->stage[SC_CFOP_CROSS].moves, "z2 F2 R' B L2");
    ck_assert_str_eq(review->stage[SC_CFOP_PAIR_1].moves, "");
    ck_assert_int_eq(review->stage[SC_CFOP_OLL].split.recognition_ms, 1000);
    ck_assert_int_eq(review->stage[SC_CFOP_OLL].split.time_ms, 2803);
    ck_assert_str_eq(review->stage[SC_CFOP_PLL].title, "PLL skip");
    ck_assert_uint_eq(review->n_pauses, 1);
    ck_assert_int_eq(review->paused_ms, 1000);
    ck_assert_uint_eq(review->metrics.qtm, 24);
    ck_assert_uint_eq(review->metrics.htm, 20);
    ck_assert_uint_eq(review->metrics.stm, 16);
    ck_assert_uint_eq(review->metrics.etm, 16);
}
END_TEST

START_TEST(the_link_has_the_stages_as_comments)
{
    g_autoptr(ScReview) review =
        sc_review_new(cuber_solve(&steady, "z2 R U R' U R U2 R' U"), SC_METHOD_CFOP, "R U'");

    ck_assert_str_eq(review->link, "https://alpha.twizzle.net/edit/?setup-alg=R+U%27&alg="
                                   "z2+%2F%2F+Inspection%0A"
                                   "R+U+R%27+U+R+U2+R%27+%2F%2F+OLL%0AU+%2F%2F+PLL+skip");
}
END_TEST

void sc_test_register(TCase *tests)
{
    tcase_add_loop_test(tests, cfop_is_found_in_any_hold, 0, SC_N_ROTATIONS);
    tcase_add_loop_test(tests, roux_is_found_in_any_hold, 0, SC_N_ROTATIONS);
    tcase_add_loop_test(tests, a_last_layer_skip_keeps_its_cross, 0, SC_N_ROTATIONS);
    sc_test_add_table(tests, the_cross_has_the_color_that_was_down, grips);
    tcase_add_test(tests, a_method_can_be_insisted_on);
    tcase_add_loop_test(tests, no_stage_ends_within_a_slice, 0, 8);
    tcase_add_test(tests, fast_turns_are_no_slice_where_a_stage_ends);
    tcase_add_test(tests, a_review_tells_recognition_pauses_and_counts);
    tcase_add_test(tests, the_link_has_the_stages_as_comments);
}
