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
#include "cube/facelets.h"
#include "cube/symmetry.h"
#include "formats/moves.h"

typedef struct {
    ScSolver *solver; /* NULL until it is needed */
    gboolean json;
    gboolean has_goal;
    ScCube goal;
} Context;

/*
 * Faces are named by their centres. Moves and patterns show a cube as it is held, so a solution
 * that is to follow on from them must first bring white up and green to the front.
 */
static char *upright_rotation(const ScInput *input)
{
    if (!g_str_equal(input->format, "moves") && !g_str_equal(input->format, "kpattern"))
        return g_strdup("");
    return sc_pose_to_text(
        sc_symmetry_to_pose(sc_symmetry_inverse(sc_symmetry_from_pose(input->state.pose))));
}

/* A 2×2×2 has no centres to turn upright, so its faces are named as the input shows them. */
static char *write_as_shown(const ScInput *input, ScSolution solution)
{
    if (input->state.has_pose && !g_str_has_prefix(input->format, "twizzle")) {
        for (guint i = 0; i < solution.length; i++)
            solution.moves[i] =
                sc_symmetry_map_move(sc_symmetry_from_pose(input->state.pose), solution.moves[i]);
    }
    return sc_moves_to_text(solution.moves, solution.length);
}

static char *write_upright(const ScInput *input, const ScSolution *solution)
{
    g_autofree char *rotation = solution->length ? upright_rotation(input) : g_strdup("");
    g_autofree char *turns = sc_moves_to_text(solution->moves, solution->length);

    return g_strchug(g_strconcat(rotation, " ", turns, NULL));
}

static void print_solution(const ScInput *input, const ScSolution *solution, const Context *context)
{
    ScPuzzle puzzle = input->state.cube.puzzle;
    g_autofree char *text = puzzle == SC_PUZZLE_2X2X2 ? write_as_shown(input, *solution)
                                                      : write_upright(input, solution);
    g_autoptr(JsonObject) object = json_object_new();

    if (context->json) {
        json_object_set_string_member(object, "solution", text);
        json_object_set_int_member(object, "length", solution->length);
        json_object_set_string_member(object, "facelets",
                                      sc_facelets_from_cube(&input->state.cube).text);
        json_object_set_string_member(object, "puzzle", sc_puzzle_name(puzzle));
        sc_json_print(object);
    } else {
        const char *nothing = context->has_goal ? "Already there." : "Already solved.";

        puts(solution->length == 0 && isatty(STDOUT_FILENO) ? nothing : text);
    }
}

static gboolean solve(const ScInput *input, gpointer data, GError **error)
{
    Context *context = data;
    ScCube goal = context->has_goal ? context->goal : sc_cube_new(input->state.cube.puzzle);
    ScSolution solution;

    if (!sc_cube_check(&input->state.cube, error))
        return FALSE;
    if (!context->solver)
        context->solver = sc_solver_new_with_progress(input->state.cube.puzzle);
    if (!sc_solver_lead(context->solver, &input->state.cube, &goal, &solution, error))
        return FALSE;

    print_solution(input, &solution, context);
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
    gboolean is_given, solved;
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
        solved = sc_input_each(call, from, solve, &context);
    else
        solved =
            sc_live_cube_state(call, device, &live.state, error) && solve(&live, &context, error);
    g_clear_pointer(&context.solver, sc_solver_free);
    return solved;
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
