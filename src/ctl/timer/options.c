/* SPDX-License-Identifier: MIT */
/* What smartcubectl timer is asked for. */

#include "ctl/timer/options.h"

#include "ctl/live/feed.h"
#include "ctl/states/input.h"
#include "ctl/timer/attempt.h"
#include "ctl/timer/journal.h"
#include "formats/moves.h"

#define MAX_INSPECTION_S 3600
#define NOT_GIVEN G_MININT

static gboolean check_pairs(const ScTimerOptions *options, gboolean has_method, GError **error)
{
    const struct {
        gboolean given;
        const char *names;
    } clashes[] = {
        { options->scramble_freely && options->scramble, "--free and --scramble" },
        { options->no_save && options->path, "--no-save and --file" },
        { options->export && options->history, "--export and --history" },
        { options->export && options->no_save, "--export and --no-save" },
        { options->export && options->json, "--export and --json" },
        { options->amend && options->export, "--amend and --export" },
        { options->amend && options->history, "--amend and --history" },
        { options->amend && options->no_save, "--amend and --no-save" },
        { options->seed && options->scramble, "--seed and --scramble" },
        { options->seed && options->scramble_freely, "--seed and --free" },
        { options->discipline.blind && options->bell, "--blind and --bell" },
        { options->discipline.blind && options->inspection_s != NOT_GIVEN,
          "--blind and --inspection" },
        { options->discipline.blind && has_method, "--blind and --method" },
        { options->discipline.puzzle == SC_PUZZLE_2X2X2 && has_method,
          "--puzzle=2x2x2 and --method" },
    };

    for (guint i = 0; i < G_N_ELEMENTS(clashes); i++) {
        if (clashes[i].given)
            return sc_fail_usage(error, "%s exclude each other", clashes[i].names);
    }
    return TRUE;
}

static gboolean check_numbers(ScTimerOptions *options, GError **error)
{
    if (options->inspection_s == NOT_GIVEN)
        options->inspection_s = SC_WCA_INSPECTION_S;
    if (options->inspection_s < 0 || options->inspection_s > MAX_INSPECTION_S)
        return sc_fail_usage(error, "--inspection must be from 0 to %d", MAX_INSPECTION_S);
    if (options->n_solves < 1 && options->n_solves != NOT_GIVEN)
        return sc_fail_usage(error, "--solves must be 1 or more");
    options->n_solves = MAX(options->n_solves, 0);
    return sc_input_number("--seed", options->seed, &(guint64){ 0 }, error);
}

gboolean sc_timer_options_parse(ScTimerOptions *options, ScCall *call, GError **error)
{
    g_autoptr(GByteArray) scramble = NULL;
    g_autofree char *method = NULL;
    const GOptionEntry entries[] = {
        { "scramble", 0, 0, G_OPTION_ARG_FILENAME, &options->scramble,
          "Use this scramble, not random ones", "MOVES" },
        { "free", 0, 0, G_OPTION_ARG_NONE, &options->scramble_freely,
          "Show no scramble: make your own", NULL },
        { "seed", 0, 0, G_OPTION_ARG_FILENAME, &options->seed,
          "The same scrambles for all who give this number", "N" },
        { "bell", 0, 0, G_OPTION_ARG_NONE, &options->bell, "Ring at 8 and 12 seconds of inspection",
          NULL },
        { "inspection", 0, 0, G_OPTION_ARG_INT, &options->inspection_s,
          "Time to inspect (default: 15; 0: no limit)", "SECONDS" },
        { "method", 0, 0, G_OPTION_ARG_FILENAME, &method,
          "Read solves as this method (default: auto)", "cfop|roux|auto" },
        { "blind", 0, 0, G_OPTION_ARG_NONE, &options->discipline.blind,
          "Blindfold: a key starts and stops the clock", NULL },
        SC_PUZZLE_OPTION("Only cubes and solves of this size"),
        { "solves", 'n', 0, G_OPTION_ARG_INT, &options->n_solves, "End after N solves", "N" },
        { "file", 0, 0, G_OPTION_ARG_FILENAME, &options->path, "Keep the solves in this file",
          "FILE" },
        { "no-save", 0, 0, G_OPTION_ARG_NONE, &options->no_save,
          "Neither read nor write a solves file", NULL },
        { "history", 0, 0, G_OPTION_ARG_NONE, &options->history,
          "Only print averages, records and the trend", NULL },
        { "export", 0, 0, G_OPTION_ARG_FILENAME, &options->export,
          "Only print the solves, for another program", "cstimer|csv" },
        { "amend", 0, 0, G_OPTION_ARG_FILENAME, &options->amend, "Only correct the last solve",
          "ok|+2|dnf|delete" },
        SC_SOCKET_OPTION(&options->socket_path),
        G_OPTION_ENTRY_NULL,
    };

    *options = (ScTimerOptions){ .inspection_s = NOT_GIVEN, .n_solves = NOT_GIVEN };
    if (!sc_call_parse(call, entries, 1, error))
        return FALSE;
    options->json = call->json;
    options->discipline.puzzle = call->puzzle;
    options->method = sc_method_from_name(method ? method : "auto");
    if (method && options->method == SC_METHOD_UNKNOWN && g_ascii_strcasecmp(method, "auto") != 0)
        return sc_fail_usage(error, "--method must be cfop, roux or auto");
    if (!check_pairs(options, options->method != SC_METHOD_UNKNOWN, error) ||
        !check_numbers(options, error))
        return FALSE;
    if (!options->scramble)
        return TRUE;

    scramble = sc_timer_options_scramble(options, call->puzzle, error);
    if (scramble)
        sc_input_warn_of_moves(0, options->scramble);
    return scramble != NULL;
}

void sc_timer_options_clear(ScTimerOptions *options)
{
    g_clear_pointer(&options->scramble, g_free);
    g_clear_pointer(&options->path, g_free);
    g_clear_pointer(&options->socket_path, g_free);
    g_clear_pointer(&options->export, g_free);
    g_clear_pointer(&options->amend, g_free);
    g_clear_pointer(&options->seed, g_free);
}

GByteArray *sc_timer_options_scramble(const ScTimerOptions *options, ScPuzzle puzzle,
                                      GError **error)
{
    g_autoptr(GError) failure = NULL;
    g_autoptr(GByteArray) moves = sc_moves_parse_as(puzzle, options->scramble, NULL, &failure);
    ScCube cube = sc_cube_new(puzzle);

    for (guint i = 0; moves && i < moves->len; i++)
        sc_cube_turn(&cube, moves->data[i]);
    if (!moves)
        sc_fail_usage(error, "--scramble: %s", failure->message);
    else if (moves->len > SC_GUIDE_MAX_MOVES)
        sc_fail_usage(error, "--scramble has over %d turns", SC_GUIDE_MAX_MOVES);
    else if (sc_cube_is_solved(&cube))
        sc_fail_usage(error, "--scramble leaves the cube solved");
    else
        return g_steal_pointer(&moves);
    return NULL;
}

char *sc_timer_options_path(const ScTimerOptions *options, ScDiscipline discipline)
{
    return options->path ? g_strdup(options->path) : sc_journal_default_path(discipline);
}
