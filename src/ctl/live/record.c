/* SPDX-License-Identifier: MIT */
/* smartcubectl record: saves the trace of one connection. */

#include <errno.h>
#include <stdio.h>
#include <unistd.h>

#include "ctl/devices/scan.h"
#include "ctl/live/commands.h"
#include "ctl/live/recording.h"
#include "ctl/terminal.h"

static gboolean write_line(const char *line, void *output, GError **error)
{
    return (fprintf(output, "%s\n", line) > 0 && fflush(output) == 0) ||
           sc_fail(error, SC_ERROR_STORAGE, "cannot write the trace: %s", g_strerror(errno));
}

static gboolean record(SmartcubeDevice *device, FILE *output, GError **error)
{
    g_auto(ScRecording) recording = { .take = write_line, .data = output };
    g_autofree char *cause = NULL;

    if (!sc_recording_start(&recording, device, smartcube_device_record_async, error))
        return FALSE;
    sc_stop_watch_signals();
    fprintf(stderr, "Recording %s. Turn the cube, then press Ctrl-C.\n", sc_device_label(device));
    while (!recording.ended && !sc_stop_requested())
        g_main_context_iteration(NULL, TRUE);

    cause = sc_recording_cause(device);
    if (recording.error) {
        g_propagate_error(error, g_steal_pointer(&recording.error));
        return FALSE;
    }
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
    g_autoptr(SmartcubeDevice) device =
        client ? sc_recording_choose(client, call->arguments[0], timeout_s, error) : NULL;

    return device && record(device, output, error);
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
    .summary = "Save what a device sends, to show a rare fault",
    .details = "Connects afresh and records until Ctrl-C or the end of the connection, also for\n"
               "a device that fails or is unsupported. 'smartcube-sim --replay' plays the trace.",
    .run = run,
};
