/* SPDX-License-Identifier: MIT */
/* The saved solves that the timer's options choose. */

#include "ctl/timer/saved.h"

#include "analysis/export.h"
#include "analysis/summary.h"
#include "ctl/device.h"
#include "ctl/output.h"
#include "ctl/timer/attempt.h"
#include "ctl/timer/results.h"

/* What is done with each solve. The pointers may be NULL. */
typedef struct {
    const ScTimerOptions *options;
    ScHistory *history;
    ScExport *export;
    GString *last_line;
    guint count;
} Reading;

static void take_solve(const ScSolveRecord *record, gpointer data)
{
    Reading *reading = data;
    const char *wanted = reading->options->address.text;
    g_autoptr(GString) text = g_string_new(NULL);

    if (*wanted &&
        g_ascii_strcasecmp(wanted, sc_json_string_at(record->json, "address") ?: "") != 0)
        return;
    reading->count++;
    if (reading->history && reading->options->history)
        sc_history_add(reading->history, record);
    else if (reading->history && !record->interrupted)
        sc_history_add_result(reading->history, record->result_ms, record->estimated);
    if (reading->export)
        sc_export_add(reading->export, record, text);
    if (reading->last_line)
        g_string_assign(reading->last_line, record->line);
    fputs(text->str, stdout);
}

static gboolean read_solves(Reading *reading, ScDiscipline discipline, ScJournalPart part,
                            gboolean warn, GError **error)
{
    g_autofree char *path = sc_timer_options_path(reading->options, discipline);
    guint n_skipped = 0;

    if (!reading->options->no_save &&
        !sc_journal_read(path, discipline, part, take_solve, reading, &n_skipped, error))
        return FALSE;
    if (warn && n_skipped > 0)
        fprintf(stderr, "smartcubectl: %s: passed over %u %s\n", path, n_skipped,
                n_skipped == 1 ? "line that is not a whole solve"
                               : "lines that are not whole solves");
    return TRUE;
}

gboolean sc_saved_choose_device(ScTimerOptions *options, const ScCall *call, GError **error)
{
    const char *wanted = call->arguments[0];
    g_autoptr(SmartcubeClient) client = NULL;
    g_autoptr(SmartcubeDevice) device = NULL;
    ScAddress address;

    if (!wanted)
        return TRUE;
    if (!sc_address_parse(wanted, &address)) {
        client = sc_client_open(call->bus, error);
        device = client ? sc_device_pick(client, wanted, NULL, error) : NULL;
        if (!device || !sc_address_parse(smartcube_device_get_address(device), &address)) {
            g_prefix_error(error,
                           "solves are saved by address, and that of '%s' is unknown: ", wanted);
            return FALSE;
        }
    }
    options->address = sc_address_format(&address);
    return TRUE;
}

ScHistory *sc_saved_latest(const ScTimerOptions *options, ScDiscipline discipline, gboolean warn,
                           GError **error)
{
    g_autoptr(ScHistory) history = sc_history_new(discipline, options->method);
    Reading reading = { options, .history = history };

    return read_solves(&reading, discipline, SC_JOURNAL_END, warn, error)
               ? g_steal_pointer(&history)
               : NULL;
}

static void name_other_disciplines(const ScTimerOptions *options)
{
    for (guint i = 0; i < SC_N_DISCIPLINES; i++) {
        ScDiscipline other = sc_discipline_nth(i);
        Reading reading = { .options = options };

        if (read_solves(&reading, other, SC_JOURNAL_WHOLE, FALSE, NULL) && reading.count > 0)
            fprintf(stderr,
                    "smartcubectl: there are no solves of this kind. Try it with --puzzle %s %s "
                    "--blind, which has %u.\n",
                    sc_puzzle_name(other.puzzle), other.blind ? "and" : "without", reading.count);
    }
}

/* All that --history, --export and --amend have in common. */
static gboolean read_all(Reading *reading, GError **error)
{
    const ScTimerOptions *options = reading->options;

    if (options->path && !g_file_test(options->path, G_FILE_TEST_EXISTS))
        return sc_fail(error, SC_ERROR_NOT_FOUND, "cannot read %s: %s", options->path,
                       g_strerror(ENOENT));
    if (!read_solves(reading, options->discipline, SC_JOURNAL_WHOLE, TRUE, error))
        return FALSE;
    if (reading->count == 0)
        name_other_disciplines(options);
    return TRUE;
}

static gboolean print_history(const ScTimerOptions *options, GError **error)
{
    g_autoptr(ScHistory) history = sc_history_new(options->discipline, options->method);
    g_autoptr(JsonObject) json = NULL;

    if (!read_all(&(Reading){ options, .history = history }, error))
        return FALSE;
    if (options->json) {
        json = sc_summarize_history(history);
        sc_json_print(json);
    } else {
        sc_print_history(history);
    }
    return TRUE;
}

static gboolean print_export(const ScTimerOptions *options, GError **error)
{
    g_autoptr(GError) failure = NULL;
    g_autoptr(ScExport) export =
        sc_export_new(options->export, options->discipline, options->method, &failure);
    g_autoptr(GString) end = g_string_new(NULL);

    if (!export)
        return sc_fail_usage(error, "--export: %s", failure->message);
    if (!read_all(&(Reading){ options, .export = export }, error))
        return FALSE;
    sc_export_finish(export, end);
    fputs(end->str, stdout);
    return TRUE;
}

static gboolean amend(const ScTimerOptions *options, GError **error)
{
    enum {
        OK,
        PLUS_2,
        DNF,
        DELETE
    };
    static const char *const names[] = { "ok", "+2", "dnf", "delete", NULL };
    g_autofree char *name = g_ascii_strdown(options->amend, -1);
    g_autofree char *path = sc_timer_options_path(options, options->discipline);
    g_autoptr(ScHistory) history = sc_history_new(options->discipline, options->method);
    g_autoptr(GString) line = g_string_new(NULL);
    g_autoptr(ScLastSolve) last = NULL;
    int amendment = sc_term_find(names, name);
    ScRuling ruling;

    if (amendment < 0)
        return sc_fail_usage(error, "--amend must be ok, +2, dnf or delete");
    if (!read_all(&(Reading){ options, .history = history, .last_line = line }, error))
        return FALSE;
    if (line->len == 0)
        return sc_fail(error, SC_ERROR_NOT_FOUND, "%s has no such solve to amend", path);

    last = sc_last_solve_new(line->str, path, history);
    ruling = last->ruling;
    if (amendment == OK || amendment == PLUS_2)
        ruling = (ScRuling){ .penalty_ms = amendment == OK ? 0 : SC_WCA_PENALTY_MS };
    ruling.dnf |= amendment == DNF;
    ruling.deleted = amendment == DELETE;
    if (!sc_last_solve_amend(last, ruling, error))
        return FALSE;
    if (options->json)
        puts(last->line);
    else
        sc_print_amended(stdout, last);
    return TRUE;
}

gboolean sc_saved_run(ScTimerOptions *options, const ScCall *call, GError **error)
{
    return sc_saved_choose_device(options, call, error) &&
           (options->history  ? print_history
            : options->export ? print_export
                              : amend)(options, error);
}
