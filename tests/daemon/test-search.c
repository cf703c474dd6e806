/* SPDX-License-Identifier: MIT */
/* How much of the time the daemon scans for missing devices. */

#include "gateway/search.h"
#include "lib/test.h"

typedef struct {
    gint64 scanned_us, longest_rest_us;
    guint n_wakeups;
} Tally;

/* Asks only when it is told to, as the daemon does. */
static Tally run(ScSearch *search, gboolean wanted, guint n_ready, guint from_s, guint to_s)
{
    Tally tally = { 0 };
    gint64 now_us = SC_MS(from_s * 1000), end_us = SC_MS(to_s * 1000), next_us;

    for (; now_us < end_us; now_us = next_us) {
        gboolean scans = sc_search_review(search, wanted, n_ready, now_us, &next_us);

        tally.n_wakeups += next_us != SC_NEVER;
        next_us = sc_earliest(next_us, end_us);
        ck_assert_int_gt(next_us, now_us);
        if (scans)
            tally.scanned_us += next_us - now_us;
        else
            tally.longest_rest_us = MAX(tally.longest_rest_us, next_us - now_us);
    }
    return tally;
}

START_TEST(test_with_nothing_ready_it_never_rests)
{
    Tally tally = run(&(ScSearch){ 0 }, TRUE, 0, 100, 3700);

    ck_assert_int_eq(tally.scanned_us, G_TIME_SPAN_HOUR);
    ck_assert_uint_eq(tally.n_wakeups, 0);
}
END_TEST

START_TEST(test_with_nothing_missing_it_never_scans_or_wakes)
{
    Tally tally = run(&(ScSearch){ 0 }, FALSE, 2, 100, 3700);

    ck_assert_int_eq(tally.scanned_us, 0);
    ck_assert_uint_eq(tally.n_wakeups, 0);
}
END_TEST

START_TEST(test_after_half_a_minute_it_scans_a_quarter_of_the_time_at_most)
{
    ScSearch search = { 0 };

    ck_assert_int_eq(run(&search, TRUE, 1, 100, 130).scanned_us, SC_MS(30000));
    for (guint from_s = 130; from_s < 3600; from_s += 10) {
        Tally tally = run(&search, TRUE, 1, from_s, from_s + 10);

        ck_assert_int_gt(tally.scanned_us, SC_MS(1000));
        ck_assert_int_le(tally.scanned_us, SC_MS(2500));

        /* Of 6 s, that leaves 2.5 for an advertisement and a first connection. */
        ck_assert_int_le(tally.longest_rest_us, SC_MS(3500));
    }
}
END_TEST

START_TEST(test_a_change_brings_another_half_minute)
{
    ScSearch search = { 0 };

    run(&search, TRUE, 2, 100, 200);
    ck_assert_int_eq(run(&search, TRUE, 1, 200, 230).scanned_us, SC_MS(30000));
    run(&search, FALSE, 1, 230, 300);
    ck_assert_int_eq(run(&search, TRUE, 1, 300, 330).scanned_us, SC_MS(30000));
}
END_TEST

void sc_test_register(TCase *tests)
{
    tcase_add_test(tests, test_with_nothing_ready_it_never_rests);
    tcase_add_test(tests, test_with_nothing_missing_it_never_scans_or_wakes);
    tcase_add_test(tests, test_after_half_a_minute_it_scans_a_quarter_of_the_time_at_most);
    tcase_add_test(tests, test_a_change_brings_another_half_minute);
}
