/* SPDX-License-Identifier: MIT */
/* smartcubectl solve: a short solution for the live cube, or for given states. */

#include <stdio.h>
#include <unistd.h>

#include "ctl/device.h"
#include "ctl/output.h"
#include "ctl/states/commands.h"
#include "ctl/states/follow.h"
#include "ctl/states/input.h"
#include "ctl/states/progress.h"
#include "cube/symmetry.h"
#include "formats/moves.h"

typedef struct {
    gboolean json;
    gboolean has_goal;
    ScCube goal;
} Context;

/*
 * Faces are named by their centres. Moves and patterns show a cube as it is held, so a solution
 * that is to follow on from them must first bring white up and green to the front. A 2×2×2 has no
 * centres to turn upright, so its faces are named as the input shows them.
 */
static char *write_solution(const ScInput *input, ScSolution solution)
{
    ScSymmetry held = input->state.has_pose && !g_str_has_prefix(input->format, "twizzle")
                          ? sc_symmetry_from_pose(input->state.pose)
                          : sc_symmetry_identity;
    g_autofree char *rotation = NULL;
    g_autofree char *turns = NULL;

    if (input->state.cube.puzzle == SC_PUZZLE_2X2X2) {
        for (guint i = 0; i < solution.length; i++)
            solution.moves[i] = sc_symmetry_map_move(held, solution.moves[i]);
    } else if (solution.length > 0) {
        rotation = sc_pose_to_text(sc_symmetry_to_pose(sc_symmetry_inverse(held)));
    }
    turns = sc_moves_to_text(solution.moves, solution.length);
    return g_strchug(g_strconcat(rotation ?: "", " ", turns, NULL));
}

static gboolean solve(const ScInput *input, gpointer data, GError **error)
{
    const Context *context = data;
    const ScCube *cube = &input->state.cube;
    ScCube goal = context->has_goal ? context->goal : sc_cube_new(cube->puzzle);
    g_autofree char *text = NULL;
    ScSolution solution;

    if (!sc_solver_lead(sc_solver_for(cube->puzzle), cube, &goal, &solution, error))
        return FALSE;

    text = write_solution(input, solution);
    if (context->json)
        sc_json_print_moves("solution", text, solution.length, cube);
    else if (solution.length == 0 && isatty(STDOUT_FILENO))
        puts(context->has_goal ? "Already there." : "Already solved.");
    else
        puts(text);
    return TRUE;
}

static gboolean take_goal(const ScInput *input, gpointer data, GError **error)
{
    Context *context = data;

    if (context->has_goal)
        return sc_fail(error, SC_ERROR_LIMIT_EXCEEDED, "--to has more than one cube can hold");
    context->has_goal = TRUE;
    context->goal = input->state.cube;
    return sc_cube_check(&context->goal, error);
}

/* @call, with @argument in place of its own. That may be NULL. */
static ScCall with_argument(const ScCall *call, char *argument[2])
{
    ScCall copy = *call;

    copy.arguments = argument;
    copy.n_arguments = argument[0] != NULL;
    return copy;
}

static gboolean run(ScCall *call, GError **error)
{
    g_autofree char *from_name = NULL;
    g_autofree char *device = NULL;
    g_autofree char *to = NULL;
    gboolean follow = FALSE;
    const GOptionEntry options[] = {
        { "follow", 0, 0, G_OPTION_ARG_NONE, &follow,
          "Lead the live cube there, one turn at a time", NULL },
        { "to", 't', 0, G_OPTION_ARG_FILENAME, &to, "Go to this state, not to solved", "STATE" },
        { "from", 'f', 0, G_OPTION_ARG_FILENAME, &from_name,
          "The states' format, if their form does not settle it", "FORMAT" },
        { "device", 'd', 0, G_OPTION_ARG_FILENAME, &device,
          "The live cube's address or name, if there are several", "DEVICE" },
        SC_PUZZLE_OPTION("The size of the cube"),
        G_OPTION_ENTRY_NULL,
    };
    ScInput live = { .format = "twizzle" };
    Context context = { 0 };
    gboolean is_given;
    const char *from;

    if (!sc_call_parse(call, options, G_MAXUINT, error) ||
        !sc_input_find_format(call, from_name, &from, error))
        return FALSE;

    is_given = call->n_arguments > 0 || (from && !to);
    if (is_given && device)
        return sc_fail_usage(error, "give a state or --device, not both");
    if (is_given && follow)
        return sc_fail_usage(error, "--follow starts from the live cube; give the goal with --to");
    if (to) {
        ScCall goal = with_argument(call, (char *[]){ to, NULL });

        if (!sc_input_each(&goal, from, take_goal, &context))
            return FALSE;
        if (!context.has_goal)
            return sc_fail_usage(error, "--to has no state");
        call->has_puzzle = TRUE;
    }
    if (follow) {
        ScCall cube = with_argument(call, (char *[]){ device, NULL });

        return sc_follow(&cube, to ? &context.goal : NULL, error);
    }

    context.json = call->json;
    if (is_given)
        return sc_input_each(call, from, solve, &context);
    return sc_live_cube_state(call, device, &live.state, error) && solve(&live, &context, error);
}

const ScCommand sc_solve_command = {
    .name = "solve",
    .usage = "[STATE]",
    .summary = "Solve the live cube, or a state, in at most 21 turns",
    .details = "STATE is in any format that convert reads; - reads one a line from standard\n"
               "input. Hold the cube with white up and green in front.\n\n"
               "If you cannot solve a cube, use --follow: it names each turn in plain words.\n\n"
               "A 2x2x2 gets a shortest solution, of at most 11 turns. Hold it as STATE shows\n"
               "it, or a live one with its yellow, blue and orange corner at the back, down\n"
               "and left, yellow below.\n",
    .run = run,
};
