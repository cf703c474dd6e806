/* SPDX-License-Identifier: MIT */
/* Feeds commands to the simulator one at a time, and answers each with a line. */

#include "sim/console.h"

#include <errno.h>
#include <glib-unix.h>
#include <stdio.h>

#include "base/error.h"
#include "base/text.h"
#include "sim/commands.h"

#define CHECK_PERIOD_US 2000
#define MAX_MESSAGE_SIZE 1024

struct ScConsole {
    ScWorld *world;
    const ScOptions *options;
    void (*quit)(int status, void *user);
    void *user;
    ScAlarm *alarm;

    char *script;
    char *script_rest; /* NULL at its end */
    guint script_line; /* of the running command; 0 if that is from the input */

    GString *input;
    guint input_watch;
    gboolean input_open;
    gboolean overlong; /* the start of this line was thrown away */

    ScOutcome outcome;
    gint64 wait_until_us; /* SC_NEVER unless a command is waiting */
};

/* Words end at spaces outside double quotes, as single ones are primes. # starts a comment. */
static char **split_words(const char *line, GError **error)
{
    g_autoptr(GStrvBuilder) words = g_strv_builder_new();
    g_autoptr(GString) word = g_string_new(NULL);
    gboolean quoted = FALSE;

    for (const char *p = line;; p = g_utf8_next_char(p)) {
        gunichar character = g_utf8_get_char(p);
        gboolean ends = character == 0 || (character == '#' && !quoted && word->len == 0);

        if (character == '"') {
            quoted = !quoted;
        } else if (!ends && (quoted || !g_unichar_isspace(character))) {
            g_string_append_unichar(word, character);
        } else if (word->len > 0) {
            g_strv_builder_add(words, word->str);
            g_string_truncate(word, 0);
        }
        if (ends)
            break;
    }
    if (quoted) {
        sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "a quotation mark is not closed");
        return NULL;
    }
    return g_strv_builder_end(words);
}

static void answer(ScConsole *console, const GError *error)
{
    const GString *value = console->outcome.value;
    char message[MAX_MESSAGE_SIZE];

    console->wait_until_us = SC_NEVER;
    if (error)
        sc_text_clean(message, sizeof message, error->message, -1);
    if (error && console->script_line > 0) {
        fprintf(stderr, "error: %s, line %u: %s\n", console->options->script_name,
                console->script_line, message);
        console->quit(EXIT_FAILURE, console->user);
        return;
    }

    if (error)
        printf("error: %s\n", message);
    else if (!console->options->quiet || (value->len > 0 && console->script_line == 0))
        printf("ok%s%s\n", value->len > 0 ? " " : "", value->str);
    fflush(stdout);

    if (console->outcome.quit)
        console->quit(EXIT_SUCCESS, console->user);
    else
        sc_alarm_set(console->alarm, 0);
}

static void go_on_waiting(ScConsole *console)
{
    const ScCondition *condition = &console->outcome.condition;
    gint64 now_us = g_get_monotonic_time();
    g_autoptr(GError) error = NULL;

    if (!condition->name || !sc_condition_holds(condition)) {
        if (now_us < console->wait_until_us) {
            sc_alarm_set(console->alarm,
                         condition->name ? now_us + CHECK_PERIOD_US : console->wait_until_us);
            return;
        }
        if (condition->name)
            sc_fail(&error, SC_ERROR_NO_ANSWER, "waited %g s in vain for \"%s\"",
                    console->outcome.wait_us / 1e6, condition->name);
    }
    answer(console, error);
}

static void run_line(ScConsole *console, const char *line, gsize length)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text = NULL;
    g_auto(GStrv) words = NULL;

    console->outcome = (ScOutcome){ .value = g_string_truncate(console->outcome.value, 0) };
    if (console->overlong || length > SC_CONSOLE_MAX_LINE_SIZE)
        sc_fail(&error, SC_ERROR_LIMIT_EXCEEDED, "a line may have at most %d bytes",
                SC_CONSOLE_MAX_LINE_SIZE);
    else
        text = sc_text_decode((const guint8 *) line, length, &error);
    console->overlong = FALSE;
    if (text)
        words = split_words(text, &error);

    if (words && !words[0]) {
        sc_alarm_set(console->alarm, 0);
    } else if (words && sc_command_run(console->world, words, &console->outcome, &error)) {
        console->wait_until_us = g_get_monotonic_time() + console->outcome.wait_us;
        go_on_waiting(console);
    } else {
        answer(console, error);
    }
}

static gboolean on_input(int fd, GIOCondition condition, void *user)
{
    ScConsole *console = user;
    char chunk[4096];
    gssize count = read(fd, chunk, sizeof chunk);

    if (count < 0 && (errno == EAGAIN || errno == EINTR))
        return G_SOURCE_CONTINUE;
    if (count > 0)
        g_string_append_len(console->input, chunk, count);
    else
        console->input_open = FALSE;

    /* No more is read until this has been dealt with. */
    console->input_watch = 0;
    sc_alarm_set(console->alarm, 0);
    return G_SOURCE_REMOVE;
}

static void take_input(ScConsole *console)
{
    GString *input = console->input;
    const char *end = memchr(input->str, '\n', input->len);

    if (end || (!console->input_open && (input->len > 0 || console->overlong))) {
        gsize length = end ? (gsize) (end - input->str) : input->len;

        run_line(console, input->str, length);
        g_string_erase(input, 0, (gssize) length + (end != NULL));
    } else if (console->input_open) {
        if (input->len > SC_CONSOLE_MAX_LINE_SIZE) {
            console->overlong = TRUE;
            g_string_truncate(input, 0);
        }
        console->input_watch = g_unix_fd_add(STDIN_FILENO, G_IO_IN, on_input, console);
    } else if (console->options->exit_on_eof) {
        console->quit(EXIT_SUCCESS, console->user);
    }
}

static void on_alarm(void *user)
{
    ScConsole *console = user;

    if (console->wait_until_us != SC_NEVER) {
        go_on_waiting(console);
    } else if (console->script_rest) {
        const char *line = strsep(&console->script_rest, "\n");

        console->script_line++;
        run_line(console, line, strlen(line));
    } else {
        console->script_line = 0;
        take_input(console);
    }
}

ScConsole *sc_console_new(ScWorld *world, const ScOptions *options,
                          void (*quit)(int status, void *user), void *user)
{
    ScConsole *console = g_new0(ScConsole, 1);

    console->world = world;
    console->options = options;
    console->quit = quit;
    console->user = user;
    console->script = console->script_rest = g_strdup(options->script);
    console->input = g_string_new(NULL);
    console->input_open = !options->no_input;
    console->outcome.value = g_string_new(NULL);
    console->wait_until_us = SC_NEVER;
    console->alarm = sc_alarm_new(on_alarm, console);
    sc_alarm_set(console->alarm, 0);
    return console;
}

void sc_console_free(ScConsole *console)
{
    g_clear_handle_id(&console->input_watch, g_source_remove);
    sc_alarm_free(console->alarm);
    g_string_free(console->outcome.value, TRUE);
    g_string_free(console->input, TRUE);
    g_free(console->script);
    g_free(console);
}
