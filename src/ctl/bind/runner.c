/* SPDX-License-Identifier: MIT */
/* Runs the commands of bindings, so that none holds up another or the cube. */

#include "ctl/bind/runner.h"

#include "base/alarm.h"
#include "ctl/states/input.h"

/* A command that hangs fills only its own share. A burst of turns waits for its share to empty. */
#define MAX_RUNNING 64
#define MAX_RUNNING_EACH 4
#define MAX_WAITING 256
#define MAX_WAIT_US SC_MS(5000)

typedef struct {
    ScRunner *runner;
    char *command;
    GStrv environment;
    guint line;
    gint64 deadline_us;
    guint watch;
} Run;

struct ScRunner {
    GQueue running, waiting;
    ScAlarm *alarm;
};

static void start_waiting(gpointer data);

static void run_free(gpointer data)
{
    Run *run = data;

    g_clear_handle_id(&run->watch, g_source_remove);
    g_strfreev(run->environment);
    g_free(run->command);
    g_free(run);
}

static void give_up(Run *run, const char *why)
{
    sc_input_warn(run->line, why);
    run_free(run);
}

static void on_exit_of(GPid pid, int status, gpointer data)
{
    Run *run = data;
    ScRunner *runner = run->runner;
    g_autoptr(GError) error = NULL;

    g_queue_remove(&runner->running, run);
    g_spawn_check_wait_status(status, &error);
    g_prefix_error(&error, "the command failed: ");
    give_up(run, error ? error->message : NULL);
    start_waiting(runner);
}

static gboolean has_room(const ScRunner *runner, const Run *run)
{
    guint n_alike = 0;

    for (GList *link = runner->running.head; link; link = link->next)
        n_alike += g_str_equal(((Run *) link->data)->command, run->command);
    return runner->running.length < MAX_RUNNING && n_alike < MAX_RUNNING_EACH;
}

static void spawn(ScRunner *runner, Run *run)
{
    char *arguments[] = { "/bin/sh", "-c", "--", run->command, NULL };
    g_autoptr(GError) error = NULL;
    GPid pid;

    if (!g_spawn_async(NULL, arguments, run->environment, G_SPAWN_DO_NOT_REAP_CHILD, NULL, NULL,
                       &pid, &error)) {
        give_up(run, error->message);
        return;
    }
    run->watch = g_child_watch_add(pid, on_exit_of, run);
    g_queue_push_tail(&runner->running, run);
}

static void start_waiting(gpointer data)
{
    ScRunner *runner = data;
    Run *run;

    for (guint left = runner->waiting.length; left > 0; left--) {
        run = g_queue_pop_head(&runner->waiting);
        if (has_room(runner, run))
            spawn(runner, run);
        else if (runner->waiting.length >= MAX_WAITING ||
                 sc_is_due(run->deadline_us, g_get_monotonic_time()))
            give_up(run, "the command is skipped, since too many are still running");
        else
            g_queue_push_tail(&runner->waiting, run);
    }
    run = g_queue_peek_head(&runner->waiting);
    sc_alarm_set(runner->alarm, run ? run->deadline_us : SC_NEVER);
}

void sc_runner_start(ScRunner *runner, const ScBinding *binding, GStrv environment)
{
    Run *run = g_new(Run, 1);

    *run = (Run){
        .runner = runner,
        .command = g_strdup(binding->command),
        .environment = environment,
        .line = binding->line,
        .deadline_us = g_get_monotonic_time() + MAX_WAIT_US,
    };
    g_queue_push_tail(&runner->waiting, run);
    start_waiting(runner);
}

ScRunner *sc_runner_new(void)
{
    ScRunner *runner = g_new0(ScRunner, 1);

    runner->alarm = sc_alarm_new(start_waiting, runner);
    return runner;
}

void sc_runner_free(ScRunner *runner)
{
    g_queue_clear_full(&runner->running, run_free);
    g_queue_clear_full(&runner->waiting, run_free);
    sc_alarm_free(runner->alarm);
    g_free(runner);
}
