/* SPDX-License-Identifier: MIT */
/* What the timer shows during an attempt. */

#pragma once

#include "ctl/timer/attempt.h"

#define SC_LABEL_WIDTH 10

/* What to do now, in a line or two, to be redrawn in place. The caller frees it. */
char *sc_display_live_line(const ScAttempt *attempt, gint64 now_us);

/* The same without progress or clock, for a log. NULL if there is nothing new to say. */
char *sc_display_plain_line(const ScAttempt *attempt);

/* What each of the timer's lines starts with. */
void sc_append_label(GString *text, const char *label);
