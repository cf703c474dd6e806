/* SPDX-License-Identifier: MIT */
/* A virtual device joined to a session by a faulty link, on simulated time. */

#include "session/rig.h"

#include <string.h>

#include "drivers/codes.h"

#define START_US (1000 * G_TIME_SPAN_SECOND)
#define OP_TIME_US SC_MS(20)
#define MAX_STEPS_AT_ONCE 1000

const ScDriver *rig_find_driver(const char *id)
{
    for (const ScDriver *const *driver = sc_drivers; id && *driver; driver++) {
        if (g_str_equal((*driver)->id, id))
            return *driver;
    }
    return NULL;
}

void rig_add_test(TCase *tests, const TTest *test, gboolean (*applies)(const ScPersonaModel *))
{
    for (int i = 0; sc_virtual_model(i); i++) {
        if (applies(sc_virtual_model(i)))
            tcase_add_loop_test(tests, test, i, i + 1);
    }
}

gboolean rig_is_cube(const ScPersonaModel *model)
{
    return (model->capabilities & SC_CAN_MOVES) != 0;
}

gboolean rig_is_protocol(const ScPersonaModel *model)
{
    return rig_is_cube(model) && g_str_equal(model->id, model->driver_id);
}

gboolean rig_tells_state(const ScPersonaModel *model)
{
    return (model->capabilities & SC_CAN_STATE) != 0;
}

gboolean rig_is_pocket(const ScPersonaModel *model)
{
    return rig_tells_state(model) && model->puzzle == SC_PUZZLE_2X2X2;
}

gboolean rig_is_dialect(const ScPersonaModel *model)
{
    return rig_is_protocol(model) || rig_is_pocket(model);
}

ScCube rig_cube(const Rig *rig, const char *moves)
{
    g_auto(GStrv) names = g_strsplit(moves, " ", -1);
    ScCube cube = sc_cube_new(rig->model->puzzle);

    for (char **name = names; *name; name++)
        sc_cube_turn(&cube, sc_move_from_name(*name));
    return cube;
}

RigMove *rig_move(const Rig *rig, guint index)
{
    rig_check(rig, index < rig->moves->len);
    return &g_array_index(rig->moves, RigMove, index);
}

RigTurn *rig_turned(const Rig *rig, guint index)
{
    return &g_array_index(rig->turns, RigTurn, index);
}

/* Passes over the turns that led to the state that clients now have. */
static void catch_up(Rig *rig, guint from, const ScCube *state)
{
    for (guint i = from; i < rig->turns->len; i++) {
        if (sc_cube_equal(&rig_turned(rig, i)->state, state)) {
            rig->n_matched = i + 1;
            return;
        }
    }
}

static void take_move(Rig *rig, const ScSessionEvent *event, const ScReading *reading)
{
    RigMove move = { event->move, event->flags, event->arrival_us, rig->now_us, *reading };
    ScState expected = rig->last.state;
    guint at = rig->n_matched;

    sc_state_turn(&expected, event->move);
    rig_check(rig, sc_cube_equal(&expected.cube, &reading->state.cube));
    rig_check(rig, expected.has_centers == reading->state.has_centers);
    rig_check(rig, memcmp(expected.centers, reading->state.centers, SC_N_FACES) == 0);
    rig_check(rig, reading->move_count == rig->moves->len + 1);
    g_array_append_val(rig->moves, move);

    while (at < rig->turns->len && rig_turned(rig, at)->move != event->move)
        at++;
    if (at == rig->turns->len) {
        rig->n_strays++;
        return;
    }
    rig->n_matched = at + 1;
    catch_up(rig, at, &reading->state.cube);
}

static void check_reading(Rig *rig, const ScSessionEvent *event, const ScReading *reading)
{
    if (event->type == SC_SESSION_MOVE) {
        take_move(rig, event, reading);
    } else if (event->type == SC_SESSION_RESYNC) {
        rig->n_lost_resyncs += event->reason == SC_RESYNC_LOST;
        catch_up(rig, rig->n_matched, &reading->state.cube);
    } else if (event->type != SC_SESSION_READY) {
        rig_check(rig, sc_cube_equal(&rig->last.state.cube, &reading->state.cube));
        rig_check(rig, rig->last.time_us == reading->time_us);
    }

    rig_check(rig, reading->time_us <= event->arrival_us && event->arrival_us <= rig->now_us);
    rig_check(rig, reading->time_us >= rig->last.time_us);
    rig_check(rig, reading->cube_time_us >= rig->last.cube_time_us);
    rig_check(rig, reading->has_clock || reading->cube_time_us == reading->time_us);
    rig->last = *reading;
}

static void on_event(const ScSessionEvent *event, void *data)
{
    Rig *rig = data;
    const ScReading *reading = sc_session_reading(rig->session);

    rig_check(rig, rig->n_events[SC_SESSION_ENDED] == 0);
    rig_check(rig, event->type == SC_SESSION_ENDED ||
                       rig->n_events[SC_SESSION_READY] == (event->type != SC_SESSION_READY));
    rig->n_events[event->type]++;

    if (event->type == SC_SESSION_READY) {
        rig->ready_us = rig->now_us;
        rig->ready_info = *sc_session_info(rig->session);
    }
    if (event->type == SC_SESSION_READY || event->type == SC_SESSION_MEMORY)
        rig->memory = sc_session_info(rig->session)->memory;
    if (event->error) {
        g_clear_error(&rig->error);
        rig->error = g_error_copy(event->error);
    }
    if (reading)
        check_reading(rig, event, reading);
}

static void on_perform(const ScGattOp *op, void *data)
{
    Rig *rig = data;

    rig_check(rig, rig->op_due_us == SC_NEVER);
    rig->op = *op;
    rig->op_due_us = rig->now_us + rig->op_time_us;
    rig->n_ops[op->type]++;
}

static void on_notify(guint characteristic, const guint8 *data, gsize length, void *user)
{
    Rig *rig = user;

    sc_faults_push(rig->faults, characteristic, data, length, rig->now_us);
}

static void finish_read(Rig *rig, const GError *failure)
{
    guint characteristic = rig->op.characteristic;
    guint8 buffer[SC_VALUE_MAX_SIZE];
    const guint8 *value = buffer;
    gsize length = 0;

    if (sc_faults_ignores_request(rig->faults) || g_rand_double(rig->random) < rig->failed_reads ||
        (!rig->device && !rig->values[characteristic])) {
        sc_session_op_done(rig->session, failure, NULL, 0, rig->now_us);
        return;
    }

    if (rig->device)
        length = sc_persona_read(rig->device, characteristic, buffer, rig->now_us);
    else
        value = g_bytes_get_data(rig->values[characteristic], &length);

    /* BlueZ shows the value as a notification too. */
    sc_session_notified(rig->session, characteristic, value, length, rig->now_us);
    sc_session_op_done(rig->session, NULL, value, length, rig->now_us);
}

static void finish_op(Rig *rig)
{
    GError failure = { SC_ERROR, SC_ERROR_LINK, (char *) "refused" };
    const ScGattOp *op = &rig->op;
    gboolean refused = FALSE;

    rig->op_due_us = SC_NEVER;
    if (op->type == SC_GATT_OP_READ) {
        finish_read(rig, &failure);
        return;
    }

    if (op->type == SC_GATT_OP_SUBSCRIBE) {
        refused = !g_strcmp0(rig->peer.characteristics[op->characteristic].uuid, rig->refused_uuid);
        if (rig->device && !refused)
            sc_persona_subscribe(rig->device, op->characteristic, TRUE, rig->now_us);
    } else if (rig->device && !sc_faults_ignores_request(rig->faults)) {
        sc_persona_write(rig->device, op->characteristic, op->data, op->length, rig->now_us);
    }
    sc_session_op_done(rig->session, refused ? &failure : NULL, NULL, 0, rig->now_us);
}

/* The answer to a read travels behind the notifications that were sent before it. */
static gint64 op_deadline(const Rig *rig)
{
    if (rig->stalled || rig->op_due_us == SC_NEVER)
        return SC_NEVER;
    if (rig->op.type == SC_GATT_OP_READ)
        return MAX(rig->op_due_us, sc_faults_deadline(rig->faults));
    return rig->op_due_us;
}

static gint64 device_deadline(const Rig *rig)
{
    return rig->device ? sc_persona_deadline(rig->device) : SC_NEVER;
}

/* Does the next thing that is due by @limit_us, if there is one. */
static gboolean step(Rig *rig, gint64 limit_us)
{
    gint64 session_us = rig->session ? sc_session_deadline(rig->session) : SC_NEVER;
    gint64 next_us = sc_earliest(sc_earliest(session_us, device_deadline(rig)),
                                 sc_earliest(sc_faults_deadline(rig->faults), op_deadline(rig)));
    ScFaultPacket packet;

    if (!sc_is_due(next_us, limit_us))
        return FALSE;

    rig->now_us = MAX(rig->now_us, next_us);
    if (sc_faults_pop(rig->faults, rig->now_us, &packet))
        sc_session_notified(rig->session, packet.characteristic, packet.data, packet.length,
                            rig->now_us);
    else if (sc_is_due(op_deadline(rig), rig->now_us))
        finish_op(rig);
    else if (sc_is_due(device_deadline(rig), rig->now_us))
        sc_persona_wake(rig->device, rig->now_us);
    else
        sc_session_wake(rig->session, rig->now_us);
    return TRUE;
}

void rig_run_until(Rig *rig, gint64 time_us)
{
    guint n_at_once = 0;

    for (gint64 before_us = rig->now_us; step(rig, time_us); before_us = rig->now_us) {
        n_at_once = rig->now_us == before_us ? n_at_once + 1 : 0;
        rig_check(rig, n_at_once < MAX_STEPS_AT_ONCE);
    }
    rig->now_us = MAX(rig->now_us, time_us);
}

void rig_run(Rig *rig, guint ms)
{
    rig_run_until(rig, rig->now_us + SC_MS(ms));
}

Rig *rig_new(const ScPersonaModel *model, const ScPersonaSetup *setup, guint32 seed)
{
    Rig *rig = g_new0(Rig, 1);

    rig->now_us = START_US;
    rig->op_due_us = SC_NEVER;
    rig->op_time_us = OP_TIME_US;
    rig->random = g_rand_new_with_seed(seed);
    rig->faults = sc_faults_new(&(ScFaultSetup){ .interval_us = RIG_INTERVAL_US }, ~seed);
    rig->turns = g_array_new(FALSE, FALSE, sizeof(RigTurn));
    rig->moves = g_array_new(FALSE, FALSE, sizeof(RigMove));

    if (model) {
        rig->model = model;
        rig->driver = rig_find_driver(model->driver_id);
        rig->setup = setup ? *setup : sc_virtual_default_setup(model, 0);
        rig->device = sc_persona_new(model, &rig->setup, rig->now_us, on_notify, rig);
        rig->peer = *sc_persona_peer(rig->device);
    }
    return rig;
}

Rig *rig_new_ready(guint index)
{
    Rig *rig = rig_new(sc_virtual_model(index), NULL, index);

    rig_open(rig);
    return rig;
}

void rig_free(Rig *rig)
{
    sc_session_free(rig->session);
    sc_persona_free(rig->device);
    sc_faults_free(rig->faults);
    g_rand_free(rig->random);
    g_array_unref(rig->turns);
    g_array_unref(rig->moves);
    g_clear_error(&rig->error);
    for (guint i = 0; i < G_N_ELEMENTS(rig->values); i++)
        g_bytes_unref(rig->values[i]);
    g_free(rig);
}

void rig_disconnect(Rig *rig)
{
    g_clear_pointer(&rig->session, sc_session_free);
    sc_faults_clear(rig->faults);
    rig->op_due_us = SC_NEVER;
    if (rig->device)
        sc_persona_disconnect(rig->device);
}

void rig_connect(Rig *rig)
{
    static const ScSessionHandlers handlers = { on_perform, on_event };

    rig_disconnect(rig);
    g_array_set_size(rig->turns, 0);
    g_array_set_size(rig->moves, 0);
    memset(rig->n_events, 0, sizeof rig->n_events);
    rig->n_lost_resyncs = rig->n_matched = rig->n_strays = 0;
    rig->last.cube_time_us = 0;
    g_clear_error(&rig->error);

    if (rig->device)
        sc_persona_connect(rig->device, rig->now_us);
    rig->session = sc_session_new(&rig->peer, &rig->memory, &rig->statistics, &handlers, rig);
    sc_session_start(rig->session, rig->now_us);
}

gboolean rig_await(Rig *rig)
{
    gint64 limit_us = rig->now_us + G_TIME_SPAN_MINUTE;

    while (!rig->n_events[SC_SESSION_READY] && !rig->n_events[SC_SESSION_ENDED])
        rig_check(rig, step(rig, limit_us));
    return !rig->n_events[SC_SESSION_ENDED];
}

void rig_open(Rig *rig)
{
    rig_connect(rig);
    if (!rig_await(rig))
        ck_abort_msg("%s: %s", rig->model->id, rig->error->message);
    rig_run(rig, 5000);
}

void rig_set_faults(Rig *rig, ScFaultSetup setup)
{
    setup.interval_us = setup.interval_us ?: RIG_INTERVAL_US;
    sc_faults_configure(rig->faults, &setup);
}

void rig_turn(Rig *rig, const ScMove *moves, guint count)
{
    RigTurn turn = { .time_us = rig->now_us, .state = sc_persona_state(rig->device)->cube };

    for (guint i = 0; i < count; i++) {
        turn.move = sc_move_on_puzzle(rig->model->puzzle, moves[i]);
        sc_cube_turn(&turn.state, turn.move);
        g_array_append_val(rig->turns, turn);
    }
    sc_persona_turn(rig->device, moves, count, rig->now_us);
}

void rig_play(Rig *rig, const char *script)
{
    g_auto(GStrv) words = g_strsplit(script, " ", -1);

    for (char **word = words; *word; word++) {
        gboolean lost = **word == '(';
        ScMove move = sc_move_from_name(g_strstrip(g_strdelimit(*word, "()", ' ')));

        rig_check(rig, move != SC_MOVE_NONE);
        sc_faults_lose_next(rig->faults, lost ? G_MAXINT : 0);
        rig_turn(rig, &move, 1);
        sc_faults_lose_next(rig->faults, 0);
        rig_run(rig, 100);
    }
}

void rig_scramble(Rig *rig, guint count, guint min_pause_ms, guint max_pause_ms)
{
    for (guint i = 0; i < count; i++) {
        ScMove move = sc_test_random_quarter_turn(rig->random);

        rig_turn(rig, &move, 1);
        rig_run_until(rig, rig->now_us + g_rand_int_range(rig->random, SC_MS(min_pause_ms),
                                                          SC_MS(max_pause_ms) + 1));
    }
}

gboolean rig_set_state(Rig *rig, const char *moves, GError **error)
{
    ScState shown = { .cube = rig_cube(rig, moves), .has_centers = *moves == '\0' };
    guint n_before = rig->n_events[SC_SESSION_STATE_SET];

    g_clear_error(&rig->error);
    if (!sc_session_set_state(rig->session, &shown, rig->now_us, error))
        return FALSE;
    while (rig->n_events[SC_SESSION_STATE_SET] == n_before)
        rig_check(rig, step(rig, rig->now_us + G_TIME_SPAN_MINUTE));
    if (!rig->error)
        return TRUE;
    g_propagate_error(error, g_steal_pointer(&rig->error));
    return FALSE;
}

void rig_assert_moves(const Rig *rig, const char *expected)
{
    g_autoptr(GString) names = g_string_new(NULL);

    for (guint i = 0; i < rig->moves->len; i++)
        g_string_append_printf(names, "%s%s", i ? " " : "", sc_move_name(rig_move(rig, i)->move));
    ck_assert_str_eq(names->str, expected);
}

void rig_assert_true_state(const Rig *rig)
{
    rig_check(rig, rig->n_events[SC_SESSION_ENDED] == 0);
    rig_check(rig, sc_cube_equal(&rig->last.state.cube, &sc_persona_state(rig->device)->cube));
}

void rig_assert_exact(const Rig *rig)
{
    rig_assert_true_state(rig);
    rig_check(rig, rig->n_lost_resyncs == 0);
    rig_check(rig, rig->moves->len == rig->turns->len);
    for (guint i = 0; i < rig->moves->len; i++)
        rig_check(rig, rig_move(rig, i)->move == rig_turned(rig, i)->move);
}

void rig_assert_ended(const Rig *rig, ScError code, const char *words)
{
    rig_check(rig, rig->n_events[SC_SESSION_ENDED] == 1 && rig->error);
    ck_assert_msg(g_error_matches(rig->error, SC_ERROR, code) && strstr(rig->error->message, words),
                  "%s ended with %d: %s", rig->model->id, rig->error->code, rig->error->message);
    rig_check(rig, sc_session_deadline(rig->session) == SC_NEVER);
    rig_check(rig, !sc_session_reading(rig->session));
}
