/* SPDX-License-Identifier: MIT */
/* smartcubectl timer: joins the frames, the attempt, the display and the solves file. */

#include <stdio.h>

#include "analysis/summary.h"
#include "client/unwrap.h"
#include "ctl/live/commands.h"
#include "ctl/live/feed.h"
#include "ctl/states/input.h"
#include "ctl/states/progress.h"
#include "ctl/terminal.h"
#include "ctl/timer/display.h"
#include "ctl/timer/last-solve.h"
#include "ctl/timer/results.h"
#include "ctl/timer/saved.h"
#include "formats/moves.h"

#define TICK_MS 50
#define LOW_BATTERY "The cube's battery is low: %d%%."

/* Every change of orientation, often enough to see a wide turn. */
#define GYRO_MODE "custom 0 0 0 30"

typedef struct {
    const ScTimerOptions *options;
    ScFeed *feed;
    FILE *prompts;
    char *last_prompt;
    gint64 rung_us;  /* when the bell was last due */
    gboolean warned; /* of a low battery */
    ScKey stop_key;  /* that stopped the clock, and when it last repeated */
    int n_solves;
    gboolean unsaved, done;

    /* These go with the size of the cube. */
    ScAttempt attempt;
    GByteArray *scramble; /* NULL: a random one for each solve */
    GRand *random;
    ScHistory *history;
    ScLastSolve *last; /* NULL before the first solve */
    char *path;
} Timer;

static void leave_puzzle(Timer *timer)
{
    g_clear_pointer(&timer->scramble, g_byte_array_unref);
    g_clear_pointer(&timer->random, g_rand_free);
    g_clear_pointer(&timer->history, sc_history_free);
    g_clear_pointer(&timer->last, sc_last_solve_free);
    g_clear_pointer(&timer->path, g_free);
}

static void begin_attempt(Timer *timer)
{
    if (timer->scramble) {
        sc_attempt_begin(&timer->attempt, timer->scramble->data, timer->scramble->len);
    } else {
        ScCube cube;
        ScSolution drawn = sc_solver_scramble(timer->attempt.solver, timer->random, &cube);

        sc_attempt_begin(&timer->attempt, drawn.moves, drawn.length);
    }
}

static gboolean take_up_puzzle(Timer *timer, ScPuzzle puzzle, GError **error)
{
    const ScTimerOptions *options = timer->options;
    ScDiscipline discipline = { puzzle, options->discipline.blind };

    leave_puzzle(timer);
    sc_terminal_draw("");
    timer->attempt.discipline = discipline;
    timer->attempt.connected = FALSE;
    timer->path = sc_timer_options_path(options, discipline);
    timer->random = sc_input_random(options->seed, NULL);
    if (options->scramble_freely)
        timer->scramble = g_byte_array_new();
    if (options->scramble && !(timer->scramble = sc_timer_options_scramble(options, puzzle, error)))
        return FALSE;
    timer->history = sc_saved_latest(options, discipline, TRUE, error);
    if (!timer->history || (!options->no_save && !sc_journal_append(timer->path, NULL, error)))
        return FALSE;
    timer->attempt.solver = sc_solver_for(puzzle);
    begin_attempt(timer);
    return TRUE;
}

static char *scramble_of_solve(const ScAttempt *attempt)
{
    ScSolution found = { 0 };

    if (!attempt->solve.own_scramble)
        return sc_moves_to_text(attempt->guide.moves, attempt->guide.n_moves);
    sc_solver_reach(attempt->solver, &attempt->solve.start, &found, NULL);
    return sc_moves_to_text(found.moves, found.length);
}

static gboolean is_live(const Timer *timer)
{
    return !timer->options->json && sc_terminal_is_live();
}

/* As a judge calls them. */
static void ring(Timer *timer)
{
    static const gint64 calls_s[] = { 8, 12 };

    for (guint i = 0; i < G_N_ELEMENTS(calls_s); i++) {
        gint64 due_us = timer->attempt.since_us + calls_s[i] * G_TIME_SPAN_SECOND;

        if (timer->rung_us < due_us && due_us <= g_get_monotonic_time()) {
            timer->rung_us = due_us;
            fputc('\a', timer->prompts);
            fflush(timer->prompts);
        }
    }
}

static gboolean may_amend(const Timer *timer)
{
    ScAttemptPhase phase = timer->attempt.phase;

    return timer->last && phase != SC_ATTEMPT_SOLVING && phase != SC_ATTEMPT_STOPPED &&
           !(timer->attempt.discipline.blind && phase == SC_ATTEMPT_READY);
}

static void prompt(Timer *timer)
{
    const ScAttempt *attempt = &timer->attempt;
    gboolean low = attempt->connected && attempt->last.flags & SC_FLAG_BATTERY_LOW;
    g_autofree char *line = NULL;

    if (!attempt->connected && !attempt->timer_seen && !sc_feed_has_timer(timer->feed))
        line = sc_feed_advice(timer->feed);
    else if (is_live(timer))
        line = sc_display_live_line(attempt, g_get_monotonic_time());
    else
        line = sc_display_plain_line(attempt);

    if (is_live(timer)) {
        g_autoptr(GString) text = g_string_new(line);

        if (low)
            sc_append_styled(text, SC_STYLE_WARNING, "\n" LOW_BATTERY,
                             attempt->last.battery_percent);
        if (may_amend(timer))
            sc_append_styled(text, SC_STYLE_DIM, "\nKeys      %su: undo   q: quit",
                             timer->last->ruling.deleted ? "" : "2: +2   d: DNF   x: delete   ");
        sc_terminal_draw(text->str);
        return;
    }
    if (low && !timer->warned)
        fprintf(stderr, LOW_BATTERY "\n", attempt->last.battery_percent);
    timer->warned = low;
    if (line && g_strcmp0(line, timer->last_prompt) != 0) {
        fprintf(timer->prompts, "%s\n", line);
        g_free(timer->last_prompt);
        timer->last_prompt = g_steal_pointer(&line);
    }
}

/* The file may have been amended from elsewhere since the last solve. */
static void refresh_history(Timer *timer)
{
    ScHistory *saved =
        timer->options->no_save || timer->unsaved
            ? NULL
            : sc_saved_latest(timer->options, timer->attempt.discipline, FALSE, NULL);

    if (saved) {
        sc_history_free(timer->history);
        timer->history = saved;
    }
}

/* A solve that cannot be saved is still shown, and the next one still timed. */
static void report_solve(Timer *timer)
{
    const ScSolve *solve = &timer->attempt.solve;
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autofree char *scramble = scramble_of_solve(&timer->attempt);
    g_autoptr(ScReview) review = sc_review_new(solve, timer->options->method, scramble);
    g_autoptr(JsonObject) summary = NULL;
    g_autoptr(GError) failure = NULL;
    g_autofree char *line = NULL;

    refresh_history(timer);
    if (!solve->interrupted)
        sc_history_add_result(timer->history, sc_solve_result_ms(solve), solve->estimated);
    summary = sc_summarize_solve(solve, review, scramble, now, timer->history);
    line = sc_json_line(summary);

    sc_terminal_draw("");
    if (!timer->options->no_save && !sc_journal_append(timer->path, line, &failure)) {
        fprintf(stderr, "smartcubectl: this solve is not saved: %s\n", failure->message);
        timer->unsaved = TRUE;
    }
    g_clear_pointer(&timer->last, sc_last_solve_free);
    timer->last = sc_last_solve_new(line, timer->options->no_save || failure ? NULL : timer->path,
                                    timer->history);
    if (timer->options->json)
        puts(line);
    else
        sc_print_solve(solve, review, scramble, timer->history);
    g_clear_pointer(&timer->last_prompt, g_free);
}

static void conclude_attempt(Timer *timer)
{
    if (timer->attempt.phase != SC_ATTEMPT_DONE)
        return;
    report_solve(timer);
    timer->done |= ++timer->n_solves == timer->options->n_solves;
    begin_attempt(timer);
}

static void correct(Timer *timer, int code)
{
    g_autoptr(GError) failure = NULL;

    sc_terminal_draw("");
    if (sc_last_solve_press(timer->last, code, &failure))
        sc_print_amended(timer->prompts, timer->last);
    else if (failure)
        fprintf(stderr, "smartcubectl: the solve is not corrected: %s\n", failure->message);
}

/* Someone in a blindfold may stop the clock with several keys at once, or hold one down. */
static gboolean is_still_stopping(Timer *timer, ScKey key)
{
    gint64 since_us = key.time_us - timer->stop_key.time_us;

    if (since_us > 0 && (key.code != timer->stop_key.code || since_us >= SC_KEY_REPEAT_US))
        return FALSE;
    timer->stop_key.time_us = key.time_us;
    return TRUE;
}

static void take_key(Timer *timer, ScKey key)
{
    ScAttempt *attempt = &timer->attempt;

    if (attempt->phase == SC_ATTEMPT_SOLVING && key.code == SC_KEY_ESCAPE) {
        sc_attempt_give_up(attempt, key.time_us);
    } else if (attempt->phase == SC_ATTEMPT_SOLVING && attempt->discipline.blind) {
        timer->stop_key = key;
        sc_attempt_press(attempt, key.time_us);
    } else if (key.code == 'q') {
        timer->done = TRUE;
    } else {
        sc_attempt_press(attempt, key.time_us);
        if (may_amend(timer) && !is_still_stopping(timer, key))
            correct(timer, key.code);
    }
}

static gboolean take_event(Timer *timer, SmartcubeEvent *event, GError **error)
{
    const SmartcubeState *state = smartcube_event_get_state(event);
    const ScCube *cube = state ? &sc_unwrap_state(state)->cube : NULL;

    if (cube && cube->puzzle != timer->attempt.discipline.puzzle &&
        !take_up_puzzle(timer, cube->puzzle, error))
        return FALSE;
    sc_attempt_take(&timer->attempt, sc_unwrap_event(event), cube);
    return TRUE;
}

static gboolean time_solves(Timer *timer, GError **error)
{
    if (is_live(timer))
        puts("Hold white up and green in front to scramble. Press q to quit.\n");
    sc_terminal_keep_keys(timer->options->discipline.blind ? SC_KEYS_NEEDED : SC_KEYS_WELCOME);
    sc_terminal_acquire(is_live(timer) ? SC_CANVAS_LINE : SC_CANVAS_NONE);

    while (!timer->done) {
        g_autoptr(SmartcubeEvent) event = NULL;
        ScFeedResult result = sc_feed_next(timer->feed, TICK_MS, &event, error);
        ScKey key;

        if (result == SC_FEED_ERROR)
            return FALSE;
        while (!timer->done &&
               sc_terminal_take_key(event ? smartcube_event_get_time(event) : G_MAXINT64, &key)) {
            take_key(timer, key);
            conclude_attempt(timer);
        }
        if (event && !take_event(timer, event, error))
            return FALSE;
        if (!event)
            sc_attempt_wait(&timer->attempt, g_get_monotonic_time());

        /* Quitting does not lose a solve whose clock has stopped. */
        timer->done |= result == SC_FEED_STOP;
        if (timer->done && timer->attempt.phase == SC_ATTEMPT_STOPPED)
            sc_attempt_wait(&timer->attempt, G_MAXINT64);
        conclude_attempt(timer);
        if (timer->options->bell && timer->attempt.phase == SC_ATTEMPT_INSPECTING)
            ring(timer);
        if (!timer->done)
            prompt(timer);
    }
    return TRUE;
}

static gboolean run_timer(ScTimerOptions *options, const ScCall *call, GError **error)
{
    g_autofree Timer *timer = g_new0(Timer, 1);
    g_autoptr(ScFeed) feed = NULL;
    gboolean done;

    timer->options = options;
    timer->prompts = options->json ? stderr : stdout;
    timer->attempt.inspection_limit_ms = 1000 * options->inspection_s;

    /* The feed comes first: frames carry their times, so they can wait for the solver. */
    timer->feed = feed = sc_feed_open(call, options->socket_path, SC_FEED_ONE_CUBE, error);
    done = feed && sc_feed_set_mode(feed, GYRO_MODE, error) &&
           sc_saved_choose_device(options, call, error) &&
           take_up_puzzle(timer, options->discipline.puzzle, error) && time_solves(timer, error);
    sc_terminal_release();
    leave_puzzle(timer);
    g_free(timer->last_prompt);
    return done && !timer->unsaved;
}

static gboolean run(ScCall *call, GError **error)
{
    g_auto(ScTimerOptions) options = { 0 };

    if (!sc_timer_options_parse(&options, call, error))
        return FALSE;
    if (options.history || options.export || options.amend)
        return sc_saved_run(&options, call, error);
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
