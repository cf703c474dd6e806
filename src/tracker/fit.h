/* SPDX-License-Identifier: MIT */
/* The line from a cube's clock to the host's, fitted under the times at which packets arrived. */

#pragma once

#include <glib.h>

#define SC_FIT_MAX_POINTS 256

typedef struct {
    gint64 cube_us, host_us;
} ScFitPoint;

/* host interval = cube interval × (1 + value), give or take the deviation. */
typedef struct {
    double value, deviation;
} ScRate;

typedef struct {
    guint n_points;
    ScFitPoint points[SC_FIT_MAX_POINTS]; /* oldest first */
    ScRate prior;                         /* what is left of the points that were forgotten */
    ScRate rate;
    ScFitPoint anchor; /* the point that the line goes through */
} ScFit;

void sc_fit_init(ScFit *fit);

/* Forgets the points and keeps the rate. */
void sc_fit_restart(ScFit *fit);

/* Restarts by itself, and returns FALSE, if one of the clocks has jumped. */
gboolean sc_fit_add(ScFit *fit, gint64 cube_us, gint64 arrival_us);

/* Needs at least one point. */
gint64 sc_fit_host_time(const ScFit *fit, gint64 cube_us);
