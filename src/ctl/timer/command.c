/* SPDX-License-Identifier: MIT */
/* smartcubectl timer: joins the frames, the attempt, the display and the solves file. */

#include <stdio.h>

#include "ctl/live/commands.h"
#include "ctl/live/feed.h"
#include "ctl/output.h"
#include "ctl/states/input.h"
#include "ctl/states/progress.h"
#include "ctl/terminal.h"
#include "ctl/timer/display.h"
#include "ctl/timer/journal.h"
#include "ctl/timer/summary.h"
#include "formats/moves.h"

#define TICK_MS 50
#define MAX_INSPECTION_S 3600

typedef struct {
    /* What was asked for. */
    gboolean json, scramble_freely, no_save, history;
    char *scramble_text, *path, *socket_path;
    int inspection_s, solves_left;

    GByteArray *scramble; /* NULL: a random one for each solve */
    ScSolver *solver;     /* made when first needed */
    ScFeed *feed;
    ScAttempt attempt;
    ScResults results;
    char *last_prompt;
    gboolean unsaved;
} Timer;

static void timer_free(Timer *timer)
{
    g_free(timer->scramble_text);
    g_free(timer->path);
    g_free(timer->socket_path);
    g_free(timer->last_prompt);
    g_clear_pointer(&timer->scramble, g_byte_array_unref);
    g_clear_pointer(&timer->solver, sc_solver_free);
    g_clear_pointer(&timer->feed, sc_feed_free);
    g_free(timer);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Timer, timer_free)

static const ScSolver *solver_of(Timer *timer)
{
    if (!timer->solver)
        timer->solver = sc_solver_new_with_progress(SC_PUZZLE_3X3X3);
    return timer->solver;
}

static void begin_attempt(Timer *timer)
{
    if (timer->scramble) {
        sc_attempt_begin(&timer->attempt, timer->scramble->data, timer->scramble->len);
    } else {
        g_autoptr(GRand) random = g_rand_new();
        ScCube cube;
        ScSolution drawn = sc_solver_scramble(solver_of(timer), random, &cube);

        sc_attempt_begin(&timer->attempt, drawn.moves, drawn.length);
    }
}

static char *scramble_of_solve(Timer *timer, GError **error)
{
    const ScAttempt *attempt = &timer->attempt;
    ScSolution found;

    if (!attempt->solve.own_scramble)
        return sc_moves_to_text(attempt->guide.moves, attempt->guide.n_moves);
    if (!sc_solver_reach(solver_of(timer), &attempt->solve.start, &found, error))
        return NULL;
    return sc_moves_to_text(found.moves, found.length);
}

static gboolean is_live(const Timer *timer)
{
    return !timer->json && sc_terminal_is_live();
}

static void prompt(Timer *timer)
{
    const ScAttempt *attempt = &timer->attempt;
    g_autofree char *line = NULL;

    if (!attempt->connected && !attempt->timer_seen && !sc_feed_has_timer(timer->feed))
        line = sc_feed_advice(timer->feed);
    else if (is_live(timer))
        line = sc_display_live_line(attempt, g_get_monotonic_time());
    else
        line = sc_display_plain_line(attempt);

    if (is_live(timer)) {
        sc_terminal_draw(line);
    } else if (line && g_strcmp0(line, timer->last_prompt) != 0) {
        fprintf(timer->json ? stderr : stdout, "%s\n", line);
        g_free(timer->last_prompt);
        timer->last_prompt = g_steal_pointer(&line);
    }
}

/* A solve that cannot be saved is still shown, and the next one still timed. */
static gboolean report_solve(Timer *timer, GError **error)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autofree char *scramble = scramble_of_solve(timer, error);
    g_autoptr(JsonObject) summary = NULL;
    g_autoptr(GError) failure = NULL;
    g_autofree char *line = NULL;

    if (!scramble)
        return FALSE;
    summary = sc_summarize(&timer->attempt.solve, scramble, now, &timer->results);
    line = sc_json_line(summary);
    if (!timer->no_save && !sc_journal_append(timer->path, line, &failure)) {
        fprintf(stderr, "smartcubectl: this solve is not saved: %s\n", failure->message);
        timer->unsaved = TRUE;
    }

    if (timer->json)
        puts(line);
    else
        sc_display_solve(summary, &timer->results);
    g_clear_pointer(&timer->last_prompt, g_free);
    return TRUE;
}

static gboolean time_solves(Timer *timer, GError **error)
{
    for (;;) {
        ScEvent event;
        ScFeedResult result = sc_feed_next(timer->feed, TICK_MS, &event, error);

        if (result == SC_FEED_STOP || result == SC_FEED_ERROR)
            return result == SC_FEED_STOP;
        if (result == SC_FEED_EVENT)
            sc_attempt_take(&timer->attempt, &event);
        else
            sc_attempt_wait(&timer->attempt, g_get_monotonic_time());

        if (timer->attempt.phase == SC_ATTEMPT_DONE) {
            sc_terminal_draw("");
            if (!report_solve(timer, error))
                return FALSE;
            if (timer->solves_left > 0 && --timer->solves_left == 0)
                return TRUE;
            begin_attempt(timer);
        }
        prompt(timer);
    }
}

static gboolean parse_scramble(Timer *timer, GError **error)
{
    g_autoptr(GError) failure = NULL;
    ScCube cube = sc_cube_solved;

    timer->scramble = sc_moves_parse(timer->scramble_text, NULL, &failure);
    if (!timer->scramble)
        return sc_fail_usage(error, "--scramble: %s", failure->message);
    sc_input_warn_of_moves(0, timer->scramble_text);
    if (timer->scramble->len > SC_GUIDE_MAX_MOVES)
        return sc_fail_usage(error, "--scramble has over %d turns", SC_GUIDE_MAX_MOVES);
    for (guint i = 0; i < timer->scramble->len; i++)
        sc_cube_turn(&cube, timer->scramble->data[i]);
    return !sc_cube_is_solved(&cube) || sc_fail_usage(error, "--scramble leaves the cube solved");
}

static gboolean parse_options(Timer *timer, ScCall *call, GError **error)
{
    const GOptionEntry options[] = {
        { "scramble", 0, 0, G_OPTION_ARG_FILENAME, &timer->scramble_text,
          "Use this scramble, not random ones", "MOVES" },
        { "free", 0, 0, G_OPTION_ARG_NONE, &timer->scramble_freely,
          "Show no scramble: make your own", NULL },
        { "inspection", 0, 0, G_OPTION_ARG_INT, &timer->inspection_s,
          "Time to inspect (default: 15; 0: no limit)", "SECONDS" },
        { "solves", 'n', 0, G_OPTION_ARG_INT, &timer->solves_left, "End after N solves", "N" },
        { "file", 0, 0, G_OPTION_ARG_FILENAME, &timer->path, "Keep the solves in this file",
          "FILE" },
        { "no-save", 0, 0, G_OPTION_ARG_NONE, &timer->no_save,
          "Neither read nor write a solves file", NULL },
        { "history", 0, 0, G_OPTION_ARG_NONE, &timer->history,
          "Only print the latest results and averages", NULL },
        SC_SOCKET_OPTION(&timer->socket_path),
        G_OPTION_ENTRY_NULL,
    };

    timer->inspection_s = SC_WCA_INSPECTION_S;
    timer->solves_left = G_MININT;
    if (!sc_call_parse(call, options, 1, error))
        return FALSE;
    if (timer->inspection_s < 0 || timer->inspection_s > MAX_INSPECTION_S)
        return sc_fail_usage(error, "--inspection must be from 0 to %d", MAX_INSPECTION_S);
    if (timer->solves_left < 1 && timer->solves_left != G_MININT)
        return sc_fail_usage(error, "--solves must be 1 or more");
    if (timer->scramble_freely && timer->scramble_text)
        return sc_fail_usage(error, "--free and --scramble exclude each other");
    if (timer->no_save && timer->path)
        return sc_fail_usage(error, "--no-save and --file exclude each other");

    timer->json = call->json;
    timer->attempt.inspection_limit_ms = 1000 * timer->inspection_s;
    if (!timer->path)
        timer->path = sc_journal_default_path();
    if (timer->scramble_freely)
        timer->scramble = g_byte_array_new();
    return !timer->scramble_text || parse_scramble(timer, error);
}

static gboolean read_journal(Timer *timer, GError **error)
{
    guint n_skipped;

    if (!sc_journal_read(timer->path, &timer->results, &n_skipped, error))
        return FALSE;
    if (n_skipped > 0)
        fprintf(stderr, "smartcubectl: %s: passed over %u %s\n", timer->path, n_skipped,
                n_skipped == 1 ? "line that is not a whole solve"
                               : "lines that are not whole solves");
    return TRUE;
}

static void print_history(const Timer *timer)
{
    g_autoptr(JsonObject) json = NULL;
    JsonArray *list;

    if (!timer->json) {
        sc_display_history(&timer->results);
        return;
    }
    json = json_object_new();
    list = json_array_new();
    for (guint i = timer->results.count; i-- > 0;)
        json_array_add_int_element(list, timer->results.results_ms[i]);
    json_object_set_array_member(json, "results_ms", list);
    sc_summarize_averages(json, &timer->results);
    sc_json_print(json);
}

static gboolean run(ScCall *call, GError **error)
{
    g_autoptr(Timer) timer = g_new0(Timer, 1);
    gboolean done;

    if (!parse_options(timer, call, error) || (!timer->no_save && !read_journal(timer, error)))
        return FALSE;
    if (timer->history) {
        print_history(timer);
        return TRUE;
    }

    /* The feed comes first: frames carry their times, so they can wait for the solver. */
    timer->feed = sc_feed_open(call, timer->socket_path, SC_FEED_ONE_CUBE, error);
    if (!timer->feed || (!timer->no_save && !sc_journal_append(timer->path, NULL, error)))
        return FALSE;
    begin_attempt(timer);

    if (is_live(timer)) {
        puts("Hold white up and green in front to scramble. Press q to quit.\n");
        sc_terminal_acquire(SC_CANVAS_LINE);
    }
    done = time_solves(timer, error);
    sc_terminal_release();
    return done && !timer->unsaved;
}

const ScCommand sc_timer_command = {
    .name = "timer",
    .usage = "[DEVICE]",
    .summary = "Time solves, with scrambles, splits and averages",
    .details = "The first turn starts the clock and the solved cube stops it, unless a smart\n"
               "timer does. Solves are kept in ~/.local/share/smartcubed/solves.jsonl.",
    .run = run,
};
