/* SPDX-License-Identifier: MIT */
/* smartcubectl record: saves the trace of one connection. */

#include <errno.h>
#include <glib-unix.h>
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

static gboolean on_input(int fd, GIOCondition condition, gpointer data)
{
    Recording *recording = data;
    char chunk[MAX_LINE];
    ssize_t length = read(fd, chunk, sizeof chunk);

    if (length > 0) {
        g_string_append_len(recording->pending, chunk, length);
        recording->ended = !write_lines(recording);
    } else if (length == 0 || (errno != EAGAIN && errno != EINTR)) {
        recording->ended = TRUE;
    }
    return G_SOURCE_CONTINUE;
}

/* What the daemon made of the device, as a sentence's end. */
static char *verdict(ScClient *client, const char *address)
{
    ScDevice device;

    /* Once this is answered, all that the daemon said before has arrived. */
    sc_client_call(client, SC_GATEWAY_PATH, "org.freedesktop.DBus.Properties", "Get",
                   g_variant_new("(ss)", SC_GATEWAY_INTERFACE, "Version"), NULL, NULL);
    while (g_main_context_iteration(NULL, FALSE))
        continue;
    if (sc_device_pick(client, address, NULL, &device, NULL) && *device.last_error)
        return g_strdup_printf(": %s", device.last_error);
    return g_strdup("");
}

static gboolean record(ScClient *client, const ScDevice *device, FILE *output, GError **error)
{
    int fd = sc_client_call_for_fd(client, device->path, SC_DEVICE_INTERFACE, "Record", error);
    g_autoptr(GString) pending = g_string_new(NULL);
    Recording recording = { .output = output, .pending = pending };
    g_autofree char *cause = NULL;
    guint source;

    if (fd < 0)
        return FALSE;
    sc_stop_watch_signals();
    fprintf(stderr, "Recording %s. Turn the cube, then press Ctrl-C.\n", sc_device_label(device));

    source = g_unix_fd_add(fd, G_IO_IN | G_IO_HUP, on_input, &recording);
    while (!recording.ended && !sc_stop_requested())
        g_main_context_iteration(NULL, TRUE);
    g_source_remove(source);
    close(fd);

    if (recording.error) {
        g_propagate_error(error, recording.error);
        return FALSE;
    }
    cause = verdict(client, device->address);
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
    g_autoptr(ScClient) client = sc_client_open(call->bus, error);
    const char *wanted = call->arguments[0];
    ScDevice device;

    if (!client)
        return FALSE;
    if ((wanted || !sc_device_pick(client, NULL, sc_device_is_ready, &device, NULL)) &&
        !sc_scan_for(client, wanted, NULL, timeout_s, &device, error))
        return FALSE;
    return sc_client_claim(client, error) && record(client, &device, output, error);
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
