/* SPDX-License-Identifier: MIT */
/* smartcubectl kpuzzle: prints our KPuzzle definition, or checks and turns any other. */

#include "formats/kpuzzle.h"

#include <stdio.h>

#include "base/text.h"
#include "ctl/output.h"
#include "ctl/states/commands.h"
#include "ctl/states/input.h"
#include "formats/kpattern.h"

static ScKPuzzle *load(const char *path, ScPuzzle ours, GError **error)
{
    gboolean is_stdin = g_strcmp0(path, "-") == 0;
    g_autofree char *json = NULL;
    ScKPuzzle *puzzle;

    if (path)
        json = sc_text_read_file(is_stdin ? "/dev/stdin" : path, SC_KPUZZLE_MAX_SIZE, error);
    else
        json = sc_kpattern_definition(ours);
    if (!json)
        return NULL;

    puzzle = sc_kpuzzle_new(json, error);
    if (!puzzle && path && !is_stdin)
        g_prefix_error(error, "%s: ", path);
    return puzzle;
}

static const char *plural(guint count)
{
    return count == 1 ? "" : "s";
}

static void print_summary(ScKPuzzleSummary summary, gboolean json)
{
    g_autoptr(JsonObject) object = json_object_new();
    char name[256];

    sc_text_clean(name, sizeof name, summary.name, -1);
    if (!json) {
        printf("%s is valid: %u orbit%s, %u piece%s, %u move%s and %u derived\n", name,
               summary.n_orbits, plural(summary.n_orbits), summary.n_pieces,
               plural(summary.n_pieces), summary.n_moves, plural(summary.n_moves),
               summary.n_derived_moves);
        return;
    }

    json_object_set_string_member(object, "name", name);
    json_object_set_int_member(object, "orbits", summary.n_orbits);
    json_object_set_int_member(object, "pieces", summary.n_pieces);
    json_object_set_int_member(object, "moves", summary.n_moves);
    json_object_set_int_member(object, "derived_moves", summary.n_derived_moves);
    sc_json_print(object);
}

static gboolean run(ScCall *call, GError **error)
{
    g_autofree char *moves = NULL;
    const GOptionEntry options[] = {
        { "moves", 'm', 0, G_OPTION_ARG_FILENAME, &moves,
          "The same as MOVES; without FILE, turns our cube", "MOVES" },
        SC_PUZZLE_OPTION("The size of our cube"),
        G_OPTION_ENTRY_NULL,
    };
    g_autoptr(ScKPuzzle) puzzle = NULL;
    g_autofree char *warning = NULL;
    g_autofree char *json = NULL;

    if (!sc_call_parse(call, options, G_MAXUINT, error))
        return FALSE;
    if (call->n_arguments > 0 && call->has_puzzle)
        return sc_fail_usage(error, "give FILE or --puzzle, not both");
    if (call->n_arguments > 1 && moves)
        return sc_fail_usage(error, "give the moves after FILE or with --moves, not both");
    if (call->n_arguments > 1)
        moves = g_strjoinv(" ", call->arguments + 1);

    if (call->n_arguments == 0 && !moves) {
        json = sc_kpattern_definition(call->puzzle);
        puts(json);
        return TRUE;
    }

    puzzle = load(call->arguments[0], call->puzzle, error);
    if (!puzzle)
        return FALSE;
    if (!moves) {
        print_summary(sc_kpuzzle_summarize(puzzle), call->json);
        return TRUE;
    }

    json = sc_kpuzzle_apply(puzzle, moves, &warning, error);
    sc_input_warn(0, warning);
    if (json)
        puts(json);
    return json != NULL;
}

const ScCommand sc_kpuzzle_command = {
    .name = "kpuzzle",
    .usage = "[FILE [MOVES]]",
    .summary = "Print, check or turn a KPuzzle definition",
    .details = "Alone, prints the definition of our cube. With FILE (- for standard input),\n"
               "checks the definition in it, of any puzzle. With MOVES too, prints the pattern\n"
               "that they lead to.\n",
    .run = run,
};
