/* SPDX-License-Identifier: MIT */
/* Turns reports into an unbroken line of moves. There is one way for each kind of protocol. */

#pragma once

#include "base/deadline.h"
#include "tracker/published.h"

/* How long a state may wait for a move that it has overtaken. */
#define SC_GRACE_US SC_MS(120)

/* The pause between requests while a gap is open, and when to give it up. */
#define SC_REPAIR_RETRY_US SC_MS(130)
#define SC_REPAIR_LIMIT_US SC_MS(1800)

typedef enum {
    SC_VERDICT_TAKEN,
    SC_VERDICT_REPEAT,  /* all its moves were known */
    SC_VERDICT_CORRUPT, /* it contradicts what was delivered */
} ScReportVerdict;

/* Each way's own state begins with this. */
typedef struct {
    ScPublished *published;
    gboolean has_history;

    /* Set by the way, and cleared when the request has gone out. */
    gboolean wants_state, wants_history;
    guint8 history_first, history_last;

    gint64 deadline_us; /* SC_NEVER unless a gap is open */
} ScSequence;

typedef struct {
    gsize size;

    /* Optional: takes @report's state as the starting point. All but the ScSequence is zero. */
    void (*start)(ScSequence *sequence, const ScReport *report);
    ScReportVerdict (*report)(ScSequence *sequence, const ScReport *report, gint64 now_us);
    void (*wake)(ScSequence *sequence, gint64 now_us);
} ScOrdering;

extern const ScOrdering sc_ordering_serial;  /* SC_ORDER_SERIAL */
extern const ScOrdering sc_ordering_time;    /* SC_ORDER_TIME */
extern const ScOrdering sc_ordering_state;   /* SC_ORDER_STATE */
extern const ScOrdering sc_ordering_arrival; /* SC_ORDER_ARRIVAL */

/* One of a report's turns. Only the last can be live: the others' own packets were lost. */
static inline ScPendingMove sc_step_listed(const ScReport *report, guint index, gint64 now_us)
{
    gboolean live = !report->from_history && index + 1 == report->n_turns;

    return (ScPendingMove){
        .turn = report->turns[index],
        .flags = live ? 0 : SC_MOVE_RECOVERED,
        .arrival_us = now_us,
    };
}

static inline ScPendingMove sc_step_inferred(ScMove move, gint64 arrival_us)
{
    return (
        ScPendingMove){ .turn.move = move, .flags = SC_MOVE_INFERRED, .arrival_us = arrival_us };
}
