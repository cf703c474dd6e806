/* SPDX-License-Identifier: MIT */
/* smartcubectl scramble: sequences that lead to uniformly random states. */

#include <stdio.h>

#include "ctl/output.h"
#include "ctl/states/commands.h"
#include "ctl/states/input.h"
#include "ctl/states/progress.h"
#include "formats/moves.h"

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
    g_autoptr(GRand) random = NULL;
    guint64 count = 1;

    if (!sc_call_parse(call, options, 0, error) ||
        !sc_input_number("--count", count_text, &count, error) ||
        !(random = sc_input_random(seed_text, error)))
        return FALSE;

    for (; count > 0 && !ferror(stdout); count--) {
        ScCube cube;
        ScSolution scramble = sc_solver_scramble(sc_solver_for(call->puzzle), random, &cube);
        g_autofree char *moves = sc_moves_to_text(scramble.moves, scramble.length);

        if (call->json)
            sc_json_print_moves("scramble", moves, scramble.length, &cube);
        else
            puts(moves);
    }
    return TRUE;
}

const ScCommand sc_scramble_command = {
    .name = "scramble",
    .summary = "Print a scramble that leads to a random state",
    .details = "Every legal state is as likely. Start solved, with white up and green in front.\n"
               "A 2x2x2 is left at least 4 turns from solved.\n",
    .run = run,
};
