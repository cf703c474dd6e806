/* SPDX-License-Identifier: MIT */
/* Solves and their history as JSON. */

#include "analysis/summary.h"

#include "cube/facelets.h"
#include "formats/moves.h"

static void set_average(JsonObject *json, const char *key, gint64 average_ms)
{
    if (average_ms == SC_NO_AVERAGE)
        json_object_set_null_member(json, key);
    else
        json_object_set_int_member(json, key, average_ms);
}

static JsonObject *add_stage(JsonArray *list, const char *name, gint64 time_ms)
{
    JsonObject *stage = json_object_new();

    sc_json_set_text(stage, "stage", name);
    json_object_set_int_member(stage, "time_ms", time_ms);
    json_array_add_object_element(list, stage);
    return stage;
}

static void add_turns(JsonObject *json, const ScSolve *solve)
{
    g_autofree char *moves = sc_moves_to_text(solve->moves, solve->n_turns);
    JsonArray *times;

    sc_json_set_text(json, "facelets", sc_facelets_from_cube(&solve->start).text);
    json_object_set_int_member(json, "turns", solve->n_turns);
    json_object_set_double_member(
        json, "tps", solve->time_ms ? solve->n_turns * 1e3 / (double) solve->time_ms : 0);
    json_object_set_string_member(json, "moves", moves);
    if (solve->interrupted)
        return;

    times = sc_json_add_array(json, "move_times_ms");
    for (guint i = 0; i < solve->n_turns; i++)
        json_array_add_int_element(times, sc_solve_turn_ms(solve, i));
}

/* These keys read every solve as CFOP in four parts, and never turn the cube over. */
static void add_splits(JsonObject *json, const ScSolve *solve)
{
    static const struct {
        const char *name;
        guint first, last;
    } parts[] = {
        { "cross", SC_CFOP_CROSS, SC_CFOP_CROSS },
        { "f2l", SC_CFOP_PAIR_1, SC_CFOP_PAIR_4 },
        { "oll", SC_CFOP_OLL, SC_CFOP_OLL },
        { "pll", SC_CFOP_PLL, SC_CFOP_PLL },
    };
    ScStages stages = sc_stages_find(solve, SC_METHOD_CFOP);
    g_autoptr(ScHeld) held = NULL;
    g_autofree char *whole = NULL;
    JsonArray *list = json_array_new();

    for (guint pair = SC_CFOP_PAIR_1; pair < SC_CFOP_PAIR_4; pair++)
        stages.ends[pair] = stages.ends[SC_CFOP_PAIR_4];
    held = sc_held_new_plain(solve, &stages);
    for (guint i = 0; i < G_N_ELEMENTS(parts); i++) {
        ScSplit split = sc_stages_split(&stages, solve, parts[i].first, parts[i].last);
        JsonObject *part = add_stage(list, parts[i].name, split.time_ms);
        guint end = stages.ends[parts[i].last];
        g_autofree char *moves = sc_held_text(held, end - split.turns, end, FALSE);

        json_object_set_int_member(part, "turns", split.turns);
        json_object_set_string_member(part, "reconstruction", moves);
    }
    whole = sc_held_text(held, 0, solve->n_turns, FALSE);
    sc_json_set_text(json, "cross", sc_stages_color(&stages, SC_FACE_D));
    json_object_set_array_member(json, "splits", list);
    json_object_set_string_member(json, "reconstruction", whole);
}

static void add_stages(JsonObject *json, const ScReview *review)
{
    JsonArray *list = json_array_new();

    for (const ScStageReview *at = review->stage; at < review->stage + review->n_stages; at++) {
        JsonObject *stage = add_stage(list, at->name, at->split.time_ms);

        json_object_set_int_member(stage, "recognition_ms", at->split.recognition_ms);
        json_object_set_int_member(stage, "turns", at->split.turns);
        json_object_set_string_member(stage, "moves", at->moves);
    }
    sc_json_set_text(json, "method", sc_methods[review->stages.method].name.name);
    json_object_set_array_member(json, "stages", list);
}

void sc_summary_set_averages(JsonObject *json, const ScHistory *history)
{
    set_average(json, "ao5_ms", sc_average(history->results_ms, 5, SC_PRECISION_EXACT).latest_ms);
    set_average(json, "ao12_ms", sc_average(history->results_ms, 12, SC_PRECISION_EXACT).latest_ms);
}

JsonObject *sc_summarize_solve(const ScSolve *solve, const ScReview *review, const char *scramble,
                               GDateTime *date, const ScHistory *history)
{
    g_autofree char *when = g_date_time_format(date, "%Y-%m-%dT%H:%M:%S%:z");
    JsonObject *json = json_object_new();

    sc_json_set_text(json, "format", sc_discipline_format(solve->discipline));
    json_object_set_int_member(json, "version", SC_SOLVE_VERSION);
    sc_json_set_text(json, "date", when);
    sc_json_set_text(json, "address", sc_address_format(&solve->address).text);
    sc_json_set_text(json, "puzzle", sc_puzzle_name(solve->discipline.puzzle));
    json_object_set_int_member(json, "result_ms", sc_solve_result_ms(solve));
    json_object_set_int_member(json, "time_ms", solve->time_ms);
    json_object_set_int_member(json, "penalty_ms", solve->penalty_ms);
    sc_json_set_count(json, "inspection_ms", solve->inspection_ms);
    if (solve->discipline.blind)
        sc_json_set_count(json, "memo_ms", solve->has_cube ? sc_solve_memo_ms(solve) : -1);
    sc_json_set_text(json, "timed_by", solve->by_key ? "key" : solve->by_timer ? "timer" : "cube");
    json_object_set_boolean_member(json, "estimated", solve->estimated);
    if (solve->given_up)
        json_object_set_boolean_member(json, "given_up", TRUE);
    sc_json_set_text(json, "interrupted", solve->interrupted);
    sc_summary_set_averages(json, history);
    sc_json_set_text(json, "scramble", scramble);
    json_object_set_boolean_member(json, "own_scramble", solve->own_scramble);
    if (solve->has_cube)
        add_turns(json, solve);
    if (!review)
        return json;

    if (review->n_stages) {
        add_splits(json, solve);
        add_stages(json, review);
    }
    json_object_set_string_member(json, "as_held", review->as_held);
    sc_json_set_text(json, "twizzle_url", review->link);
    return json;
}

static JsonObject *summarize_method(const ScHistory *history, ScMethod method)
{
    JsonObject *json = json_object_new();
    JsonArray *list = json_array_new();

    for (guint i = 0; i < sc_methods[method].n_stages; i++) {
        ScStageMean mean = sc_history_stage_mean(history, method, i);
        JsonObject *stage = add_stage(list, sc_methods[method].stages[i].name, mean.time_ms);

        json_object_set_int_member(stage, "recognition_ms", mean.recognition_ms);
        json_object_set_double_member(stage, "turns", mean.turns);
    }
    json_object_set_int_member(json, "solves", history->sums[method].n_solves);
    json_object_set_array_member(json, "stages", list);
    return json;
}

JsonObject *sc_summarize_history(const ScHistory *history)
{
    const GArray *results = history->results_ms;
    JsonObject *json = json_object_new(), *methods = json_object_new();
    JsonArray *latest = sc_json_add_array(json, "results_ms");

    for (guint i = results->len - MIN(results->len, SC_N_LATEST); i < results->len; i++)
        json_array_add_int_element(latest, g_array_index(results, gint64, i));
    sc_json_set_text(json, "puzzle", sc_puzzle_name(history->discipline.puzzle));
    json_object_set_int_member(json, "solves", results->len);
    json_object_set_int_member(json, "dnfs", history->n_dnfs);
    set_average(json, "best_ms", sc_history_best_ms(history));

    for (const ScAverageKind *kind = sc_history_averages(history); kind->name; kind++) {
        ScAverage average = sc_average(results, kind->count, SC_PRECISION_EXACT);
        g_autofree char *best_key = g_strdup_printf("best_%s_ms", kind->name);

        set_average(json, best_key + strlen("best_"), average.latest_ms);
        set_average(json, best_key, average.best_ms);
    }
    for (ScMethod method = 0; method < SC_N_METHODS; method++) {
        if (history->sums[method].n_solves)
            json_object_set_object_member(methods, sc_methods[method].name.name,
                                          summarize_method(history, method));
    }
    json_object_set_object_member(json, "means", methods);
    return json;
}
