/* SPDX-License-Identifier: MIT */
/* What the timer shows. */

#pragma once

#include "ctl/timer/attempt.h"
#include "ctl/timer/average.h"

/* One line on what to do now, to be redrawn in place. The caller frees it. */
char *sc_display_live_line(const ScAttempt *attempt, gint64 now_us);

/* The same without progress or clock, for a log. NULL if there is nothing new to say. */
char *sc_display_plain_line(const ScAttempt *attempt);

/* Prints what sc_summarize() made. */
void sc_display_solve(JsonObject *solve, const ScResults *results);

void sc_display_history(const ScResults *results);
