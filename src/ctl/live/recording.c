/* SPDX-License-Identifier: MIT */
/* Takes the trace of one connection from the daemon. */

#include "ctl/live/recording.h"

#include "ctl/devices/scan.h"

/* The daemon's longest line is its header, at a few kilobytes. */
#define MAX_LINE 65536

static gboolean take_lines(ScRecording *recording)
{
    GString *pending = recording->pending;
    char *end;

    while ((end = memchr(pending->str, '\n', pending->len))) {
        *end = '\0';
        if (!recording->take(pending->str, recording->data, &recording->error))
            return FALSE;
        g_string_erase(pending, 0, end - pending->str + 1);
        recording->n_lines++;
    }
    return pending->len <= MAX_LINE ||
           sc_fail(&recording->error, SC_ERROR_LIMIT_EXCEEDED, "a line of the trace is too long");
}

static gboolean on_input(GObject *trace, gpointer data)
{
    ScRecording *recording = data;
    g_autoptr(GError) error = NULL;
    char chunk[MAX_LINE];
    gssize length = g_pollable_input_stream_read_nonblocking(G_POLLABLE_INPUT_STREAM(trace), chunk,
                                                             sizeof chunk, NULL, &error);

    if (length > 0) {
        g_string_append_len(recording->pending, chunk, length);
        recording->ended = !take_lines(recording);
    } else if (!g_error_matches(error, G_IO_ERROR, G_IO_ERROR_WOULD_BLOCK)) {
        recording->ended = TRUE;
    }
    return !recording->ended;
}

SmartcubeDevice *sc_recording_choose(SmartcubeClient *client, const char *wanted, int timeout_s,
                                     GError **error)
{
    g_autoptr(SmartcubeDevice) device =
        wanted ? NULL : sc_device_pick(client, NULL, sc_device_is_ready, NULL);

    if (!device)
        device = sc_scan_for(client, wanted, NULL, timeout_s, error);
    return device && sc_client_go_live(client, error) ? g_steal_pointer(&device) : NULL;
}

gboolean sc_recording_start(ScRecording *recording, SmartcubeDevice *device, ScMethodStart method,
                            GError **error)
{
    g_autoptr(GAsyncResult) result = sc_await(device, method);

    recording->stream = smartcube_device_record_finish(device, result, error);
    recording->ended = !recording->stream;
    if (recording->ended)
        return FALSE;

    recording->pending = g_string_new(NULL);
    recording->source =
        g_pollable_input_stream_create_source(G_POLLABLE_INPUT_STREAM(recording->stream), NULL);
    g_source_set_callback(recording->source, G_SOURCE_FUNC(on_input), recording, NULL);
    g_source_attach(recording->source, NULL);
    return TRUE;
}

void sc_recording_clear(ScRecording *recording)
{
    if (recording->stream) {
        g_source_destroy(recording->source);
        g_source_unref(recording->source);
        g_string_free(recording->pending, TRUE);
        g_input_stream_close(recording->stream, NULL, NULL);
        g_object_unref(recording->stream);
    }
    g_clear_error(&recording->error);
    *recording = (ScRecording){ .take = recording->take, .data = recording->data };
}

char *sc_recording_cause(SmartcubeDevice *device)
{
    if (sc_await_done(device, smartcube_device_refresh_async, smartcube_device_refresh_finish,
                      NULL) &&
        *smartcube_device_get_last_error(device))
        return g_strdup_printf(": %s", smartcube_device_get_last_error(device));
    return g_strdup("");
}
