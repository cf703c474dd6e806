/* SPDX-License-Identifier: MIT */
/* A line of a solves file: reading one. */

#include "analysis/record.h"

#include "cube/facelets.h"
#include "formats/json.h"

#define MAX_MS ((gint64) G_MAXUINT32)

enum {
    FORMAT,
    FORMAT_VERSION,
    RESULT,
    TIME,
    PENALTY,
    INSPECTION,
    DATE,
    ADDRESS,
    TIMED_BY,
    INTERRUPTED,
    SCRAMBLE,
    FACELETS,
    MOVES,
    MOVE_TIMES,
    METHOD,
    STAGES,
    AS_HELD,
    N_KEYS
};

static const ScKey keys[N_KEYS] = {
    [FORMAT] = SC_KEY("format"),      [FORMAT_VERSION] = SC_KEY("version"),
    [RESULT] = SC_KEY("result_ms"),   [TIME] = SC_KEY("time_ms"),
    [PENALTY] = SC_KEY("penalty_ms"), [INSPECTION] = SC_KEY("inspection_ms"),
    [DATE] = SC_KEY("date"),          [ADDRESS] = SC_KEY("address"),
    [TIMED_BY] = SC_KEY("timed_by"),  [INTERRUPTED] = SC_KEY("interrupted"),
    [SCRAMBLE] = SC_KEY("scramble"),  [FACELETS] = SC_KEY("facelets"),
    [MOVES] = SC_KEY("moves"),        [MOVE_TIMES] = SC_KEY("move_times_ms"),
    [METHOD] = SC_KEY("method"),      [STAGES] = SC_KEY("stages"),
    [AS_HELD] = SC_KEY("as_held"),
};

/* From 0 to MAX_MS, or else -1. */
static gint64 read_count(ScSpan value)
{
    gint64 number;

    return sc_scan_integer(value, &number) && number >= 0 && number <= MAX_MS ? number : -1;
}

static gboolean read_format(const char *format, ScDiscipline *discipline)
{
    for (guint i = 0; format && i < 2 * SC_N_PUZZLES; i++) {
        *discipline = (ScDiscipline){ .puzzle = i / 2, .blind = i % 2 };
        if (g_str_equal(format, sc_discipline_format(*discipline)))
            return TRUE;
    }
    return FALSE;
}

/* The result is what counts: someone who edits it by hand may well leave the rest. */
static void read_times(const ScSpan *values, ScSolveRecord *record)
{
    record->time_ms = read_count(values[TIME]);
    record->penalty_ms = read_count(values[PENALTY]);
    record->penalty_ms = MAX(record->penalty_ms, 0);
    record->inspection_ms = read_count(values[INSPECTION]);
    if (record->result_ms == SC_DNF) {
        record->time_ms = MAX(record->time_ms, 0);
    } else if (record->time_ms < 0 || record->time_ms + record->penalty_ms != record->result_ms) {
        record->time_ms = record->result_ms;
        record->penalty_ms = 0;
    }
}

static gboolean read_values(const ScSpan *values, ScSolveRecord *record)
{
    const char *method = sc_scan_string(values[METHOD]);

    if (!read_format(sc_scan_string(values[FORMAT]), &record->discipline) ||
        read_count(values[FORMAT_VERSION]) != SC_SOLVE_VERSION ||
        !sc_scan_integer(values[RESULT], &record->result_ms) || record->result_ms < SC_DNF ||
        record->result_ms > MAX_MS)
        return FALSE;

    read_times(values, record);
    record->date = sc_scan_string(values[DATE]);
    record->address = sc_scan_string(values[ADDRESS]);
    record->timed_by = sc_scan_string(values[TIMED_BY]);
    if (!sc_scan_is_null(values[INTERRUPTED])) {
        const char *why = sc_scan_string(values[INTERRUPTED]);

        record->interrupted = why ? why : "yes";
    }
    record->scramble = sc_scan_string(values[SCRAMBLE]);
    record->facelets = sc_scan_string(values[FACELETS]);
    record->moves = sc_scan_string(values[MOVES]);
    record->as_held = sc_scan_string(values[AS_HELD]);
    record->method = method ? sc_method_from_name(method) : SC_METHOD_UNKNOWN;
    record->move_times = values[MOVE_TIMES];
    record->stages = values[STAGES];
    return TRUE;
}

/* For a line that an editor or a script gave curly or single quotes. */
static char *respell(const char *line)
{
    g_autoptr(JsonObject) object = sc_json_parse(line, NULL);
    g_autoptr(JsonNode) node = object ? json_node_init_object(json_node_alloc(), object) : NULL;

    return node ? json_to_string(node, FALSE) : NULL;
}

gboolean sc_record_parse(char *line, gsize length, ScSolveRecord *record)
{
    ScSpan values[N_KEYS];

    *record = (ScSolveRecord){ 0 };
    if (!sc_scan_object((ScSpan){ line, line + length }, keys, N_KEYS, values)) {
        line = record->respelled = respell(line);
        if (!line || !sc_scan_object((ScSpan){ line, line + strlen(line) }, keys, N_KEYS, values))
            return FALSE;
    }
    return read_values(values, record);
}

void sc_record_clear(ScSolveRecord *record)
{
    g_clear_pointer(&record->respelled, g_free);
}

static gboolean read_moves(const char *text, ScSolve *solve)
{
    static const guint8 bases[128] = {
        ['U'] = 4 * SC_FACE_U + 1, ['L'] = 4 * SC_FACE_L + 1, ['F'] = 4 * SC_FACE_F + 1,
        ['R'] = 4 * SC_FACE_R + 1, ['B'] = 4 * SC_FACE_B + 1, ['D'] = 4 * SC_FACE_D + 1,
    };

    for (solve->n_turns = 0; *text; text += *text == ' ') {
        guint8 letter = *text++;
        guint more = (*text == '2') + 2 * (*text == '\'');

        if (letter >= G_N_ELEMENTS(bases) || !bases[letter] || solve->n_turns == SC_SOLVE_MAX_TURNS)
            return FALSE;
        solve->moves[solve->n_turns++] = bases[letter] + more;
        text += more > 0;
    }
    return TRUE;
}

static gboolean read_move_times(ScSpan list, ScSolve *solve)
{
    gint64 *times = solve->times_us;

    if (!sc_scan_counts(list, times, solve->n_turns))
        return FALSE;
    for (guint i = 0; i < solve->n_turns; i++) {
        times[i] *= 1000;
        if (i > 0 && times[i] < times[i - 1])
            return FALSE;
    }
    return TRUE;
}

gboolean sc_record_to_solve(const ScSolveRecord *record, ScSolve *solve)
{
    memset(solve, 0, offsetof(ScSolve, moves));
    solve->n_samples = 0;
    solve->discipline = record->discipline;
    solve->has_cube = TRUE;
    solve->time_ms = record->time_ms;
    return !record->interrupted && record->facelets && record->moves &&
           sc_facelets_to_puzzle(record->facelets, record->discipline.puzzle, &solve->start,
                                 NULL) &&
           read_moves(record->moves, solve) && read_move_times(record->move_times, solve);
}

static gboolean read_splits(const ScSolveRecord *record, ScSplits *splits)
{
    static const ScKey names[] = { SC_KEY("time_ms"), SC_KEY("recognition_ms"), SC_KEY("turns") };
    ScSpan list = record->stages, element, values[G_N_ELEMENTS(names)];

    for (guint stage = 0; stage < sc_methods[record->method].n_stages; stage++) {
        ScSplit *split = &splits->of[stage];

        if (!sc_scan_element(&list, &element) ||
            !sc_scan_object(element, names, G_N_ELEMENTS(names), values))
            return FALSE;
        *split = (ScSplit){ read_count(values[0]), read_count(values[1]), read_count(values[2]) };
        if (split->recognition_ms < 0 || split->time_ms < split->recognition_ms ||
            split->turns > SC_SOLVE_MAX_TURNS)
            return FALSE;
    }
    return TRUE;
}

ScSplits sc_record_splits(const ScSolveRecord *record, ScMethod method, ScSolve *scratch)
{
    ScSplits splits = { .method = method == SC_METHOD_UNKNOWN ? record->method : method };
    ScStages stages;

    if (!sc_discipline_has_stages(record->discipline))
        return (ScSplits){ .method = SC_METHOD_UNKNOWN };
    if (splits.method != SC_METHOD_UNKNOWN && splits.method == record->method &&
        read_splits(record, &splits))
        return splits;
    if (!sc_record_to_solve(record, scratch))
        return (ScSplits){ .method = SC_METHOD_UNKNOWN };

    stages = sc_stages_find(scratch, splits.method);
    splits.method = stages.method;
    for (guint stage = 0; stage < sc_methods[stages.method].n_stages; stage++)
        splits.of[stage] = sc_stages_split(&stages, scratch, stage, stage);
    return splits;
}
