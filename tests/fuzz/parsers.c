/* SPDX-License-Identifier: MIT */
/* Everything that reads text from a client or a file. */

#include <glib/gstdio.h>
#include <json-glib/json-glib.h>
#include <stdio.h>
#include <string.h>

#include "analysis/export.h"
#include "analysis/history.h"
#include "base/text.h"
#include "ctl/bind/matcher.h"
#include "ctl/bind/parser.h"
#include "ctl/timer/journal.h"
#include "daemon/settings.h"
#include "formats/format.h"
#include "formats/kpuzzle.h"
#include "formats/moves.h"
#include "fuzz/fuzz.h"
#include "gateway/store.h"
#include "socket/command.h"
#include "trace/reader.h"

/* The readers of files use the working folder, which tests/fuzz/run makes for us. */
#define FOLDER "fuzzed"
#define FILE_PATH FOLDER "/devices"

static void parse_commands(const guint8 *data, gsize size)
{
    ScCommandReader reader = { 0 };
    ScSocketCommand command;

    for (gsize i = 0; i < size; i++)
        sc_command_reader_push(&reader, data[i], &command);
}

static void parse_trace(const guint8 *data, gsize size)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text = sc_text_decode(data, size, &error);
    g_autoptr(ScTrace) trace = text ? sc_trace_parse(text, &error) : NULL;

    require(!trace != !error);
}

static void read_back(const char *format, const ScState *state)
{
    g_autofree char *text = sc_format_write(format, state, NULL);
    ScState again;

    if (text)
        require(sc_format_read_as(state->cube.puzzle, format, text, &again, NULL) &&
                sc_cube_equal(&state->cube, &again.cube));
}

static void read_in_every_format(ScPuzzle puzzle, const char *text)
{
    sc_format_guess_as(puzzle, text, NULL);
    for (const char *const *from = sc_format_names(); *from; from++) {
        g_autoptr(GError) error = NULL;
        ScState state;

        if (g_str_equal(*from, "moves"))
            continue;
        require(!sc_format_read_as(puzzle, *from, text, &state, &error) != !error);
        for (const char *const *to = sc_format_names(); *to && !error; to++)
            read_back(*to, &state);
    }
}

static void parse_state(const guint8 *data, gsize size)
{
    g_autofree char *text = sc_text_decode(data, size, NULL);

    for (guint puzzle = 0; text && puzzle < SC_N_PUZZLES; puzzle++)
        read_in_every_format(puzzle, text);
}

static void parse_notation(const guint8 *data, gsize size)
{
    g_autofree char *text = g_strndup((const char *) data, size);
    ScState state;

    for (guint puzzle = 0; puzzle < SC_N_PUZZLES; puzzle++) {
        if (sc_moves_to_state_as(puzzle, text, &state, NULL))
            require(sc_cube_check(&state.cube, NULL));
    }
}

/* A definition, and after its last "}" a sequence. */
static void parse_kpuzzle(const guint8 *data, gsize size)
{
    g_autofree char *text = g_strndup((const char *) data, size);
    const char *brace = strrchr(text, '}');
    g_autofree char *definition = g_strndup(text, brace ? brace + 1 - text : 0);
    g_autoptr(ScKPuzzle) puzzle = sc_kpuzzle_new(definition, NULL);

    if (puzzle)
        g_free(sc_kpuzzle_apply(puzzle, brace + 1, NULL, NULL));
}

static void write_file(const guint8 *data, gsize size)
{
    g_mkdir(FOLDER, 0700);
    g_unlink(FILE_PATH ".damaged-1");
    require(g_file_set_contents_full(FILE_PATH, (const char *) data, size, G_FILE_SET_CONTENTS_NONE,
                                     0600, NULL));
}

static void parse_store(const guint8 *data, gsize size)
{
    g_autoptr(ScStore) store = NULL;

    write_file(data, size);
    store = sc_store_open(FOLDER);
    g_array_unref(sc_store_list(store));
}

static void parse_settings(const guint8 *data, gsize size)
{
    char *arguments[] = { "smartcubed", "--config=" FILE_PATH, NULL };
    g_auto(ScSettings) settings = { 0 };

    write_file(data, size);
    sc_settings_load(&settings, 2, arguments, NULL);
}

/* Whatever the line held, it is analysed and exported as valid JSON and as one row. */
static void take_solve(const ScSolveRecord *record, gpointer history)
{
    g_autoptr(ScExport) cstimer =
        sc_export_new("cstimer", record->discipline, SC_METHOD_UNKNOWN, NULL);
    g_autoptr(ScExport) csv = sc_export_new("csv", record->discipline, SC_METHOD_UNKNOWN, NULL);
    g_autoptr(GString) json = g_string_new(NULL), rows = g_string_new(NULL);
    g_autoptr(JsonNode) parsed = NULL;

    sc_history_add(history, record);
    sc_export_add(cstimer, record, json);
    sc_export_finish(cstimer, json);
    parsed = json_from_string(json->str, NULL);
    require(parsed != NULL);
    sc_export_add(csv, record, rows);
    require(strchr(strchr(rows->str, '\n') + 1, '\n') == rows->str + rows->len - 1);
}

static void parse_solves(const guint8 *data, gsize size)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(ScHistory) history = sc_history_new((ScDiscipline){ 0 }, SC_METHOD_UNKNOWN);
    guint n_skipped = 0;

    write_file(data, size);
    require(!sc_journal_read(FILE_PATH, history->discipline, SC_JOURNAL_WHOLE, take_solve, history,
                             &n_skipped, &error) != !error);
}

static void check_fired(const ScBinding *binding, ScMove move, gpointer paused)
{
    require(binding->trigger == SC_TRIGGER_TURNS ? move != SC_MOVE_NONE : binding->n_turns == 0);
    *(gboolean *) paused ^= binding->action == SC_ACTION_PAUSE;
}

/* The file's bytes are also the turns that are then made. */
static void parse_bindings(const guint8 *data, gsize size)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text = sc_text_decode(data, size, &error);
    g_autoptr(GPtrArray) bindings = text ? sc_bindings_parse(text, &error) : NULL;
    gboolean paused = FALSE;
    g_autoptr(ScMatcher) matcher = sc_matcher_new(&paused, check_fired, &paused);

    require(!bindings != !error);
    for (guint i = 0; bindings && i < bindings->len; i++) {
        sc_matcher_add(matcher, bindings->pdata[i]);
        sc_binding_waits_for(bindings->pdata[0], bindings->pdata[i]);
    }
    for (gsize i = 0; i < size; i++) {
        ScFrame frame = { .type = SC_FRAME_MOVE,
                          .move = sc_move_new(data[i] % 6, data[i] / 6 % 3 + 1) };

        sc_matcher_take(matcher, &frame, &(ScState){ 0 }, 0);
    }
}

static const struct {
    const char *name;
    void (*parse)(const guint8 *data, gsize size);
} parsers[] = {
    { "commands", parse_commands }, { "trace", parse_trace },       { "state", parse_state },
    { "notation", parse_notation }, { "kpuzzle", parse_kpuzzle },   { "store", parse_store },
    { "settings", parse_settings }, { "solves", parse_solves },     { "calls", fuzz_host_calls },
    { "sites", fuzz_host_sites },   { "bindings", parse_bindings },
};

gboolean fuzz_parser(const char *name, const guint8 *data, gsize size)
{
    for (guint i = 0; i < G_N_ELEMENTS(parsers); i++) {
        if (g_str_equal(name, parsers[i].name)) {
            parsers[i].parse(data, size);
            return TRUE;
        }
    }
    return FALSE;
}

void list_parsers(void)
{
    for (guint i = 0; i < G_N_ELEMENTS(parsers); i++)
        puts(parsers[i].name);
}
