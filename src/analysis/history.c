/* SPDX-License-Identifier: MIT */
/* What a file's solves add up to. */

#include "analysis/history.h"

ScHistory *sc_history_new(ScDiscipline discipline, ScMethod method)
{
    ScHistory *history = g_new0(ScHistory, 1);

    history->discipline = discipline;
    history->method = method;
    history->results_ms = g_array_new(FALSE, FALSE, sizeof(gint64));
    history->estimated = g_byte_array_new();
    return history;
}

void sc_history_free(ScHistory *history)
{
    g_array_unref(history->results_ms);
    g_byte_array_unref(history->estimated);
    g_free(history);
}

void sc_history_add_result(ScHistory *history, gint64 result_ms, gboolean estimated)
{
    g_array_append_val(history->results_ms, result_ms);
    g_byte_array_append(history->estimated, &(guint8){ estimated }, 1);
    history->n_dnfs += result_ms == SC_DNF;
}

void sc_history_remove_last_result(ScHistory *history)
{
    guint last = history->results_ms->len - 1;

    history->n_dnfs -= g_array_index(history->results_ms, gint64, last) == SC_DNF;
    g_array_set_size(history->results_ms, last);
    g_byte_array_set_size(history->estimated, last);
}

gint64 sc_history_best_ms(const ScHistory *history)
{
    g_autoptr(GArray) measured = g_array_new(FALSE, FALSE, sizeof(gint64));

    for (guint i = 0; i < history->results_ms->len; i++) {
        if (!history->estimated->data[i])
            g_array_append_val(measured, g_array_index(history->results_ms, gint64, i));
    }
    return sc_average(measured, 1, SC_PRECISION_EXACT).best_ms;
}

void sc_history_add(ScHistory *history, const ScSolveRecord *record)
{
    ScStageSums *sums;
    ScSplits splits;

    if (record->interrupted)
        return;
    sc_history_add_result(history, record->result_ms, record->estimated);
    if (record->result_ms == SC_DNF)
        return;
    splits = sc_record_splits(record, history->method, &history->scratch);
    if (splits.method == SC_METHOD_UNKNOWN)
        return;

    sums = &history->sums[splits.method];
    sums->n_solves++;
    for (guint stage = 0; stage < sc_methods[splits.method].n_stages; stage++) {
        sums->stages[stage].time_ms += splits.of[stage].time_ms;
        sums->stages[stage].recognition_ms += splits.of[stage].recognition_ms;
        sums->stages[stage].turns += splits.of[stage].turns;
    }
}

const ScAverageKind *sc_history_averages(const ScHistory *history)
{
    static const ScAverageKind kinds[] = {
        { "mo3", 3 }, { "ao5", 5 }, { "ao12", 12 }, { "ao50", 50 }, { "ao100", 100 }, { NULL, 0 },
    };

    return history->discipline.blind ? kinds : kinds + 1;
}

ScStageMean sc_history_stage_mean(const ScHistory *history, ScMethod method, guint stage)
{
    const ScStageSums *sums = &history->sums[method];
    gint64 count = sums->n_solves;

    return (ScStageMean){
        .time_ms = (sums->stages[stage].time_ms + count / 2) / count,
        .recognition_ms = (sums->stages[stage].recognition_ms + count / 2) / count,
        .turns = (double) sums->stages[stage].turns / (double) count,
    };
}
