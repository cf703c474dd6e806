/* SPDX-License-Identifier: MIT */
/* Solves and their history as JSON, as docs/timer.md defines it. */

#pragma once

#include "analysis/history.h"
#include "analysis/review.h"

/* A line of the solves file. @review may be NULL, and @scramble "". @history has the solve. */
JsonObject *sc_summarize_solve(const ScSolve *solve, const ScReview *review, const char *scramble,
                               GDateTime *date, const ScHistory *history);

/* Sets the averages in such a line. */
void sc_summary_set_averages(JsonObject *json, const ScHistory *history);

JsonObject *sc_summarize_history(const ScHistory *history);
