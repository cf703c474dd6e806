/* SPDX-License-Identifier: MIT */
/* Cubes that tell their turns, but no state. */

#include "session/rig.h"

static gboolean tells_only_turns(const ScPersonaModel *model)
{
    return rig_is_cube(model) && model->capabilities && !rig_tells_state(model);
}

static guint count_writes(const Rig *rig)
{
    return rig->n_ops[SC_GATT_OP_WRITE] + rig->n_ops[SC_GATT_OP_WRITE_WITHOUT_RESPONSE];
}

/* Connects, and proves the cube with R. */
static void open_by_turning(Rig *rig)
{
    rig_connect(rig);
    rig_run(rig, 3000);
    rig_play(rig, "R");
    rig_check(rig, rig->n_events[SC_SESSION_READY] == 1);
    rig_run(rig, 5000);
}

static void assert_state(const Rig *rig, const char *moves)
{
    ScCube expected = rig_cube(rig, moves);

    rig_check(rig, sc_cube_equal(&rig->last.state.cube, &expected));
}

START_TEST(test_first_turn_is_the_proof)
{
    g_autoptr(Rig) rig = rig_new(sc_virtual_model(_i), NULL, 1);
    guint n_writes;

    rig->peer.mtu = 23;
    rig_connect(rig);
    rig_run(rig, 3600000);
    rig_check(rig, rig->n_events[SC_SESSION_READY] + rig->n_events[SC_SESSION_ENDED] == 0);
    rig_check(rig, sc_session_awaits_turn(rig->session));
    rig_check(rig, sc_session_deadline(rig->session) == SC_NEVER);

    rig_play(rig, "R");
    rig_assert_moves(rig, "R");
    rig_run(rig, 5000);
    rig_check(rig, sc_session_info(rig->session)->capabilities == rig->model->capabilities);
    rig_check(rig, rig->ready_info.puzzle == rig->model->puzzle);

    /* Nor is it pestered for a state whenever it comes to rest. */
    n_writes = count_writes(rig);
    rig_scramble(rig, 200, 40, 900);
    rig_assert_exact(rig);
    rig_check(rig, rig->last.is_assumed && count_writes(rig) == n_writes);
    ck_assert(!sc_session_reset_hardware(rig->session, rig->now_us, NULL));
}
END_TEST

START_TEST(test_turns_while_connecting_are_all_delivered)
{
    for (guint pause_ms = 10; pause_ms <= 1000; pause_ms *= 10) {
        g_autoptr(Rig) rig = rig_new(sc_virtual_model(_i), NULL, 1);

        rig_connect(rig);
        rig_run(rig, 100);
        rig_scramble(rig, 100, pause_ms, pause_ms);
        rig_run(rig, 100);
        rig_assert_exact(rig);
    }
}
END_TEST

START_TEST(test_marking_lasts_for_the_connection)
{
    g_autoptr(Rig) rig = rig_new(sc_virtual_model(_i), NULL, 1);

    /* What was stored while it did tell its state is neither used nor lost. */
    rig->memory = (ScMemory){ .has_correction = TRUE, .correction = rig_cube(rig, "F") };
    open_by_turning(rig);
    assert_state(rig, "R");

    ck_assert(rig_set_state(rig, "", NULL));
    rig_play(rig, "U");
    assert_state(rig, "U");
    rig_check(rig, !rig->last.is_assumed && rig->n_events[SC_SESSION_RESYNC] == 1);
    rig_check(rig, rig->n_events[SC_SESSION_MEMORY] == 0 && rig->memory.has_correction);

    open_by_turning(rig);
    assert_state(rig, "R");
    rig_check(rig, rig->last.is_assumed);
}
END_TEST

START_TEST(test_loss_that_shows_is_declared_at_once)
{
    g_autoptr(Rig) rig = rig_new(sc_virtual_model_find("gocube-2x2"), NULL, 1);

    open_by_turning(rig);
    rig_play(rig, "U (R) F R");
    rig_assert_moves(rig, "R U F R");
    rig_check(rig, rig->n_lost_resyncs == 1);
}
END_TEST

/* Scrambled, so that taking it for solved would show. */
static Rig *new_rig_that_can_answer(void)
{
    const ScPersonaModel *model = sc_virtual_model_find("moyu-mhc");
    ScPersonaSetup setup = sc_virtual_default_setup(model, 0);

    setup.state = sc_test_cube("L D B");
    return rig_new(model, &setup, 1);
}

START_TEST(test_turn_does_not_cut_the_greeting_short)
{
    g_autoptr(Rig) rig = new_rig_that_can_answer();

    sc_faults_ignore_next(rig->faults, 2);
    rig_connect(rig);
    rig_run(rig, 100);
    rig_play(rig, "R U");
    rig_check(rig, rig_await(rig) && !rig->last.is_assumed);
    rig_assert_true_state(rig);
}
END_TEST

START_TEST(test_late_answer_ends_the_assumption)
{
    g_autoptr(Rig) rig = new_rig_that_can_answer();

    rig_set_faults(rig, (ScFaultSetup){ .ignore = 1 });
    rig_connect(rig);
    rig_run(rig, 10000);
    rig_play(rig, "R");
    rig_check(rig, rig->last.is_assumed);

    rig_set_faults(rig, (ScFaultSetup){ 0 });
    rig_run(rig, 2000);
    rig_assert_true_state(rig);
    rig_check(rig, !rig->last.is_assumed && rig->n_lost_resyncs == 1);
    rig_check(rig, sc_session_info(rig->session)->capabilities == rig->model->capabilities);
}
END_TEST

void sc_test_register(TCase *tests)
{
    rig_add_test(tests, test_first_turn_is_the_proof, tells_only_turns);
    rig_add_test(tests, test_turns_while_connecting_are_all_delivered, tells_only_turns);
    rig_add_test(tests, test_marking_lasts_for_the_connection, tells_only_turns);
    tcase_add_test(tests, test_loss_that_shows_is_declared_at_once);
    tcase_add_test(tests, test_turn_does_not_cut_the_greeting_short);
    tcase_add_test(tests, test_late_answer_ends_the_assumption);
}
