/* SPDX-License-Identifier: MIT */
/* The latest results, and their averages by the WCA's rules. Pure. */

#pragma once

#include "ctl/timer/solve.h"

#define SC_MAX_RESULTS 12
#define SC_NO_AVERAGE (-2)

typedef struct {
    gint64 results_ms[SC_MAX_RESULTS]; /* newest first; with penalties, or SC_DNF */
    guint count;
} ScResults;

void sc_results_add(ScResults *results, gint64 result_ms);

/*
 * The mean of the newest @count without their best and their worst. One DNF is the worst; a second
 * makes it SC_DNF. SC_NO_AVERAGE while there are too few.
 */
gint64 sc_results_average_ms(const ScResults *results, guint count);

typedef struct {
    char text[32];
} ScTimeText;

/* "9.870", "1:02.345", "DNF" or "-". Returned by value. */
ScTimeText sc_time_format(gint64 time_ms);
