/* SPDX-License-Identifier: MIT */
/* Works on one peripheral in the background: turns it at a steady rate, or floods its link. */

#include "sim/hands.h"

#include "base/alarm.h"
#include "base/error.h"
#include "drivers/codes.h"

#define MAX_AT_ONCE 64 /* so that the host is still answered when we fall behind */
#define JUNK_SIZE 20

/* Something done many times at a rate. */
typedef struct {
    ScAlarm *alarm;
    gboolean (*step)(ScHands *hands); /* FALSE after the last */
    ScHands *hands;
    gboolean busy;
    double next_us, period_us;
} Chore;

struct ScHands {
    ScPeripheral *peripheral;
    GRand *random;

    Chore turning;
    GByteArray *moves;
    guint position;

    Chore flooding;
    guint packets_left;
    gboolean repeat;
};

static void on_chore_due(void *user)
{
    Chore *chore = user;
    double now_us = (double) g_get_monotonic_time();

    for (guint i = 0; i < MAX_AT_ONCE && chore->busy && chore->next_us <= now_us; i++) {
        chore->busy = chore->step(chore->hands);
        chore->next_us += chore->period_us;
    }
    if (chore->busy)
        sc_alarm_set(chore->alarm, (gint64) chore->next_us);
}

static void start_chore(Chore *chore, double rate_hz)
{
    chore->period_us = rate_hz > 0 ? G_USEC_PER_SEC / rate_hz : 0;
    if (!chore->busy)
        chore->next_us = (double) g_get_monotonic_time();
    chore->busy = TRUE;
    sc_alarm_set(chore->alarm, (gint64) chore->next_us);
}

/* Makes the move at @position and those joined to it, and steps past them. */
static gint64 turn_group(ScHands *hands, const GByteArray *moves, guint *position)
{
    ScMove group[SC_MAX_JOINED_MOVES];
    guint count = 0;
    ScMove move;

    do {
        move = moves->data[(*position)++];
        group[count++] = move & ~SC_MOVE_JOINED;
    } while (move & SC_MOVE_JOINED);
    return sc_peripheral_turn(hands->peripheral, group, count);
}

static gboolean turn_next(ScHands *hands)
{
    turn_group(hands, hands->moves, &hands->position);
    return hands->position < hands->moves->len;
}

static gboolean flood_next(ScHands *hands)
{
    guint8 junk[JUNK_SIZE];

    for (guint i = 0; i < JUNK_SIZE; i++)
        junk[i] = g_rand_int(hands->random);
    sc_peripheral_inject(hands->peripheral, hands->repeat ? NULL : junk, sizeof junk);
    return --hands->packets_left > 0;
}

static void init_chore(Chore *chore, ScHands *hands, gboolean (*step)(ScHands *))
{
    *chore = (Chore){ sc_alarm_new(on_chore_due, chore), .step = step, .hands = hands };
}

ScHands *sc_hands_new(ScPeripheral *peripheral)
{
    ScHands *hands = g_new0(ScHands, 1);

    hands->peripheral = peripheral;
    /* Not the sequence that decides its faults. */
    hands->random = g_rand_new_with_seed(~peripheral->setup.seed);
    hands->moves = g_byte_array_new();
    init_chore(&hands->turning, hands, turn_next);
    init_chore(&hands->flooding, hands, flood_next);
    return hands;
}

void sc_hands_free(ScHands *hands)
{
    sc_alarm_free(hands->turning.alarm);
    sc_alarm_free(hands->flooding.alarm);
    g_byte_array_unref(hands->moves);
    g_rand_free(hands->random);
    g_free(hands);
}

void sc_hands_choose_moves(ScHands *hands, guint count, GByteArray *moves)
{
    ScPuzzle puzzle = hands->peripheral->model->puzzle;
    ScMove undoing = SC_MOVE_NONE;

    while (count > 0) {
        ScFace face = g_rand_int_range(hands->random, 0, SC_N_FACES);
        ScMove move = sc_move_new(face, g_rand_boolean(hands->random) ? 1 : 3);

        move = sc_move_on_puzzle(puzzle, move);
        if (move == undoing)
            continue;
        g_byte_array_append(moves, &move, 1);
        undoing = sc_move_inverse(move);
        count--;
    }
}

gint64 sc_hands_turn_now(ScHands *hands, const GByteArray *moves)
{
    gint64 sent_us = SC_NEVER;

    for (guint position = 0; position < moves->len;)
        sent_us = turn_group(hands, moves, &position);
    return sent_us;
}

gboolean sc_hands_turn_at_rate(ScHands *hands, const GByteArray *moves, double rate_hz,
                               GError **error)
{
    g_byte_array_remove_range(hands->moves, 0, hands->position);
    hands->position = 0;
    if (hands->moves->len + moves->len > SC_HANDS_MAX_MOVES)
        return sc_fail(error, SC_ERROR_LIMIT_EXCEEDED, "at most %d turns can wait",
                       SC_HANDS_MAX_MOVES);

    g_byte_array_append(hands->moves, moves->data, moves->len);
    if (hands->moves->len > 0)
        start_chore(&hands->turning, rate_hz);
    return TRUE;
}

void sc_hands_flood(ScHands *hands, guint count, gboolean repeat, double rate_hz)
{
    hands->packets_left = count;
    hands->repeat = repeat;
    start_chore(&hands->flooding, rate_hz);
}

void sc_hands_stop(ScHands *hands)
{
    hands->position = hands->moves->len;
    hands->turning.busy = hands->flooding.busy = FALSE;
}

gboolean sc_hands_are_idle(const ScHands *hands)
{
    return !hands->turning.busy && !hands->flooding.busy;
}
