/* SPDX-License-Identifier: MIT */
/* Gives each move its times, from whatever clock the cube has. */

#include "tracker/clock.h"

#include <math.h>

/* A move without a time is put no further than this before the next. */
#define MAX_GUESSED_PAUSE_US (250 * G_TIME_SPAN_MILLISECOND)

void sc_clock_init(ScClock *clock, const ScClockSpec *spec, gint64 now_us)
{
    *clock = (ScClock){
        .spec = *spec,
        .time_us = now_us,
        .moved_us = now_us,
        .cube_time_us = spec->type == SC_CLOCK_NONE ? now_us : 0,
    };
    sc_fit_init(&clock->fit);
}

static gint64 period_ticks(const ScClock *clock)
{
    return (gint64) 1 << clock->spec.bits;
}

static gint64 ticks_to_us(const ScClock *clock, gint64 ticks)
{
    return llround((double) ticks * G_USEC_PER_SEC / clock->spec.ticks_per_second);
}

static gint64 host_to_cube_us(const ScClock *clock, gint64 interval_us)
{
    return llround((double) interval_us / (1 + clock->fit.rate.value));
}

static gboolean is_live(const ScPendingMove *step)
{
    return !(step->flags & (SC_MOVE_RECOVERED | SC_MOVE_INFERRED));
}

static gboolean is_timed(const ScClock *clock, const ScPendingMove *step)
{
    return clock->spec.type != SC_CLOCK_NONE && step->turn.timed;
}

/* The ticks from the chain's last move to @step; negative if there is no telling. */
static gint64 ticks_since_last(const ScClock *clock, const ScPendingMove *step)
{
    gint64 period = period_ticks(clock), ticks = step->turn.ticks;
    double host_periods =
        (double) host_to_cube_us(clock, step->arrival_us - clock->last_arrival_us) /
        (double) ticks_to_us(clock, period);

    if (!clock->linked)
        return -1;

    /* An interval that overflows sticks at its top or, on some cubes, reads 0. */
    if (clock->spec.type == SC_CLOCK_INTERVAL)
        return ticks >= period - 1 || (ticks == 0 && host_periods > 0.5) ? -1 : ticks;

    ticks = (ticks - clock->last_ticks) & (period - 1);
    return ticks + period * llround(host_periods - (double) ticks / (double) period);
}

/* The latest that the first of @steps can have happened, given those after it. */
static gint64 latest_time(const ScClock *clock, const ScPendingMove *steps, guint count)
{
    gint64 latest_us = steps[0].arrival_us, ticks = 0;

    for (guint i = 1; i < count && is_timed(clock, &steps[i]); i++) {
        guint32 before = clock->spec.type == SC_CLOCK_COUNTER ? steps[i - 1].turn.ticks : 0;

        ticks += (steps[i].turn.ticks - before) & (period_ticks(clock) - 1);
        latest_us = MIN(latest_us, steps[i].arrival_us - ticks_to_us(clock, ticks));
    }
    return MAX(latest_us, clock->time_us);
}

/* Starts a chain at the first of @steps, as far from the move before as the host's clock says. */
static void bridge(ScClock *clock, ScPendingMove *steps, guint count, ScFitPoint before)
{
    gint64 pause_us = MAX(latest_time(clock, steps, count) - before.host_us, 0);

    if (!clock->started && clock->spec.type == SC_CLOCK_COUNTER)
        clock->origin_us = ticks_to_us(clock, steps->turn.ticks);
    else
        clock->origin_us = before.cube_us + host_to_cube_us(clock, pause_us);

    if (clock->started)
        steps->flags |= SC_MOVE_TIME_GUESSED;
    clock->started = clock->linked = TRUE;
    clock->elapsed_ticks = 0;
    sc_fit_restart(&clock->fit);
}

/* Whether the cube has timed all of @steps, and the last is live. */
static gboolean lead_to_live(const ScClock *clock, const ScPendingMove *steps, guint count)
{
    for (guint i = 0; i < count; i++) {
        if (!is_timed(clock, &steps[i]))
            return FALSE;
    }
    return is_live(&steps[count - 1]);
}

/* Sets both times of the first of @steps, which the cube has timed. */
static void read_clock(ScClock *clock, ScPendingMove *steps, guint count, ScFitPoint before)
{
    gint64 ticks = ticks_since_last(clock, steps);

    if (ticks < 0)
        bridge(clock, steps, count, before);
    else
        clock->elapsed_ticks += ticks;

    clock->last_ticks = steps->turn.ticks;
    clock->last_arrival_us = steps->arrival_us;
    steps->cube_time_us = clock->origin_us + ticks_to_us(clock, clock->elapsed_ticks);

    if (is_live(steps) && !sc_fit_add(&clock->fit, steps->cube_time_us, steps->arrival_us))
        steps->flags |= SC_MOVE_TIME_GUESSED;

    if (clock->fit.n_points > 0) {
        steps->time_us = sc_fit_host_time(&clock->fit, steps->cube_time_us);
    } else {
        steps->time_us = latest_time(clock, steps, count);
        if (!lead_to_live(clock, steps, count))
            steps->flags |= SC_MOVE_TIME_GUESSED;
    }
}

/* Spreads the @count moves before steps[count], or before their own arrival if @trailing. */
static void guess(const ScClock *clock, ScPendingMove *steps, guint count, gboolean trailing,
                  ScFitPoint before)
{
    gint64 end_us = trailing ? steps[count - 1].arrival_us : steps[count].time_us;
    gint64 pause_us = CLAMP((end_us - before.host_us) / (count + 1), 0, MAX_GUESSED_PAUSE_US);

    for (guint i = 0; i < count; i++) {
        steps[i].flags |= SC_MOVE_TIME_GUESSED;
        steps[i].time_us = end_us - pause_us * (count - i);
        steps[i].cube_time_us =
            trailing
                ? before.cube_us + host_to_cube_us(clock, steps[i].time_us - before.host_us)
                : steps[count].cube_time_us - host_to_cube_us(clock, end_us - steps[i].time_us);
    }
}

/* No move is later than its own packet or a later move, nor earlier than the move before. */
static void keep_in_order(ScClock *clock, ScPendingMove *steps, guint count)
{
    gint64 limit_us = G_MAXINT64;

    for (guint i = count; i-- > 0;) {
        limit_us = MIN(limit_us, MIN(steps[i].time_us, steps[i].arrival_us));
        steps[i].time_us = limit_us;
    }
    for (guint i = 0; i < count; i++) {
        sc_clock_advance(clock, steps[i].time_us);
        if (clock->spec.type != SC_CLOCK_NONE)
            clock->cube_time_us = MAX(clock->cube_time_us, steps[i].cube_time_us);
        steps[i].time_us = clock->time_us;
        steps[i].cube_time_us = clock->cube_time_us;
    }
    if (count > 0)
        clock->moved_us = clock->time_us;
}

void sc_clock_stamp(ScClock *clock, ScPendingMove *steps, guint count)
{
    ScFitPoint before = { clock->cube_time_us, clock->moved_us };
    guint n_untimed = 0;

    for (guint i = 0; i < count; i++) {
        ScPendingMove *step = &steps[i];

        if (is_timed(clock, step)) {
            read_clock(clock, step, count - i, before);
        } else {
            sc_clock_skip(clock);
            if (!is_live(step)) {
                n_untimed++;
                continue;
            }
            step->time_us = step->arrival_us;
            step->cube_time_us =
                before.cube_us + host_to_cube_us(clock, step->time_us - before.host_us);
            if (clock->spec.type != SC_CLOCK_NONE)
                step->flags |= SC_MOVE_TIME_GUESSED;
        }

        if (n_untimed > 0)
            guess(clock, step - n_untimed, n_untimed, FALSE, before);
        n_untimed = 0;
        before = (ScFitPoint){ step->cube_time_us, MIN(step->time_us, step->arrival_us) };
    }
    if (n_untimed > 0)
        guess(clock, steps + count - n_untimed, n_untimed, TRUE, before);

    keep_in_order(clock, steps, count);
}

void sc_clock_advance(ScClock *clock, gint64 time_us)
{
    clock->time_us = MAX(clock->time_us, time_us);
    if (clock->spec.type == SC_CLOCK_NONE)
        clock->cube_time_us = clock->time_us;
}

void sc_clock_skip(ScClock *clock)
{
    if (clock->spec.type == SC_CLOCK_INTERVAL)
        clock->linked = FALSE;
}

gint32 sc_clock_rate_ppm(const ScClock *clock)
{
    return lround(clock->fit.rate.value * 1e6);
}
