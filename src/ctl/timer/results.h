/* SPDX-License-Identifier: MIT */
/* Prints a solve, and the history of solves, for people. */

#pragma once

#include <stdio.h>

#include "analysis/review.h"
#include "ctl/timer/last-solve.h"

/* @review may be NULL, and @scramble "". */
void sc_print_solve(const ScSolve *solve, const ScReview *review, const char *scramble,
                    const ScHistory *history);

void sc_print_amended(FILE *stream, const ScLastSolve *last);

void sc_print_history(const ScHistory *history);
