/* SPDX-License-Identifier: MIT */
/* smartcubectl convert: states from one format to another. */

#include <stdio.h>

#include "ctl/output.h"
#include "ctl/states/commands.h"
#include "ctl/states/input.h"
#include "ctl/states/progress.h"
#include "cube/symmetry.h"
#include "formats/cube-text.h"
#include "formats/format.h"
#include "formats/moves.h"

#define MAX_JOINED_SIZE 1048576

typedef struct {
    ScPuzzle puzzle;
    const char *to;
    gboolean json, mirror, check, join;

    ScCubeTextReader message;
    guint64 message_line; /* of the last piece of text */
    GString *joined;      /* text that the next cube may add to */
    gboolean text_failed;
} Converter;

static void print_value(const Converter *converter, const char *value)
{
    g_autoptr(JsonObject) object = NULL;

    if (!converter->json) {
        puts(value);
        return;
    }
    object = json_object_new();
    json_object_set_string_member(object, "format", converter->to);
    json_object_set_string_member(object, "state", value);
    json_object_set_string_member(object, "puzzle", sc_puzzle_name(converter->puzzle));
    sc_json_print(object);
}

static char *write_moves(const ScState *state, GError **error)
{
    g_autofree char *rotation = state->has_pose ? sc_pose_to_text(state->pose) : g_strdup("");
    g_autofree char *turns = NULL;
    ScSolution solution;

    if (!sc_solver_reach(sc_solver_for(state->cube.puzzle), &state->cube, &solution, error))
        return NULL;

    turns = sc_moves_to_text(solution.moves, solution.length);
    return g_strstrip(g_strconcat(turns, " ", rotation, NULL));
}

/* Prints the text that was held back for more, and objects if half a character is left. */
static void end_text(Converter *converter, const ScCubeTextReader *message)
{
    g_autoptr(GError) error = NULL;

    if (converter->joined->len > 0)
        print_value(converter, converter->joined->str);
    g_string_truncate(converter->joined, 0);

    if (!sc_cube_text_finish(message, &error)) {
        sc_input_report(converter->message_line, error->message);
        converter->text_failed = TRUE;
    }
}

static gboolean print_text(Converter *converter, const ScCube *cube, guint64 line, GError **error)
{
    ScCubeTextReader before = converter->message;
    g_autofree char *text = sc_cube_text_read(&converter->message, cube, NULL);

    /* This cube does not carry on from the last, but may be a text of its own. */
    if (!text) {
        end_text(converter, &before);
        text = sc_cube_text_read(&converter->message, cube, error);
    }
    if (!text)
        return FALSE;

    converter->message_line = line;
    g_string_append(converter->joined, text);
    if (!converter->join || !converter->message.was_full ||
        converter->joined->len > MAX_JOINED_SIZE) {
        print_value(converter, converter->joined->str);
        g_string_truncate(converter->joined, 0);
    }
    return TRUE;
}

static gboolean convert(const ScInput *input, gpointer data, GError **error)
{
    Converter *converter = data;
    ScState state = input->state;
    g_autofree char *value = NULL;

    if (converter->check && !sc_cube_check(&state.cube, error))
        return FALSE;
    if (converter->mirror)
        state = sc_symmetry_map_state(sc_symmetry_mirror, &state);

    if (g_str_equal(converter->to, "text"))
        return print_text(converter, &state.cube, input->line, error);
    if (g_str_equal(converter->to, "moves"))
        value = write_moves(&state, error);
    else
        value = sc_format_write(converter->to, &state, error);

    if (value)
        print_value(converter, value);
    return value != NULL;
}

static gboolean run(ScCall *call, GError **error)
{
    g_autoptr(GString) joined = g_string_new("");
    Converter converter = { .joined = joined };
    g_autofree char *from_name = NULL;
    g_autofree char *to_name = NULL;
    const GOptionEntry options[] = {
        { "from", 'f', 0, G_OPTION_ARG_FILENAME, &from_name,
          "The input's format, if its form does not settle it", "FORMAT" },
        { "to", 't', 0, G_OPTION_ARG_FILENAME, &to_name, "The output's format", "FORMAT" },
        SC_PUZZLE_OPTION("The size of the cube"),
        { "check", 0, 0, G_OPTION_ARG_NONE, &converter.check,
          "Refuse a state that no turning leads to", NULL },
        { "mirror", 0, 0, G_OPTION_ARG_NONE, &converter.mirror, "Mirror each state, left to right",
          NULL },
        { "join", 0, 0, G_OPTION_ARG_NONE, &converter.join,
          "Put text that fills several cubes back on one line", NULL },
        G_OPTION_ENTRY_NULL,
    };
    const char *from;
    gboolean all_converted;

    if (!sc_call_parse(call, options, G_MAXUINT, error) ||
        !sc_input_find_format(call, from_name, &from, error) ||
        !sc_input_find_format(call, to_name, &converter.to, error))
        return FALSE;
    if (!converter.to) {
        g_autofree char *names = g_strjoinv(", ", (char **) sc_format_names());

        return sc_fail_usage(error, "--to must name a format: %s", names);
    }
    if (converter.join && !g_str_equal(converter.to, "text"))
        return sc_fail_usage(error, "--join goes with --to text");

    converter.puzzle = call->puzzle;
    converter.json = call->json;
    all_converted = sc_input_each(call, from, convert, &converter);
    end_text(&converter, &converter.message);
    return all_converted && !converter.text_failed;
}

const ScCommand sc_convert_command = {
    .name = "convert",
    .usage = "--to FORMAT [VALUE]",
    .summary = "Write a state in another format",
    .details = "Without VALUE, reads one value a line from standard input.\n\n"
               "Formats:\n"
               "  moves                 A sequence from solved, such as R U R' U'\n"
               "  facelets              54 letters (2x2x2: 24), faces in the order URFDLB\n"
               "  cubies                JSON: cp, co, ep and eo\n"
               "  kpattern              JSON: a KPuzzle pattern\n"
               "  twizzle               Twizzle binary in hex, in the full layout\n"
               "  twizzle-cubingjs      The layout that cubing.js reads\n"
               "  twizzle-fixed-center  The 9-byte layout\n"
               "  twizzle-draft         The layout of the draft Bluetooth protocol\n"
               "  cubecode              The state's number, 0 being solved\n"
               "  text                  That number as UTF-8, 8 bytes to a cube\n\n"
               "Example:\n"
               "  smartcubectl convert --to facelets \"R U R' U'\"\n",
    .run = run,
};
