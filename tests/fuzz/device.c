/* SPDX-License-Identifier: MIT */
/* A driver and the tracker behind it, fed by a virtual device and by the fuzzer. */

#include "base/deadline.h"
#include "drivers/buffer.h"
#include "fuzz/fuzz.h"
#include "session/session.h"
#include "sim/virtual.h"

#define MAX_PENDING 64
#define MAX_STEPS 40 /* for each action, so that a chatty device cannot use all the time */

typedef enum {
    ACTION_WAIT,
    ACTION_TURN,
    ACTION_SEND,
    ACTION_DAMAGE_NEXT,
    ACTION_LOSE_NEXT,
    ACTION_REPEAT_LAST,
    ACTION_MARK_SOLVED,
    ACTION_RESET,
    N_ACTIONS,
} Action;

typedef struct {
    guint characteristic;
    ScBuffer value;
} Packet;

typedef struct {
    const guint8 *input, *end;
    const ScPersonaModel *model;
    ScPersona *device;
    ScSession *session;
    gint64 now_us;

    gboolean has_op;
    ScGattOp op;
    GQueue pending;
    Packet last;
    ScBuffer damage; /* for the next value */
    guint n_to_lose;
    ScReading reading;
} Run;

static guint8 take_byte(Run *run)
{
    return run->input < run->end ? *run->input++ : 0;
}

static ScBuffer take_bytes(Run *run)
{
    ScBuffer bytes = { 0 };

    for (guint left = take_byte(run); left > 0 && run->input < run->end; left--)
        sc_put_byte(&bytes, bytes.length, take_byte(run));
    return bytes;
}

static void on_perform(const ScGattOp *op, void *data)
{
    Run *run = data;

    require(!run->has_op);
    run->has_op = TRUE;
    run->op = *op;
}

/* Whatever the device sends, the promises to clients hold. */
static void on_event(const ScSessionEvent *event, void *data)
{
    Run *run = data;
    const ScReading *reading = sc_session_reading(run->session);

    if (!reading)
        return;
    if (event->type == SC_SESSION_MOVE)
        sc_cube_turn(&run->reading.state.cube, event->move);
    if (event->type != SC_SESSION_READY && event->type != SC_SESSION_RESYNC)
        require(sc_cube_equal(&run->reading.state.cube, &reading->state.cube));
    require(sc_cube_check(&reading->state.cube, NULL));
    require(reading->time_us >= run->reading.time_us && reading->time_us <= run->now_us);
    run->reading = *reading;
}

static void on_notify(guint characteristic, const guint8 *data, gsize length, void *user)
{
    Run *run = user;
    Packet packet = { characteristic, sc_buffer_new(data, length) };

    if (run->n_to_lose > 0)
        run->n_to_lose--;
    else if (run->pending.length < MAX_PENDING)
        g_queue_push_tail(&run->pending, g_memdup2(&packet, sizeof packet));
}

static void damage(Run *run, ScBuffer *value)
{
    for (gsize at = 0; at + 1 < run->damage.length; at += 2)
        sc_put_byte(value, run->damage.data[at], run->damage.data[at + 1]);
    if (run->damage.length % 2)
        value->length = MIN(value->length, run->damage.data[run->damage.length - 1]);
    run->damage.length = 0;
}

static void deliver(Run *run, Packet packet)
{
    /* A copy of the exact size lets ASan see a read past its end. */
    g_autofree guint8 *copy = g_memdup2(packet.value.data, packet.value.length);

    run->last = packet;
    sc_session_notified(run->session, packet.characteristic, copy, packet.value.length,
                        run->now_us);
}

static void finish_op(Run *run)
{
    ScGattOp op = run->op;
    ScBuffer value = { 0 };

    run->has_op = FALSE;
    if (op.type == SC_GATT_OP_SUBSCRIBE) {
        sc_persona_subscribe(run->device, op.characteristic, TRUE, run->now_us);
    } else if (op.type == SC_GATT_OP_READ) {
        value.length = sc_persona_read(run->device, op.characteristic, value.data, run->now_us);
        damage(run, &value);
    } else {
        sc_persona_write(run->device, op.characteristic, op.data, op.length, run->now_us);
    }
    sc_session_op_done(run->session, NULL, value.data, value.length, run->now_us);
}

static void settle(Run *run)
{
    if (sc_is_due(sc_persona_deadline(run->device), run->now_us))
        sc_persona_wake(run->device, run->now_us);

    for (guint i = 0; i < MAX_STEPS; i++) {
        g_autofree Packet *packet = g_queue_pop_head(&run->pending);

        if (packet) {
            damage(run, &packet->value);
            deliver(run, *packet);
        } else if (run->has_op) {
            finish_op(run);
        } else if (sc_is_due(sc_session_deadline(run->session), run->now_us)) {
            sc_session_wake(run->session, run->now_us);
        } else {
            return;
        }
    }
}

static void turn(Run *run, guint8 code)
{
    ScMove move = sc_move_new(code % SC_N_FACES, code / SC_N_FACES % 3 + 1);

    if (sc_persona_model_is_timer(run->model))
        sc_persona_set_phase(run->device, code % (SC_PHASE_INSPECTION + 1), code, run->now_us);
    else
        sc_persona_turn(run->device, &move, 1, run->now_us);
}

static void act(Run *run)
{
    Action action = take_byte(run) % N_ACTIONS;
    gint64 amount = take_byte(run);

    switch (action) {
    case ACTION_WAIT:
        run->now_us += amount * amount * amount * 10;
        break;
    case ACTION_TURN:
        turn(run, amount);
        break;
    case ACTION_SEND:
        deliver(run, (Packet){ amount % sc_persona_peer(run->device)->n_characteristics,
                               take_bytes(run) });
        break;
    case ACTION_DAMAGE_NEXT:
        run->damage = take_bytes(run);
        break;
    case ACTION_LOSE_NEXT:
        run->n_to_lose = amount;
        break;
    case ACTION_REPEAT_LAST:
        deliver(run, run->last);
        break;
    case ACTION_MARK_SOLVED:
        sc_session_set_state(
            run->session, &(ScState){ .cube = sc_cube_new(sc_session_info(run->session)->puzzle) },
            run->now_us, NULL);
        break;
    default:
        sc_session_reset_hardware(run->session, run->now_us, NULL);
    }
}

void fuzz_device(const char *model, const guint8 *data, gsize size)
{
    static const ScSessionHandlers handlers = { on_perform, on_event };
    Run run = { .input = data,
                .end = data + size,
                .model = sc_virtual_model_find(model),
                .now_us = G_TIME_SPAN_HOUR };
    ScStatistics statistics = { 0 };
    ScPersonaSetup setup;

    require(run.model);
    fuzz_in_plain_text = take_byte(&run) % 4 != 0;
    setup = sc_virtual_default_setup(run.model, 0);
    setup.serial = take_byte(&run);
    run.device = sc_persona_new(run.model, &setup, run.now_us, on_notify, &run);
    run.session = sc_session_new(sc_persona_peer(run.device), NULL, &statistics, &handlers, &run);

    sc_persona_connect(run.device, run.now_us);
    sc_session_start(run.session, run.now_us);
    while (run.input < run.end) {
        act(&run);
        settle(&run);
    }

    g_queue_clear_full(&run.pending, g_free);
    sc_session_free(run.session);
    sc_persona_free(run.device);
}
