/* SPDX-License-Identifier: MIT */
/*
 * Decides which bindings one cube's events fire. Turns wait in a row while some binding could still
 * begin with all of them. Once none can, the longest binding at the head of the row fires and uses
 * its turns up; if there is none, the first turn is dropped.
 */

#include "ctl/bind/matcher.h"

#define MAX_TURN_GAP_US SC_MS(3000)
#define LONGER_BINDING_WAIT_US SC_MS(500)
#define TOP_WAIT_US SC_MS(500)

#define NO_FACE SC_N_FACES

typedef enum {
    FIT_NONE,
    FIT_PARTLY, /* the turns ran out first */
    FIT_WHOLLY,
} Fit;

struct ScMatcher {
    const gboolean *paused;
    ScFireFunc fire;
    gpointer data;
    GPtrArray *by_first_face[SC_N_FACES + 1]; /* NO_FACE: the triggers that are not turns */

    ScMove turns[SC_BINDING_MAX_TURNS];
    guint n_turns;
    gint64 last_turn_us, turns_deadline_us;

    gboolean connected, solved, was_low;
    guint top, settled_top;
    gint64 top_deadline_us;
};

/* The first quarter of a half turn says which way the second must go. */
static gboolean take_off(ScMove *left, ScMove turn)
{
    if (*left == turn)
        *left = SC_MOVE_NONE;
    else if (*left == sc_move_new(sc_move_face(turn), 2))
        *left = turn;
    else
        return FALSE;
    return TRUE;
}

static Fit fit(const ScBinding *binding, const ScMove *turns, guint n_turns)
{
    const ScMove *end = turns + n_turns;

    for (guint i = 0; i < binding->n_steps; i++) {
        for (ScBindingStep left = binding->steps[i]; left.moves[0] || left.moves[1]; turns++) {
            if (turns == end)
                return FIT_PARTLY;
            if (!take_off(&left.moves[0], *turns) && !take_off(&left.moves[1], *turns))
                return FIT_NONE;
        }
    }
    return FIT_WHOLLY;
}

static gboolean is_on(const ScBinding *binding, gboolean paused)
{
    return !paused || binding->action == SC_ACTION_PAUSE;
}

/* Fires each binding of @trigger and the first @n_turns. The cube's own replace the common ones. */
static void fire_trigger(ScMatcher *matcher, ScTrigger trigger, guint n_turns, ScMove move)
{
    GPtrArray *bindings = matcher->by_first_face[n_turns ? sc_move_face(*matcher->turns) : NO_FACE];
    gboolean paused = *matcher->paused, has_own = FALSE;

    for (int own = TRUE; own >= FALSE && !has_own; own--) {
        for (guint i = 0; i < bindings->len; i++) {
            const ScBinding *binding = bindings->pdata[i];

            if (binding->trigger == trigger && binding->n_turns == n_turns &&
                (binding->device != NULL) == own && is_on(binding, paused) &&
                fit(binding, matcher->turns, n_turns) == FIT_WHOLLY) {
                matcher->fire(binding, move, matcher->data);
                has_own = own;
            }
        }
    }
}

/* How many turns from @start on the longest whole binding has, or 0. */
static guint longest_at(const ScMatcher *matcher, guint start, gboolean *may_go_on)
{
    GPtrArray *bindings = matcher->by_first_face[sc_move_face(matcher->turns[start])];
    guint longest = 0;

    *may_go_on = FALSE;
    for (guint i = 0; i < bindings->len; i++) {
        const ScBinding *binding = bindings->pdata[i];
        Fit found = is_on(binding, *matcher->paused)
                        ? fit(binding, matcher->turns + start, matcher->n_turns - start)
                        : FIT_NONE;

        *may_go_on |= found == FIT_PARTLY;
        if (found == FIT_WHOLLY)
            longest = MAX(longest, binding->n_turns);
    }
    return longest;
}

static gboolean holds_a_binding(const ScMatcher *matcher)
{
    gboolean unused;

    for (guint start = 0; start < matcher->n_turns; start++) {
        if (longest_at(matcher, start, &unused))
            return TRUE;
    }
    return FALSE;
}

/* Unless @may_wait, no whole binding is left among the turns. */
static void resolve(ScMatcher *matcher, gboolean may_wait)
{
    matcher->turns_deadline_us = SC_NEVER;
    while (matcher->n_turns > 0) {
        gboolean may_go_on;
        guint length = longest_at(matcher, 0, &may_go_on);

        if (may_go_on && (may_wait || !holds_a_binding(matcher)))
            return;
        if (length > 0)
            fire_trigger(matcher, SC_TRIGGER_TURNS, length, matcher->turns[length - 1]);
        matcher->n_turns -= MAX(length, 1);
        memmove(matcher->turns, matcher->turns + MAX(length, 1), matcher->n_turns);
    }
}

static void end_sequence(ScMatcher *matcher)
{
    resolve(matcher, FALSE);
    matcher->n_turns = 0;
}

/* Gaps go by when the turns were made. The wait goes by @now_us, as the next is delayed alike. */
static void take_move(ScMatcher *matcher, ScMove move, gint64 made_us, gint64 now_us)
{
    gboolean is_half = sc_move_turns(move) == 2;

    if (made_us - matcher->last_turn_us > MAX_TURN_GAP_US)
        end_sequence(matcher);
    else if (made_us - matcher->last_turn_us > LONGER_BINDING_WAIT_US)
        resolve(matcher, FALSE);
    matcher->last_turn_us = made_us;

    for (int i = 0; i <= is_half; i++) {
        matcher->turns[matcher->n_turns++] = is_half ? sc_move_new(sc_move_face(move), 1) : move;
        resolve(matcher, TRUE);
    }
    if (holds_a_binding(matcher))
        matcher->turns_deadline_us = now_us + LONGER_BINDING_WAIT_US;
}

static void take_top(ScMatcher *matcher, guint top, gint64 now_us)
{
    if (top == matcher->top)
        return;
    matcher->top = top;
    matcher->top_deadline_us =
        top == matcher->settled_top || top == NO_FACE ? SC_NEVER : now_us + TOP_WAIT_US;
}

void sc_matcher_take(ScMatcher *matcher, const ScFrame *frame, const ScState *state, gint64 now_us)
{
    gboolean is_move = frame->type == SC_FRAME_MOVE, solved = (frame->flags & SC_FLAG_SOLVED) != 0;
    gboolean was_told = frame->type == SC_FRAME_RESYNC && frame->value == SC_RESYNC_RESET;

    if (frame->type == SC_FRAME_OVERRUN || frame->type == SC_FRAME_RESYNC ||
        frame->type == SC_FRAME_DISCONNECTED)
        end_sequence(matcher);
    if (frame->type == SC_FRAME_OVERRUN)
        return;
    if (frame->type == SC_FRAME_DISCONNECTED) {
        take_top(matcher, NO_FACE, now_us);
        fire_trigger(matcher, SC_TRIGGER_DISCONNECTED, 0, SC_MOVE_NONE);
        return;
    }

    if (!matcher->connected)
        fire_trigger(matcher, SC_TRIGGER_CONNECTED, 0, SC_MOVE_NONE);
    if (is_move)
        take_move(matcher, frame->move, frame->time_us, now_us);
    if (solved && !matcher->solved && matcher->connected && !was_told)
        fire_trigger(matcher, SC_TRIGGER_SOLVED, 0, is_move ? frame->move : SC_MOVE_NONE);
    if (frame->flags & SC_FLAG_BATTERY_LOW && !matcher->was_low) {
        matcher->was_low = TRUE;
        fire_trigger(matcher, SC_TRIGGER_LOW_BATTERY, 0, SC_MOVE_NONE);
    }
    take_top(matcher, state->has_pose ? state->pose.up : NO_FACE, now_us);
    matcher->solved = solved;
    matcher->connected = TRUE;
}

gint64 sc_matcher_deadline(const ScMatcher *matcher)
{
    return sc_earliest(matcher->turns_deadline_us, matcher->top_deadline_us);
}

void sc_matcher_tick(ScMatcher *matcher, gint64 now_us)
{
    if (sc_is_due(matcher->turns_deadline_us, now_us))
        resolve(matcher, FALSE);
    if (sc_is_due(matcher->top_deadline_us, now_us)) {
        matcher->top_deadline_us = SC_NEVER;
        matcher->settled_top = matcher->top;
        fire_trigger(matcher, SC_TRIGGER_TOP + matcher->top, 0, SC_MOVE_NONE);
    }
}

void sc_matcher_add(ScMatcher *matcher, const ScBinding *binding)
{
    const ScMove *first = binding->steps[0].moves;

    g_ptr_array_add(matcher->by_first_face[first[0] ? sc_move_face(first[0]) : NO_FACE],
                    (gpointer) binding);
    if (first[1])
        g_ptr_array_add(matcher->by_first_face[sc_move_face(first[1])], (gpointer) binding);
}

void sc_matcher_clear(ScMatcher *matcher)
{
    for (guint face = 0; face <= NO_FACE; face++)
        g_ptr_array_set_size(matcher->by_first_face[face], 0);
    end_sequence(matcher);
}

ScMatcher *sc_matcher_new(const gboolean *paused, ScFireFunc fire, gpointer data)
{
    ScMatcher *matcher = g_new(ScMatcher, 1);

    *matcher = (ScMatcher){
        .paused = paused,
        .fire = fire,
        .data = data,
        .turns_deadline_us = SC_NEVER,
        .top = NO_FACE,
        .settled_top = NO_FACE,
        .top_deadline_us = SC_NEVER,
    };
    for (guint face = 0; face <= NO_FACE; face++)
        matcher->by_first_face[face] = g_ptr_array_new();
    return matcher;
}

void sc_matcher_free(ScMatcher *matcher)
{
    for (guint face = 0; face <= NO_FACE; face++)
        g_ptr_array_unref(matcher->by_first_face[face]);
    g_free(matcher);
}

/* One way to make @binding: with its half turns as @half_as, and this face of each slice first. */
static void spell_out(const ScBinding *binding, guint half_as, guint first, ScMove *turns)
{
    for (guint i = 0; i < 2 * binding->n_steps; i++) {
        ScMove move = binding->steps[i / 2].moves[(i + first) % 2];

        if (sc_move_turns(move) == 2) {
            move = sc_move_new(sc_move_face(move), half_as);
            *turns++ = move;
        }
        if (move)
            *turns++ = move;
    }
}

gboolean sc_binding_waits_for(const ScBinding *binding, const ScBinding *longer)
{
    for (guint way = 0; way < 4 && binding->n_turns > 0 && binding->n_turns < longer->n_turns;
         way++) {
        ScMove turns[SC_BINDING_MAX_TURNS] = { 0 };

        spell_out(longer, way & 1 ? 3 : 1, way / 2, turns);
        for (guint start = 0; start + binding->n_turns < longer->n_turns; start++) {
            if (fit(binding, turns + start, binding->n_turns) == FIT_WHOLLY)
                return TRUE;
        }
    }
    return FALSE;
}
