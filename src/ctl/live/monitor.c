/* SPDX-License-Identifier: MIT */
/* smartcubectl monitor: a line for each event. */

#include <stdio.h>

#include "ctl/live/commands.h"
#include "ctl/live/feed.h"
#include "ctl/output.h"

typedef struct {
    ScFeed *feed;
    gboolean json, until_solved;
    int moves_left; /* negative: no limit */
    gint64 start_us;
} Monitor;

static void print_event(Monitor *monitor, SmartcubeEvent *event)
{
    if (monitor->json) {
        g_autoptr(JsonObject) json = sc_event_to_json(event);

        sc_json_print(json);
    } else {
        g_autofree char *text = sc_event_describe(event);
        double since_us = (double) smartcube_event_get_time(event) - (double) monitor->start_us;

        printf("%8.3f  %s  %s\n", MAX(since_us, 0) / 1e6, sc_feed_label(monitor->feed, event),
               text);
    }
}

static gboolean is_last(Monitor *monitor, SmartcubeEvent *event)
{
    SmartcubeEventKind kind = smartcube_event_get_kind(event);

    if (kind == SMARTCUBE_EVENT_MOVE && monitor->moves_left > 0 && --monitor->moves_left == 0)
        return TRUE;
    return monitor->until_solved &&
           smartcube_event_get_flags(event) & SMARTCUBE_EVENT_FLAG_SOLVED &&
           (kind == SMARTCUBE_EVENT_MOVE || kind == SMARTCUBE_EVENT_RESYNC);
}

static gboolean follow(Monitor *monitor, GError **error)
{
    for (gboolean silent = TRUE;; silent = FALSE) {
        g_autoptr(SmartcubeEvent) event = NULL;

        switch (sc_feed_next(monitor->feed, -1, &event, error)) {
        case SC_FEED_EVENT:
            print_event(monitor, event);
            if (is_last(monitor, event))
                return TRUE;
            break;
        case SC_FEED_QUIET:
            if (silent) {
                g_autofree char *advice = sc_feed_advice(monitor->feed);

                fprintf(stderr, "%s\n", advice);
            }
            break;
        case SC_FEED_STOP:
            /* So that "monitor --until-solved && ..." goes on only after a solve. */
            return !monitor->until_solved && monitor->moves_left < 0;
        case SC_FEED_ERROR:
            return FALSE;
        }
    }
}

static gboolean run(ScCall *call, GError **error)
{
    Monitor monitor = { .moves_left = G_MININT, .start_us = g_get_monotonic_time() };
    g_autofree char *mode = NULL;
    g_autofree char *socket_path = NULL;
    g_autoptr(ScFeed) feed = NULL;
    const GOptionEntry options[] = {
        { "mode", 0, 0, G_OPTION_ARG_FILENAME, &mode, "Also show orientation, at this pace",
          "MODE" },
        { "moves", 'n', 0, G_OPTION_ARG_INT, &monitor.moves_left, "End after N moves", "N" },
        { "until-solved", 0, 0, G_OPTION_ARG_NONE, &monitor.until_solved,
          "End when a cube becomes solved", NULL },
        SC_PUZZLE_OPTION("No cubes but of this size"),
        SC_SOCKET_OPTION(&socket_path),
        G_OPTION_ENTRY_NULL,
    };

    if (!sc_call_parse(call, options, 1, error))
        return FALSE;
    if (monitor.moves_left < 1 && monitor.moves_left != G_MININT)
        return sc_fail_usage(error, "--moves must be 1 or more");

    monitor.json = call->json;
    monitor.feed = feed = sc_feed_open(call, socket_path, SC_FEED_ALL, error);
    return feed && (!mode || sc_feed_set_mode(feed, mode, error)) && follow(&monitor, error);
}

const ScCommand sc_monitor_command = {
    .name = "monitor",
    .usage = "[DEVICE]",
    .summary = "Print each move and other event as it happens",
    .details = "MODE is moves, efficient, performance, extreme or\n"
               "'custom START PAUSE TIMEOUT_MS HZ'.",
    .run = run,
};
