/* SPDX-License-Identifier: MIT */
/*
 * The line from a cube's clock to the host's.
 *
 * A packet can be late but never early, so the true line runs under every point. Of all such
 * lines the one nearest to the points is the edge of their lower convex hull that spans their
 * mean. However late a packet is, it cannot pull that edge.
 */

#include "tracker/fit.h"

#include <math.h>
#include <string.h>

#define MAX_AGE_US (300 * G_TIME_SPAN_SECOND)

#define USUAL_SKEW 0.005
#define MAX_SKEW 0.1   /* beyond this it is no clock, but a trace played at another speed */
#define DRIFT 0.0001   /* how far a rate may have moved since it was measured */
#define SCATTER_US 1e5 /* n points over a span give the rate to about this / (n × span) */

/* How far from the line a point can be for no other reason than delay. */
#define MAX_EARLY_US 250e3
#define MAX_LATE_US 3e6

void sc_fit_init(ScFit *fit)
{
    fit->n_points = 0;
    fit->rate = fit->prior = (ScRate){ 0, USUAL_SKEW };
}

static void keep_rate(ScFit *fit)
{
    fit->prior = (ScRate){ fit->rate.value, fmax(fit->rate.deviation, DRIFT) };
}

void sc_fit_restart(ScFit *fit)
{
    keep_rate(fit);
    fit->n_points = 0;
}

static void forget_old_points(ScFit *fit, gint64 cube_us)
{
    guint count = 0;

    while (count < fit->n_points && cube_us - fit->points[count].cube_us > MAX_AGE_US)
        count++;

    if (count > 0)
        keep_rate(fit);
    else if (fit->n_points == SC_FIT_MAX_POINTS)
        count = 1;

    fit->n_points -= count;
    memmove(fit->points, fit->points + count, fit->n_points * sizeof *fit->points);
}

static double slope(const ScFitPoint *a, const ScFitPoint *b)
{
    return (double) (b->host_us - a->host_us) / (double) (b->cube_us - a->cube_us);
}

/* As comparing slopes, without the divisions, which every move would wait for. */
static gboolean bends_up(const ScFitPoint *a, const ScFitPoint *b, const ScFitPoint *c)
{
    return (double) (b->host_us - a->host_us) * (double) (c->cube_us - b->cube_us) <
           (double) (c->host_us - b->host_us) * (double) (b->cube_us - a->cube_us);
}

static guint find_lower_hull(const ScFit *fit, const ScFitPoint *hull[SC_FIT_MAX_POINTS])
{
    guint n = 0;

    for (guint i = 0; i < fit->n_points; i++) {
        const ScFitPoint *point = &fit->points[i];

        while (n >= 2 && !bends_up(hull[n - 2], hull[n - 1], point))
            n--;
        hull[n++] = point;
    }
    return n;
}

/* The rate by the points alone. */
static gboolean measure(const ScFit *fit, ScRate *rate)
{
    const ScFitPoint *hull[SC_FIT_MAX_POINTS];
    guint n_hull = find_lower_hull(fit, hull), edge = 1;
    gint64 origin_us = fit->points[0].cube_us;
    double mean = 0, square = 0;

    if (n_hull < 2)
        return FALSE;

    for (guint i = 0; i < fit->n_points; i++) {
        double x = fit->points[i].cube_us - origin_us;

        mean += x;
        square += x * x;
    }
    mean /= fit->n_points;
    square /= fit->n_points;
    while (edge + 1 < n_hull && (double) (hull[edge]->cube_us - origin_us) < mean)
        edge++;

    rate->value = slope(hull[edge - 1], hull[edge]) - 1;

    /* The first few points prove little: any one of them may be very late. */
    rate->deviation = SCATTER_US / (fit->n_points * sqrt(12 * (square - mean * mean))) *
                      (1 + 64.0 / (fit->n_points * fit->n_points));
    return fabs(rate->value) <= MAX_SKEW;
}

static ScRate combine(ScRate a, ScRate b)
{
    double weight_a = 1 / (a.deviation * a.deviation), weight_b = 1 / (b.deviation * b.deviation);

    return (ScRate){ (a.value * weight_a + b.value * weight_b) / (weight_a + weight_b),
                     1 / sqrt(weight_a + weight_b) };
}

static void refit(ScFit *fit)
{
    ScRate measured;

    fit->rate = measure(fit, &measured) ? combine(fit->prior, measured) : fit->prior;

    fit->anchor = fit->points[0];
    for (guint i = 1; i < fit->n_points; i++) {
        if (fit->points[i].host_us < sc_fit_host_time(fit, fit->points[i].cube_us))
            fit->anchor = fit->points[i];
    }
}

static gboolean is_plausible(const ScFit *fit, gint64 cube_us, gint64 arrival_us)
{
    double delay_us = arrival_us - sc_fit_host_time(fit, cube_us);
    double slack_us =
        4 * fmax(fit->rate.deviation, DRIFT) * (double) (cube_us - fit->anchor.cube_us);

    return delay_us > -MAX_EARLY_US - slack_us && delay_us < MAX_LATE_US + slack_us;
}

gboolean sc_fit_add(ScFit *fit, gint64 cube_us, gint64 arrival_us)
{
    gboolean plausible = fit->n_points == 0 || is_plausible(fit, cube_us, arrival_us);

    if (!plausible)
        sc_fit_restart(fit);

    /* Of two turns in one tick, the first to arrive says all. */
    if (fit->n_points > 0 && cube_us <= fit->points[fit->n_points - 1].cube_us)
        return TRUE;

    forget_old_points(fit, cube_us);
    fit->points[fit->n_points++] = (ScFitPoint){ cube_us, arrival_us };
    refit(fit);
    return plausible;
}

gint64 sc_fit_host_time(const ScFit *fit, gint64 cube_us)
{
    return fit->anchor.host_us +
           llround((double) (cube_us - fit->anchor.cube_us) * (1 + fit->rate.value));
}
