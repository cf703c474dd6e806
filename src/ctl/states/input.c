/* SPDX-License-Identifier: MIT */
/* The states that a command is given. */

#include "ctl/states/input.h"

#include <string.h>

#include "base/text.h"
#include "ctl/states/lines.h"
#include "formats/cube-text.h"
#include "formats/format.h"
#include "formats/json.h"
#include "formats/moves.h"
#include "formats/typed.h"

#define MAX_MESSAGE_SIZE 1024
#define LAYOUT_HINT                                                                                \
    "this was read as twizzle, but twizzle-cubingjs and twizzle-draft have 11 bytes too: name "    \
    "the layout with --from"

typedef struct {
    ScPuzzle puzzle;
    const char *from;
    gboolean is_text;
    ScInputFunc func;
    gpointer data;
    gboolean failed;

    /* JSON whose closing bracket is still to come. */
    GString *json;
    guint64 json_line;
    ScJsonScanner scanner;
    gboolean after_colon;
} Reader;

void sc_input_report(guint64 line, const char *message)
{
    char clean[MAX_MESSAGE_SIZE];

    sc_text_clean(clean, sizeof clean, message, -1);
    if (line)
        fprintf(stderr, "smartcubectl: line %" G_GUINT64_FORMAT ": %s\n", line, clean);
    else
        fprintf(stderr, "smartcubectl: %s\n", clean);
}

void sc_input_warn(guint64 line, const char *warning)
{
    g_autofree char *message = g_strconcat("warning: ", warning, NULL);

    if (warning)
        sc_input_report(line, message);
}

void sc_input_warn_of_moves(guint64 line, const char *text)
{
    g_autofree char *warning = sc_moves_warning(text);

    sc_input_warn(line, warning);
}

gboolean sc_input_find_format(const ScCall *call, const char *name, const char **format,
                              GError **error)
{
    g_autoptr(GError) cause = NULL;

    *format = name ? sc_format_find(name, &cause) : NULL;
    if (*format)
        sc_format_check(*format, call->puzzle, &cause);
    return !cause || sc_fail_usage(error, "%s", cause->message);
}

gboolean sc_input_number(const char *option, const char *text, guint64 *number, GError **error)
{
    return !text || g_ascii_string_to_unsigned(text, 10, 0, G_MAXUINT64, number, NULL) ||
           sc_fail_usage(error, "%s must be a whole number from 0 to 2^64 - 1, not '%s'", option,
                         text);
}

GRand *sc_input_random(const char *seed_text, GError **error)
{
    guint64 seed = 0;

    if (!sc_input_number("--seed", seed_text, &seed, error))
        return NULL;
    return seed_text ? g_rand_new_with_seed_array((guint32[]){ seed >> 32, (guint32) seed }, 2)
                     : g_rand_new();
}

static void fail(Reader *reader, guint64 line, const char *message)
{
    sc_input_report(line, message);
    reader->failed = TRUE;
}

static gboolean take_text(Reader *reader, const char *text, ScInput *input, GError **error)
{
    gsize left = strlen(text);

    if (!g_utf8_validate(text, -1, NULL))
        return sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "the text is not UTF-8");

    do {
        gsize size = MIN(left, SC_CUBE_TEXT_PIECE_SIZE);

        input->state.cube = sc_cube_text_to_cube(text, size);
        if (!reader->func(input, reader->data, error))
            return FALSE;
        text += size;
        left -= size;
    } while (left > 0 && !ferror(stdout));
    return TRUE;
}

/* Hex in the wrong layout is mostly out of range, and nearly always illegal otherwise. */
static void take_guessed_twizzle(Reader *reader, const char *value, ScInput *input)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *message = NULL;
    gboolean was_read =
        sc_format_read_as(reader->puzzle, input->format, value, &input->state, &error);

    if (!was_read || !reader->func(input, reader->data, &error)) {
        gboolean is_legal = was_read && sc_cube_check(&input->state.cube, NULL);

        message = g_strconcat(error->message, is_legal ? "" : "; " LAYOUT_HINT, NULL);
        fail(reader, input->line, message);
    } else if (!sc_cube_check(&input->state.cube, &error)) {
        message = g_strconcat(error->message, "; " LAYOUT_HINT, NULL);
        sc_input_warn(input->line, message);
    }
}

static void take_value(Reader *reader, const char *value, guint64 line)
{
    g_autoptr(GError) error = NULL;
    ScInput input = { .format = reader->from ?: sc_format_guess_as(reader->puzzle, value, &error),
                      .line = line };

    if (reader->is_text)
        take_text(reader, value, &input, &error);
    else if (!reader->from && g_strcmp0(input.format, "twizzle") == 0)
        take_guessed_twizzle(reader, value, &input);
    else if (input.format &&
             sc_format_read_as(reader->puzzle, input.format, value, &input.state, &error))
        reader->func(&input, reader->data, &error);

    if (error)
        fail(reader, line, error->message);
    else if (g_strcmp0(input.format, "moves") == 0)
        sc_input_warn_of_moves(line, value);
}

static void end_json(Reader *reader)
{
    if (reader->json->len > SC_FORMAT_MAX_SIZE)
        fail(reader, reader->json_line,
             "the value is over the limit of " G_STRINGIFY(SC_FORMAT_MAX_SIZE) " bytes");
    else if (reader->json->len > 0)
        take_value(reader, reader->json->str, reader->json_line);

    g_string_truncate(reader->json, 0);
    reader->scanner = (ScJsonScanner){ 0 };
}

/* Tells the rest of a value from the next one, so that JSON cut short takes no other with it. */
static gboolean continues_json(const Reader *reader, const char *line, const char *trimmed)
{
    if (*trimmed == '{')
        return reader->after_colon && (*line != '{' || !trimmed[1]);
    if (*trimmed == '[')
        return reader->after_colon;
    if (g_ascii_isdigit(*trimmed))
        return strcspn(trimmed, ",] ") <= 2;
    return strchr("\"'}],:", *trimmed) != NULL;
}

static void add_to_json(Reader *reader, const char *line, const char *trimmed)
{
    if (reader->json->len <= SC_FORMAT_MAX_SIZE)
        g_string_append_printf(reader->json, "%s%s", reader->json->len ? "\n" : "", line);
    for (const char *p = trimmed; *p; p++) {
        sc_json_scan(&reader->scanner, *p);
        reader->after_colon = *p == ':';
    }
    if (reader->scanner.depth == 0 || reader->scanner.quote)
        end_json(reader);
}

static gboolean is_comment(const char *line)
{
    const char *end = g_str_has_prefix(line, "/*") ? strstr(line + 2, "*/") : NULL;

    return g_str_has_prefix(line, "//") || (end && !end[2]);
}

static void take_line(Reader *reader, const char *line, guint64 number)
{
    g_autofree char *trimmed = g_strstrip(sc_typed_to_plain(line));

    if (reader->json->len > 0 && !continues_json(reader, line, trimmed))
        end_json(reader);

    if (reader->json->len > 0) {
        add_to_json(reader, line, trimmed);
    } else if (!reader->is_text && *trimmed == '{') {
        reader->json_line = number;
        add_to_json(reader, line, trimmed);
    } else if (*trimmed && (reader->is_text || !is_comment(trimmed))) {
        take_value(reader, line, number);
    }
}

static void take_lines(Reader *reader)
{
    g_autoptr(GString) json = g_string_new("");
    ScLines lines = { .file = stdin };

    reader->json = json;
    while (!lines.ended && !ferror(stdout)) {
        g_autoptr(GError) error = NULL;
        g_autofree char *line = sc_lines_read(&lines, &error);

        if (line) {
            take_line(reader, line, lines.number);
        } else if (error) {
            end_json(reader);
            fail(reader, lines.number, error->message);
        }
    }
    end_json(reader);
}

gboolean sc_input_each(const ScCall *call, const char *from, ScInputFunc func, gpointer data)
{
    g_autofree char *value = g_strjoinv(" ", call->arguments);
    Reader reader = {
        .puzzle = call->puzzle,
        .from = from,
        .is_text = g_strcmp0(from, "text") == 0,
        .func = func,
        .data = data,
    };

    if (call->n_arguments == 0 || g_str_equal(value, "-"))
        take_lines(&reader);
    else
        take_value(&reader, value, 0);
    return !reader.failed;
}
