/* SPDX-License-Identifier: MIT */
/* Averages and records, by the WCA's rules as timers extend them. */

#pragma once

#include "analysis/solve.h"

/* While there are too few results. */
#define SC_NO_AVERAGE (-2)

#define SC_MAX_AVERAGE 100

typedef enum {
    SC_PRECISION_EXACT, /* milliseconds, for programs */
    SC_PRECISION_WCA, /* for people: singles are cut to hundredths, and averages of those rounded */
} ScPrecision;

typedef struct {
    gint64 latest_ms, best_ms; /* or SC_DNF, or SC_NO_AVERAGE */
} ScAverage;

/*
 * Over each run of @count among @results_ms, a list of gint64 with the oldest first. From five up,
 * the best and the worst 5 %, rounded up, are dropped; a DNF that is left makes the average one.
 * A @count of 1 gives singles.
 */
ScAverage sc_average(const GArray *results_ms, guint count, ScPrecision precision);

/* The results in up to @n_parts equal runs, and the median of each: SC_DNF if it has only those. */
guint sc_trend(const GArray *results_ms, gint64 *medians_ms, guint n_parts);

typedef struct {
    char text[32];
} ScTimeText;

/* As the WCA shows it: "9.87", "1:02.34", "10:01", "DNF" or "-". Returned by value. */
ScTimeText sc_time_format(gint64 time_ms);
