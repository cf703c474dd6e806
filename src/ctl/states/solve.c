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

static void print_solution(const ScInput *input, const ScSolution *solution, gboolean json)
{
    g_autofree char *rotation = solution->length ? upright_rotation(input) : g_strdup("");
    g_autofree char *turns = sc_moves_to_text(solution->moves, solution->length);
    g_autofree char *text = g_strchug(g_strconcat(rotation, " ", turns, NULL));
    g_autoptr(JsonObject) object = json_object_new();

    if (json) {
        json_object_set_string_member(object, "solution", text);
        json_object_set_int_member(object, "length", solution->length);
        json_object_set_string_member(object, "facelets",
                                      sc_facelets_from_cube(&input->state.cube).text);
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
        context->solver = sc_solver_new_with_progress();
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
        G_OPTION_ENTRY_NULL,
    };
    ScInput live = { .format = "twizzle" };
    Context context = { 0 };
    gboolean is_given, solved;
    const char *from;

    if (!sc_call_parse(call, options, G_MAXUINT, error) ||
        !sc_input_find_format(from_name, &from, error))
        return FALSE;

    is_given = call->n_arguments > 0 || from;
    if (is_given && device)
        return sc_fail_usage(error, "give a state or --device, not both");

    context.json = call->json;
    if (is_given)
        solved = sc_input_each(call, from, solve, &context);
    else
        solved = sc_live_cube_state(call->bus, device, &live.state, error) &&
                 solve(&live, &context, error);
    g_clear_pointer(&context.solver, sc_solver_free);
    return solved;
}

const ScCommand sc_solve_command = {
    .name = "solve",
    .usage = "[STATE]",
    .summary = "Solve the live cube, or a state, in at most 21 turns",
    .details = "STATE is in any format that convert reads; - reads one a line from standard\n"
               "input. Hold the cube with white up and green in front.\n",
    .run = run,
};
