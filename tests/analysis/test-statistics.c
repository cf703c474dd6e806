/* SPDX-License-Identifier: MIT */
/* Averages, records and how times are shown. */

#include <stdlib.h>

#include "analysis/statistics.h"
#include "lib/test.h"

#define NONE SC_NO_AVERAGE

static GArray *list_of(const gint64 *results_ms, guint count)
{
    return g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(gint64)), results_ms, count);
}

static const struct {
    guint n_results, count;
    gint64 results_ms[14], exact_ms, wca_ms, best_ms;
} averages[] = {
    { 4, 5, { 1, 2, 3, 4 }, NONE, NONE, NONE },
    { 5, 5, { 9000, 1000, 10000, 50000, 11000 }, 10000, 10000, 10000 },
    { 5, 5, { 1, 10, 11, 11, 99 }, 11, 10, 11 },
    { 5, 5, { 10009, 10009, 10009, 10009, 10009 }, 10009, 10000, 10009 },
    { 5, 5, { 1, 10000, 10010, 10010, 20000 }, 10007, 10010, 10007 },
    { 5, 5, { 1, 600400, 601400, 601600, 900000 }, 601133, 601000, 601133 },
    { 5, 5, { 10, SC_DNF, 20, 30, 70 }, 40, 40, 40 },
    { 5, 5, { 10, SC_DNF, 20, SC_DNF, 70 }, SC_DNF, SC_DNF, SC_DNF },
    { 6, 5, { 10, 20, 30, 40, SC_DNF, SC_DNF }, SC_DNF, SC_DNF, 30 },
    { 4, 3, { 10, 20, 60, SC_DNF }, SC_DNF, SC_DNF, 30 },
    { 3, 1, { 30, SC_DNF, 49 }, 49, 40, 30 },
    { 13, 12, { SC_DNF, SC_DNF, 10, 20, 30, 40, 50, 60, 70, 80, 90, 100, 110 }, 65, 70, 65 },
};

START_TEST(averages_follow_the_regulations)
{
    g_autoptr(GArray) results = list_of(averages[_i].results_ms, averages[_i].n_results);
    ScAverage exact = sc_average(results, averages[_i].count, SC_PRECISION_EXACT);

    ck_assert_int_eq(exact.latest_ms, averages[_i].exact_ms);
    ck_assert_int_eq(exact.best_ms, averages[_i].best_ms);
    ck_assert_int_eq(sc_average(results, averages[_i].count, SC_PRECISION_WCA).latest_ms,
                     averages[_i].wca_ms);
}
END_TEST

static const struct {
    guint count, dropped;
} trims[] = { { 5, 1 }, { 12, 1 }, { 50, 3 }, { 100, 5 } };

/* As unsigned numbers, DNFs are the greatest. */
static int compare(const void *a, const void *b)
{
    return (*(const guint64 *) a > *(const guint64 *) b) -
           (*(const guint64 *) a < *(const guint64 *) b);
}

START_TEST(a_sliding_average_is_that_of_each_run_sorted_afresh)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    g_autoptr(GArray) results = list_of(NULL, 0);
    guint count = trims[_i].count, dropped = trims[_i].dropped, n_dnfs = 0;
    guint64 best = G_MAXUINT64;

    while (results->len < 400) {
        gint64 result =
            g_rand_int_range(random, 0, 18) ? g_rand_int_range(random, 0, 60) * 97 : SC_DNF;
        gint64 run[SC_MAX_AVERAGE], sum = 0, counting = count - 2 * dropped, mean;
        ScAverage average;

        g_array_append_val(results, result);
        if (results->len < count)
            continue;
        memcpy(run, &g_array_index(results, gint64, results->len - count), count * sizeof *run);
        qsort(run, count, sizeof *run, compare);
        for (guint i = dropped; i < count - dropped; i++)
            sum += run[i];
        mean = run[count - dropped - 1] == SC_DNF ? SC_DNF : (2 * sum + counting) / (2 * counting);
        best = MIN(best, (guint64) mean);
        n_dnfs += mean == SC_DNF;

        average = sc_average(results, count, SC_PRECISION_EXACT);
        ck_assert_int_eq(average.latest_ms, mean);
        ck_assert_int_eq(average.best_ms, (gint64) best);
    }
    ck_assert(n_dnfs > 0 && best != G_MAXUINT64);
}
END_TEST

START_TEST(the_trend_is_the_median_of_each_part)
{
    g_autoptr(GArray) results =
        list_of((gint64[]){ 50, 900, 40, SC_DNF, SC_DNF, SC_DNF, 10, SC_DNF, 30 }, 9);
    gint64 medians_ms[20];

    ck_assert_uint_eq(sc_trend(results, medians_ms, 3), 3);
    ck_assert_mem_eq(medians_ms, ((gint64[]){ 50, SC_DNF, 20 }), 3 * sizeof(gint64));
    ck_assert_uint_eq(sc_trend(results, medians_ms, 20), 9);
}
END_TEST

START_TEST(times_read_as_the_wca_shows_them)
{
    ck_assert_str_eq(sc_time_format(9079).text, "9.07");
    ck_assert_str_eq(sc_time_format(62345).text, "1:02.34");
    ck_assert_str_eq(sc_time_format(599999).text, "9:59.99");
    ck_assert_str_eq(sc_time_format(600500).text, "10:01");
    ck_assert_str_eq(sc_time_format(SC_DNF).text, "DNF");
    ck_assert_str_eq(sc_time_format(SC_NO_AVERAGE).text, "-");
}
END_TEST

void sc_test_register(TCase *tests)
{
    sc_test_add_table(tests, averages_follow_the_regulations, averages);
    sc_test_add_table(tests, a_sliding_average_is_that_of_each_run_sorted_afresh, trims);
    tcase_add_test(tests, the_trend_is_the_median_of_each_part);
    tcase_add_test(tests, times_read_as_the_wca_shows_them);
}
