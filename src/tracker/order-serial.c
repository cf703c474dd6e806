/* SPDX-License-Identifier: MIT */
/* Ordering for cubes that number their moves. */

#include "tracker/infer.h"
#include "tracker/order.h"

#define N_SERIALS 256
#define MAX_AHEAD 127  /* further than this, a serial is taken to lie behind */
#define MAX_RECALL 64  /* delivered moves that repeats and late states are checked against */
#define MAX_HISTORY 24 /* fits one reply of any cube */

/* A longer gap may be a corrupt serial, and the history of moves never made is noise. */
#define MAX_UNCONFIRMED_GAP 8

/* History gets this long to answer, because it needs no state and knows more than four moves. */
#define HISTORY_FIRST_US (2 * SC_REPAIR_RETRY_US)

/* No state is this much older than a move that arrived before it. */
#define MAX_STATE_LAG_US SC_MS(250)

#define MAX_SLICE_MS 15

typedef struct {
    gboolean held, from_history, is_doubtful;
    ScPendingMove step;
} Slot;

typedef struct {
    ScSequence base;
    guint8 serial;   /* of the last move delivered */
    guint n_recall;  /* how many slots, up to that one, still show what was delivered */
    guint n_strange; /* states in a row that lay behind and fitted nothing */
    Slot slots[N_SERIALS];

    /* The newest state, while it is ahead of the moves. */
    gboolean has_target;
    ScReport target;
    gint64 target_us;

    gint64 gap_us; /* when the gap at the head showed */
    gint64 next_request_us;
} Serial;

/* Negative for a serial that lies behind. */
static int distance(const Serial *self, guint8 serial)
{
    int ahead = (guint8) (serial - self->serial);

    return ahead <= MAX_AHEAD ? ahead : ahead - N_SERIALS;
}

static Slot *slot_at(Serial *self, int ahead)
{
    return &self->slots[(guint8) (self->serial + ahead)];
}

static int target_distance(const Serial *self)
{
    return self->has_target ? distance(self, self->target.serial) : 0;
}

static int last_held(Serial *self)
{
    int ahead = MAX_AHEAD;

    while (ahead > 0 && !slot_at(self, ahead)->held)
        ahead--;
    return ahead;
}

/* How far the cube is known to have got. */
static int horizon(Serial *self)
{
    int held = last_held(self);

    return MAX(held, target_distance(self));
}

static void drop_held(Serial *self, int first, int last, gint64 arrived_by_us)
{
    for (int ahead = first; ahead <= last; ahead++) {
        if (slot_at(self, ahead)->step.arrival_us <= arrived_by_us)
            slot_at(self, ahead)->held = FALSE;
    }
}

/* Goes on from @ahead without the moves up to there. */
static void jump(Serial *self, int ahead)
{
    drop_held(self, 1, ahead < 0 ? MAX_AHEAD : ahead, G_MAXINT64);
    self->serial += ahead;
    self->n_recall = 0;
    self->gap_us = SC_NEVER;
}

static void resync_to_target(Serial *self)
{
    jump(self, target_distance(self));
    self->has_target = FALSE;
    sc_published_resync(self->base.published, &self->target, self->target_us);
}

static void deliver(Serial *self, int count)
{
    ScPendingMove steps[MAX_AHEAD];

    for (int i = 0; i < count; i++) {
        steps[i] = slot_at(self, i + 1)->step;
        slot_at(self, i + 1)->held = FALSE;
    }
    self->serial += count;
    self->n_recall = MIN(self->n_recall + count, MAX_RECALL);
    self->gap_us = SC_NEVER;
    sc_published_deliver(self->base.published, steps, count);
}

/* How many of the @count moves at the head can go out, given that a state may refute history. */
static int count_trusted(Serial *self, int count)
{
    ScCube cube = self->base.published->own;
    int trusted = 0;

    while (trusted < count && !slot_at(self, trusted + 1)->from_history)
        trusted++;
    if (trusted == count)
        return count;
    if (!self->has_target || self->base.published->in_doubt)
        return slot_at(self, trusted + 1)->is_doubtful ? trusted : count;
    if (count < target_distance(self))
        return trusted;

    for (int ahead = 1; ahead <= count; ahead++)
        sc_cube_turn(&cube, slot_at(self, ahead)->step.turn.move);
    if (sc_cube_equal(&cube, &self->target.state))
        return count;

    for (int ahead = 1; ahead <= count; ahead++)
        slot_at(self, ahead)->held = !slot_at(self, ahead)->from_history;
    return trusted;
}

/* Delivers what follows without a gap, stopping at the target to compare. */
static void drain(Serial *self)
{
    for (;;) {
        int limit = self->has_target ? target_distance(self) : MAX_AHEAD, count = 0;

        if (limit == 0) {
            if (!sc_cube_equal(&self->base.published->own, &self->target.state))
                resync_to_target(self);
            self->has_target = self->base.published->in_doubt = FALSE;
            continue;
        }

        while (count < limit && slot_at(self, count + 1)->held)
            count++;
        count = count_trusted(self, count);
        if (count == 0)
            return;
        deliver(self, count);
    }
}

static gboolean infer(Serial *self)
{
    int count = target_distance(self);
    ScMove moves[MAX_AHEAD];

    if (count == 0 || self->base.published->in_doubt)
        return FALSE;

    for (int i = 0; i < count; i++)
        moves[i] = slot_at(self, i + 1)->held ? slot_at(self, i + 1)->step.turn.move : SC_MOVE_NONE;
    if (!sc_infer_blanks(&self->base.published->own, &self->target.state, moves, count))
        return FALSE;

    for (int i = 0; i < count; i++) {
        if (!slot_at(self, i + 1)->held)
            *slot_at(self, i + 1) = (Slot){ .step = sc_step_inferred(moves[i], self->target_us) };
    }
    deliver(self, count);
    return TRUE;
}

/* The moves that were heard after the gap are not lost with it: the resync goes before them. */
static void resync_before_held(Serial *self)
{
    ScReport before = { .state = self->target.state };
    int ahead = target_distance(self);

    for (; ahead > 0 && slot_at(self, ahead)->held && !slot_at(self, ahead)->from_history; ahead--)
        sc_cube_turn(&before.state, sc_move_inverse(slot_at(self, ahead)->step.turn.move));

    if (ahead == target_distance(self)) {
        resync_to_target(self);
        return;
    }
    jump(self, ahead);
    sc_published_resync(self->base.published, &before, self->base.published->reading.time_us);
}

static void give_up(Serial *self, gint64 now_us)
{
    int missing = 0;

    if (self->has_target) {
        resync_before_held(self);
        return;
    }

    while (missing < last_held(self) &&
           (!slot_at(self, missing + 1)->held || slot_at(self, missing + 1)->is_doubtful))
        missing++;
    jump(self, missing);
    sc_published_resync_blind(self->base.published, now_us);
}

static gboolean ask_for_history(Serial *self)
{
    int held = last_held(self), first = 1, last = horizon(self);

    /* Asked for move 0 on the word of a state, a cube may answer from the cycle before. */
    if (self->has_target && self->target.serial == 0 && last > held)
        last = held;

    while (first <= last && slot_at(self, first)->held)
        first++;
    last = MIN(last, first + MAX_HISTORY - 1);
    while (last >= first && slot_at(self, last)->held)
        last--;

    if (!self->base.has_history || last < first ||
        (last - first >= MAX_UNCONFIRMED_GAP && !self->has_target))
        return FALSE;

    self->base.wants_history = TRUE;
    self->base.history_first = self->serial + first;
    self->base.history_last = self->serial + last;
    return TRUE;
}

static void open_gap(Serial *self, gint64 now_us)
{
    int held = last_held(self);

    self->gap_us = self->has_target ? self->target_us : now_us;
    for (int ahead = 1; ahead <= held; ahead++) {
        if (slot_at(self, ahead)->held)
            self->gap_us = MIN(self->gap_us, slot_at(self, ahead)->step.arrival_us);
    }

    /* A later move proves a loss. A state alone may just have overtaken its move. */
    self->next_request_us = held > 0 ? now_us : self->gap_us + SC_GRACE_US;
}

/* One attempt at the gap at the head. TRUE if that gap is gone. */
static gboolean repair(Serial *self, gint64 now_us)
{
    gint64 age_us = now_us - self->gap_us;
    gboolean asked = ask_for_history(self);

    if ((!asked || age_us >= SC_GRACE_US + HISTORY_FIRST_US) && infer(self))
        return TRUE;

    if (age_us >= SC_REPAIR_LIMIT_US) {
        give_up(self, now_us);
        return TRUE;
    }

    if ((!asked || age_us >= SC_REPAIR_RETRY_US) && target_distance(self) < MAX(last_held(self), 1))
        self->base.wants_state = TRUE;
    self->next_request_us = MIN(now_us + SC_REPAIR_RETRY_US, self->gap_us + SC_REPAIR_LIMIT_US);
    return FALSE;
}

static void advance(ScSequence *sequence, gint64 now_us)
{
    Serial *self = (Serial *) sequence;

    for (drain(self); horizon(self) > 0; drain(self)) {
        if (self->gap_us == SC_NEVER)
            open_gap(self, now_us);
        if (now_us < self->next_request_us || !repair(self, now_us)) {
            sequence->deadline_us = self->next_request_us;
            return;
        }
        sequence->wants_history = FALSE;
    }
    self->gap_us = sequence->deadline_us = SC_NEVER;
}

static gboolean contradicts(Serial *self, const ScReport *report)
{
    int ahead = distance(self, report->serial);

    for (guint i = report->n_turns; i-- > 0; ahead--) {
        if (ahead <= 0 && (guint) -ahead < self->n_recall &&
            slot_at(self, ahead)->step.turn.move != report->turns[i].move)
            return TRUE;
    }
    return FALSE;
}

/* Whether turn @index is the first half of a slice that ends @report, and so shares its packet. */
static gboolean begins_slice(const Serial *self, const ScReport *report, guint index)
{
    const ScClockSpec *clock = &self->base.published->clock.spec;
    const ScTurn *last = &report->turns[report->n_turns - 1];

    return !report->from_history && index + 2 == report->n_turns && last->timed &&
           clock->type == SC_CLOCK_INTERVAL &&
           last->ticks <= MAX_SLICE_MS * clock->ticks_per_second / 1000 &&
           sc_move_face(last->move) == sc_face_opposite(sc_move_face(report->turns[index].move));
}

/* Returns how many were new. */
static guint take_turns(Serial *self, const ScReport *report, gint64 now_us)
{
    int ahead = distance(self, report->serial);
    guint n_new = 0;

    /* A reply may be padded with moves that have not happened. */
    int limit = report->from_history && !report->has_state ? horizon(self) : MAX_AHEAD;

    /*
     * Packets that repeat several moves have no checksum. If this one is behind what we hold,
     * that was noise; and if it was not, the next packet tells it again.
     */
    if (ahead > 0 && report->n_turns > 2 && !report->from_history && !slot_at(self, ahead)->held)
        drop_held(self, 1 + ahead, MAX_AHEAD, now_us);

    for (guint i = report->n_turns; i-- > 0 && ahead > 0; ahead--) {
        Slot *slot = slot_at(self, ahead);
        gboolean overrules = !report->from_history &&
                             (slot->from_history || slot->step.turn.move != report->turns[i].move);

        if (ahead <= limit && (!slot->held || overrules)) {
            *slot = (Slot){ TRUE, report->from_history, report->is_doubtful,
                            sc_step_listed(report, i, now_us) };
            if (begins_slice(self, report, i))
                slot->step.flags = 0;
            n_new++;
        }
    }
    return n_new;
}

static gboolean was_in_state(Serial *self, const ScCube *state, guint moves_ago)
{
    ScCube cube = self->base.published->own;

    if (moves_ago > self->n_recall)
        return FALSE;
    for (int i = 0; i < (int) moves_ago; i++)
        sc_cube_turn(&cube, sc_move_inverse(slot_at(self, -i)->step.turn.move));
    return sc_cube_equal(&cube, state);
}

static void take_state(Serial *self, const ScReport *report, gint64 now_us)
{
    int ahead = distance(self, report->serial);

    if (ahead < 0) {
        if (was_in_state(self, &report->state, -ahead))
            return;

        /* Once, it may be late. Twice, the counter has restarted or run right round. */
        if (++self->n_strange < 2) {
            self->base.wants_state = TRUE;
            return;
        }
    } else if (ahead < target_distance(self)) {
        return;
    }

    self->n_strange = 0;
    self->has_target = TRUE;
    self->target = *report;
    self->target_us = now_us;

    if (ahead < 0) {
        resync_to_target(self);
        return;
    }

    drop_held(self, ahead + 1, MAX_AHEAD, now_us - MAX_STATE_LAG_US);

    /* With no history to wait for, this is what the gap needed. */
    if (self->gap_us != SC_NEVER && !self->base.has_history && last_held(self) >= ahead)
        self->next_request_us = now_us;
}

static ScReportVerdict take_report(ScSequence *sequence, const ScReport *report, gint64 now_us)
{
    Serial *self = (Serial *) sequence;
    ScReportVerdict verdict = SC_VERDICT_TAKEN;

    if (!report->from_history && contradicts(self, report)) {
        /* Either this packet is wrong or an earlier one was, and the state will tell. */
        sequence->wants_state = !report->has_state;
        verdict = SC_VERDICT_CORRUPT;
    } else if (report->n_turns > 0 && take_turns(self, report, now_us) == 0) {
        verdict = SC_VERDICT_REPEAT;
    }

    if (report->has_state)
        take_state(self, report, now_us);
    advance(sequence, now_us);
    return verdict;
}

static void start(ScSequence *sequence, const ScReport *report)
{
    Serial *self = (Serial *) sequence;

    self->serial = report->serial;
    self->gap_us = SC_NEVER;
}

const ScOrdering sc_ordering_serial = { sizeof(Serial), start, take_report, advance };
