/* SPDX-License-Identifier: MIT */
/* smartcubectl solve: a short solution for the live cube, or for given states. */

#include <stdio.h>
#include <unistd.h>

#include "ctl/device.h"
#include "ctl/output.h"
#include "ctl/states/commands.h"
#include "ctl/states/input.h"
#include "ctl/states/progress.h"
#include "cube/facelets.h"
#include "cube/symmetry.h"
#include "formats/moves.h"

typedef struct {
    ScSolver *solver; /* NULL until it is needed */
    gboolean json;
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

static void print_solution(const ScInput *input, const ScSolution *solution, gboolean json)
{
    ScPuzzle puzzle = input->state.cube.puzzle;
    g_autofree char *text = puzzle == SC_PUZZLE_2X2X2 ? write_as_shown(input, *solution)
                                                      : write_upright(input, solution);
    g_autoptr(JsonObject) object = json_object_new();

    if (json) {
        json_object_set_string_member(object, "solution", text);
        json_object_set_int_member(object, "length", solution->length);
        json_object_set_string_member(object, "facelets",
                                      sc_facelets_from_cube(&input->state.cube).text);
        json_object_set_string_member(object, "puzzle", sc_puzzle_name(puzzle));
        sc_json_print(object);
    } else {
        puts(solution->length == 0 && isatty(STDOUT_FILENO) ? "Already solved." : text);
    }
}

static gboolean solve(const ScInput *input, gpointer data, GError **error)
{
    Context *context = data;
    ScSolution solution;

    if (!sc_cube_check(&input->state.cube, error))
        return FALSE;
    if (!context->solver)
        context->solver = sc_solver_new_with_progress(input->state.cube.puzzle);
    if (!sc_solver_solve(context->solver, &input->state.cube, &solution, error))
        return FALSE;

    print_solution(input, &solution, context->json);
    return TRUE;
}

static gboolean run(ScCall *call, GError **error)
{
    g_autofree char *from_name = NULL;
    g_autofree char *device = NULL;
    const GOptionEntry options[] = {
        { "from", 'f', 0, G_OPTION_ARG_FILENAME, &from_name,
          "The state's format, if its form does not settle it", "FORMAT" },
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

    is_given = call->n_arguments > 0 || from;
    if (is_given && device)
        return sc_fail_usage(error, "give a state or --device, not both");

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
               "A 2x2x2 gets a shortest solution, of at most 11 turns. Hold it as STATE shows\n"
               "it, or a live one with its yellow, blue and orange corner at the back, down\n"
               "and left, yellow below.\n",
    .run = run,
};
