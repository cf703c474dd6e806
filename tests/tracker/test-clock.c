/* SPDX-License-Identifier: MIT */
/* The cube's clock against the host's. */

#include "base/deadline.h"
#include "lib/test.h"
#include "tracker/clock.h"

static const ScClockSpec counter = { SC_CLOCK_COUNTER, 1000, 32 };
static const ScClockSpec interval = { SC_CLOCK_INTERVAL, 1000, 16 };

static ScPendingMove live(guint32 ticks, gint64 arrival_us)
{
    return (ScPendingMove){ .turn = { .timed = TRUE, .ticks = ticks }, .arrival_us = arrival_us };
}

static ScPendingMove stamp(ScClock *clock, guint32 ticks, gint64 arrival_us)
{
    ScPendingMove step = live(ticks, arrival_us);

    sc_clock_stamp(clock, &step, 1);
    ck_assert_int_le(step.time_us, arrival_us);
    return step;
}

/* Five moves a second, each up to 30 ms late. @now_us and @cube_ms run on. */
static void turn(ScClock *clock, guint count, double rate, gint64 *now_us, double *cube_ms)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(count);

    for (guint i = 0; i < count; i++) {
        *now_us += SC_MS(200);
        *cube_ms += 200 / (1 + rate);
        stamp(clock, (guint64) *cube_ms, *now_us + g_rand_int_range(random, 0, 30000));
    }
}

START_TEST(test_rate_is_sane_with_few_moves)
{
    ScClock clock;

    sc_clock_init(&clock, &counter, 0);
    for (guint i = 0; i < 5; i++) {
        stamp(&clock, 100 * i, SC_MS(1000 + 107 * i));
        ck_assert_int_le(ABS(sc_clock_rate_ppm(&clock)), 1000);
    }
}
END_TEST

START_TEST(test_five_percent_off_and_across_the_wrap)
{
    double cube_ms = G_MAXUINT32 - 10000.0;
    gint64 now_us = 0;
    ScClock clock;

    sc_clock_init(&clock, &counter, 0);
    turn(&clock, 150, 0.05, &now_us, &cube_ms);
    ck_assert_int_le(ABS(sc_clock_rate_ppm(&clock) - 50000), 200);
    ck_assert_int_eq(clock.cube_time_us, SC_MS(cube_ms));
}
END_TEST

START_TEST(test_drift_is_followed)
{
    double cube_ms = 0;
    gint64 now_us = 0;
    ScClock clock;

    sc_clock_init(&clock, &counter, 0);
    for (int ppm = 4000; ppm <= 6000; ppm += 50)
        turn(&clock, 300, ppm / 1e6, &now_us, &cube_ms);
    ck_assert_int_le(ABS(sc_clock_rate_ppm(&clock) - 6000), 40);
}
END_TEST

START_TEST(test_suspended_host)
{
    double cube_ms = 0;
    gint64 now_us = 0;
    ScClock clock;
    ScPendingMove step;

    sc_clock_init(&clock, &counter, 0);
    turn(&clock, 200, 0.008, &now_us, &cube_ms);

    cube_ms += 3600000;
    now_us += SC_MS(2000);
    step = stamp(&clock, cube_ms, now_us);
    ck_assert(step.flags == SC_MOVE_TIME_GUESSED && step.time_us == now_us);
    ck_assert_int_le(ABS(sc_clock_rate_ppm(&clock) - 8000), 100);

    turn(&clock, 20, 0.008, &now_us, &cube_ms);
    ck_assert_int_le(ABS(clock.time_us - now_us), SC_MS(3));
}
END_TEST

static const guint32 overflows[] = { 0xffff, 0 };

START_TEST(test_overflowed_interval_is_bridged)
{
    ScPendingMove before, after;
    ScClock clock;

    sc_clock_init(&clock, &interval, 0);
    stamp(&clock, 0xffff, SC_MS(1000));
    before = stamp(&clock, 0, SC_MS(1000));
    ck_assert_int_eq(before.flags, 0);

    after = stamp(&clock, overflows[_i], SC_MS(71000));
    ck_assert_int_eq(after.flags, SC_MOVE_TIME_GUESSED);
    ck_assert_int_eq(after.cube_time_us - before.cube_time_us, SC_MS(70000));
    ck_assert_int_eq(stamp(&clock, 150, SC_MS(71160)).flags, 0);
}
END_TEST

START_TEST(test_untimed_move_falls_between_its_neighbours)
{
    ScPendingMove steps[] = { { .flags = SC_MOVE_RECOVERED, .arrival_us = SC_MS(1900) },
                              live(5200, SC_MS(1200)) };
    ScClock clock;

    sc_clock_init(&clock, &counter, 0);
    stamp(&clock, 5000, SC_MS(1000));
    sc_clock_stamp(&clock, steps, 2);

    ck_assert_int_eq(steps[0].flags, SC_MOVE_RECOVERED | SC_MOVE_TIME_GUESSED);
    ck_assert(steps[0].time_us == SC_MS(1100) && steps[0].cube_time_us == SC_MS(5100));
    ck_assert(steps[1].time_us == SC_MS(1200) && steps[1].flags == 0);
}
END_TEST

void sc_test_register(TCase *tests)
{
    tcase_add_test(tests, test_rate_is_sane_with_few_moves);
    tcase_add_test(tests, test_five_percent_off_and_across_the_wrap);
    tcase_add_test(tests, test_drift_is_followed);
    tcase_add_test(tests, test_suspended_host);
    sc_test_add_table(tests, test_overflowed_interval_is_bridged, overflows);
    tcase_add_test(tests, test_untimed_move_falls_between_its_neighbours);
}
