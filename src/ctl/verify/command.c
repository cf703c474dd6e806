/* SPDX-License-Identifier: MIT */
/* smartcubectl verify: joins the script to a recorded connection and to the terminal. */

#include <glib-unix.h>
#include <termios.h>

#include "ctl/devices/scan.h"
#include "ctl/live/recording.h"
#include "ctl/output.h"
#include "ctl/terminal.h"
#include "ctl/verify/file.h"

/* A link that outlasts the daemon's attempts to prove the device is waiting for it to be used. */
#define PROOF_LIMIT_US SC_MS(9000)

/* For the packets behind the last Enter. */
#define IN_FLIGHT_US SC_MS(300)

#define MAX_WAITING_FRAMES 4096

typedef struct {
    const ScCall *call;
    SmartcubeClient *client;
    SmartcubeDevice *device;
    ScVerifyFile file;
    ScRecording recording;
    ScVerification verification;
    GArray *frames; /* ScFrame: those that the script has yet to take */
    gboolean was_ready, has_enter, input_ended;
} Run;

static void on_event(SmartcubeClient *client, SmartcubeEvent *event, Run *run)
{
    if (g_strcmp0(smartcube_event_get_address(event), smartcube_device_get_address(run->device)))
        return;
    if (run->frames->len == MAX_WAITING_FRAMES)
        g_array_remove_index(run->frames, 0);
    g_array_append_vals(run->frames, sc_unwrap_event(event), 1);
}

/* A byte at a time, so that each line answers one step. */
static gboolean on_key(int fd, GIOCondition condition, gpointer data)
{
    Run *run = data;
    char key = 0;

    run->input_ended = read(fd, &key, 1) != 1;
    run->has_enter = key == '\n';
    return G_SOURCE_CONTINUE;
}

static gboolean is_over(const Run *run)
{
    return run->recording.ended || run->input_ended || sc_stop_requested();
}

/* FALSE once @deadline_us has passed, or the run is over. */
static gboolean take_in(Run *run, gint64 deadline_us)
{
    gint64 left_us = deadline_us - g_get_monotonic_time();

    if (left_us <= 0 || is_over(run))
        return FALSE;
    sc_main_context_wait((int) MIN(left_us / 1000 + 1, G_MAXINT));
    run->was_ready |= sc_device_is_ready(run->device);
    return TRUE;
}

static ScNews wait_for_news(gint64 deadline_us, ScFrame *frame, gint64 *now_us, void *data)
{
    Run *run = data;
    guint keys = run->verification.by_key ? g_unix_fd_add(STDIN_FILENO, G_IO_IN, on_key, run) : 0;

    run->has_enter = FALSE;
    while (run->frames->len == 0 && !run->has_enter && take_in(run, deadline_us))
        continue;
    g_clear_handle_id(&keys, g_source_remove);
    *now_us = g_get_monotonic_time();

    if (run->has_enter)
        return SC_NEWS_ENTER;
    if (run->frames->len == 0)
        return is_over(run) ? SC_NEWS_END : SC_NEWS_NONE;
    *frame = g_array_index(run->frames, ScFrame, 0);
    g_array_remove_index(run->frames, 0);
    return SC_NEWS_FRAME;
}

static void say(JsonObject *line, void *data)
{
    const char *result = json_object_get_string_member_with_default(line, "result", NULL);
    g_autoptr(GString) text = g_string_new(NULL);

    if (((Run *) data)->call->json) {
        sc_json_print(line);
        return;
    }

    if (result) {
        sc_append_styled(text,
                         g_str_equal(result, "ok")       ? SC_STYLE_GOOD
                         : g_str_equal(result, "failed") ? SC_STYLE_BAD
                                                         : SC_STYLE_DIM,
                         "  %-8s", result);
        sc_append_wrapped(text, json_object_get_string_member(line, "message"), 10);
    } else {
        g_autoptr(GString) ask = g_string_new(NULL);

        sc_append_wrapped(ask, json_object_get_string_member(line, "text"), 0);
        sc_append_styled(text, SC_STYLE_BOLD, "%s", ask->str);
    }
    fputs(text->str, stdout);
}

static guint64 count_states(SmartcubeDevice *device)
{
    guint64 count = 0;

    if (sc_await_done(device, smartcube_device_refresh_async, smartcube_device_refresh_finish,
                      NULL))
        g_variant_lookup(smartcube_device_get_statistics(device), "states", "t", &count);
    return count;
}

/* Until the device has proven itself, its name is all that there is to go by. */
static void run_script(Run *run)
{
    g_autofree char *name = g_ascii_strdown(smartcube_device_get_name(run->device), -1);
    SmartcubeKind kind = smartcube_device_get_kind(run->device);
    const char *puzzle = smartcube_device_get_puzzle(run->device);
    ScVerification *verification = &run->verification;

    verification->is_timer =
        kind == SMARTCUBE_KIND_TIMER || (kind == SMARTCUBE_KIND_UNKNOWN && strstr(name, "timer"));
    if (*puzzle ? !sc_puzzle_is_usual(puzzle)
                : run->call->puzzle == SC_PUZZLE_2X2X2 || strstr(name, "2x2"))
        verification->frame.puzzle = SC_PUZZLE_2X2X2;
    g_array_set_size(run->frames, 0);
    verification->now_us = g_get_monotonic_time();
    verification->is_cut_short = is_over(run);
    sc_verify_steps(verification);
}

/* The daemon ends the recording if it cannot connect. */
static gboolean connect_with(Run *run, ScMethodStart method, GError **error)
{
    sc_recording_clear(&run->recording);
    if (!sc_recording_start(&run->recording, run->device, method, error))
        return FALSE;
    while (run->recording.n_lines == 0 && take_in(run, G_MAXINT64))
        continue;
    return TRUE;
}

static void verify_with_driver(Run *run)
{
    gint64 limit_us = g_get_monotonic_time() + PROOF_LIMIT_US;
    const char *const *capabilities;
    guint64 n_states;

    while (!run->was_ready && take_in(run, limit_us))
        continue;
    n_states = count_states(run->device);
    run_script(run);
    if (run->verification.is_cut_short)
        return;

    n_states = count_states(run->device) - n_states;
    capabilities = smartcube_device_get_capabilities(run->device);
    sc_verify_whole(&run->verification,
                    &(ScDeviceFacts){ g_strv_contains(capabilities, "state"),
                                      g_strv_contains(capabilities, "battery"),
                                      smartcube_device_get_battery(run->device), n_states,
                                      run->file.arrivals_us, run->file.origin_us });
}

static void verify_by_key(Run *run)
{
    g_autofree char *cause = sc_recording_cause(run->device);
    gint64 limit_us;

    sc_verification_clear(&run->verification);
    sc_verification_init(&run->verification);
    sc_verification_check(&run->verification, "connection", SC_CHECK_FAILED,
                          "No driver could follow the device%s.", cause);
    fputs("Connecting again, to save what it sends at each step. Keep it awake.\n", stderr);
    connect_with(run, sc_device_listen_async, &run->recording.error);

    tcflush(STDIN_FILENO, TCIFLUSH);
    run->verification.by_key = TRUE;
    run_script(run);
    limit_us = g_get_monotonic_time() + IN_FLIGHT_US;
    while (take_in(run, limit_us))
        continue;
}

static void explain_early_end(Run *run)
{
    g_autofree char *cause = sc_recording_cause(run->device);
    ScVerification *verification = &run->verification;

    if (sc_stop_requested() || run->input_ended)
        sc_verification_check(verification, "script", SC_CHECK_FAILED, "Stopped before the end.");
    else if (run->recording.error)
        sc_verification_check(verification, "script", SC_CHECK_FAILED, "The recording failed: %s.",
                              run->recording.error->message);
    else if (run->recording.n_lines == 0)
        sc_verification_check(verification, "connection", SC_CHECK_FAILED,
                              "No connection was made, so nothing could be saved%s.", cause);
    else if (run->recording.ended)
        sc_verification_check(verification, "connection", SC_CHECK_FAILED,
                              "The connection ended%s. The device may have fallen asleep, or the "
                              "daemon stopped. Wake the device, and run this again.",
                              cause);
    else
        sc_verification_check(verification, "script", SC_CHECK_FAILED,
                              "Gave up after %d steps with no answer.", SC_VERIFY_MAX_SILENCES);
}

static gboolean save(Run *run, GError **error)
{
    g_autoptr(JsonObject) expected = json_object_new();
    g_autoptr(JsonObject) versions = json_object_new();

    sc_json_set_text(versions, "smartcubectl", PACKAGE_VERSION);
    sc_json_set_text(versions, "smartcubed", smartcube_client_get_daemon_version(run->client));
    sc_json_set_text(versions, "firmware", smartcube_device_get_firmware(run->device));
    sc_json_set_text(expected, "protocol", smartcube_device_get_protocol(run->device));
    sc_json_set_text(expected, "model", smartcube_device_get_model(run->device));
    sc_json_set_count(expected, "battery", smartcube_device_get_battery(run->device));
    return sc_verify_file_write(&run->file, &run->verification, expected, versions, error);
}

static void tell_verdict(const Run *run, gboolean saved)
{
    g_autoptr(JsonObject) line = json_object_new();
    g_autofree char *path = g_filename_display_name(run->file.path);
    gboolean ok = !run->verification.has_failed;

    if (!run->call->json)
        puts(ok ? "\nIt works." : "\nIt did not pass.");
    if (saved)
        fprintf(stderr,
                "Saved %s.\nPlease send it to the project, whatever the result.\n"
                "It holds the device's name and address, all that the device sent, and the\n"
                "versions of smartcubed, BlueZ, the kernel and the firmware.\n",
                path);

    sc_json_set_text(line, "type", "verdict");
    json_object_set_boolean_member(line, "ok", ok);
    sc_json_set_text(line, "file", saved ? path : NULL);
    if (run->call->json)
        sc_json_print(line);
}

static gboolean verify(Run *run, const char *path, GError **error)
{
    gboolean saved;

    sc_stop_watch_signals();
    signal(SIGPIPE, SIG_IGN);
    g_signal_connect(run->client, "event", G_CALLBACK(on_event), run);
    if (!sc_verify_file_create(&run->file, path, error) ||
        !smartcube_client_set_mode(run->client, "custom 0 0 0 30", error))
        return FALSE;

    fprintf(stderr, "Connecting afresh to %s. Ctrl-C stops, and saves what there is.\n",
            sc_device_label(run->device));
    if (!connect_with(run, smartcube_device_record_async, error))
        return FALSE;
    verify_with_driver(run);
    if (!run->was_ready && run->recording.ended && !run->recording.error && !sc_stop_requested())
        verify_by_key(run);
    if (run->verification.is_cut_short)
        explain_early_end(run);
    sc_verify_tell_way_back(&run->verification);

    saved = run->file.header && save(run, error);
    run->verification.has_failed |= !saved;
    tell_verdict(run, saved);
    return !run->verification.has_failed;
}

static gboolean run_command(ScCall *call, GError **error)
{
    int timeout_s = SC_SCAN_DEFAULT_S;
    g_autofree char *path = NULL;
    const GOptionEntry options[] = {
        { "output", 'o', 0, G_OPTION_ARG_FILENAME, &path,
          "Write to this new file (default: smartcube-verify-N.jsonl)", "FILE" },
        SC_PUZZLE_OPTION("The size of a cube that is unsupported"),
        SC_SCAN_OPTION(&timeout_s),
        G_OPTION_ENTRY_NULL,
    };
    Run run = {
        .call = call,
        .recording = { .take = sc_verify_file_take, .data = &run.file },
        .verification = { .wait = wait_for_news, .say = say, .data = &run },
    };
    gboolean ok;

    if (!sc_call_parse(call, options, 1, error))
        return FALSE;
    if (g_strcmp0(path, "-") == 0)
        return sc_fail_usage(error,
                             "the trace needs a file, since the steps go to standard output");
    if (path && g_file_test(path, G_FILE_TEST_EXISTS))
        return sc_fail(error, SC_ERROR_STORAGE, "%s exists, and is never overwritten", path);

    run.client = sc_client_open(call->bus, error);
    if (run.client)
        run.device = sc_recording_choose(run.client, call->arguments[0], timeout_s, error);
    run.frames = g_array_new(FALSE, FALSE, sizeof(ScFrame));
    sc_verification_init(&run.verification);
    ok = run.device && verify(&run, path, error);

    sc_recording_clear(&run.recording);
    g_clear_object(&run.device);
    g_clear_object(&run.client);
    g_array_unref(run.frames);
    sc_verification_clear(&run.verification);
    sc_verify_file_clear(&run.file);
    return ok;
}

const ScCommand sc_verify_command = {
    .name = "verify",
    .usage = "[DEVICE]",
    .summary = "Check in two minutes that a cube or timer works",
    .details = "Asks for some turns, judges what comes, and saves a trace to send to the project,\n"
               "also for a device that is unsupported. The cube ends as it began, and nothing is\n"
               "reset. The exit status is 1 if a check has failed.",
    .run = run_command,
};
