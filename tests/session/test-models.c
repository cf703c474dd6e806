/* SPDX-License-Identifier: MIT */
/* Every model through all that it can do, on a good link. */

#include "session/rig.h"

static gboolean is_timer(const ScPersonaModel *model)
{
    return sc_persona_model_is_timer(model);
}

/* One that is coarse and must be asked for is left to test-draft.c. */
static gboolean has_gyroscope(const ScPersonaModel *model)
{
    return rig_tells_state(model) && (model->capabilities & SC_CAN_ORIENTATION) &&
           !rig_find_driver(model->driver_id)->set_mode;
}

static gboolean can_reset(const ScPersonaModel *model)
{
    return (model->capabilities & SC_CAN_RESET) != 0;
}

static gboolean is_dialect_with_reset(const ScPersonaModel *model)
{
    return rig_is_dialect(model) && can_reset(model);
}

/* One cube reports a voltage, which rounds. */
static void assert_battery(const Rig *rig, int percent)
{
    rig_check(rig, ABS(sc_session_info(rig->session)->battery_percent - percent) <= 1);
}

START_TEST(test_life_of_a_cube)
{
    const ScPersonaModel *model = sc_virtual_model(_i);
    ScPersonaSetup setup = sc_virtual_default_setup(model, 0);
    g_autoptr(Rig) rig = NULL;
    const ScSessionInfo *info;

    setup.state = sc_test_cube("R U2 F' L D B");
    setup.serial = 200;
    rig = rig_new(model, &setup, _i);
    rig_open(rig);

    info = sc_session_info(rig->session);
    ck_assert_str_eq(info->driver->id, model->driver_id);
    rig_check(rig, info->capabilities == model->capabilities);
    rig_check(rig, info->has_puzzle && info->puzzle == model->puzzle && !rig->last.is_assumed);
    rig_check(rig, info->model[0] != '\0');
    rig_assert_exact(rig);
    assert_battery(rig, 80);

    rig_scramble(rig, 1000, 40, 600);
    rig_run(rig, 3000);
    rig_assert_exact(rig);
    rig_check(rig, rig->statistics.bad_packets == 0 && rig->statistics.inferred == 0);
    rig_check(rig, rig->last.has_clock == !!(model->capabilities & SC_CAN_CLOCK));

    sc_persona_set_battery(rig->device, 35, rig->now_us);
    rig_run(rig, 301000);
    rig_play(rig, "R");
    assert_battery(rig, 35);

    if (!can_reset(model)) {
        ck_assert(!sc_session_reset_hardware(rig->session, rig->now_us, NULL));
        return;
    }
    ck_assert(sc_session_reset_hardware(rig->session, rig->now_us, NULL));
    rig_run(rig, 400);
    rig_check(rig, rig->n_events[SC_SESSION_RESET_DONE] == 1 && !rig->error);
    rig_check(rig, rig->n_events[SC_SESSION_RESYNC] == 1);
    rig_check(rig, sc_cube_is_solved(&rig->last.state.cube));

    rig_play(rig, "F D'");
    rig_run(rig, 3000);
    rig_assert_exact(rig);
}
END_TEST

/* Only a polled cube needs the host once it has lain still for a while. */
START_TEST(test_rest_is_quiet)
{
    g_autoptr(Rig) rig = rig_new_ready(_i);
    gint64 deadline_us;

    rig_play(rig, "R U");
    rig_run(rig, RIG_REST_MS);
    deadline_us = sc_session_deadline(rig->session);
    rig_check(rig, rig->n_ops[SC_GATT_OP_SUBSCRIBE] == 0 || deadline_us == SC_NEVER ||
                       deadline_us > rig->now_us + 4 * G_TIME_SPAN_MINUTE);
}
END_TEST

START_TEST(test_mark_solved_outlasts_the_connection)
{
    g_autoptr(Rig) rig = rig_new_ready(_i);
    ScCube turned = rig_cube(rig, "F L'");

    rig_play(rig, "R U D");
    ck_assert(rig_set_state(rig, "", NULL));
    rig_check(rig, sc_cube_is_solved(&rig->last.state.cube));
    rig_check(rig, rig->n_events[SC_SESSION_MEMORY] == 1 && rig->memory.has_correction);
    rig_check(rig, rig->n_events[SC_SESSION_RESYNC] == 1 && rig->n_lost_resyncs == 0);

    rig_play(rig, "F");
    rig_run(rig, 2000);
    rig_check(rig, rig->n_lost_resyncs == 0);
    rig_disconnect(rig);
    rig_play(rig, "L'");
    rig_open(rig);
    rig_check(rig, sc_cube_equal(&rig->last.state.cube, &turned));
    rig_check(rig, !rig->last.state.has_centers);

    if (!can_reset(rig->model))
        return;
    ck_assert(sc_session_reset_hardware(rig->session, rig->now_us, NULL));
    rig_run(rig, 1000);
    rig_check(rig, !rig->memory.has_correction);
    rig_assert_true_state(rig);
}
END_TEST

START_TEST(test_centers_are_known_from_marking_to_the_next_loss)
{
    g_autoptr(Rig) rig = rig_new_ready(_i);
    const guint8 expected[SC_N_FACES] = { [SC_FACE_R] = 2, [SC_FACE_U] = 3 };

    rig_play(rig, "F");
    ck_assert(rig_set_state(rig, "", NULL));
    rig_play(rig, "R U' R");
    rig_check(rig, rig->last.state.has_centers);
    ck_assert_mem_eq(rig->last.state.centers, expected, sizeof expected);

    rig_set_faults(rig, (ScFaultSetup){ .lose = 1, .ignore = 1 });
    rig_scramble(rig, 200, 1, 1);
    rig_set_faults(rig, (ScFaultSetup){ 0 });
    rig_play(rig, "D");
    rig_run(rig, 3000);
    rig_check(rig, rig->n_lost_resyncs > 0 && !rig->last.state.has_centers);
}
END_TEST

START_TEST(test_reset_is_repeated_and_can_fail)
{
    g_autoptr(Rig) rig = rig_new_ready(_i);

    /* One turn from solved, so that the reset could pass for a move. */
    rig_play(rig, "R");
    rig_run(rig, 2000);
    rig_set_faults(rig, (ScFaultSetup){ .ignore = 1 });
    ck_assert(sc_session_reset_hardware(rig->session, rig->now_us, NULL));
    rig_run(rig, 4000);
    rig_check(rig, rig->n_events[SC_SESSION_RESET_DONE] == 1);
    rig_check(rig, g_error_matches(rig->error, SC_ERROR, SC_ERROR_NO_ANSWER));

    g_clear_error(&rig->error);
    ck_assert(sc_session_reset_hardware(rig->session, rig->now_us, NULL));
    rig_run(rig, 700);
    rig_set_faults(rig, (ScFaultSetup){ 0 });
    rig_run(rig, 3000);
    rig_check(rig, rig->n_events[SC_SESSION_RESET_DONE] == 2 && !rig->error);
    rig_check(rig, sc_cube_is_solved(&rig->last.state.cube));
    rig_assert_exact(rig);
}
END_TEST

START_TEST(test_orientation_and_calibration)
{
    g_autoptr(Rig) rig = rig_new_ready(_i);
    ScQuat tilted = sc_quat_from_axis(0.6, 0, 0.8, 0.5);
    ScQuat rolled = sc_quat_from_axis(0, 0, 1, -G_PI_2);

    sc_persona_hold(rig->device, tilted);
    rig_run(rig, 500);
    rig_check(rig, rig->last.has_orientation);
    rig_check(rig, sc_quat_angle(rig->last.orientation, tilted) < 0.01);

    ck_assert(sc_session_calibrate(rig->session, rig->now_us, NULL));
    rig_check(rig, sc_quat_angle(rig->last.orientation, SC_QUAT_IDENTITY) < 1e-6);

    /* The rotation z, about the cube's own front. */
    sc_persona_hold(rig->device, sc_quat_multiply(tilted, rolled));
    rig_run(rig, 500);
    rig_check(rig, sc_quat_angle(rig->last.orientation, rolled) < 0.01);
    rig_check(rig, rig->last.state.has_pose && rig->last.state.pose.up == SC_FACE_L &&
                       rig->last.state.pose.left == SC_FACE_D);
}
END_TEST

START_TEST(test_commands_say_why_not)
{
    g_autoptr(Rig) rig = rig_new(sc_virtual_model_find("gan-gen3"), NULL, 1);
    g_autoptr(GError) early = NULL;
    g_autoptr(GError) no_gyroscope = NULL;

    rig_connect(rig);
    ck_assert(!rig_set_state(rig, "", &early));
    ck_assert(g_error_matches(early, SC_ERROR, SC_ERROR_NOT_READY));

    ck_assert(rig_await(rig));
    ck_assert(!sc_session_calibrate(rig->session, rig->now_us, &no_gyroscope));
    ck_assert(g_error_matches(no_gyroscope, SC_ERROR, SC_ERROR_NOT_SUPPORTED));
    ck_assert(!rig->last.state.has_pose);
}
END_TEST

START_TEST(test_timer)
{
    static const ScTimerPhase solve[] = { SC_PHASE_READY, SC_PHASE_RUNNING, SC_PHASE_STOPPED,
                                          SC_PHASE_IDLE };
    g_autoptr(Rig) rig = rig_new_ready(_i);
    const ScSessionInfo *info = sc_session_info(rig->session);
    g_autoptr(GError) error = NULL;

    ck_assert_str_eq(info->driver->id, rig->model->driver_id);
    rig_check(rig, info->capabilities == rig->model->capabilities);
    rig_set_faults(rig, (ScFaultSetup){ .duplicate = 1 });

    /* The same result twice is two results. */
    for (guint i = 0; i < 2 * G_N_ELEMENTS(solve); i++) {
        ScTimerPhase phase = solve[i % G_N_ELEMENTS(solve)];

        sc_persona_set_phase(rig->device, phase, phase == SC_PHASE_STOPPED ? 62345 : 0,
                             rig->now_us);
        rig_run(rig, 1000);
        rig_check(rig, info->phase == phase && rig->n_events[SC_SESSION_TIMER] == i + 1);
        rig_check(rig, info->last_result_ms == (i < 2 ? 0 : 62345));
    }

    rig_check(rig, !sc_session_reading(rig->session));
    ck_assert(!rig_set_state(rig, "", &error));
    ck_assert(g_error_matches(error, SC_ERROR, SC_ERROR_NOT_SUPPORTED));
}
END_TEST

void sc_test_register(TCase *tests)
{
    rig_add_test(tests, test_life_of_a_cube, rig_tells_state);
    rig_add_test(tests, test_rest_is_quiet, rig_tells_state);
    rig_add_test(tests, test_mark_solved_outlasts_the_connection, rig_is_dialect);
    rig_add_test(tests, test_centers_are_known_from_marking_to_the_next_loss, rig_is_protocol);
    rig_add_test(tests, test_reset_is_repeated_and_can_fail, is_dialect_with_reset);
    rig_add_test(tests, test_orientation_and_calibration, has_gyroscope);
    tcase_add_test(tests, test_commands_say_why_not);
    rig_add_test(tests, test_timer, is_timer);
}
