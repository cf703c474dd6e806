/* SPDX-License-Identifier: MIT */
/* Ordering for cubes without a counter, whose packets have the state and the last few moves. */

#include "tracker/infer.h"
#include "tracker/order.h"

/* A state without moves waits this long for a packet that lists them, before they are inferred. */
#define LIST_WAIT_US SC_MS(300)

/* A packet that is older than this is not late: the cube's clock has restarted. */
#define MAX_LATENESS_S 30

typedef struct {
    ScSequence base;
    ScReport last; /* the newest list of moves, if the cube has made none since */

    /* By the cube's clock: the last listed move that was delivered, and the newest state. */
    guint32 move_ticks, state_ticks;
    guint n_inferred; /* since that move */

    ScReport bare; /* a state that came without moves, while a gap is open */
    gint64 bare_us, gap_us;
} Listed;

static ScCube undo_newest(const ScReport *report, guint count)
{
    ScCube cube = report->state;

    for (guint i = 1; i <= count; i++)
        sc_cube_turn(&cube, sc_move_inverse(report->turns[report->n_turns - i].move));
    return cube;
}

static gboolean newest_lead_there(const Listed *self, const ScReport *report, guint count)
{
    ScCube before = undo_newest(report, count);

    return sc_cube_equal(&before, &self->base.published->own);
}

static void deliver(Listed *self, const ScMove *inferred, guint n_inferred, const ScReport *report,
                    guint n_listed, gint64 now_us)
{
    ScPendingMove steps[SC_INFER_MAX_MOVES + SC_REPORT_MAX_TURNS];
    guint count = 0;

    for (guint i = 0; i < n_inferred; i++)
        steps[count++] = sc_step_inferred(inferred[i], now_us);
    for (guint i = report->n_turns - n_listed; i < report->n_turns; i++)
        steps[count++] = sc_step_listed(report, i, now_us);

    self->base.published->in_doubt = FALSE;
    sc_published_deliver(self->base.published, steps, count);
}

/*
 * Delivers all the listed moves after the few that came before, or after a resync in their place.
 * Returns how few those were; 0 if it has done nothing.
 */
static guint infer(Listed *self, const ScReport *report, gint64 now_us)
{
    ScPublished *published = self->base.published;
    ScCube before = undo_newest(report, report->n_turns);
    ScMove moves[SC_INFER_MAX_MOVES];
    guint count = sc_infer_shortest(&published->own, &before, moves);
    gboolean settled = sc_published_trusts_shortest(published);

    if (count == 0 || published->in_doubt || (!settled && report->n_turns == 0))
        return 0;

    if (!settled)
        sc_published_resync(published, &(ScReport){ .state = before }, published->reading.time_us);
    deliver(self, moves, settled ? count : 0, report, report->n_turns, now_us);
    return count;
}

/* When the cube came to be in @report's state; 0 if it does not say. */
static guint32 ticks_of(const ScReport *report)
{
    return report->n_turns ? report->turns[report->n_turns - 1].ticks : report->state_ticks;
}

/* Everything up to @report is dealt with. */
static void start(ScSequence *sequence, const ScReport *report)
{
    Listed *self = (Listed *) sequence;

    self->last = *report;
    self->n_inferred = 0;
    sequence->deadline_us = SC_NEVER;

    self->move_ticks = self->state_ticks = ticks_of(report) ?: self->state_ticks;
}

static void take_bare_state(Listed *self, const ScReport *report, gint64 now_us)
{
    if (sc_cube_equal(&report->state, &self->base.published->own)) {
        self->base.deadline_us = SC_NEVER;
        self->base.published->in_doubt = FALSE;
        return;
    }

    if (self->base.deadline_us == SC_NEVER)
        self->gap_us = now_us;
    self->bare = *report;
    self->bare_us = now_us;
    self->base.deadline_us = MIN(now_us + LIST_WAIT_US, self->gap_us + SC_REPAIR_LIMIT_US);
}

static void wake(ScSequence *sequence, gint64 now_us)
{
    Listed *self = (Listed *) sequence;
    guint count = infer(self, &self->bare, self->bare_us);

    if (count > 0) {
        self->n_inferred += count;
        self->last.n_turns = 0;
        sequence->deadline_us = SC_NEVER;
    } else if (now_us < self->gap_us + SC_REPAIR_LIMIT_US) {
        sequence->deadline_us = self->gap_us + SC_REPAIR_LIMIT_US;
    } else {
        sc_published_resync(sequence->published, &self->bare, self->bare_us);
        start(sequence, &self->bare);
    }
}

/* Whether the list, without its @count newest moves, ends as the last list did. */
static gboolean continues_last(const Listed *self, const ScReport *report, guint count)
{
    guint n_old = report->n_turns - count;

    for (guint i = 1; i <= MIN(n_old, self->last.n_turns); i++) {
        if (report->turns[n_old - i].move != self->last.turns[self->last.n_turns - i].move)
            return FALSE;
    }
    return TRUE;
}

static ScReportVerdict take_by_state(ScSequence *sequence, const ScReport *report, gint64 now_us)
{
    Listed *self = (Listed *) sequence;
    guint count = 0;

    if (!report->has_state)
        return SC_VERDICT_TAKEN;
    if (report->n_turns == 0) {
        take_bare_state(self, report, now_us);
        return SC_VERDICT_TAKEN;
    }

    while (count <= report->n_turns &&
           !(newest_lead_there(self, report, count) && continues_last(self, report, count)))
        count++;

    if (count <= report->n_turns)
        deliver(self, NULL, 0, report, count, now_us);
    else if (infer(self, report, now_us) == 0)
        sc_published_resync(sequence->published, report, now_us);

    start(sequence, report);
    return count == 0 ? SC_VERDICT_REPEAT : SC_VERDICT_TAKEN;
}

static gint32 ticks_after(guint32 ticks, guint32 reference)
{
    return (gint32) (ticks - reference);
}

static gboolean is_late(const Listed *self, guint32 ticks)
{
    gint64 behind = -(gint64) ticks_after(ticks, self->state_ticks);

    return self->state_ticks != 0 && behind > 0 &&
           behind < (gint64) MAX_LATENESS_S * self->base.published->clock.spec.ticks_per_second;
}

/* How many of the listed moves came at least @margin ticks after the last that was delivered. */
static guint count_newer(const Listed *self, const ScReport *report, gint32 margin)
{
    guint count = 0;

    while (count < report->n_turns && ticks_after(report->turns[report->n_turns - 1 - count].ticks,
                                                  self->move_ticks) >= margin)
        count++;
    return count;
}

/* How many listed moves are new, by their times and the state together; -1 if none fit. */
static int count_new(const Listed *self, const ScReport *report)
{
    int newer = count_newer(self, report, 1), not_older = count_newer(self, report, 0);

    /* The two turns of a slice can share a tick. */
    for (int count = MAX(newer - (int) self->n_inferred, 0); count <= not_older; count++) {
        if (newest_lead_there(self, report, count))
            return count;
    }

    /* A list that does not reach back to the last move may have begun with inferred ones. */
    for (int count = 0; self->n_inferred > 0 && count <= newer; count++) {
        if (newest_lead_there(self, report, count))
            return count;
    }
    return -1;
}

/* Delivers the @count newest of the listed moves, as count_new() has found. */
static void take_timed_moves(Listed *self, const ScReport *report, int count, gint64 now_us)
{
    ScPublished *published = self->base.published;
    guint n_newer = count_newer(self, report, 1);

    if (count < 0) {
        if (n_newer < report->n_turns || infer(self, report, now_us) == 0)
            sc_published_resync(published, report, now_us);
        return;
    }

    /* Inference finds the shortest way, and the list may now show that it was longer. */
    if (count + self->n_inferred < n_newer)
        sc_published_resync(published, &(ScReport){ .state = published->own },
                            published->reading.time_us);
    deliver(self, NULL, 0, report, count, now_us);
}

static ScReportVerdict take_by_time(ScSequence *sequence, const ScReport *report, gint64 now_us)
{
    Listed *self = (Listed *) sequence;
    guint32 ticks = ticks_of(report);
    gboolean late = ticks != 0 && is_late(self, ticks);
    int count;

    if (!report->has_state || (late && report->n_turns == 0))
        return SC_VERDICT_TAKEN;

    if (report->n_turns == 0) {
        self->state_ticks = ticks ?: self->state_ticks;
        take_bare_state(self, report, now_us);
        return SC_VERDICT_TAKEN;
    }

    count = count_new(self, report);
    if (count <= 0 && (late || ticks == self->move_ticks))
        return SC_VERDICT_REPEAT;

    take_timed_moves(self, report, count, now_us);
    if (!late) {
        start(sequence, report);
        return count == 0 ? SC_VERDICT_REPEAT : SC_VERDICT_TAKEN;
    }

    /* A state has overtaken these moves, and may be further on still. */
    self->move_ticks = ticks;
    self->n_inferred = 0;
    if (sequence->deadline_us != SC_NEVER)
        take_bare_state(self, &self->bare, self->bare_us);
    return SC_VERDICT_TAKEN;
}

const ScOrdering sc_ordering_state = { sizeof(Listed), start, take_by_state, wake };
const ScOrdering sc_ordering_time = { sizeof(Listed), start, take_by_time, wake };
