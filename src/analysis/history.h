/* SPDX-License-Identifier: MIT */
/* What a file's solves of one discipline add up to. */

#pragma once

#include "analysis/record.h"
#include "analysis/statistics.h"

/* How many results are listed as the latest. */
#define SC_N_LATEST 12

typedef struct {
    guint n_solves;
    struct {
        gint64 time_ms, recognition_ms, turns;
    } stages[SC_MAX_STAGES];
} ScStageSums;

typedef struct {
    ScDiscipline discipline;
    ScMethod method;       /* to read all solves by, or SC_METHOD_UNKNOWN */
    GArray *results_ms;    /* gint64, oldest first; with penalties, or SC_DNF */
    GByteArray *estimated; /* TRUE or FALSE for each of them */
    guint n_dnfs;
    ScStageSums sums[SC_N_METHODS]; /* over those that are no DNF */
    ScSolve scratch;
} ScHistory;

ScHistory *sc_history_new(ScDiscipline discipline, ScMethod method);
void sc_history_free(ScHistory *history);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ScHistory, sc_history_free)

void sc_history_add_result(ScHistory *history, gint64 result_ms, gboolean estimated);
void sc_history_remove_last_result(ScHistory *history);

/* The best result that was not estimated, as for sc_average(). */
gint64 sc_history_best_ms(const ScHistory *history);

/* With its stages. An interrupted solve is left out. */
void sc_history_add(ScHistory *history, const ScSolveRecord *record);

typedef struct {
    const char *name; /* such as "ao5" */
    guint count;
} ScAverageKind;

/* The averages that are kept, up to a NULL name. Blindfold solves have a mean of 3 as well. */
const ScAverageKind *sc_history_averages(const ScHistory *history);

typedef struct {
    gint64 time_ms, recognition_ms;
    double turns;
} ScStageMean;

/* The method must have a solve. */
ScStageMean sc_history_stage_mean(const ScHistory *history, ScMethod method, guint stage);
