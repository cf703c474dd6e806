/* SPDX-License-Identifier: MIT */
/* A line of a solves file, as docs/timer.md defines it: reading one. */

#pragma once

#include "analysis/stages.h"
#include "formats/json.h"

#define SC_SOLVE_VERSION 1

/* What is checked of a line. Its other keys may hold anything. */
typedef struct {
    const char *line; /* borrowed */
    JsonObject *json; /* has the keys that a history needs */
    ScDiscipline discipline;
    gint64 result_ms, time_ms, penalty_ms;
    gboolean estimated;
    const char *interrupted; /* or NULL */
    ScMethod method;
} ScSolveRecord;

/* FALSE unless it is a solve of our version. Either way, @record is to be cleared. */
gboolean sc_record_parse(const char *line, ScSolveRecord *record);
void sc_record_clear(ScSolveRecord *record);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ScSolveRecord, sc_record_clear)

/* Further keys of its line, as for sc_json_pick(). The caller frees the result. */
JsonObject *sc_record_pick(const ScSolveRecord *record, const char *keys);

/* A time or a count among them: -1 unless it is a whole number of 32 bits. */
gint64 sc_record_count(JsonObject *json, const char *key);

/* FALSE unless the record has the state, and every turn with its time. */
gboolean sc_record_to_solve(const ScSolveRecord *record, ScSolve *solve);

typedef struct {
    ScMethod method; /* SC_METHOD_UNKNOWN: there are none */
    ScSplit of[SC_MAX_STAGES];
} ScSplits;

/* Those stored. If none are, or not by the @method that is asked for, they are worked out. */
ScSplits sc_record_splits(const ScSolveRecord *record, ScMethod method, ScSolve *scratch);
