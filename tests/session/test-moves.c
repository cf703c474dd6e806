/* SPDX-License-Identifier: MIT */
/* What goes wrong with moves and their times once a cube is ready. */

#include "session/rig.h"

static gboolean has_clock(const ScPersonaModel *model)
{
    return rig_is_dialect(model) && (model->capabilities & SC_CAN_CLOCK);
}

static gboolean has_clock_and_gyroscope(const ScPersonaModel *model)
{
    /* A polled cube has no packets of its own for orientation. */
    return rig_tells_state(model) && (model->capabilities & SC_CAN_CLOCK) &&
           (model->capabilities & SC_CAN_ORIENTATION) &&
           !g_str_equal(model->driver_id, "gan-gen1") &&
           !rig_find_driver(model->driver_id)->set_mode;
}

static gboolean has_counter(const ScPersonaModel *model)
{
    return rig_is_dialect(model) && rig_find_driver(model->driver_id)->order == SC_ORDER_SERIAL;
}

static gboolean has_counter_and_opposite_faces(const ScPersonaModel *model)
{
    return has_counter(model) && model->puzzle == SC_PUZZLE_3X3X3;
}

static gboolean tells_moves_again(const ScPersonaModel *model)
{
    return rig_is_dialect(model) && rig_find_driver(model->driver_id)->order != SC_ORDER_ARRIVAL;
}

static gboolean tells_moves_once(const ScPersonaModel *model)
{
    return rig_is_protocol(model) && !tells_moves_again(model);
}

static gboolean is_polled(const Rig *rig)
{
    return rig->n_ops[SC_GATT_OP_SUBSCRIBE] == 0;
}

static Rig *open_rig(guint index, guint8 serial, gint32 skew_ppm, guint gyro_period_us)
{
    ScPersonaSetup setup = sc_virtual_default_setup(sc_virtual_model(index), 0);
    Rig *rig;

    setup.serial = serial;
    setup.gyro_period_us = gyro_period_us;
    rig = rig_new(sc_virtual_model(index), &setup, index);
    sc_virtual_skew(rig->device, skew_ppm);
    rig_open(rig);
    return rig;
}

START_TEST(test_lost_in_the_middle)
{
    g_autoptr(Rig) rig = rig_new_ready(_i);

    rig_play(rig, "R (U) F L");
    rig_run(rig, 1000);
    rig_assert_exact(rig);
    rig_check(rig, rig_move(rig, 1)->flags & SC_MOVE_RECOVERED || is_polled(rig));
    rig_check(rig, rig->statistics.recovered == !is_polled(rig));
}
END_TEST

START_TEST(test_lost_around_the_wrap)
{
    for (guint8 serial = 248; serial != 2; serial++) {
        g_autoptr(Rig) rig = open_rig(_i, serial, 0, 0);

        rig_play(rig, "R (U) (F) (L') B (R') U");
        rig_run(rig, 2000);
        rig_play(rig, "F (L)");
        rig_run(rig, 2000);
        rig_assert_exact(rig);
    }
}
END_TEST

START_TEST(test_lost_last_move_comes_within_a_second)
{
    for (guint8 serial = 251; serial != 0; serial++) {
        g_autoptr(Rig) rig = open_rig(_i, serial, 0, 0);

        rig_play(rig, "R U (F')");
        rig_run(rig, 900);
        rig_assert_exact(rig);
    }
}
END_TEST

START_TEST(test_order_of_two_lost_last_moves_is_asked_for)
{
    g_autoptr(Rig) rig = rig_new_ready(_i);

    rig_play(rig, "U (R) (L)");
    rig_run(rig, 2000);
    rig_assert_exact(rig);
}
END_TEST

/* Five moves come again with the next packet, and nothing can order the two before them. */
START_TEST(test_moves_behind_a_hopeless_gap_are_kept)
{
    g_autoptr(Rig) rig = rig_new_ready(sc_virtual_model_index("moyu32"));

    rig_play(rig, "U (R) (L) (F) (D) (F) (U) B");
    rig_run(rig, 3000);
    rig_assert_moves(rig, "U F D F U B");
    rig_check(rig, rig->n_lost_resyncs == 1);
    rig_assert_true_state(rig);
}
END_TEST

START_TEST(test_lost_with_no_answer_ends_in_a_resync)
{
    g_autoptr(Rig) rig = rig_new_ready(_i);

    rig_play(rig, "R");
    rig_set_faults(rig, (ScFaultSetup){ .lose = 1, .ignore = 1 });
    rig_scramble(rig, 60, 1, 1);
    rig_run(rig, 100);
    rig_set_faults(rig, (ScFaultSetup){ .ignore = !is_polled(rig) });
    rig_play(rig, "U");
    rig_run(rig, 1900);
    rig_check(rig, rig->n_lost_resyncs > 0 && rig->statistics.resyncs == rig->n_lost_resyncs);

    rig_set_faults(rig, (ScFaultSetup){ 0 });
    rig_run(rig, 3000);
    rig_play(rig, "D");
    rig_assert_true_state(rig);
    rig_check(rig, rig->n_strays == 0);
}
END_TEST

/* The lost R would show as U' R U, and the lost L could have come on either side of R. */
START_TEST(test_earlier_loss_is_not_inferred)
{
    static const char *const scripts[][2] = {
        { "(R) U", "U" },
        { "(L) R", "R" },
        { "(R) U U'", "U U'" },
        { "(R) L (U)", "L" },
    };

    for (guint i = 0; i < G_N_ELEMENTS(scripts); i++) {
        g_autoptr(Rig) rig = rig_new_ready(_i);

        rig_run(rig, RIG_REST_MS);
        rig_play(rig, scripts[i][0]);
        rig_run(rig, 1000);
        rig_assert_moves(rig, scripts[i][1]);
        rig_check(rig, rig->n_lost_resyncs == 1);
        rig_assert_true_state(rig);
    }
}
END_TEST

/* The two states are the same as if U' had been lost. */
START_TEST(test_three_lost_turns_are_not_taken_for_one)
{
    g_autoptr(Rig) rig = rig_new_ready(_i);
    guint n_resyncs;

    for (guint i = 0; i < 3; i++) {
        rig_play(rig, "R (F)");
        rig_run(rig, 1000);
    }
    rig_assert_exact(rig);

    rig_play(rig, "R (U) (U) (U)");
    rig_run(rig, 3000);
    rig_assert_true_state(rig);
    rig_check(rig, rig->n_strays == 0);
    rig_check(rig, rig->moves->len == rig->turns->len || rig->n_lost_resyncs == 1);

    /* A link that has recovered is believed again. */
    rig_scramble(rig, 200, 100, 100);
    rig_run(rig, 1000);
    n_resyncs = rig->n_lost_resyncs;
    rig_play(rig, "R (F)");
    rig_run(rig, 3000);
    rig_assert_true_state(rig);
    rig_check(rig, rig->n_lost_resyncs == n_resyncs);
}
END_TEST

START_TEST(test_slices)
{
    g_autoptr(Rig) rig = rig_new_ready(_i);

    for (guint i = 0; i < 60; i++) {
        ScMove move = sc_test_random_quarter_turn(rig->random);
        ScMove slice[] = { move, sc_move_new(sc_face_opposite(sc_move_face(move)),
                                             4 - sc_move_turns(move)) };

        rig_turn(rig, slice, 2);
        rig_run(rig, 150);
    }
    rig_assert_exact(rig);
    rig_check(rig, rig->statistics.recovered == 0 || is_polled(rig));
}
END_TEST

START_TEST(test_everything_arrives_twice)
{
    g_autoptr(Rig) rig = rig_new(sc_virtual_model(_i), NULL, 1);
    ScMove twice[] = { sc_move_from_name("F"), sc_move_from_name("F") };

    rig_set_faults(rig, (ScFaultSetup){ .duplicate = 1 });
    rig_open(rig);
    rig_play(rig, "R R U U' U");
    rig_turn(rig, twice, 1);
    rig_turn(rig, twice + 1, 1);
    rig_run(rig, 2000);
    rig_assert_exact(rig);
    rig_check(rig, rig->statistics.repeats >= 6 || is_polled(rig));
}
END_TEST

START_TEST(test_gyroscope_changes_no_move)
{
    g_autoptr(Rig) busy = open_rig(_i, 0, 3000, 7000);
    g_autoptr(Rig) calm = open_rig(_i, 0, 3000, 3000000);

    rig_scramble(busy, 100, 50, 300);
    rig_scramble(calm, 100, 50, 300);
    rig_check(busy, busy->n_events[SC_SESSION_ORIENTATION] > 1000);
    rig_assert_exact(busy);
    for (guint i = 0; i < 100; i++)
        rig_check(busy, rig_move(busy, i)->reading.time_us == rig_move(calm, i)->reading.time_us);
}
END_TEST

START_TEST(test_moves_while_away_are_not_delivered)
{
    g_autoptr(Rig) rig = rig_new_ready(_i);

    for (guint restarts = 0; restarts < 2; restarts++) {
        rig_scramble(rig, 20, 100, 100);
        if (restarts)
            sc_persona_sleep(rig->device, rig->now_us);
        rig_disconnect(rig);
        rig_scramble(rig, 10, 100, 100);

        rig_open(rig);
        rig_assert_exact(rig);
        rig_play(rig, "R U");
        rig_run(rig, 2000);
        rig_assert_exact(rig);
    }
}
END_TEST

START_TEST(test_counter_restarts_on_a_live_link)
{
    g_autoptr(Rig) rig = open_rig(_i, 40, 0, 0);

    rig_scramble(rig, 10, 100, 100);
    sc_faults_lose_next(rig->faults, G_MAXINT);
    sc_persona_sleep(rig->device, rig->now_us);
    rig_play(rig, "R U F");
    rig_run(rig, 2000);
    rig_check(rig, rig->n_lost_resyncs == 1 && rig->n_strays == 0);

    rig_play(rig, "L D");
    rig_assert_true_state(rig);
}
END_TEST

START_TEST(test_goodbye_is_no_error)
{
    g_autoptr(Rig) rig = rig_new(sc_virtual_model_find("gan-gen4"), NULL, 1);

    rig_open(rig);
    sc_persona_sleep(rig->device, rig->now_us);
    rig_run(rig, 100);
    ck_assert(rig->n_events[SC_SESSION_ENDED] == 1 && !rig->error);
}
END_TEST

static gint64 length_error_us(const Rig *rig, guint first, guint last)
{
    const ScReading *end = &rig_move(rig, last)->reading;
    gint64 cube_us = end->cube_time_us - rig_move(rig, first)->reading.cube_time_us;

    return ABS(cube_us + cube_us * end->rate_ppm / 1000000 -
               (rig_turned(rig, last)->time_us - rig_turned(rig, first)->time_us));
}

/* 70 s overflows an interval of 16 bits, and 200 s wraps a counter of as many. */
START_TEST(test_skew_delay_and_long_pauses)
{
    static const guint pauses_ms[] = { 70000, 200000, 3600000 };
    g_autoptr(Rig) rig = open_rig(_i, 0, _i % 2 ? 10000 : -10000, 10000000);

    rig_set_faults(rig, (ScFaultSetup){ .interval_us = 25000, .late = 0.5 });
    for (guint i = 0; i < G_N_ELEMENTS(pauses_ms); i++) {
        guint first = rig->turns->len + 60;

        rig_scramble(rig, 60, 100, 400);
        rig_run(rig, pauses_ms[i]);
        rig_scramble(rig, 60, 100, 250);
        rig_run(rig, 1000);
        rig_assert_exact(rig);
        rig_check(rig, length_error_us(rig, first, first + 59) < SC_MS(is_polled(rig) ? 20 : 10));
        rig_check(rig, length_error_us(rig, first - 1, first) < SC_MS(100) + pauses_ms[i]);
    }
}
END_TEST

START_TEST(test_very_late_packets_do_not_move_the_fit)
{
    g_autoptr(Rig) rig = open_rig(_i, 0, 8000, 10000000);
    guint tick_ms = 1000 / rig->driver->clock.ticks_per_second;

    rig_scramble(rig, 100, 100, 300);
    rig_set_faults(rig, (ScFaultSetup){ .late = 0.1, .delay_us = 480000 });
    rig_scramble(rig, 100, 100, 300);
    rig_run(rig, 2000);
    rig_assert_exact(rig);
    for (guint i = 100; i < 200; i++)
        rig_check(rig, ABS(rig_move(rig, i)->reading.time_us - rig_turned(rig, i)->time_us) <
                           SC_MS(is_polled(rig) ? 50 : MAX(5, tick_ms)));
}
END_TEST

/* On a real link a read takes a connection interval or two. */
START_TEST(test_slow_reads_leave_times_exact)
{
    static const guint pauses_ms[] = { 120, 310, 200, 450 };

    for (guint read_ms = 30; read_ms <= 130; read_ms += 10) {
        g_autoptr(Rig) rig = rig_new(sc_virtual_model_find("gan-gen1"), NULL, read_ms);

        rig->op_time_us = SC_MS(read_ms);
        rig_open(rig);
        for (guint i = 0; i < 96; i++)
            rig_scramble(rig, 1, pauses_ms[i % 4], pauses_ms[i % 4]);
        rig_run(rig, 2000);

        rig_assert_exact(rig);
        for (guint i = 0; i < rig->moves->len; i++) {
            gint64 cube_us =
                rig_move(rig, i)->reading.cube_time_us - rig_move(rig, 0)->reading.cube_time_us;
            gint64 true_us = rig_turned(rig, i)->time_us - rig_turned(rig, 0)->time_us;

            ck_assert_msg(!(rig_move(rig, i)->flags & SC_MOVE_TIME_GUESSED) &&
                              ABS(cube_us - true_us) <= SC_MS(1),
                          "move %u, with reads of %u ms", i, read_ms);
        }
    }
}
END_TEST

void sc_test_register(TCase *tests)
{
    tcase_add_test(tests, test_slow_reads_leave_times_exact);
    rig_add_test(tests, test_order_of_two_lost_last_moves_is_asked_for,
                 has_counter_and_opposite_faces);
    tcase_add_test(tests, test_moves_behind_a_hopeless_gap_are_kept);
    rig_add_test(tests, test_lost_in_the_middle, tells_moves_again);
    rig_add_test(tests, test_lost_around_the_wrap, has_counter);
    rig_add_test(tests, test_lost_last_move_comes_within_a_second, rig_tells_state);
    rig_add_test(tests, test_lost_with_no_answer_ends_in_a_resync, tells_moves_again);
    rig_add_test(tests, test_earlier_loss_is_not_inferred, tells_moves_once);
    rig_add_test(tests, test_three_lost_turns_are_not_taken_for_one, rig_is_protocol);
    rig_add_test(tests, test_slices, rig_is_protocol);
    rig_add_test(tests, test_everything_arrives_twice, rig_is_dialect);
    rig_add_test(tests, test_gyroscope_changes_no_move, has_clock_and_gyroscope);
    rig_add_test(tests, test_moves_while_away_are_not_delivered, rig_tells_state);
    rig_add_test(tests, test_counter_restarts_on_a_live_link, has_counter);
    tcase_add_test(tests, test_goodbye_is_no_error);
    rig_add_test(tests, test_skew_delay_and_long_pauses, has_clock);
    rig_add_test(tests, test_very_late_packets_do_not_move_the_fit, has_clock);
}
