/* SPDX-License-Identifier: MIT */
/* smartcubectl scramble: sequences that lead to uniformly random states. */

#include <stdio.h>

#include "ctl/output.h"
#include "ctl/states/commands.h"
#include "ctl/states/input.h"
#include "ctl/states/progress.h"
#include "cube/facelets.h"
#include "formats/moves.h"

static void print_scramble(const ScSolver *solver, GRand *random, gboolean json)
{
    ScCube cube;
    ScSolution scramble = sc_solver_scramble(solver, random, &cube);
    g_autofree char *moves = sc_moves_to_text(scramble.moves, scramble.length);
    g_autoptr(JsonObject) object = json_object_new();

    if (!json) {
        puts(moves);
        return;
    }
    json_object_set_string_member(object, "scramble", moves);
    json_object_set_int_member(object, "length", scramble.length);
    json_object_set_string_member(object, "facelets", sc_facelets_from_cube(&cube).text);
    json_object_set_string_member(object, "puzzle", sc_puzzle_name(cube.puzzle));
    sc_json_print(object);
}

static gboolean run(ScCall *call, GError **error)
{
    g_autofree char *count_text = NULL;
    g_autofree char *seed_text = NULL;
    const GOptionEntry options[] = {
        { "count", 'n', 0, G_OPTION_ARG_FILENAME, &count_text, "How many to print (default: 1)",
          "N" },
        { "seed", 0, 0, G_OPTION_ARG_FILENAME, &seed_text,
          "Give the same scrambles whenever this number is given", "N" },
        SC_PUZZLE_OPTION("The size of the cube"),
        G_OPTION_ENTRY_NULL,
    };
    g_autoptr(ScSolver) solver = NULL;
    g_autoptr(GRand) random = NULL;
    guint64 count = 1;

    if (!sc_call_parse(call, options, 0, error) ||
        !sc_input_number("--count", count_text, &count, error) ||
        !(random = sc_input_random(seed_text, error)))
        return FALSE;

    solver = sc_solver_new_with_progress(call->puzzle);
    for (; count > 0 && !ferror(stdout); count--)
        print_scramble(solver, random, call->json);
    return TRUE;
}

const ScCommand sc_scramble_command = {
    .name = "scramble",
    .summary = "Print a scramble that leads to a random state",
    .details = "Every legal state is as likely. Start solved, with white up and green in front.\n"
               "A 2x2x2 is left at least 4 turns from solved.\n",
    .run = run,
};
