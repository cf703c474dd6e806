/* SPDX-License-Identifier: MIT */
/* A line of a solves file, as docs/timer.md defines it: reading one. */

#pragma once

#include "analysis/scan.h"
#include "analysis/stages.h"

#define SC_SOLVE_VERSION 1

/* Its texts lie in the line. Each is NULL, and each number -1, where the line does not say. */
typedef struct {
    ScDiscipline discipline;
    gint64 result_ms, time_ms, penalty_ms, inspection_ms; /* only the last may be unsaid */
    const char *date, *address, *timed_by, *interrupted, *scramble, *facelets, *moves, *as_held;
    ScMethod method;
    ScSpan move_times, stages;
    char *respelled; /* the line, if it had to be made strict JSON first */
} ScSolveRecord;

/* Changes @line, which ends with a NUL at @length. FALSE unless it is a solve of our version. */
gboolean sc_record_parse(char *line, gsize length, ScSolveRecord *record);
void sc_record_clear(ScSolveRecord *record);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ScSolveRecord, sc_record_clear)

/* FALSE unless the record has the state, and every turn with its time. */
gboolean sc_record_to_solve(const ScSolveRecord *record, ScSolve *solve);

typedef struct {
    ScMethod method; /* SC_METHOD_UNKNOWN: there are none */
    ScSplit of[SC_MAX_STAGES];
} ScSplits;

/* Those stored. If none are, or not by the @method that is asked for, they are worked out. */
ScSplits sc_record_splits(const ScSolveRecord *record, ScMethod method, ScSolve *scratch);
