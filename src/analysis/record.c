/* SPDX-License-Identifier: MIT */
/* A line of a solves file: reading one. */

#include "analysis/record.h"

#include "cube/facelets.h"

#define MAX_MS ((gint64) G_MAXUINT32)
#define UNSAID (-2)

#define KEYS                                                                                       \
    "\"format\" \"version\" \"date\" \"address\" \"result_ms\" \"time_ms\" \"penalty_ms\" "        \
    "\"estimated\" \"interrupted\" \"method\" \"stages\" \"recognition_ms\" \"turns\""

/* A whole number from @min to @max, or else UNSAID. */
static gint64 read_number(JsonNode *node, double min, double max)
{
    double value = sc_json_as_number(node);

    return value >= min && value <= max && value == (double) (gint64) value ? (gint64) value
                                                                            : UNSAID;
}

gint64 sc_record_count(JsonObject *json, const char *key)
{
    gint64 count = read_number(json_object_get_member(json, key), 0, MAX_MS);

    return MAX(count, -1);
}

static gboolean read_format(const char *format, ScDiscipline *discipline)
{
    for (guint i = 0; format && i < SC_N_DISCIPLINES; i++) {
        *discipline = sc_discipline_nth(i);
        if (g_str_equal(format, sc_discipline_format(*discipline)))
            return TRUE;
    }
    return FALSE;
}

/* The result is what counts: someone who edits it by hand may well leave the rest. */
static void read_times(ScSolveRecord *record)
{
    record->time_ms = sc_record_count(record->json, "time_ms");
    record->penalty_ms = sc_record_count(record->json, "penalty_ms");
    record->penalty_ms = MAX(record->penalty_ms, 0);
    if (record->result_ms == SC_DNF) {
        record->time_ms = MAX(record->time_ms, 0);
    } else if (record->time_ms < 0 || record->time_ms + record->penalty_ms != record->result_ms) {
        record->time_ms = record->result_ms;
        record->penalty_ms = 0;
    }
}

gboolean sc_record_parse(const char *line, ScSolveRecord *record)
{
    JsonObject *json = sc_json_pick(line, KEYS);
    const char *method;
    JsonNode *interrupted;
    ScJsonPath estimated;

    *record = (ScSolveRecord){ .line = line, .json = json };
    if (!json || !read_format(sc_json_string_at(json, "format"), &record->discipline) ||
        sc_record_count(json, "version") != SC_SOLVE_VERSION)
        return FALSE;

    record->result_ms = read_number(json_object_get_member(json, "result_ms"), SC_DNF, MAX_MS);
    read_times(record);
    estimated = sc_json_top(json, "estimated");
    sc_json_get_flag(&estimated, &record->estimated, NULL);
    interrupted = json_object_get_member(json, "interrupted");
    if (interrupted && !JSON_NODE_HOLDS_NULL(interrupted))
        record->interrupted = sc_json_as_string(interrupted) ?: "yes";
    method = sc_json_string_at(json, "method");
    record->method = method ? sc_method_from_name(method) : SC_METHOD_UNKNOWN;
    return record->result_ms != UNSAID;
}

void sc_record_clear(ScSolveRecord *record)
{
    g_clear_pointer(&record->json, json_object_unref);
}

JsonObject *sc_record_pick(const ScSolveRecord *record, const char *keys)
{
    return sc_json_pick(record->line, keys) ?: json_object_new();
}

static gboolean read_turns(const char *moves, JsonArray *times, ScSolve *solve)
{
    g_auto(GStrv) names = g_strsplit(moves, " ", SC_SOLVE_MAX_TURNS);
    gint64 time_ms = 0;

    solve->n_turns = g_strv_length(names);
    if (json_array_get_length(times) != solve->n_turns)
        return FALSE;
    for (guint i = 0; i < solve->n_turns; i++) {
        time_ms = read_number(json_array_get_element(times, i), (double) time_ms, MAX_MS);
        solve->times_us[i] = 1000 * time_ms;
        solve->moves[i] = sc_move_from_name(names[i]);
        if (time_ms == UNSAID || solve->moves[i] == SC_MOVE_NONE)
            return FALSE;
    }
    return TRUE;
}

gboolean sc_record_to_solve(const ScSolveRecord *record, ScSolve *solve)
{
    g_autoptr(JsonObject) json = sc_record_pick(record, "\"facelets\" \"moves\" \"move_times_ms\"");
    const char *facelets = sc_json_string_at(json, "facelets");
    const char *moves = sc_json_string_at(json, "moves");
    JsonArray *times = sc_json_as_array(json_object_get_member(json, "move_times_ms"));

    memset(solve, 0, offsetof(ScSolve, moves));
    solve->n_samples = 0;
    solve->discipline = record->discipline;
    solve->has_cube = TRUE;
    solve->time_ms = record->time_ms;
    return !record->interrupted && facelets && moves && times &&
           sc_facelets_to_puzzle(facelets, record->discipline.puzzle, &solve->start, NULL) &&
           read_turns(moves, times, solve);
}

static gboolean read_splits(const ScSolveRecord *record, ScSplits *splits)
{
    JsonArray *list = sc_json_as_array(json_object_get_member(record->json, "stages"));
    guint n_stages = sc_methods[record->method].n_stages;

    if (!list || json_array_get_length(list) < n_stages)
        return FALSE;
    for (guint stage = 0; stage < n_stages; stage++) {
        JsonObject *json = sc_json_as_object(json_array_get_element(list, stage));
        ScSplit *split = &splits->of[stage];

        if (!json)
            return FALSE;
        *split =
            (ScSplit){ sc_record_count(json, "time_ms"), sc_record_count(json, "recognition_ms"),
                       sc_record_count(json, "turns") };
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
