/* SPDX-License-Identifier: MIT */
/* smartcubectl record: saves the trace of one connection. */

#include <errno.h>
#include <stdio.h>
#include <unistd.h>

#include "ctl/devices/scan.h"
#include "ctl/live/commands.h"
#include "ctl/terminal.h"

/* The daemon's longest line is its header, at a few kilobytes. */
#define MAX_LINE 65536

typedef struct {
    FILE *output;
    GString *pending; /* only whole lines are written, so that a trace is never torn */
    guint n_lines;
    gboolean ended;
    GError *error;
} Recording;

static gboolean write_lines(Recording *recording)
{
    GString *pending = recording->pending;
    const char *end;

    while ((end = memchr(pending->str, '\n', pending->len))) {
        gssize length = end - pending->str + 1;

        if (fwrite(pending->str, length, 1, recording->output) != 1 ||
            fflush(recording->output) != 0)
            return sc_fail(&recording->error, SC_ERROR_STORAGE, "cannot write the trace: %s",
                           g_strerror(errno));
        g_string_erase(pending, 0, length);
        recording->n_lines++;
    }
    return pending->len <= MAX_LINE ||
           sc_fail(&recording->error, SC_ERROR_LIMIT_EXCEEDED, "a line of the trace is too long");
}

static gboolean on_input(GObject *trace, gpointer data)
{
    Recording *recording = data;
    g_autoptr(GError) error = NULL;
    char chunk[MAX_LINE];
    gssize length = g_pollable_input_stream_read_nonblocking(G_POLLABLE_INPUT_STREAM(trace), chunk,
                                                             sizeof chunk, NULL, &error);

    if (length > 0) {
        g_string_append_len(recording->pending, chunk, length);
        recording->ended = !write_lines(recording);
    } else if (!g_error_matches(error, G_IO_ERROR, G_IO_ERROR_WOULD_BLOCK)) {
        recording->ended = TRUE;
    }
    return G_SOURCE_CONTINUE;
}

static void copy_trace(GInputStream *trace, Recording *recording)
{
    g_autoptr(GSource) source =
        g_pollable_input_stream_create_source(G_POLLABLE_INPUT_STREAM(trace), NULL);

    g_source_set_callback(source, G_SOURCE_FUNC(on_input), recording, NULL);
    g_source_attach(source, NULL);
    while (!recording->ended && !sc_stop_requested())
        g_main_context_iteration(NULL, TRUE);
    g_source_destroy(source);
    g_input_stream_close(trace, NULL, NULL);
}

/* What the daemon made of the device, as a sentence's end. */
static char *verdict(SmartcubeDevice *device)
{
    if (sc_await_done(device, smartcube_device_refresh_async, smartcube_device_refresh_finish,
                      NULL) &&
        *smartcube_device_get_last_error(device))
        return g_strdup_printf(": %s", smartcube_device_get_last_error(device));
    return g_strdup("");
}

static gboolean record(SmartcubeDevice *device, FILE *output, GError **error)
{
    g_autoptr(GAsyncResult) result = sc_await(device, smartcube_device_record_async);
    g_autoptr(GInputStream) trace = smartcube_device_record_finish(device, result, error);
    g_autoptr(GString) pending = g_string_new(NULL);
    Recording recording = { .output = output, .pending = pending };
    g_autofree char *cause = NULL;

    if (!trace)
        return FALSE;
    sc_stop_watch_signals();
    fprintf(stderr, "Recording %s. Turn the cube, then press Ctrl-C.\n", sc_device_label(device));
    copy_trace(trace, &recording);

    if (recording.error) {
        g_propagate_error(error, recording.error);
        return FALSE;
    }
    cause = verdict(device);
    if (recording.n_lines == 0)
        return sc_fail(error, SC_ERROR_LINK, "no connection was made, so there is no trace%s",
                       cause);
    if (recording.ended)
        fprintf(stderr, "The connection ended%s\n", *cause ? cause : ".");
    fprintf(stderr, "Recorded %u packets. The trace holds the device's name and address.\n",
            recording.n_lines - 1);
    return TRUE;
}

static gboolean find_and_record(const ScCall *call, int timeout_s, FILE *output, GError **error)
{
    g_autoptr(SmartcubeClient) client = sc_client_open(call->bus, error);
    g_autoptr(SmartcubeDevice) device = NULL;
    const char *wanted = call->arguments[0];

    if (!client)
        return FALSE;
    if (!wanted)
        device = sc_device_pick(client, NULL, sc_device_is_ready, NULL);
    if (!device)
        device = sc_scan_for(client, wanted, NULL, timeout_s, error);
    return device && sc_client_go_live(client, error) && record(device, output, error);
}

static gboolean run(ScCall *call, GError **error)
{
    int timeout_s = SC_SCAN_DEFAULT_S;
    g_autofree char *path = NULL;
    const GOptionEntry options[] = {
        { "output", 'o', 0, G_OPTION_ARG_FILENAME, &path,
          "Write to this new file, not to standard output", "FILE" },
        SC_SCAN_OPTION(&timeout_s),
        G_OPTION_ENTRY_NULL,
    };
    gboolean done;
    FILE *file;

    if (!sc_call_parse(call, options, 1, error))
        return FALSE;
    if (!path || g_str_equal(path, "-"))
        return find_and_record(call, timeout_s, stdout, error);

    /* The trace of a rare fault may be the only one there will ever be. */
    file = fopen(path, "wxe");
    if (!file)
        return sc_fail(error, SC_ERROR_STORAGE, "cannot create %s: %s", path, g_strerror(errno));
    done = find_and_record(call, timeout_s, file, error);
    if (ftell(file) == 0)
        unlink(path);
    fclose(file);
    return done;
}

const ScCommand sc_record_command = {
    .name = "record",
    .usage = "[DEVICE]",
    .summary = "Save what a device sends, for a bug report",
    .details = "Connects afresh and records until Ctrl-C or the end of the connection, also for\n"
               "a device that fails or is unsupported. 'smartcube-sim --replay' plays the trace.",
    .run = run,
};
