/* SPDX-License-Identifier: MIT */
/* Solves as other programs read them. */

#include "analysis/export.h"

#include "analysis/held.h"
#include "base/error.h"
#include "base/text.h"

/* The only penalty that csTimer has, besides a DNF. */
#define CSTIMER_PENALTY_MS 2000

struct ScExport {
    gboolean is_csv; /* or else for csTimer */
    ScDiscipline discipline;
    ScMethod method;
    guint count; /* of the solves before this one */

    JsonObject *json;
    ScSplits splits;
    gboolean has_turns;
    ScSolve solve;
};

/* The file may have been edited, so its texts are from outside. */
static char *clean(const char *text)
{
    gsize size = 3 * strlen(text ? text : "") + 1;
    char *cleaned = g_malloc(size);

    sc_text_clean(cleaned, size, text ? text : "", -1);
    return cleaned;
}

static void append_timed_moves(GString *out, const ScSolve *solve, const char *before,
                               const char *after)
{
    for (guint i = 0; i < solve->n_turns; i++)
        g_string_append_printf(out, "%s%s%s%" G_GINT64_FORMAT "%s", i ? " " : "",
                               sc_move_name(solve->moves[i]), before, sc_solve_turn_ms(solve, i),
                               after);
}

static void append_json_string(GString *out, const char *text)
{
    g_autofree char *cleaned = clean(text);
    g_autofree char *quoted = sc_json_from_variant(g_variant_new_string(cleaned), FALSE);

    g_string_append(out, quoted);
}

/* When the earlier stages ended, the latest first. To csTimer the four pairs are one. */
static void append_cstimer_marks(const ScExport *export, GString *out)
{
    const ScSplits *splits = &export->splits;
    gint64 marks_ms[SC_MAX_STAGES], sum_ms = 0;
    guint count = 0;

    if (export->discipline.blind && export->has_turns)
        marks_ms[count++] = sc_solve_memo_ms(&export->solve);
    for (guint stage = 0;
         splits->method != SC_METHOD_UNKNOWN && stage + 1 < sc_methods[splits->method].n_stages;
         stage++) {
        sum_ms += splits->of[stage].time_ms;
        if (splits->method != SC_METHOD_CFOP || stage < SC_CFOP_PAIR_1 || stage >= SC_CFOP_PAIR_4)
            marks_ms[count++] = sum_ms;
    }
    while (count-- > 0)
        g_string_append_printf(out, ",%" G_GINT64_FORMAT, marks_ms[count]);
}

static gint64 start_in_unix_s(const ScSolveRecord *record)
{
    g_autoptr(GTimeZone) local = g_time_zone_new_local();
    const char *date = sc_json_string_at(record->json, "date");
    g_autoptr(GDateTime) end = date ? g_date_time_new_from_iso8601(date, local) : NULL;

    return end ? g_date_time_to_unix(end) - (record->time_ms + 500) / 1000 : 0;
}

static gboolean ends_solved(const ScSolve *solve)
{
    ScCube cube = solve->start;

    for (guint i = 0; i < solve->n_turns; i++)
        sc_cube_turn(&cube, solve->moves[i]);
    return solve->n_turns > 0 && sc_cube_is_solved(&cube);
}

static void add_cstimer(const ScExport *export, const ScSolveRecord *record, GString *out)
{
    gboolean dnf = record->result_ms == SC_DNF;
    int penalty_ms = record->penalty_ms >= CSTIMER_PENALTY_MS ? CSTIMER_PENALTY_MS : 0;
    g_autofree char *comment = record->interrupted
                                   ? g_strdup_printf("interrupted: %s", record->interrupted)
                                   : g_strdup(record->estimated ? "estimated" : NULL);

    g_string_append_printf(out, "%s[[%d,%" G_GINT64_FORMAT, export->count ? "," : "",
                           dnf ? -1 : penalty_ms,
                           dnf ? record->time_ms : record->result_ms - penalty_ms);
    append_cstimer_marks(export, out);
    g_string_append(out, "],");
    append_json_string(out, sc_json_string_at(export->json, "scramble"));
    g_string_append_c(out, ',');
    append_json_string(out, comment);
    g_string_append_printf(out, ",%" G_GINT64_FORMAT, start_in_unix_s(record));

    /* csTimer finds the scrambled state by undoing the moves. */
    if (export->has_turns && ends_solved(&export->solve)) {
        g_string_append(out, ",[\"");
        append_timed_moves(out, &export->solve, "@", "");
        g_string_append_printf(out, "\",\"%s\"]",
                               export->discipline.puzzle == SC_PUZZLE_2X2X2 ? "222" : "333");
    }
    g_string_append_c(out, ']');
}

static void end_cstimer(const ScExport *export, GString *out)
{
    ScDiscipline discipline = export->discipline;
    const char *event = discipline.puzzle == SC_PUZZLE_2X2X2 ? "222so"
                        : discipline.blind                   ? "333ni"
                                                             : "333";
    g_autofree char *sessions = g_strdup_printf(
        "{\"1\":{\"name\":\"smartcubed %s%s\",\"opt\":{\"scrType\":\"%s\"},\"rank\":1}}",
        sc_puzzle_name(discipline.puzzle), discipline.blind ? " blind" : "", event);

    g_string_append(out, "],\"properties\":{\"sessionData\":");
    append_json_string(out, sessions);
    g_string_append(out, "}}\n");
}

/* A spreadsheet would run what starts like a formula, even in quotes. */
static void append_text_cell(GString *out, const char *text)
{
    g_autofree char *cleaned = clean(text);

    g_string_append_c(out, ',');
    if (!*cleaned)
        return;
    g_string_append(out, strchr("=+-@", *cleaned) ? "\"'" : "\"");
    for (const char *at = cleaned; *at; at++) {
        if (*at == '"')
            g_string_append_c(out, '"');
        g_string_append_c(out, *at);
    }
    g_string_append_c(out, '"');
}

static void append_number_cell(GString *out, gint64 number)
{
    g_string_append_c(out, ',');
    if (number >= 0)
        g_string_append_printf(out, "%" G_GINT64_FORMAT, number);
}

static void begin_csv(const ScExport *export, GString *out)
{
    g_string_append(out, "number,date,result_ms,time_ms,penalty_ms,inspection_ms,timed_by,"
                         "interrupted,address,scramble,turns,moves,as_held");
    if (export->discipline.blind)
        g_string_append(out, ",memo_ms");
    if (sc_discipline_has_stages(export->discipline)) {
        g_string_append(out, ",method");
        for (const ScMethodInfo *method = sc_methods; method < sc_methods + SC_N_METHODS;
             method++) {
            for (guint stage = 0; stage < method->n_stages; stage++) {
                const char *name = method->stages[stage].name;

                g_string_append_printf(out, ",%s_ms,%s_recognition_ms,%s_turns", name, name, name);
            }
        }
    }
    g_string_append(out, ",estimated\r\n");
}

/* What was stored is better, as it had the gyroscope to go by. */
static char *moves_as_held(const ScExport *export, const ScSolveRecord *record)
{
    const char *stored = sc_json_string_at(export->json, "as_held");
    gboolean has_stages = export->splits.method != SC_METHOD_UNKNOWN;
    g_autoptr(ScHeld) held = NULL;
    ScStages stages;

    if (!export->has_turns || (stored && record->method == export->splits.method))
        return g_strdup(stored);
    if (has_stages)
        stages = sc_stages_find(&export->solve, export->splits.method);
    held = sc_held_new(&export->solve, has_stages ? &stages : NULL);
    return sc_held_text(held, 0, export->solve.n_turns, TRUE);
}

static void append_stage_cells(GString *out, const ScSplits *splits)
{
    append_text_cell(
        out, splits->method == SC_METHOD_UNKNOWN ? NULL : sc_methods[splits->method].name.name);
    for (ScMethod method = 0; method < SC_N_METHODS; method++) {
        for (guint stage = 0; stage < sc_methods[method].n_stages; stage++) {
            if (method != splits->method) {
                g_string_append(out, ",,,");
                continue;
            }
            append_number_cell(out, splits->of[stage].time_ms);
            append_number_cell(out, splits->of[stage].recognition_ms);
            append_number_cell(out, splits->of[stage].turns);
        }
    }
}

static void add_csv(const ScExport *export, const ScSolveRecord *record, GString *out)
{
    g_autofree char *as_held = moves_as_held(export, record);
    g_autoptr(GString) timed = g_string_new(NULL);

    g_string_append_printf(out, "%u", export->count + 1);
    append_text_cell(out, sc_json_string_at(record->json, "date"));
    if (record->result_ms == SC_DNF)
        append_text_cell(out, "DNF");
    else
        append_number_cell(out, record->result_ms);
    append_number_cell(out, record->time_ms);
    append_number_cell(out, record->penalty_ms);
    append_number_cell(out, sc_record_count(export->json, "inspection_ms"));
    append_text_cell(out, sc_json_string_at(export->json, "timed_by"));
    append_text_cell(out, record->interrupted);
    append_text_cell(out, sc_json_string_at(record->json, "address"));
    append_text_cell(out, sc_json_string_at(export->json, "scramble"));

    if (export->has_turns)
        append_timed_moves(timed, &export->solve, "[", "]");
    append_number_cell(out, export->has_turns ? (gint64) export->solve.n_turns : -1);
    append_text_cell(out,
                     export->has_turns ? timed->str : sc_json_string_at(export->json, "moves"));
    append_text_cell(out, as_held);
    if (export->discipline.blind)
        append_number_cell(out, export->has_turns ? sc_solve_memo_ms(&export->solve) : -1);
    if (sc_discipline_has_stages(export->discipline))
        append_stage_cells(out, &export->splits);
    g_string_append(out, record->estimated ? ",true\r\n" : ",false\r\n");
}

ScExport *sc_export_new(const char *format, ScDiscipline discipline, ScMethod method,
                        GError **error)
{
    gboolean is_csv = g_ascii_strcasecmp(format, "csv") == 0;
    ScExport *export;

    if (!is_csv && g_ascii_strcasecmp(format, "cstimer") != 0) {
        sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "the format must be cstimer or csv");
        return NULL;
    }
    export = g_new0(ScExport, 1);
    export->is_csv = is_csv;
    export->discipline = discipline;
    export->method = method;
    return export;
}

/* csTimer adds a file to the user's sessions only if it starts exactly so. */
static void begin_once(const ScExport *export, GString *out)
{
    if (export->count == 0 && export->is_csv)
        begin_csv(export, out);
    else if (export->count == 0)
        g_string_append(out, "{\"session1\":[");
}

void sc_export_add(ScExport *export, const ScSolveRecord *record, GString *out)
{
    g_autoptr(JsonObject) json =
        sc_record_pick(record, "\"inspection_ms\" \"timed_by\" \"scramble\" \"moves\" \"as_held\"");

    begin_once(export, out);
    export->json = json;
    export->splits = sc_record_splits(record, export->method, &export->solve);
    export->has_turns = sc_record_to_solve(record, &export->solve);
    (export->is_csv ? add_csv : add_cstimer)(export, record, out);
    export->count++;
}

void sc_export_finish(ScExport *export, GString *out)
{
    begin_once(export, out);
    if (!export->is_csv)
        end_cstimer(export, out);
}
