/* SPDX-License-Identifier: MIT */
/* The whole script, and what its steps show together: state, battery, clock and interval. */

#include <math.h>

#include "ctl/verify/verification.h"

/* Real clocks are up to 1 % off. */
#define MAX_CLOCK_ERROR 0.03
#define MIN_CLOCK_SPAN_US SC_MS(2000)

/* Bluetooth's intervals are multiples of 1.25 ms, from 7.5 ms. */
#define INTERVAL_UNIT_US 1250
#define MIN_INTERVAL_US 7500
#define MAX_INTERVAL_US 250000
#define SLOW_INTERVAL_US 100000
#define SAME_BURST_US 4000
#define MIN_GAPS 8
#define MIN_GRID_FIT 0.7

void sc_verify_steps(ScVerification *self)
{
    if (self->is_timer) {
        sc_verify_timer(self);
        return;
    }
    sc_verify_turns(self);
    sc_verify_gyroscope(self);
    sc_verify_put_back(self);
}

static void judge_state(ScVerification *self, const ScDeviceFacts *facts)
{
    if (!facts->tells_state)
        sc_verification_check(self, "state", SC_CHECK_SKIPPED, "The cube tells no state.");
    else if (self->n_disagreements)
        sc_verification_check(self, "state", SC_CHECK_FAILED,
                              "In %u steps, the cube told another state than its turns lead to.",
                              self->n_disagreements);
    else if (facts->n_states == 0)
        sc_verification_check(self, "state", SC_CHECK_FAILED,
                              "Asked for the cube's state after each step, and none came.");
    else
        sc_verification_check(self, "state", SC_CHECK_OK,
                              "The states that the cube told are those that its turns lead to.");
}

static void judge_battery(ScVerification *self, const ScDeviceFacts *facts)
{
    if (facts->battery_percent >= 0)
        sc_verification_check(self, "battery", SC_CHECK_OK, "The battery is at %d %%.",
                              facts->battery_percent);
    else if (facts->tells_battery)
        sc_verification_check(self, "battery", SC_CHECK_FAILED,
                              "Asked for the battery's level, and none came.");
    else
        sc_verification_check(self, "battery", SC_CHECK_SKIPPED, "No battery level is told.");
}

static const ScFrame *turn_at(const ScVerification *self, guint index)
{
    return &g_array_index(self->turned, ScFrame, index);
}

static gint64 arrival_us(const ScFrame *move)
{
    return move->time_us + move->value;
}

static int compare_rates(gconstpointer a, gconstpointer b)
{
    return (*(const double *) a > *(const double *) b) -
           (*(const double *) a < *(const double *) b);
}

/* The daemon's own estimate leans toward a sound clock, so this takes the median over all pairs. */
static void judge_clock(ScVerification *self)
{
    g_autoptr(GArray) rates = g_array_new(FALSE, FALSE, sizeof(double));
    guint n_guessed = 0;
    double error;

    for (guint last = 0; last < self->turned->len; last++) {
        n_guessed += (turn_at(self, last)->flags & SC_FLAG_TIME_GUESSED) != 0;
        for (guint first = last - MIN(last, 32); first < last; first++) {
            const ScFrame *from = turn_at(self, first), *to = turn_at(self, last);
            double span_us = arrival_us(to) - arrival_us(from);
            double rate = (double) (to->cube_time_us - from->cube_time_us) / MAX(span_us, 1);

            if (span_us >= MIN_CLOCK_SPAN_US)
                g_array_append_val(rates, rate);
        }
    }
    if (!(self->frame.flags & SC_FLAG_HAS_CLOCK) || rates->len == 0) {
        sc_verification_check(self, "clock", SC_CHECK_SKIPPED, "No turns were timed by a clock.");
        return;
    }

    g_array_sort(rates, compare_rates);
    error = g_array_index(rates, double, rates->len / 2) - 1;
    if (fabs(error) <= MAX_CLOCK_ERROR && n_guessed > self->turned->len / 2)
        sc_verification_check(self, "clock", SC_CHECK_FAILED,
                              "The cube's clock gave no usable time for %u of %u turns.", n_guessed,
                              self->turned->len);
    else
        sc_verification_check(
            self, "clock", fabs(error) <= MAX_CLOCK_ERROR ? SC_CHECK_OK : SC_CHECK_FAILED,
            "The cube's clock runs %.1f %% %s; up to 3 %% is sound, and is corrected for.",
            fabs(error) * 100, error < 0 ? "slow" : "fast");
}

/* 1 if every gap is a multiple of the interval, and about 0 if they have nothing to do with it. */
static double fit_grid(const GArray *gaps_us, guint interval_us)
{
    double sum = 0;

    for (guint i = 0; i < gaps_us->len; i++)
        sum += cos(2 * G_PI * (double) g_array_index(gaps_us, gint64, i) / interval_us);
    return gaps_us->len < MIN_GAPS ? 0 : sum / gaps_us->len;
}

/* The longest that fits, and better than the next. Jitter is less of an excuse for a long one. */
static guint find_interval_us(const GArray *gaps_us, const GArray *before_turns_us)
{
    for (guint us = MAX_INTERVAL_US; us >= MIN_INTERVAL_US; us -= INTERVAL_UNIT_US) {
        double fit = fit_grid(gaps_us, us);

        if (MIN(fit, fit_grid(before_turns_us, us)) >=
                MIN_GRID_FIT + (double) us / G_USEC_PER_SEC &&
            fit >= fit_grid(gaps_us, us - INTERVAL_UNIT_US))
            return us;
    }
    return 0;
}

/* A gyroscope has a pace of its own, so the gaps before turns, which have none, must fit too. */
static void judge_interval(ScVerification *self, const ScDeviceFacts *facts)
{
    const GArray *arrivals_us = facts->arrivals_us;
    g_autoptr(GArray) gaps_us = g_array_new(FALSE, FALSE, sizeof(gint64));
    g_autoptr(GArray) before_turns_us = g_array_new(FALSE, FALSE, sizeof(gint64));
    guint interval_us, n_turns = 0;

    for (guint i = 1; i < arrivals_us->len; i++) {
        gint64 time_us = g_array_index(arrivals_us, gint64, i);
        gint64 gap_us = time_us - g_array_index(arrivals_us, gint64, i - 1);
        guint n_before = n_turns;

        while (n_turns < self->turned->len &&
               arrival_us(turn_at(self, n_turns)) < facts->origin_us + time_us + SAME_BURST_US)
            n_turns++;
        if (gap_us > SAME_BURST_US)
            g_array_append_val(gaps_us, gap_us);
        if (gap_us > SAME_BURST_US && n_turns > n_before)
            g_array_append_val(before_turns_us, gap_us);
    }

    interval_us = find_interval_us(gaps_us, before_turns_us);
    if (interval_us == 0)
        sc_verification_check(self, "interval", SC_CHECK_SKIPPED,
                              "The arrivals show no connection interval.");
    else
        sc_verification_check(
            self, "interval", interval_us > SLOW_INTERVAL_US ? SC_CHECK_FAILED : SC_CHECK_OK,
            "The arrivals show a connection interval of %g ms%s.", interval_us / 1e3,
            interval_us > SLOW_INTERVAL_US ? ", which delays turns; see 'smartcubectl doctor'"
                                           : "");
}

void sc_verify_whole(ScVerification *self, const ScDeviceFacts *facts)
{
    judge_battery(self, facts);
    if (self->is_timer)
        return;
    judge_state(self, facts);
    judge_clock(self);
    judge_interval(self, facts);
}
