/* SPDX-License-Identifier: MIT */
/* Corrects one solve. */

#include "ctl/timer/correction.h"

#include "analysis/summary.h"
#include "base/error.h"
#include "ctl/terminal.h"
#include "ctl/timer/attempt.h"
#include "ctl/timer/journal.h"

static void set_line(ScCorrection *correction, char *line)
{
    sc_record_clear(&correction->solve);
    g_free(correction->line);
    correction->line = line;
    sc_record_parse(line, &correction->solve);
}

ScCorrection *sc_correction_new(const char *line, const char *path, ScHistory *history)
{
    ScCorrection *correction = g_new0(ScCorrection, 1);

    correction->path = path;
    correction->history = history;
    set_line(correction, g_strdup(line));
    correction->verdict.penalty_ms = correction->solve.penalty_ms;
    correction->verdict.dnf = correction->solve.result_ms == SC_DNF;
    return correction;
}

void sc_correction_free(ScCorrection *correction)
{
    sc_record_clear(&correction->solve);
    g_free(correction->line);
    g_free(correction);
}

/* Changes the history and @json, the solve's line. */
static void judge(ScCorrection *correction, ScVerdict verdict, JsonObject *json)
{
    const ScSolveRecord *solve = &correction->solve;
    gint64 result_ms = verdict.dnf ? SC_DNF : solve->time_ms + verdict.penalty_ms;

    if (!solve->interrupted && !correction->verdict.deleted)
        sc_history_remove_last_result(correction->history);
    if (!solve->interrupted && !verdict.deleted)
        sc_history_add_result(correction->history, result_ms, solve->estimated);
    correction->verdict = verdict;

    json_object_set_int_member(json, "result_ms", result_ms);
    json_object_set_int_member(json, "time_ms", solve->time_ms);
    json_object_set_int_member(json, "penalty_ms", verdict.penalty_ms);
    sc_summary_set_averages(json, correction->history);
}

gboolean sc_correction_apply(ScCorrection *correction, ScVerdict verdict, GError **error)
{
    g_autoptr(JsonObject) json = sc_json_parse(correction->line, NULL);
    const char *path = correction->path;
    ScVerdict before = correction->verdict;
    g_autofree char *line = NULL;

    if (!json)
        return sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "the last solve's line is damaged");
    if (correction->solve.time_ms == 0 && !verdict.dnf && !verdict.deleted)
        return sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "the last solve has no time");
    judge(correction, verdict, json);
    line = sc_json_line(json);
    if (path && !(before.deleted ? sc_journal_append(path, line, error)
                                 : sc_journal_replace(path, &correction->solve,
                                                      verdict.deleted ? NULL : line, error))) {
        judge(correction, before, json);
        return FALSE;
    }
    set_line(correction, g_steal_pointer(&line));
    return TRUE;
}

gboolean sc_correction_press(ScCorrection *correction, int key_code, GError **error)
{
    ScVerdict before = correction->verdict, verdict = before, *earlier = correction->earlier;

    if (key_code == 'u' && correction->n_earlier > 0 &&
        sc_correction_apply(correction, *earlier, error)) {
        memmove(earlier, earlier + 1, --correction->n_earlier * sizeof *earlier);
        return TRUE;
    }
    if (key_code == '2')
        verdict =
            (ScVerdict){ .penalty_ms = before.penalty_ms && !before.dnf ? 0 : SC_WCA_PENALTY_MS };
    else if (key_code == 'd')
        verdict.dnf = !before.dnf;
    else if (key_code == 'x' || key_code == SC_KEY_DELETE)
        verdict.deleted = TRUE;
    else
        return FALSE;
    if (before.deleted || !sc_correction_apply(correction, verdict, error))
        return FALSE;

    memmove(earlier + 1, earlier, (SC_MAX_UNDO - 1) * sizeof *earlier);
    *earlier = before;
    correction->n_earlier = MIN(correction->n_earlier + 1, SC_MAX_UNDO);
    return TRUE;
}
