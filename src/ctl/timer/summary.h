/* SPDX-License-Identifier: MIT */
/* All that is said about a solve, as docs/timer.md defines it. Pure. */

#pragma once

#include <json-glib/json-glib.h>

#include "ctl/timer/average.h"

#define SC_SOLVE_FORMAT "smartcube-solve"
#define SC_SOLVE_VERSION 1

/* Also adds the solve to @results, unless it was interrupted. @scramble may be "". */
JsonObject *sc_summarize(const ScSolve *solve, const char *scramble, GDateTime *date,
                         ScResults *results);

/* Sets "ao5_ms" and "ao12_ms". */
void sc_summarize_averages(JsonObject *json, const ScResults *results);
