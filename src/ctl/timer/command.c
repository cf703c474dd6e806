/* SPDX-License-Identifier: MIT */
/* smartcubectl timer: joins the frames, the attempt, the display and the solves file. */

#include <stdio.h>

#include "analysis/export.h"
#include "analysis/summary.h"
#include "client/unwrap.h"
#include "ctl/live/commands.h"
#include "ctl/live/feed.h"
#include "ctl/output.h"
#include "ctl/states/progress.h"
#include "ctl/terminal.h"
#include "ctl/timer/display.h"
#include "ctl/timer/journal.h"
#include "ctl/timer/options.h"
#include "ctl/timer/results.h"
#include "formats/moves.h"

#define TICK_MS 50

/* Every change of orientation, often enough to see a wide turn. */
#define GYRO_MODE "custom 0 0 0 30"

typedef struct {
    const ScTimerOptions *options;
    ScFeed *feed;
    char *last_prompt;
    gint64 key_us; /* of a key that waits for the frames before it, or 0 */
    int n_solves;
    gboolean unsaved;

    /* These go with the size of the cube. */
    ScAttempt attempt;
    GByteArray *scramble; /* NULL: a random one for each solve */
    ScSolver *solver;     /* made when first needed */
    ScHistory *history;
    char *path;
} Timer;

static gboolean read_journal(const ScTimerOptions *options, ScDiscipline discipline,
                             ScJournalPart part, ScRecordFunc func, gpointer data, GError **error)
{
    g_autofree char *path = sc_timer_options_path(options, discipline);
    guint n_skipped = 0;

    if (!options->no_save &&
        !sc_journal_read(path, discipline, part, func, data, &n_skipped, error))
        return FALSE;
    if (n_skipped > 0)
        fprintf(stderr, "smartcubectl: %s: passed over %u %s\n", path, n_skipped,
                n_skipped == 1 ? "line that is not a whole solve"
                               : "lines that are not whole solves");
    return TRUE;
}

static void add_to_history(const ScSolveRecord *record, gpointer history)
{
    sc_history_add(history, record);
}

static gboolean print_history(const ScTimerOptions *options, GError **error)
{
    g_autoptr(ScHistory) history = sc_history_new(options->discipline, options->method);
    g_autoptr(JsonObject) json = NULL;

    if (!read_journal(options, options->discipline, SC_JOURNAL_WHOLE, add_to_history, history,
                      error))
        return FALSE;
    if (options->json) {
        json = sc_summarize_history(history);
        sc_json_print(json);
    } else {
        sc_print_history(history);
    }
    return TRUE;
}

static void print_record(const ScSolveRecord *record, gpointer export)
{
    g_autoptr(GString) text = g_string_new(NULL);

    sc_export_add(export, record, text);
    fputs(text->str, stdout);
}

static gboolean print_export(const ScTimerOptions *options, GError **error)
{
    g_autoptr(GError) failure = NULL;
    g_autoptr(ScExport) export =
        sc_export_new(options->export, options->discipline, options->method, &failure);
    g_autoptr(GString) end = g_string_new(NULL);

    if (!export)
        return sc_fail_usage(error, "--export: %s", failure->message);
    if (!read_journal(options, options->discipline, SC_JOURNAL_WHOLE, print_record, export, error))
        return FALSE;
    sc_export_finish(export, end);
    fputs(end->str, stdout);
    return TRUE;
}

static void leave_puzzle(Timer *timer)
{
    g_clear_pointer(&timer->scramble, g_byte_array_unref);
    g_clear_pointer(&timer->solver, sc_solver_free);
    g_clear_pointer(&timer->history, sc_history_free);
    g_clear_pointer(&timer->path, g_free);
}

static void timer_free(Timer *timer)
{
    leave_puzzle(timer);
    g_free(timer->last_prompt);
    g_clear_pointer(&timer->feed, sc_feed_free);
    g_free(timer);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Timer, timer_free)

static const ScSolver *solver_of(Timer *timer)
{
    if (!timer->solver)
        timer->solver = sc_solver_new_with_progress(timer->attempt.discipline.puzzle);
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

static gboolean take_up_puzzle(Timer *timer, ScPuzzle puzzle, GError **error)
{
    const ScTimerOptions *options = timer->options;
    ScDiscipline discipline = { puzzle, options->discipline.blind };

    leave_puzzle(timer);
    timer->attempt.discipline = discipline;
    timer->attempt.connected = FALSE;
    timer->history = sc_history_new(discipline, options->method);
    timer->path = sc_timer_options_path(options, discipline);
    if (options->scramble_freely)
        timer->scramble = g_byte_array_new();
    if (options->scramble && !(timer->scramble = sc_timer_options_scramble(options, puzzle, error)))
        return FALSE;
    if (!read_journal(options, discipline, SC_JOURNAL_END, add_to_history, timer->history, error) ||
        (!options->no_save && !sc_journal_append(timer->path, NULL, error)))
        return FALSE;
    begin_attempt(timer);
    return TRUE;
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
    return !timer->options->json && sc_terminal_is_live();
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
        fprintf(timer->options->json ? stderr : stdout, "%s\n", line);
        g_free(timer->last_prompt);
        timer->last_prompt = g_steal_pointer(&line);
    }
}

/* A solve that cannot be saved is still shown, and the next one still timed. */
static gboolean report_solve(Timer *timer, GError **error)
{
    const ScSolve *solve = &timer->attempt.solve;
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autofree char *scramble = scramble_of_solve(timer, error);
    g_autoptr(ScReview) review = NULL;
    g_autoptr(JsonObject) summary = NULL;
    g_autoptr(GError) failure = NULL;
    g_autofree char *line = NULL;

    if (!scramble)
        return FALSE;
    if (!solve->interrupted)
        sc_history_add_result(timer->history, sc_solve_result_ms(solve));
    review = sc_review_new(solve, timer->options->method, scramble);
    summary = sc_summarize_solve(solve, review, scramble, now, timer->history);
    line = sc_json_line(summary);

    sc_terminal_draw("");
    if (!timer->options->no_save && !sc_journal_append(timer->path, line, &failure)) {
        fprintf(stderr, "smartcubectl: this solve is not saved: %s\n", failure->message);
        timer->unsaved = TRUE;
    }
    if (timer->options->json)
        puts(line);
    else
        sc_print_solve(solve, review, scramble, timer->history);
    g_clear_pointer(&timer->last_prompt, g_free);
    return TRUE;
}

/* Someone in a blindfold may hit q too. */
static gboolean on_key(gpointer data)
{
    Timer *timer = data;

    timer->key_us = g_get_monotonic_time();
    return timer->attempt.phase == SC_ATTEMPT_SOLVING;
}

static void pass_key(Timer *timer, gint64 until_us)
{
    if (timer->key_us && timer->key_us <= until_us) {
        sc_attempt_press(&timer->attempt, timer->key_us);
        timer->key_us = 0;
    }
}

static gboolean take_event(Timer *timer, SmartcubeEvent *event, GError **error)
{
    const SmartcubeState *state = smartcube_event_get_state(event);
    const ScCube *cube = state ? &sc_unwrap_state(state)->cube : NULL;

    if (cube && cube->puzzle != timer->attempt.discipline.puzzle &&
        !take_up_puzzle(timer, cube->puzzle, error))
        return FALSE;
    pass_key(timer, smartcube_event_get_time(event));
    sc_attempt_take(&timer->attempt, sc_unwrap_event(event), cube);
    return TRUE;
}

static gboolean time_solves(Timer *timer, GError **error)
{
    for (;;) {
        g_autoptr(SmartcubeEvent) event = NULL;
        ScFeedResult result = sc_feed_next(timer->feed, TICK_MS, &event, error);

        if (result == SC_FEED_ERROR ||
            (result == SC_FEED_EVENT && !take_event(timer, event, error)))
            return FALSE;
        if (result != SC_FEED_EVENT) {
            pass_key(timer, G_MAXINT64);
            sc_attempt_wait(&timer->attempt, g_get_monotonic_time());
        }
        /* Quitting does not lose a solve whose clock has stopped. */
        if (result == SC_FEED_STOP && timer->attempt.phase == SC_ATTEMPT_STOPPED)
            sc_attempt_wait(&timer->attempt, G_MAXINT64);

        if (timer->attempt.phase == SC_ATTEMPT_DONE) {
            if (!report_solve(timer, error))
                return FALSE;
            if (++timer->n_solves == timer->options->n_solves)
                return TRUE;
            begin_attempt(timer);
        }
        if (result == SC_FEED_STOP)
            return TRUE;
        prompt(timer);
    }
}

static gboolean run_timer(const ScTimerOptions *options, const ScCall *call, GError **error)
{
    g_autoptr(Timer) timer = g_new0(Timer, 1);
    gboolean done;

    timer->options = options;
    timer->attempt.inspection_limit_ms = 1000 * options->inspection_s;

    /* The feed comes first: frames carry their times, so they can wait for the solver. */
    timer->feed = sc_feed_open(call, options->socket_path, SC_FEED_ONE_CUBE, error);
    if (!timer->feed || !sc_feed_set_mode(timer->feed, GYRO_MODE, error) ||
        !take_up_puzzle(timer, options->discipline.puzzle, error))
        return FALSE;

    if (options->discipline.blind)
        sc_terminal_listen(on_key, timer);
    if (is_live(timer)) {
        puts("Hold white up and green in front to scramble. Press q to quit.\n");
        sc_terminal_acquire(SC_CANVAS_LINE);
    } else if (options->discipline.blind) {
        sc_terminal_acquire(SC_CANVAS_NONE);
    }
    done = time_solves(timer, error);
    sc_terminal_release();
    return done && !timer->unsaved;
}

static gboolean run(ScCall *call, GError **error)
{
    g_auto(ScTimerOptions) options = { 0 };

    if (!sc_timer_options_parse(&options, call, error))
        return FALSE;
    if (options.history)
        return print_history(&options, error);
    if (options.export)
        return print_export(&options, error);
    return run_timer(&options, call, error);
}

const ScCommand sc_timer_command = {
    .name = "timer",
    .usage = "[DEVICE]",
    .summary = "Time solves, with scrambles, stages and averages",
    .details = "The first turn starts the clock and the solved cube stops it, unless a smart\n"
               "timer does. Solves are kept in ~/.local/share/smartcubed/solves.jsonl.",
    .run = run,
};
