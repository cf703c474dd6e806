/* SPDX-License-Identifier: MIT */
/* smartcubectl watch: the cube's net, live. */

#include <stdio.h>

#include "ctl/live/commands.h"
#include "ctl/live/feed.h"
#include "ctl/live/net.h"
#include "ctl/output.h"
#include "ctl/terminal.h"

#define N_RECENT 64
#define MAX_MOVES_SHOWN 16
#define PACE_WINDOW_US (2 * G_TIME_SPAN_SECOND)
#define REDRAW_MS 250
#define ROOMY_COLUMNS 40
#define ROOMY_ROWS 19

typedef struct {
    ScFeed *feed;
    SmartcubeEvent *last; /* NULL: there has been no cube */
    gboolean connected;
    struct {
        char move[sizeof "R'"];
        gint64 time_us;
    } recent[N_RECENT]; /* newest first */
    guint n_recent;
} Watch;

static void take_event(Watch *watch, SmartcubeEvent *event)
{
    SmartcubeEventKind kind = smartcube_event_get_kind(event);

    if (watch->last &&
        !g_str_equal(smartcube_event_get_address(event), smartcube_event_get_address(watch->last)))
        watch->n_recent = 0;
    if (kind == SMARTCUBE_EVENT_MOVE) {
        memmove(&watch->recent[1], &watch->recent[0], (N_RECENT - 1) * sizeof watch->recent[0]);
        g_strlcpy(watch->recent[0].move, smartcube_event_get_move(event),
                  sizeof watch->recent[0].move);
        watch->recent[0].time_us = smartcube_event_get_time(event);
        watch->n_recent = MIN(watch->n_recent + 1, N_RECENT);
    } else if (kind != SMARTCUBE_EVENT_BATTERY && kind != SMARTCUBE_EVENT_DISCONNECTED) {
        watch->n_recent = 0; /* they no longer lead to this state */
    }
    watch->connected = kind != SMARTCUBE_EVENT_DISCONNECTED;
    g_clear_pointer(&watch->last, smartcube_event_unref);
    watch->last = smartcube_event_ref(event);
}

static double turns_per_second(const Watch *watch)
{
    gint64 since_us = g_get_monotonic_time() - PACE_WINDOW_US;
    guint count = 0;

    while (count < watch->n_recent && watch->recent[count].time_us > since_us)
        count++;
    return count * 1e6 / PACE_WINDOW_US;
}

static void append_heading(GString *text, const Watch *watch)
{
    int battery_percent = smartcube_event_get_battery(watch->last);
    gboolean low = smartcube_event_get_flags(watch->last) & SMARTCUBE_EVENT_FLAG_BATTERY_LOW;

    sc_append_styled(text, SC_STYLE_BOLD, " %s  ", sc_feed_label(watch->feed, watch->last));
    if (watch->connected)
        sc_append_styled(text, SC_STYLE_GOOD, "connected");
    else
        sc_append_styled(text, SC_STYLE_BAD, "disconnected (%s)",
                         smartcube_event_get_reason(watch->last));
    if (battery_percent >= 0)
        sc_append_styled(text, low ? SC_STYLE_BAD : NULL, "  battery %d%%", battery_percent);
    g_string_append_c(text, '\n');
}

static void append_moves(GString *text, const Watch *watch, guint columns)
{
    guint fitting = (MAX(columns, 11) - 8) / 3;
    guint count = MIN(watch->n_recent, MIN(fitting, MAX_MOVES_SHOWN));

    sc_append_styled(text, SC_STYLE_DIM, " Moves ");
    if (count == 0)
        g_string_append(text, " none yet");
    while (count-- > 0)
        sc_append_styled(text, count ? NULL : SC_STYLE_BOLD, " %s", watch->recent[count].move);

    sc_append_styled(text, SC_STYLE_DIM, "\n Turns ");
    g_string_append_printf(text, " %u, %.1f a second", smartcube_event_get_move_count(watch->last),
                           turns_per_second(watch));
    if (smartcube_event_get_flags(watch->last) & SMARTCUBE_EVENT_FLAG_SOLVED)
        sc_append_styled(text, SC_STYLE_GOOD, "  solved");
    g_string_append_c(text, '\n');
}

static GString *render(const Watch *watch)
{
    ScTerminalSize size = sc_terminal_size();
    gboolean roomy =
        sc_terminal_is_live() && size.columns >= ROOMY_COLUMNS && size.rows >= ROOMY_ROWS;
    const char *gap = roomy ? "\n" : "";
    GString *text = g_string_new(gap);

    if (watch->last) {
        append_heading(text, watch);
        g_string_append(text, gap);
        sc_net_append(text, smartcube_event_get_state(watch->last), roomy);
        g_string_append(text, gap);
        append_moves(text, watch, size.columns);
        g_string_append(text, gap);
    }
    if (!watch->connected) {
        g_autofree char *advice = sc_feed_advice(watch->feed);

        g_string_append_printf(text, " %s\n", advice);
    } else if (roomy) {
        sc_append_styled(text, SC_STYLE_DIM, " Press q to quit.");
    }
    return text;
}

/* A pipe gets the whole view again for each event; a terminal is redrawn between events. */
static gboolean follow(Watch *watch, gboolean json, GError **error)
{
    gboolean live = !json && sc_terminal_is_live();

    for (gboolean first = TRUE, drawn = FALSE;; first = FALSE) {
        g_autoptr(GString) view = NULL;
        g_autoptr(SmartcubeEvent) event = NULL;
        int timeout_ms = drawn ? REDRAW_MS : 0;
        ScFeedResult result = sc_feed_next(watch->feed, live ? timeout_ms : -1, &event, error);
        gboolean news = result == SC_FEED_EVENT && smartcube_event_get_state(event);

        if (result == SC_FEED_STOP || result == SC_FEED_ERROR)
            return result == SC_FEED_STOP;
        if (news)
            take_event(watch, event);

        drawn = result == SC_FEED_QUIET;
        if (live && drawn) {
            view = render(watch);
            sc_terminal_draw(view->str);
        } else if (json && news) {
            g_autoptr(JsonObject) object = sc_event_to_json(event);

            sc_json_print(object);
        } else if (!live && !json && (news || first)) {
            view = render(watch);
            puts(view->str);
        }
    }
}

static gboolean run(ScCall *call, GError **error)
{
    g_autofree char *socket_path = NULL;
    g_autoptr(ScFeed) feed = NULL;
    const GOptionEntry options[] = {
        SC_PUZZLE_OPTION("The size of the cube"),
        SC_SOCKET_OPTION(&socket_path),
        G_OPTION_ENTRY_NULL,
    };
    Watch watch = { 0 };
    gboolean done;

    if (!sc_call_parse(call, options, 1, error))
        return FALSE;
    watch.feed = feed = sc_feed_open(call, socket_path, SC_FEED_ONE_CUBE, error);
    if (!feed)
        return FALSE;

    if (!call->json)
        sc_terminal_acquire(SC_CANVAS_SCREEN);
    done = follow(&watch, call->json, error);
    sc_terminal_release();
    g_clear_pointer(&watch.last, smartcube_event_unref);
    return done;
}

const ScCommand sc_watch_command = {
    .name = "watch",
    .usage = "[DEVICE]",
    .summary = "Show the cube in colour as it is turned",
    .details = "With NO_COLOR set, or into a pipe, stickers are the initials of their colours.",
    .run = run,
};
