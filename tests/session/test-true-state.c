/* SPDX-License-Identifier: MIT */
/* A last turn that is lost after a look at the cube, and saying what the stickers show. */

#include "session/rig.h"

static guint count_requests(const Rig *rig)
{
    return rig->n_ops[SC_GATT_OP_READ] + rig->n_ops[SC_GATT_OP_WRITE] +
           rig->n_ops[SC_GATT_OP_WRITE_WITHOUT_RESPONSE];
}

static gboolean notifies_state(const ScPersonaModel *model)
{
    return rig_tells_state(model) && !g_str_equal(model->driver_id, "gan-gen1");
}

static void assert_shows(const Rig *rig, const char *moves)
{
    ScCube expected = rig_cube(rig, moves);

    rig_check(rig, sc_cube_equal(&rig->last.state.cube, &expected));
}

static void turn_unheard(Rig *rig, const char *name)
{
    ScMove move = sc_move_from_name(name);

    sc_faults_lose_next(rig->faults, G_MAXINT);
    rig_turn(rig, &move, 1);
    sc_faults_lose_next(rig->faults, 0);
}

/* With a slow link, on which the first answer is lost as well. */
START_TEST(test_lost_turn_after_a_look_comes_in_time)
{
    for (guint pause_ms = 10000; pause_ms > 100; pause_ms -= 171) {
        g_autoptr(Rig) rig = rig_new_ready(_i);

        rig_set_faults(rig, (ScFaultSetup){ .interval_us = 50000 });
        rig->op_time_us = SC_MS(50);
        rig_play(rig, "R U F");
        rig_run(rig, pause_ms - 100);
        turn_unheard(rig, "D");
        sc_faults_ignore_next(rig->faults, 1);
        rig_run(rig, 1500);
        rig_assert_exact(rig);
    }
}
END_TEST

START_TEST(test_lost_first_turn_comes_too)
{
    g_autoptr(Rig) rig = rig_new(sc_virtual_model(_i), NULL, 1);

    rig_connect(rig);
    rig_check(rig, rig_await(rig));
    rig_run(rig, 9000);
    turn_unheard(rig, "R");
    rig_run(rig, 1500);
    rig_assert_exact(rig);
}
END_TEST

START_TEST(test_looking_outlasts_a_spell_without_answers)
{
    g_autoptr(Rig) rig = rig_new_ready(_i);

    rig_play(rig, "R");
    rig_set_faults(rig, (ScFaultSetup){ .ignore = 1 });
    rig_run(rig, 5000);
    rig_set_faults(rig, (ScFaultSetup){ 0 });
    turn_unheard(rig, "U");
    rig_run(rig, 1500);
    rig_assert_exact(rig);
}
END_TEST

START_TEST(test_resting_cube_is_left_in_peace)
{
    for (guint answers = 0; answers < 2; answers++) {
        g_autoptr(Rig) rig = rig_new_ready(_i);
        guint n_requests;

        rig_play(rig, "R");
        rig_set_faults(rig, (ScFaultSetup){ .ignore = !answers });
        rig_run(rig, RIG_REST_MS);
        n_requests = count_requests(rig);
        rig_check(rig, sc_session_deadline(rig->session) == SC_NEVER ||
                           sc_session_deadline(rig->session) > rig->now_us + SC_MS(240000));
        rig_run(rig, 240000);
        rig_check(rig, count_requests(rig) == n_requests);
    }
}
END_TEST

/* At each moment of a check, so that an answer from before the turn may be on its way. */
START_TEST(test_state_is_set_after_a_lost_turn)
{
    static const guint pauses_ms[] = { 0, 340, 355, 370, 385, 400, 850, 60000 };
    static const char *const states[] = { "", "F R' U2" };

    for (guint i = 0; i < 2 * G_N_ELEMENTS(pauses_ms); i++) {
        g_autoptr(Rig) rig = rig_new_ready(_i);
        const char *shown = states[i % 2];
        g_autofree char *later = g_strconcat(shown, *shown ? " " : "", "U", NULL);

        rig_play(rig, "R U F");
        rig_run(rig, pauses_ms[i / 2]);
        turn_unheard(rig, "R");
        rig_check(rig, rig_set_state(rig, shown, NULL));
        rig_assert_moves(rig, "R U F R");
        rig_run(rig, 3000);
        assert_shows(rig, shown);
        rig_check(rig, rig->n_events[SC_SESSION_RESYNC] == 1 && rig->n_lost_resyncs == 0);

        rig_disconnect(rig);
        rig_play(rig, "U");
        rig_open(rig);
        assert_shows(rig, later);
    }
}
END_TEST

START_TEST(test_state_is_set_after_a_gap_beyond_repair)
{
    g_autoptr(Rig) rig = rig_new_ready(_i);

    rig_set_faults(rig, (ScFaultSetup){ .lose = 1, .ignore = 1 });
    rig_scramble(rig, 100, 1, 1);
    rig_set_faults(rig, (ScFaultSetup){ 0 });
    rig_check(rig, rig_set_state(rig, "F", NULL));
    rig_run(rig, 3000);
    assert_shows(rig, "F");
}
END_TEST

START_TEST(test_true_state_drops_the_correction)
{
    g_autoptr(Rig) rig = rig_new_ready(_i);

    rig_play(rig, "R U");
    rig_check(rig, rig_set_state(rig, "F", NULL) && rig->memory.has_correction);
    rig_check(rig, rig_set_state(rig, "R U", NULL) && !rig->memory.has_correction);
}
END_TEST

START_TEST(test_no_answer_changes_nothing)
{
    g_autoptr(Rig) rig = rig_new_ready(_i);
    g_autoptr(GError) error = NULL;

    rig_play(rig, "R");
    rig_run(rig, 1000);
    rig_set_faults(rig, (ScFaultSetup){ .lose = 1, .ignore = 1 });
    rig_check(rig, !rig_set_state(rig, "", &error));
    rig_check(rig, g_error_matches(error, SC_ERROR, SC_ERROR_NO_ANSWER));
    rig_set_faults(rig, (ScFaultSetup){ 0 });
    rig_run(rig, 3000);
    rig_check(rig, !rig->memory.has_correction && rig->n_events[SC_SESSION_RESYNC] == 0);
}
END_TEST

/* Or else the turn would be taken for part of the state that was meant. */
START_TEST(test_turning_before_the_answer_changes_nothing)
{
    g_autoptr(Rig) rig = rig_new_ready(_i);
    ScState solved = { .cube = rig_cube(rig, "") }, other = { .cube = rig_cube(rig, "F") };

    rig_play(rig, "R");
    rig_set_faults(rig, (ScFaultSetup){ .ignore = 1 });
    rig_check(rig, sc_session_set_state(rig->session, &solved, rig->now_us, NULL));
    rig_check(rig, sc_session_set_state(rig->session, &solved, rig->now_us, NULL));
    rig_check(rig, !sc_session_set_state(rig->session, &other, rig->now_us, NULL));
    rig_run(rig, 1000);
    rig_set_faults(rig, (ScFaultSetup){ 0 });
    rig_play(rig, "U");
    rig_run(rig, 5000);
    rig_check(rig, rig->n_events[SC_SESSION_STATE_SET] == 1);
    rig_check(rig, g_error_matches(rig->error, SC_ERROR, SC_ERROR_NOT_READY));
    rig_assert_exact(rig);
}
END_TEST

START_TEST(test_reset_takes_the_place_of_a_state_that_waits)
{
    g_autoptr(Rig) rig = rig_new_ready(sc_virtual_model_index("gan-gen4"));
    ScState shown = { .cube = rig_cube(rig, "F") };

    rig_play(rig, "R");
    rig_check(rig, sc_session_set_state(rig->session, &shown, rig->now_us, NULL));
    rig_check(rig, sc_session_reset_hardware(rig->session, rig->now_us, NULL));
    rig_run(rig, 5000);
    rig_check(rig, rig->n_events[SC_SESSION_RESET_DONE] == 1 && !rig->error);
    rig_check(rig, rig->n_events[SC_SESSION_STATE_SET] == 0);
    assert_shows(rig, "");
}
END_TEST

void sc_test_register(TCase *tests)
{
    rig_add_test(tests, test_lost_turn_after_a_look_comes_in_time, rig_tells_state);
    rig_add_test(tests, test_lost_first_turn_comes_too, rig_is_dialect);
    rig_add_test(tests, test_looking_outlasts_a_spell_without_answers, rig_is_dialect);
    rig_add_test(tests, test_resting_cube_is_left_in_peace, notifies_state);
    rig_add_test(tests, test_state_is_set_after_a_lost_turn, rig_tells_state);
    rig_add_test(tests, test_state_is_set_after_a_gap_beyond_repair, rig_is_dialect);
    rig_add_test(tests, test_true_state_drops_the_correction, rig_is_dialect);
    tcase_add_test(tests, test_reset_takes_the_place_of_a_state_that_waits);
    rig_add_test(tests, test_no_answer_changes_nothing, rig_is_dialect);
    rig_add_test(tests, test_turning_before_the_answer_changes_nothing, rig_is_dialect);
}
