/* SPDX-License-Identifier: MIT */
/* The state that clients see, and the correction that separates it from the cube's own. */

#include "tracker/published.h"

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

static void adopt(ScPublished *published, const ScReport *report)
{
    /* A cube that is wrong about its pieces is wrong about its centres. */
    gboolean has_centers = report->has_centers && sc_cube_is_solved(&published->correction);

    published->own = report->state;
    published->in_doubt = published->is_blind = published->reading.is_assumed = FALSE;
    set_centers(&published->reading.state, has_centers ? report->centers : NULL);
}

static void update_reading(ScPublished *published, gint64 time_us)
{
    sc_clock_advance(&published->clock, time_us);
    published->reading.state.cube = published->is_blind
                                        ? published->own
                                        : sc_cube_multiply(&published->correction, &published->own);
    published->reading.time_us = published->clock.time_us;
    published->reading.cube_time_us = published->clock.cube_time_us;
}

void sc_published_open(ScPublished *published, const ScClockSpec *clock, const ScReport *first,
                       gint64 now_us)
{
    sc_clock_init(&published->clock, clock, now_us);
    published->reading.has_clock = clock->type != SC_CLOCK_NONE;
    adopt(published, first);
    published->is_blind = published->reading.is_assumed = !first->has_state;
    update_reading(published, now_us);
}

static void note_gap(ScPublished *published)
{
    published->gaps[published->n_gaps++ % SC_PUBLISHED_RECENT_GAPS] = published->reading.move_count;
}

gboolean sc_published_trusts_shortest(const ScPublished *published)
{
    guint32 oldest = published->gaps[published->n_gaps % SC_PUBLISHED_RECENT_GAPS];

    return !published->in_doubt && (published->n_gaps < SC_PUBLISHED_RECENT_GAPS ||
                                    published->reading.move_count - oldest >= SOUND_AFTER_MOVES);
}

void sc_published_deliver(ScPublished *published, ScPendingMove *steps, guint count)
{
    ScReading *reading = &published->reading;
    ScMoveFlags flags = 0;

    for (guint i = 0; i < count; i++)
        flags |= steps[i].flags;
    if (flags & (SC_MOVE_RECOVERED | SC_MOVE_INFERRED))
        note_gap(published);

    sc_clock_stamp(&published->clock, steps, count);
    reading->rate_ppm = sc_clock_rate_ppm(&published->clock);

    for (ScPendingMove *step = steps; step < steps + count; step++) {
        sc_cube_turn(&published->own, step->turn.move);
        sc_state_turn(&reading->state, step->turn.move);
        sc_angles_turn(&reading->angles, step->turn.move);
        reading->move_count++;
        reading->time_us = step->time_us;
        reading->cube_time_us = step->cube_time_us;

        published->statistics->recovered += (step->flags & SC_MOVE_RECOVERED) != 0;
        published->statistics->inferred += (step->flags & SC_MOVE_INFERRED) != 0;
        published->n_changes++;

        /* A move that waited behind a resync cannot be dated before it. */
        step->arrival_us = MAX(step->arrival_us, step->time_us);
        published->handlers->moved(step, published->data);
    }
}

static void announce(ScPublished *published, ScResyncReason reason, gint64 time_us)
{
    if (reason == SC_RESYNC_LOST) {
        note_gap(published);
        sc_clock_skip(&published->clock);
        published->reading.angles = (ScAngles){ 0 };
        published->statistics->resyncs++;
        published->n_changes++;
    }
    update_reading(published, time_us);
    published->handlers->resynced(reason, published->reading.time_us, published->data);
}

void sc_published_resync(ScPublished *published, const ScReport *report, gint64 arrival_us)
{
    adopt(published, report);
    announce(published, SC_RESYNC_LOST, arrival_us);
}

void sc_published_resync_blind(ScPublished *published, gint64 now_us)
{
    published->in_doubt = TRUE;
    set_centers(&published->reading.state, NULL);
    announce(published, SC_RESYNC_LOST, now_us);
}

static void correct(ScPublished *published, ScCube correction)
{
    if (sc_cube_equal(&published->correction, &correction))
        return;

    published->correction = correction;
    published->handlers->corrected(sc_cube_is_solved(&correction) ? NULL : &correction,
                                   published->data);
}

void sc_published_set_state(ScPublished *published, const ScState *shown, gint64 now_us)
{
    ScCube undone = sc_cube_inverse(&published->own);

    if (published->is_blind)
        published->own = shown->cube;
    else
        correct(published, sc_cube_multiply(&shown->cube, &undone));
    published->reading.is_assumed = FALSE;
    set_centers(&published->reading.state, shown->has_centers ? shown->centers : NULL);
    announce(published, SC_RESYNC_RESET, now_us);
}

void sc_published_reset(ScPublished *published, const ScReport *report, gint64 arrival_us)
{
    correct(published, sc_cube_new(published->own.puzzle));
    adopt(published, report);
    announce(published, SC_RESYNC_RESET, arrival_us);
}
