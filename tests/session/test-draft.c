/* SPDX-License-Identifier: MIT */
/* The standard protocol: what its persona sends, and what only its driver has to cope with. */

#include "base/hex.h"
#include "drivers/draft.h"
#include "session/rig.h"

#define DEGREES (G_PI / 180)

static Rig *open_draft(void)
{
    return rig_new_ready(sc_virtual_model_index("draft"));
}

static ScAngles r_at(int degrees)
{
    return sc_angles_new((int[SC_N_FACES]){ [SC_FACE_R] = degrees });
}

static ScDraftMessage read_message(Rig *rig)
{
    ScBuffer value;
    ScDraftMessage message;

    value.length = sc_persona_read(rig->device, SC_DRAFT_CHANNEL_CUBE, value.data, rig->now_us);
    ck_assert(sc_draft_decode(&value, &message));
    return message;
}

static void collect(guint characteristic, const guint8 *data, gsize length, void *sent)
{
    g_ptr_array_add(sent, sc_hex_encode(data, length));
}

START_TEST(test_persona_sends_the_worked_messages)
{
    static const char *const expected[] = {
        "00000007c000000000000000000001003fff0000", /* the answer to mode 0 */
        "00000007c000000000000000000001003fff0002", /* and to mode 2 */
        "00000007c000000000000004cc4823003fff0022", /* STREAM_START */
        "00000007c000000000000004ce482b003fff0032", /* STREAM_UPDATE */
        "0c4f1747d51d4f6500000004d2503f683fff0112", /* MOVE, with R 31/64 short of its place */
    };
    const ScPersonaModel *model = sc_persona_model_find("draft");
    ScPersonaSetup setup = { .lacks = SC_CAN_ORIENTATION, .battery_percent = 80 };
    g_autoptr(GPtrArray) sent = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(ScPersona) persona = sc_persona_new(model, &setup, 0, collect, sent);
    const ScMove moves[] = { sc_move_from_name("R"), sc_move_from_name("U'") };

    sc_persona_set_state(persona, &(ScState){ .cube = sc_cube_solved }, 0);
    sc_persona_connect(persona, 0);
    sc_persona_subscribe(persona, 0, TRUE, 0);
    sc_persona_write(persona, 0, (const guint8[]){ 0 }, 1, 0);
    sc_persona_write(persona, 0, (const guint8[]){ 4 }, 1, 0);
    sc_persona_write(persona, 0, (const guint8[]){ 1, 1 }, 2, 0);
    sc_persona_write(persona, 0, (const guint8[]){ 2 }, 1, 0);
    sc_persona_set_angles(persona, r_at(10), SC_MS(12270));
    sc_persona_set_angles(persona, r_at(24), SC_MS(12280));
    sc_persona_set_angles(persona, r_at(30), SC_MS(12300));
    sc_persona_turn(persona, moves, 1, SC_MS(12340));
    for (guint i = 0; i < G_N_ELEMENTS(expected); i++)
        ck_assert_str_eq(sent->pdata[i], expected[i]);

    sc_persona_write(persona, 0, (const guint8[]){ 0 }, 1, SC_MS(12500));
    sc_persona_turn(persona, moves + 1, 1, SC_MS(12600));
    ck_assert_str_eq(sent->pdata[sent->len - 1], "3a29c347c71d43ad00000004ec00011b7fff0210");
}
END_TEST

/* Worked by hand from the manual: the top and front centres, then the fine orientation. */
static const struct {
    double x, y, z, degrees;
    guint8 pose_bits, fine;
} holds[] = {
    { 1, 0, 0, 0, 0 << 2 | 1, 122 },    /* U on top, F in front */
    { 1, 0, 0, 13, 0 << 2 | 1, 157 },   /* one step about x */
    { 0, 1, 0, -36, 0 << 2 | 1, 108 },  /* two back about y */
    { 0, 0, 1, 39, 0 << 2 | 1, 125 },   /* three about z */
    { 0, 1, 0, -90, 0 << 2 | 2, 122 },  /* y: R in front */
    { 1, 0, 0, -90, 2 << 2 | 3, 122 },  /* x: F on top, D in front */
    { 0, 0, 1, -103, 1 << 2 | 1, 121 }, /* z and a step further: L on top */
    { 1, 0, 0, 180, 5 << 2 | 3, 122 },  /* x2: D on top, B in front */
};

START_TEST(test_orientation_on_the_wire)
{
    ScDraftMessage message = {
        .state.cube = sc_cube_solved,
        .has_orientation = TRUE,
        .orientation =
            sc_quat_from_axis(holds[_i].x, holds[_i].y, holds[_i].z, holds[_i].degrees * DEGREES),
    };
    ScBuffer value = sc_draft_encode(&message);
    ScDraftMessage decoded;

    ck_assert_uint_eq(sc_get_bits(&value, 29, 5), holds[_i].pose_bits);
    ck_assert_uint_eq(value.data[17], holds[_i].fine);
    ck_assert(sc_draft_decode(&value, &decoded));
    ck_assert_double_lt(sc_quat_angle(decoded.orientation, message.orientation), 1e-6);
}
END_TEST

/* The steps allow 13° at worst, and the fine orientation stops short of 45°. */
START_TEST(test_any_orientation_survives)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    ScDraftMessage message = { .state.cube = sc_cube_solved, .has_orientation = TRUE }, decoded;

    for (guint n = 0; n < 2000;) {
        ScQuat *q = &message.orientation;
        ScBuffer value;

        *q = (ScQuat){ g_rand_double_range(random, -1, 1), g_rand_double_range(random, -1, 1),
                       g_rand_double_range(random, -1, 1), g_rand_double_range(random, -1, 1) };
        if (!sc_quat_normalize(q))
            continue;
        value = sc_draft_encode(&message);
        ck_assert(sc_draft_decode(&value, &decoded));
        ck_assert_double_lt(sc_quat_angle(decoded.orientation, *q), 14 * DEGREES);
        n++;
    }
}
END_TEST

START_TEST(test_found_under_any_name)
{
    static const char *const names[] = { "", "My first cube", "GAN-1234", "QY-QYSC-S-1234" };

    for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autoptr(Rig) rig = rig_new(sc_virtual_model_find("draft"), NULL, 1);

        g_strlcpy(rig->peer.advert.name, names[i], SC_NAME_SIZE);
        ck_assert_int_eq(sc_drivers_recognize(&rig->peer.advert), SC_MATCH_YES);
        rig_open(rig);
        ck_assert_str_eq(sc_session_info(rig->session)->driver->id, "draft");
    }
}
END_TEST

START_TEST(test_mode_is_raised_and_lowered)
{
    static const ScModeId modes[] = { SC_MODE_EXTREME, SC_MODE_EFFICIENT, SC_MODE_MOVES };
    g_autoptr(Rig) rig = open_draft();

    rig_run(rig, RIG_REST_MS);
    for (guint i = 0; i < G_N_ELEMENTS(modes); i++) {
        guint n_writes = rig->n_ops[SC_GATT_OP_WRITE];

        sc_faults_ignore_next(rig->faults, i);
        sc_session_set_mode(rig->session, modes[i], rig->now_us);
        rig_run(rig, 5000);
        ck_assert_uint_eq(read_message(rig).mode, modes[i]);
        ck_assert_uint_eq(rig->n_ops[SC_GATT_OP_WRITE], n_writes + i + 1);
    }
}
END_TEST

/* In mode 0 the cube does not tell of being rotated, so its last word is of no use. */
START_TEST(test_calibrating_asks_how_it_is_held)
{
    g_autoptr(Rig) rig = open_draft();
    ScQuat tilted = sc_quat_from_axis(1, 0, 0, 90 * DEGREES);
    ScQuat rolled = sc_quat_from_axis(0, 0, 1, -90 * DEGREES);

    sc_persona_hold(rig->device, tilted);
    ck_assert(sc_session_calibrate(rig->session, rig->now_us, NULL));
    rig_run(rig, 500);
    rig_check(rig, sc_quat_angle(rig->last.orientation, SC_QUAT_IDENTITY) < 1e-6);

    sc_session_set_mode(rig->session, SC_MODE_EFFICIENT, rig->now_us);
    rig_run(rig, 500);
    sc_persona_hold(rig->device, sc_quat_multiply(tilted, rolled));
    rig_run(rig, 500);
    rig_check(rig, sc_quat_angle(rig->last.orientation, rolled) < 1e-6);
}
END_TEST

START_TEST(test_streaming_changes_no_move)
{
    g_autoptr(Rig) busy = open_draft();
    g_autoptr(Rig) calm = open_draft();

    sc_session_set_mode(busy->session, SC_MODE_EXTREME, busy->now_us);
    for (guint i = 0; i < 100; i++) {
        sc_persona_hold(busy->device, sc_quat_from_axis(0, 1, 0, i));
        rig_scramble(busy, 1, 50, 300);
        rig_scramble(calm, 1, 50, 300);
        rig_check(busy, rig_move(busy, i)->reading.time_us == rig_move(calm, i)->reading.time_us);
    }
    rig_check(busy, busy->statistics.packets >= 200 && calm->statistics.packets < 110);
    rig_check(busy, busy->statistics.repeats == 0);
    rig_assert_exact(busy);
}
END_TEST

START_TEST(test_losses_are_made_up)
{
    g_autoptr(Rig) rig = open_draft();

    /* From the move before; from that and the state; and from a stream's message. */
    rig_play(rig, "(R) U (F) (D) L");
    rig_assert_exact(rig);
    rig_check(rig, rig->statistics.recovered == 2 && rig->statistics.inferred == 1);

    sc_session_set_mode(rig->session, SC_MODE_EXTREME, rig->now_us);
    rig_run(rig, 1000);
    rig_play(rig, "(R) (L)");
    sc_persona_set_angles(rig->device, r_at(10), rig->now_us);
    rig_run(rig, 20);
    rig_assert_exact(rig);
    rig_check(rig, rig->statistics.recovered == 4);
}
END_TEST

/* The clock wraps after 655.36 s. */
START_TEST(test_both_counters_wrap)
{
    static const guint pauses_ms[] = { 120, 310, 200, 450, 700000, 90, 1400000, 40 };
    const ScPersonaModel *model = sc_virtual_model_find("draft");
    ScPersonaSetup setup = sc_virtual_default_setup(model, 0);
    g_autoptr(Rig) rig = NULL;

    setup.serial = 253;
    setup.uptime_us = SC_MS(654000);
    rig = rig_new(model, &setup, 1);
    rig_open(rig);
    rig_run_until(rig, rig->ready_us + SC_MS(1000));
    for (guint i = 0; i < G_N_ELEMENTS(pauses_ms); i++)
        rig_scramble(rig, 1, pauses_ms[i], pauses_ms[i]);
    rig_assert_exact(rig);

    for (guint i = 1; i < rig->moves->len; i++) {
        gint64 interval_us =
            rig_move(rig, i)->reading.cube_time_us - rig_move(rig, i - 1)->reading.cube_time_us;

        ck_assert_int_eq(interval_us, SC_MS(pauses_ms[i - 1]));
        ck_assert_int_eq(rig_move(rig, i)->flags, 0);
    }
}
END_TEST

START_TEST(test_a_new_state_is_a_resync)
{
    g_autoptr(Rig) rig = open_draft();
    ScState state = { .cube = sc_test_cube("R"), .has_centers = TRUE, .centers[SC_FACE_R] = 1 };

    sc_persona_set_state(rig->device, &state, rig->now_us);
    rig_run(rig, 20);
    rig_check(rig, rig->n_lost_resyncs == 1 && rig->moves->len == 0);
    rig_assert_true_state(rig);
    rig_check(rig, rig->last.state.has_centers && rig->last.state.centers[SC_FACE_R] == 1);
}
END_TEST

START_TEST(test_low_battery_without_the_service)
{
    g_autoptr(Rig) rig = rig_new(sc_virtual_model_find("draft"), NULL, 1);
    const ScSessionInfo *info;

    rig->peer.n_characteristics = 1;
    rig_open(rig);
    info = sc_session_info(rig->session);
    rig_check(rig, !info->battery_low && !(info->capabilities & SC_CAN_BATTERY));

    sc_persona_set_battery(rig->device, 10, rig->now_us);
    rig_play(rig, "R");
    rig_check(rig, info->battery_low && info->battery_percent == -1);
    rig_check(rig, rig->n_events[SC_SESSION_BATTERY] == 1);
}
END_TEST

void sc_test_register(TCase *tests)
{
    tcase_add_test(tests, test_persona_sends_the_worked_messages);
    sc_test_add_table(tests, test_orientation_on_the_wire, holds);
    tcase_add_test(tests, test_any_orientation_survives);
    tcase_add_test(tests, test_found_under_any_name);
    tcase_add_test(tests, test_mode_is_raised_and_lowered);
    tcase_add_test(tests, test_calibrating_asks_how_it_is_held);
    tcase_add_test(tests, test_streaming_changes_no_move);
    tcase_add_test(tests, test_losses_are_made_up);
    tcase_add_test(tests, test_both_counters_wrap);
    tcase_add_test(tests, test_a_new_state_is_a_resync);
    tcase_add_test(tests, test_low_battery_without_the_service);
}
