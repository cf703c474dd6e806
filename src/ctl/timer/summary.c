/* SPDX-License-Identifier: MIT */
/* All that is said about a solve. */

#include "ctl/timer/summary.h"

#include "ctl/output.h"
#include "ctl/timer/reconstruction.h"
#include "cube/facelets.h"
#include "formats/moves.h"

static void set_average(JsonObject *json, const char *key, gint64 average_ms)
{
    if (average_ms == SC_NO_AVERAGE)
        json_object_set_null_member(json, key);
    else
        json_object_set_int_member(json, key, average_ms);
}

void sc_summarize_averages(JsonObject *json, const ScResults *results)
{
    set_average(json, "ao5_ms", sc_results_average_ms(results, 5));
    set_average(json, "ao12_ms", sc_results_average_ms(results, 12));
}

static void add_turns(JsonObject *json, const ScSolve *solve)
{
    g_autofree char *moves = sc_moves_to_text(solve->moves, solve->n_turns);

    sc_json_set_text(json, "facelets", sc_facelets_from_cube(&solve->start).text);
    json_object_set_int_member(json, "turns", solve->n_turns);
    json_object_set_double_member(
        json, "tps", solve->time_ms ? solve->n_turns * 1e3 / (double) solve->time_ms : 0);
    json_object_set_string_member(json, "moves", moves);
}

static void add_analysis(JsonObject *json, const ScSolve *solve, const char *scramble)
{
    ScSplits splits = sc_splits_find(solve);
    g_auto(GStrv) stages = sc_reconstruct(solve, &splits);
    g_autofree char *link = sc_twizzle_link(scramble, stages);
    g_autoptr(GString) whole = g_string_new(NULL);
    JsonArray *times = json_array_new(), *list = json_array_new();

    for (guint i = 0; i < solve->n_turns; i++)
        json_array_add_int_element(times, (solve->times_us[i] + 500) / 1000);
    json_object_set_array_member(json, "move_times_ms", times);

    for (ScStage stage = 0; stage < SC_N_STAGES; stage++) {
        JsonObject *split = json_object_new();

        sc_json_set_text(split, "stage", sc_stage_name(stage));
        json_object_set_int_member(split, "time_ms", sc_splits_time_ms(&splits, solve, stage));
        json_object_set_int_member(split, "turns", sc_splits_turns(&splits, stage));
        json_object_set_string_member(split, "reconstruction", stages[stage]);
        json_array_add_object_element(list, split);
        if (*stages[stage])
            g_string_append_printf(whole, "%s%s", whole->len ? " " : "", stages[stage]);
    }
    sc_json_set_text(json, "cross", sc_face_color(splits.cross));
    json_object_set_array_member(json, "splits", list);
    json_object_set_string_member(json, "reconstruction", whole->str);
    sc_json_set_text(json, "twizzle_url", link);
}

JsonObject *sc_summarize(const ScSolve *solve, const char *scramble, GDateTime *date,
                         ScResults *results)
{
    g_autofree char *when = g_date_time_format(date, "%Y-%m-%dT%H:%M:%S%:z");
    JsonObject *json = json_object_new();

    if (!solve->interrupted)
        sc_results_add(results, sc_solve_result_ms(solve));

    sc_json_set_text(json, "format", SC_SOLVE_FORMAT);
    json_object_set_int_member(json, "version", SC_SOLVE_VERSION);
    sc_json_set_text(json, "date", when);
    sc_json_set_text(json, "address", sc_address_format(&solve->address).text);
    json_object_set_int_member(json, "result_ms", sc_solve_result_ms(solve));
    json_object_set_int_member(json, "time_ms", solve->time_ms);
    json_object_set_int_member(json, "penalty_ms", solve->penalty_ms);
    sc_json_set_count(json, "inspection_ms", solve->inspection_ms);
    sc_json_set_text(json, "timed_by", solve->by_timer ? "timer" : "cube");
    sc_json_set_text(json, "interrupted", solve->interrupted);
    sc_summarize_averages(json, results);
    sc_json_set_text(json, "scramble", scramble);
    json_object_set_boolean_member(json, "own_scramble", solve->own_scramble);
    if (solve->has_cube)
        add_turns(json, solve);
    if (solve->has_cube && !solve->interrupted)
        add_analysis(json, solve, scramble);
    return json;
}
