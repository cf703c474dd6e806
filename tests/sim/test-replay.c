/* SPDX-License-Identifier: MIT */
/* Playing traces, on simulated time. */

#include "lib/test.h"
#include "sim/replay.h"

#define SECOND_US G_GINT64_CONSTANT(1000000)

static char heard[64];
static gint64 now_us;

static void on_notify(guint characteristic, const guint8 *data, gsize length, void *user)
{
    heard[strlen(heard)] = (char) data[0];
}

/* Steps a second apart, each as three characters: n, r or w, the characteristic, the value. */
static ScReplay *new_replay(const char *steps, double speed, gboolean held)
{
    g_auto(GStrv) words = g_strsplit(steps, " ", -1);
    ScTrace *trace = g_new0(ScTrace, 1);
    const char *ops = "nrw";

    trace->n_steps = g_strv_length(words);
    trace->steps = g_new(ScTraceStep, trace->n_steps);
    for (guint i = 0; i < trace->n_steps; i++)
        trace->steps[i] = (ScTraceStep){ (50 + i) * SECOND_US, strchr(ops, words[i][0]) - ops,
                                         words[i][1] - '0', g_memdup2(words[i] + 2, 1), 1 };
    memset(heard, 0, sizeof heard);
    now_us = 0;
    return sc_replay_new(trace, speed, held, on_notify, NULL);
}

static void pass(ScReplay *replay, gint64 duration_us)
{
    gint64 end_us = now_us + duration_us;

    for (gint64 due_us; (due_us = sc_replay_deadline(replay)) >= 0 && due_us <= end_us;) {
        now_us = MAX(now_us, due_us);
        sc_replay_wake(replay, now_us);
    }
    now_us = end_us;
}

static void assert_heard_after(ScReplay *replay, gint64 duration_us, const char *values)
{
    pass(replay, duration_us);
    ck_assert_str_eq(heard, values);
}

static char read_value(ScReplay *replay, guint characteristic)
{
    guint8 value[SC_VALUE_MAX_SIZE];

    return sc_replay_read(replay, characteristic, value, now_us) ? (char) value[0] : '-';
}

START_TEST(it_starts_with_the_subscription_and_keeps_its_pace)
{
    g_autoptr(ScReplay) replay = new_replay("n0a w1x n0b n0c", 2, FALSE);

    assert_heard_after(replay, 100 * SECOND_US, "");
    sc_replay_subscribe(replay, 0, TRUE, now_us);
    assert_heard_after(replay, SECOND_US - 1, "a");
    assert_heard_after(replay, 1, "ab");
    ck_assert(!sc_replay_is_over(replay));
    assert_heard_after(replay, SECOND_US / 2, "abc");
    ck_assert(sc_replay_is_over(replay));
}
END_TEST

START_TEST(it_stands_still_while_held_or_disconnected)
{
    g_autoptr(ScReplay) replay = new_replay("n0a n0b n0c", 1, TRUE);

    sc_replay_subscribe(replay, 0, TRUE, now_us);
    assert_heard_after(replay, 100 * SECOND_US, "");
    sc_replay_play(replay, now_us);
    assert_heard_after(replay, 0, "a");
    sc_replay_disconnect(replay);
    assert_heard_after(replay, 100 * SECOND_US, "a");
    sc_replay_subscribe(replay, 0, TRUE, now_us);
    assert_heard_after(replay, 0, "ab");
}
END_TEST

START_TEST(it_waits_for_each_subscription_but_not_for_ever)
{
    g_autoptr(ScReplay) replay = new_replay("n0a n1b n2c n0d n2e n1f", 0, FALSE);

    sc_replay_subscribe(replay, 0, TRUE, now_us);
    assert_heard_after(replay, SC_REPLAY_PATIENCE_US - 1, "a");
    sc_replay_subscribe(replay, 1, TRUE, now_us);
    assert_heard_after(replay, SC_REPLAY_PATIENCE_US - 1, "ab");
    assert_heard_after(replay, 1, "abdf");
}
END_TEST

START_TEST(a_read_gives_the_latest_value_or_the_first_to_come)
{
    g_autoptr(ScReplay) replay = new_replay("n0a w2x n0b r1c r1d", 1, FALSE);

    ck_assert_int_eq(read_value(replay, 1), 'c');
    ck_assert_int_eq(read_value(replay, 2), '-');
    sc_replay_subscribe(replay, 0, TRUE, now_us);
    pass(replay, 2 * SECOND_US);
    ck_assert_int_eq(read_value(replay, 0), 'b');
    pass(replay, 2 * SECOND_US);
    ck_assert_int_eq(read_value(replay, 1), 'd');
}
END_TEST

START_TEST(a_slow_poller_misses_no_value)
{
    g_autoptr(ScReplay) replay = new_replay("r0a r1x r0a r0b r1y r0c r0b r1z", _i, FALSE);
    char seen[9] = "";

    for (guint i = 0; i < 8; i++) {
        seen[i] = read_value(replay, i % 2);
        pass(replay, 100 * SECOND_US);
    }
    ck_assert_str_eq(seen, "axbyczbz");
    ck_assert(sc_replay_is_over(replay));
}
END_TEST

START_TEST(a_value_that_nobody_polls_holds_nothing_up)
{
    g_autoptr(ScReplay) replay = new_replay("r0a r1x r1y r0b r1z r0c", 0, FALSE);
    guint reads = 0;

    while (read_value(replay, 0) == 'a' && reads++ < 100)
        pass(replay, 1);
    ck_assert_uint_eq(reads, SC_REPLAY_PATIENCE_READS + 1);
    pass(replay, 1);
    ck_assert_int_eq(read_value(replay, 0), 'c');
}
END_TEST

void sc_test_register(TCase *tests)
{
    tcase_add_test(tests, it_starts_with_the_subscription_and_keeps_its_pace);
    tcase_add_test(tests, it_stands_still_while_held_or_disconnected);
    tcase_add_test(tests, it_waits_for_each_subscription_but_not_for_ever);
    tcase_add_test(tests, a_read_gives_the_latest_value_or_the_first_to_come);
    tcase_add_loop_test(tests, a_slow_poller_misses_no_value, 0, 2);
    tcase_add_test(tests, a_value_that_nobody_polls_holds_nothing_up);
}
