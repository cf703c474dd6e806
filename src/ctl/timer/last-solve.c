/* SPDX-License-Identifier: MIT */
/* Corrects one solve. */

#include "ctl/timer/last-solve.h"

#include "analysis/summary.h"
#include "base/error.h"
#include "ctl/terminal.h"
#include "ctl/timer/attempt.h"
#include "ctl/timer/journal.h"

static void set_line(ScLastSolve *last, char *line)
{
    sc_record_clear(&last->solve);
    g_free(last->line);
    last->line = line;
    sc_record_parse(line, &last->solve);
}

ScLastSolve *sc_last_solve_new(const char *line, const char *path, ScHistory *history)
{
    ScLastSolve *last = g_new0(ScLastSolve, 1);

    last->path = path;
    last->history = history;
    set_line(last, g_strdup(line));
    last->ruling.penalty_ms = last->solve.penalty_ms;
    last->ruling.dnf = last->solve.result_ms == SC_DNF;
    return last;
}

void sc_last_solve_free(ScLastSolve *last)
{
    sc_record_clear(&last->solve);
    g_free(last->line);
    g_free(last);
}

/* Changes the history and @json, the solve's line. */
static void judge(ScLastSolve *last, ScRuling ruling, JsonObject *json)
{
    const ScSolveRecord *solve = &last->solve;
    gint64 result_ms = ruling.dnf ? SC_DNF : solve->time_ms + ruling.penalty_ms;

    if (!solve->interrupted && !last->ruling.deleted)
        sc_history_remove_last_result(last->history);
    if (!solve->interrupted && !ruling.deleted)
        sc_history_add_result(last->history, result_ms, solve->estimated);
    last->ruling = ruling;

    json_object_set_int_member(json, "result_ms", result_ms);
    json_object_set_int_member(json, "time_ms", solve->time_ms);
    json_object_set_int_member(json, "penalty_ms", ruling.penalty_ms);
    sc_summary_set_averages(json, last->history);
}

gboolean sc_last_solve_amend(ScLastSolve *last, ScRuling ruling, GError **error)
{
    g_autoptr(JsonObject) json = sc_json_parse(last->line, NULL);
    const char *path = last->path;
    ScRuling before = last->ruling;
    g_autofree char *line = NULL;

    if (!json)
        return sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "the last solve's line is damaged");
    if (json_object_has_member(json, "given_up") && !ruling.dnf && !ruling.deleted)
        return sc_fail(error, SC_ERROR_INVALID_ARGUMENT,
                       "the last solve was given up, so it can only be a DNF or be deleted");
    if (last->solve.time_ms == 0 && !ruling.dnf && !ruling.deleted)
        return sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "the last solve has no time");
    judge(last, ruling, json);
    line = sc_json_line(json);
    if (path && !(before.deleted ? sc_journal_append(path, line, error)
                                 : sc_journal_replace(path, &last->solve,
                                                      ruling.deleted ? NULL : line, error))) {
        judge(last, before, json);
        return FALSE;
    }
    set_line(last, g_steal_pointer(&line));
    return TRUE;
}

gboolean sc_last_solve_press(ScLastSolve *last, int key_code, GError **error)
{
    ScRuling before = last->ruling, ruling = before, *earlier = last->earlier;

    if (key_code == 'u' && last->n_earlier > 0 && sc_last_solve_amend(last, *earlier, error)) {
        memmove(earlier, earlier + 1, --last->n_earlier * sizeof *earlier);
        return TRUE;
    }
    if (key_code == '2')
        ruling =
            (ScRuling){ .penalty_ms = before.penalty_ms && !before.dnf ? 0 : SC_WCA_PENALTY_MS };
    else if (key_code == 'd')
        ruling.dnf = !before.dnf;
    else if (key_code == 'x' || key_code == SC_KEY_DELETE)
        ruling.deleted = TRUE;
    else
        return FALSE;
    if (before.deleted || !sc_last_solve_amend(last, ruling, error))
        return FALSE;

    memmove(earlier + 1, earlier, (SC_MAX_UNDO - 1) * sizeof *earlier);
    *earlier = before;
    last->n_earlier = MIN(last->n_earlier + 1, SC_MAX_UNDO);
    return TRUE;
}
