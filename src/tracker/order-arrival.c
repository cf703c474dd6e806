/* SPDX-License-Identifier: MIT */
/* Ordering for cubes that tell each move once, with neither a counter nor the state. */

#include <string.h>

#include "tracker/infer.h"
#include "tracker/order.h"

#define MAX_HELD 48

typedef struct {
    ScSequence base;

    /* Delivered since the last state. A lost move may belong anywhere among these. */
    guint n_recent;
    ScMove recent[SC_INFER_MAX_KNOWN];

    guint n_held;
    ScPendingMove held[MAX_HELD + SC_INFER_MAX_MOVES];
    gint64 gap_us;
} Arrival;

static void forget_recent(Arrival *self, guint keep)
{
    if (self->n_recent <= keep)
        return;
    memmove(self->recent, self->recent + self->n_recent - keep, keep);
    self->n_recent = keep;
}

static void release(Arrival *self)
{
    forget_recent(self, SC_INFER_MAX_KNOWN - self->n_held);
    for (guint i = 0; i < self->n_held; i++)
        self->recent[self->n_recent++] = self->held[i].turn.move;

    sc_published_deliver(self->base.published, self->held, self->n_held);
    self->n_held = 0;
    self->base.deadline_us = SC_NEVER;
}

static void give_up(Arrival *self, gint64 now_us)
{
    sc_published_resync_blind(self->base.published,
                              self->n_held ? self->held[0].arrival_us : now_us);
    release(self);
}

/* Puts the lost moves among the held ones, unless they could belong before a delivered one. */
static gboolean infer(Arrival *self, const ScCube *state, gint64 now_us)
{
    ScInsertion found[SC_INFER_MAX_MOVES];
    ScMove known[SC_INFER_MAX_KNOWN];
    ScCube from = self->base.published->own;
    guint count;

    forget_recent(self, SC_INFER_MAX_KNOWN - self->n_held);
    for (guint i = self->n_recent; i-- > 0;) {
        known[i] = self->recent[i];
        sc_cube_turn(&from, sc_move_inverse(known[i]));
    }
    for (guint i = 0; i < self->n_held; i++)
        known[self->n_recent + i] = self->held[i].turn.move;

    count = sc_infer_insertions(&from, state, known, self->n_recent + self->n_held, found);
    if (count == 0 || found[0].position < self->n_recent)
        return FALSE;

    while (count-- > 0) {
        guint at = found[count].position - self->n_recent;

        /* Among equal moves, the gap showed before the held one. */
        while (at > 0 && self->held[at - 1].turn.move == found[count].move &&
               (count == 0 || found[count - 1].position - self->n_recent < at))
            at--;

        memmove(&self->held[at + 1], &self->held[at], (self->n_held++ - at) * sizeof *self->held);
        self->held[at] = sc_step_inferred(found[count].move, now_us);
    }
    return TRUE;
}

static void take_state(Arrival *self, const ScReport *report, gint64 now_us)
{
    ScPublished *published = self->base.published;
    ScCube expected = published->own;

    for (guint i = 0; i < self->n_held; i++)
        sc_cube_turn(&expected, self->held[i].turn.move);

    if (!sc_cube_equal(&expected, &report->state) &&
        (!sc_published_trusts_shortest(published) || !infer(self, &report->state, now_us))) {
        self->n_held = 0;
        sc_published_resync(published, report, now_us);
    }
    release(self);
    self->n_recent = 0;
    published->in_doubt = FALSE;
}

static void wake(ScSequence *sequence, gint64 now_us)
{
    Arrival *self = (Arrival *) sequence;

    if (now_us >= self->gap_us + SC_REPAIR_LIMIT_US) {
        give_up(self, now_us);
        return;
    }
    sequence->wants_state = TRUE;
    sequence->deadline_us = MIN(now_us + SC_REPAIR_RETRY_US, self->gap_us + SC_REPAIR_LIMIT_US);
}

static ScReportVerdict take_report(ScSequence *sequence, const ScReport *report, gint64 now_us)
{
    Arrival *self = (Arrival *) sequence;

    if (self->n_held + report->n_turns > MAX_HELD ||
        (report->after_gap && sequence->published->is_blind)) {
        give_up(self, now_us);
    } else if (report->after_gap && !report->has_state && sequence->deadline_us == SC_NEVER) {
        self->gap_us = now_us;
        wake(sequence, now_us);
    }

    for (guint i = 0; i < report->n_turns; i++)
        self->held[self->n_held++] =
            (ScPendingMove){ .turn = report->turns[i], .arrival_us = now_us };

    if (report->has_state)
        take_state(self, report, now_us);
    else if (sequence->deadline_us == SC_NEVER)
        release(self);
    return SC_VERDICT_TAKEN;
}

const ScOrdering sc_ordering_arrival = { sizeof(Arrival), NULL, take_report, wake };
