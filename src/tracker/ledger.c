/* SPDX-License-Identifier: MIT */
/* The state that clients see, and the correction that separates it from the cube's own. */

#include "tracker/ledger.h"

/* A link is not sound while all its recent gaps lie within this many moves. */
#define SOUND_AFTER_MOVES 200

static void set_centers(ScState *state, const guint8 *centers)
{
    if (state->cube.puzzle == SC_PUZZLE_2X2X2)
        return;

    state->has_centers = centers != NULL;
    for (guint i = 0; i < SC_N_FACES; i++)
        state->centers[i] = centers ? centers[i] : 0;
}

static void adopt(ScLedger *ledger, const ScReport *report)
{
    /* A cube that is wrong about its pieces is wrong about its centres. */
    gboolean has_centers = report->has_centers && sc_cube_is_solved(&ledger->correction);

    ledger->own = report->state;
    ledger->in_doubt = ledger->is_blind = ledger->reading.is_assumed = FALSE;
    set_centers(&ledger->reading.state, has_centers ? report->centers : NULL);
}

static void update_reading(ScLedger *ledger, gint64 time_us)
{
    sc_clock_advance(&ledger->clock, time_us);
    ledger->reading.state.cube =
        ledger->is_blind ? ledger->own : sc_cube_multiply(&ledger->correction, &ledger->own);
    ledger->reading.time_us = ledger->clock.time_us;
    ledger->reading.cube_time_us = ledger->clock.cube_time_us;
}

void sc_ledger_open(ScLedger *ledger, const ScClockSpec *clock, const ScReport *first,
                    gint64 now_us)
{
    sc_clock_init(&ledger->clock, clock, now_us);
    ledger->reading.has_clock = clock->type != SC_CLOCK_NONE;
    adopt(ledger, first);
    ledger->is_blind = ledger->reading.is_assumed = !first->has_state;
    update_reading(ledger, now_us);
}

static void note_gap(ScLedger *ledger)
{
    ledger->gaps[ledger->n_gaps++ % SC_LEDGER_RECENT_GAPS] = ledger->reading.move_count;
}

gboolean sc_ledger_trusts_shortest(const ScLedger *ledger)
{
    guint32 oldest = ledger->gaps[ledger->n_gaps % SC_LEDGER_RECENT_GAPS];

    return !ledger->in_doubt && (ledger->n_gaps < SC_LEDGER_RECENT_GAPS ||
                                 ledger->reading.move_count - oldest >= SOUND_AFTER_MOVES);
}

void sc_ledger_deliver(ScLedger *ledger, ScStep *steps, guint count)
{
    ScReading *reading = &ledger->reading;
    ScMoveFlags flags = 0;

    for (guint i = 0; i < count; i++)
        flags |= steps[i].flags;
    if (flags & (SC_MOVE_RECOVERED | SC_MOVE_INFERRED))
        note_gap(ledger);

    sc_clock_stamp(&ledger->clock, steps, count);
    reading->rate_ppm = sc_clock_rate_ppm(&ledger->clock);

    for (ScStep *step = steps; step < steps + count; step++) {
        sc_cube_turn(&ledger->own, step->turn.move);
        sc_state_turn(&reading->state, step->turn.move);
        sc_angles_turn(&reading->angles, step->turn.move);
        reading->move_count++;
        reading->time_us = step->time_us;
        reading->cube_time_us = step->cube_time_us;

        ledger->statistics->recovered += (step->flags & SC_MOVE_RECOVERED) != 0;
        ledger->statistics->inferred += (step->flags & SC_MOVE_INFERRED) != 0;
        ledger->n_changes++;

        /* A move that waited behind a resync cannot be dated before it. */
        step->arrival_us = MAX(step->arrival_us, step->time_us);
        ledger->handlers->moved(step, ledger->data);
    }
}

static void announce(ScLedger *ledger, ScResyncReason reason, gint64 time_us)
{
    if (reason == SC_RESYNC_LOST) {
        note_gap(ledger);
        sc_clock_skip(&ledger->clock);
        ledger->reading.angles = (ScAngles){ 0 };
        ledger->statistics->resyncs++;
        ledger->n_changes++;
    }
    update_reading(ledger, time_us);
    ledger->handlers->resynced(reason, ledger->reading.time_us, ledger->data);
}

void sc_ledger_resync(ScLedger *ledger, const ScReport *report, gint64 arrival_us)
{
    adopt(ledger, report);
    announce(ledger, SC_RESYNC_LOST, arrival_us);
}

void sc_ledger_resync_blind(ScLedger *ledger, gint64 now_us)
{
    ledger->in_doubt = TRUE;
    set_centers(&ledger->reading.state, NULL);
    announce(ledger, SC_RESYNC_LOST, now_us);
}

static void correct(ScLedger *ledger, ScCube correction)
{
    if (sc_cube_equal(&ledger->correction, &correction))
        return;

    ledger->correction = correction;
    ledger->handlers->corrected(sc_cube_is_solved(&correction) ? NULL : &correction, ledger->data);
}

void sc_ledger_mark_solved(ScLedger *ledger, gint64 now_us)
{
    if (ledger->is_blind)
        ledger->own = sc_cube_new(ledger->own.puzzle);
    else
        correct(ledger, sc_cube_inverse(&ledger->own));
    ledger->reading.is_assumed = FALSE;
    set_centers(&ledger->reading.state, (guint8[SC_N_FACES]){ 0 });
    announce(ledger, SC_RESYNC_RESET, now_us);
}

void sc_ledger_reset(ScLedger *ledger, const ScReport *report, gint64 arrival_us)
{
    correct(ledger, sc_cube_new(ledger->own.puzzle));
    adopt(ledger, report);
    announce(ledger, SC_RESYNC_RESET, arrival_us);
}
