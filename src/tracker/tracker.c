/* SPDX-License-Identifier: MIT */
/* Follows one cube: checks its state when turning stops, corrects it, and keeps its orientation. */

#include "tracker/tracker.h"

#include <string.h>

#include "base/error.h"
#include "cube/pose.h"

/* Soon enough to leave time for a repair, so that a lost last move is out within a second. */
#define REST_US SC_MS(450)
#define CHECK_RETRY_US SC_MS(200)
#define MAX_CHECKS 8

/* A solver may look for ten seconds before the last turn, which may be lost like any other. */
#define CHECK_PERIOD_US SC_MS(700)
#define CHECK_FOR_US SC_MS(11000)

/* The first state that comes may have left the cube before it was asked. */
#define STATES_TO_AGREE 2
#define CORRECTION_LIMIT_US SC_MS(4000)

/* A turn that is heard this soon after a call may have been made before it. */
#define IN_FLIGHT_US SC_MS(500)

#define RESET_RETRY_US SC_MS(500)
#define MAX_RESETS 6

/* A request that is repeated until it is answered. */
typedef struct {
    gint64 due_us;
    guint n_sent;
} Retry;

/* What the stickers are said to show. It waits until the cube's own state is certain. */
typedef struct {
    gint64 since_us; /* SC_NEVER if there is none */
    ScState shown;
    guint n_agreed; /* states in a row that were as published */
} Statement;

struct ScTracker {
    ScPublished published;
    const ScOrdering *ordering;
    ScSequence *sequence;

    Retry check;
    guint checked_changes; /* the published count when the check was last put off */
    gint64 check_until_us;
    Statement statement;

    Retry reset;
    guint32 reset_move_count;
    gboolean wants_reset;

    ScQuat sensed, calibration;
    gboolean streams_on_request; /* so its last orientation may be old */
    gboolean calibrating;
};

static const Retry idle = { SC_NEVER, 0 };

static const ScOrdering *const orderings[] = {
    [SC_ORDER_SERIAL] = &sc_ordering_serial,
    [SC_ORDER_TIME] = &sc_ordering_time,
    [SC_ORDER_STATE] = &sc_ordering_state,
    [SC_ORDER_ARRIVAL] = &sc_ordering_arrival,
};

static void start_sequence(ScTracker *tracker, gboolean has_history, const ScReport *report)
{
    memset(tracker->sequence, 0, tracker->ordering->size);
    tracker->sequence->published = &tracker->published;
    tracker->sequence->has_history = has_history;
    tracker->sequence->deadline_us = SC_NEVER;
    if (tracker->ordering->start)
        tracker->ordering->start(tracker->sequence, report);
}

static void check_from(ScTracker *tracker, gint64 now_us, gint64 delay_us)
{
    if (!tracker->published.is_blind)
        tracker->check = (Retry){ now_us + delay_us, 0 };
    tracker->checked_changes = tracker->published.n_changes;
    tracker->check_until_us = now_us + CHECK_FOR_US;
}

ScTracker *sc_tracker_new(const ScDriver *driver, const ScReport *first, const ScCube *correction,
                          gint64 now_us, ScStatistics *statistics,
                          const ScTrackerHandlers *handlers, void *data)
{
    ScTracker *tracker = g_new0(ScTracker, 1);

    tracker->published.correction = correction ? *correction : sc_cube_new(first->state.puzzle);
    tracker->published.statistics = statistics;
    tracker->published.handlers = handlers;
    tracker->published.data = data;
    sc_published_open(&tracker->published, &driver->clock, first, now_us);

    tracker->ordering = orderings[driver->order];
    tracker->sequence = g_malloc(tracker->ordering->size);
    start_sequence(tracker, (driver->capabilities & SC_CAN_HISTORY) != 0, first);

    tracker->check = tracker->reset = idle;
    check_from(tracker, now_us, CHECK_PERIOD_US);
    tracker->statement.since_us = SC_NEVER;
    tracker->calibration = SC_QUAT_IDENTITY;
    tracker->streams_on_request = driver->set_mode != NULL;
    return tracker;
}

void sc_tracker_free(ScTracker *tracker)
{
    if (!tracker)
        return;
    g_free(tracker->sequence);
    g_free(tracker);
}

static gboolean is_resetting(const ScTracker *tracker)
{
    return tracker->reset.due_us != SC_NEVER;
}

static gboolean has_gap(const ScTracker *tracker)
{
    return tracker->sequence->deadline_us != SC_NEVER;
}

static gint64 next_check_us(const ScTracker *tracker, gint64 now_us)
{
    return now_us < tracker->check_until_us ? now_us + CHECK_PERIOD_US : SC_NEVER;
}

static gint64 statement_limit_us(const ScTracker *tracker)
{
    gint64 since_us = tracker->statement.since_us;

    return since_us == SC_NEVER ? SC_NEVER : since_us + CORRECTION_LIMIT_US;
}

/* Ends the reset or the statement, of which only one is ever under way. @why is NULL if all is
 * well. */
static void finish(ScTracker *tracker, ScError code, const char *why)
{
    g_autoptr(GError) error = why ? g_error_new_literal(SC_ERROR, code, why) : NULL;
    gboolean was_reset = is_resetting(tracker);

    tracker->reset = idle;
    tracker->wants_reset = FALSE;
    tracker->statement.since_us = SC_NEVER;
    tracker->published.handlers->finished(was_reset, error, tracker->published.data);
}

static void accept_statement(ScTracker *tracker, gint64 now_us)
{
    sc_published_set_state(&tracker->published, &tracker->statement.shown, now_us);
    finish(tracker, 0, NULL);
}

/* Follows each report, and each change to what is published; @report is NULL for the latter. */
static void weigh_statement(ScTracker *tracker, const ScReport *report, gboolean changed,
                            gint64 now_us)
{
    Statement *statement = &tracker->statement;

    if (statement->since_us == SC_NEVER)
        return;

    if (changed && report && report->n_turns > 0 && !report->from_history && !has_gap(tracker) &&
        now_us > statement->since_us + IN_FLIGHT_US) {
        finish(tracker, SC_ERROR_NOT_READY,
               "the cube was turned before it had told its state; nothing was changed");
        return;
    }

    if (changed || has_gap(tracker))
        statement->n_agreed = 0;
    else if (report && report->has_state && sc_cube_equal(&report->state, &tracker->published.own))
        statement->n_agreed++;
    else
        return;

    if (statement->n_agreed == STATES_TO_AGREE)
        accept_statement(tracker, now_us);
    else if (!has_gap(tracker))
        check_from(tracker, now_us, 0);
}

ScReportVerdict sc_tracker_report(ScTracker *tracker, const ScReport *report, gint64 now_us)
{
    gboolean answers = report->has_state && tracker->check.n_sent > 0;
    gboolean changed;
    ScReportVerdict verdict;

    tracker->published.statistics->states += report->has_state;

    /* It has found its tongue after all. */
    if (tracker->published.is_blind && report->has_state) {
        start_sequence(tracker, tracker->sequence->has_history, report);
        sc_published_resync(&tracker->published, report, now_us);
    }

    if (is_resetting(tracker) && report->has_state && sc_cube_is_solved(&report->state)) {
        start_sequence(tracker, tracker->sequence->has_history, report);
        sc_published_reset(&tracker->published, report, now_us);
        finish(tracker, 0, NULL);
        check_from(tracker, now_us, CHECK_PERIOD_US);
        return SC_VERDICT_TAKEN;
    }

    /* The reset may take effect at any moment, and must not be mistaken for moves. */
    tracker->published.in_doubt |= is_resetting(tracker);
    verdict = tracker->ordering->report(tracker->sequence, report, now_us);
    tracker->published.in_doubt |= is_resetting(tracker);

    /* Moves that seem old may be new ones from a counter that has restarted. */
    changed = tracker->published.n_changes != tracker->checked_changes;
    if (changed ||
        (!report->has_state && verdict != SC_VERDICT_TAKEN && tracker->check.due_us == SC_NEVER))
        check_from(tracker, now_us, REST_US);
    else if (answers)
        tracker->check = (Retry){ next_check_us(tracker, now_us), 0 };
    weigh_statement(tracker, report, changed, now_us);

    return answers && verdict == SC_VERDICT_REPEAT ? SC_VERDICT_TAKEN : verdict;
}

void sc_tracker_rotate(ScTracker *tracker, ScQuat orientation)
{
    ScReading *reading = &tracker->published.reading;

    if (tracker->calibrating)
        tracker->calibration = sc_quat_inverse(orientation);
    tracker->calibrating = FALSE;
    tracker->sensed = orientation;
    reading->has_orientation = TRUE;
    reading->orientation = sc_quat_multiply(tracker->calibration, orientation);
    sc_pose_follow(&reading->state, reading->orientation);
}

gboolean sc_tracker_set_angles(ScTracker *tracker, ScAngles angles)
{
    ScAngles before = tracker->published.reading.angles;

    /* While a gap is open, they are from a state that no client has yet. */
    tracker->published.reading.angles = has_gap(tracker) ? (ScAngles){ 0 } : angles;
    return sc_angles_distance(before, tracker->published.reading.angles) > 0;
}

gint64 sc_tracker_deadline(const ScTracker *tracker)
{
    return sc_earliest(sc_earliest(tracker->sequence->deadline_us, statement_limit_us(tracker)),
                       sc_earliest(tracker->check.due_us, tracker->reset.due_us));
}

static void send_reset(ScTracker *tracker, gint64 now_us)
{
    /* Once the cube has been turned, another reset would call a scrambled cube solved. */
    tracker->wants_reset = tracker->published.reading.move_count == tracker->reset_move_count;
    tracker->sequence->wants_state = TRUE;
    tracker->reset = (Retry){ now_us + RESET_RETRY_US, tracker->reset.n_sent + 1 };
}

void sc_tracker_wake(ScTracker *tracker, gint64 now_us)
{
    if (sc_is_due(tracker->sequence->deadline_us, now_us))
        tracker->ordering->wake(tracker->sequence, now_us);

    if (tracker->published.n_changes != tracker->checked_changes) {
        check_from(tracker, now_us, REST_US);
        weigh_statement(tracker, NULL, TRUE, now_us);
    } else if (sc_is_due(tracker->check.due_us, now_us)) {
        tracker->sequence->wants_state = TRUE;
        tracker->check.due_us = ++tracker->check.n_sent < MAX_CHECKS
                                    ? now_us + CHECK_RETRY_US
                                    : next_check_us(tracker, now_us);
    }

    if (sc_is_due(statement_limit_us(tracker), now_us))
        finish(tracker, SC_ERROR_NO_ANSWER, "the cube did not tell its state; nothing was changed");

    if (sc_is_due(tracker->reset.due_us, now_us)) {
        if (tracker->reset.n_sent < MAX_RESETS)
            send_reset(tracker, now_us);
        else
            finish(tracker, SC_ERROR_NO_ANSWER, "the cube did not confirm the reset");
    }
}

gboolean sc_tracker_next_request(ScTracker *tracker, ScRequest *request)
{
    ScSequence *sequence = tracker->sequence;

    if (tracker->wants_reset) {
        tracker->wants_reset = FALSE;
        *request = (ScRequest){ .type = SC_REQUEST_RESET };
    } else if (sequence->wants_history) {
        sequence->wants_history = FALSE;
        *request = (ScRequest){ .type = SC_REQUEST_HISTORY,
                                .first = sequence->history_first,
                                .last = sequence->history_last };
    } else if (sequence->wants_state) {
        sequence->wants_state = FALSE;
        *request = (ScRequest){ .type = SC_REQUEST_STATE };
    } else {
        return FALSE;
    }
    return TRUE;
}

gboolean sc_tracker_set_state(ScTracker *tracker, const ScState *shown, gint64 now_us,
                              GError **error)
{
    Statement *statement = &tracker->statement;
    gboolean waits = statement->since_us != SC_NEVER;

    if (is_resetting(tracker) || (waits && !sc_cube_equal(&statement->shown.cube, &shown->cube)))
        return sc_fail(error, SC_ERROR_NOT_READY,
                       "the cube's state is being checked; try again in a moment");

    *statement = (Statement){ waits ? statement->since_us : now_us, *shown, 0 };
    if (tracker->published.is_blind)
        accept_statement(tracker, now_us);
    else
        check_from(tracker, now_us, 0);
    return TRUE;
}

void sc_tracker_reset(ScTracker *tracker, gint64 now_us)
{
    tracker->statement.since_us = SC_NEVER;
    if (!is_resetting(tracker)) {
        tracker->reset_move_count = tracker->published.reading.move_count;
        tracker->published.in_doubt = TRUE;
        send_reset(tracker, now_us);
    }
}

gboolean sc_tracker_calibrate(ScTracker *tracker, GError **error)
{
    if (!tracker->published.reading.has_orientation)
        return sc_fail(error, SC_ERROR_NOT_SUPPORTED, "this cube has not reported an orientation");

    tracker->calibrating = TRUE;
    sc_tracker_rotate(tracker, tracker->sensed);
    if (tracker->streams_on_request)
        tracker->calibrating = tracker->sequence->wants_state = TRUE;
    return TRUE;
}

const ScReading *sc_tracker_reading(const ScTracker *tracker)
{
    return &tracker->published.reading;
}
