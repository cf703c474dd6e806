/* SPDX-License-Identifier: MIT */
/* The commands that are one method call: such as disconnect and mark-solved. */

#include "ctl/devices/commands.h"
#include "ctl/devices/report.h"
#include "ctl/states/input.h"
#include "formats/format.h"

static gboolean is_linked(SmartcubeDevice *device)
{
    return sc_device_is_ready(device) ||
           smartcube_device_get_status_code(device) == SMARTCUBE_STATUS_CONNECTING;
}

/* With none named, the device is the only one that passes @filter, or else the only known one. */
static gboolean call_device(ScCall *call, ScDeviceFilter filter, ScMethodStart start,
                            ScMethodFinish finish, const char *outcome, GError **error)
{
    g_autoptr(SmartcubeClient) client = NULL;
    g_autoptr(GPtrArray) likely = NULL;
    g_autoptr(SmartcubeDevice) device = NULL;

    if (!sc_call_parse(call, NULL, 1, error))
        return FALSE;
    client = sc_client_open(call->bus, error);
    if (!client)
        return FALSE;

    likely = sc_device_list(client, NULL, filter);
    device = sc_device_pick(client, call->arguments[0],
                            likely->len ? filter : smartcube_device_get_known, error);
    if (!device || !sc_await_done(device, start, finish, error))
        return FALSE;
    sc_report_done(device, call->json, outcome);
    return TRUE;
}

static gboolean call_cube(const ScCall *call, ScMethodStart start, ScMethodFinish finish,
                          const char *outcome, GError **error)
{
    g_autoptr(SmartcubeClient) client = sc_client_open(call->bus, error);
    g_autoptr(SmartcubeDevice) device =
        client ? sc_device_pick_live_cube(client, call, call->arguments[0], error) : NULL;

    if (!device || !sc_await_done(device, start, finish, error))
        return FALSE;
    sc_report_done(device, call->json, outcome);
    return TRUE;
}

static gboolean run_disconnect(ScCall *call, GError **error)
{
    return call_device(call, is_linked, smartcube_device_disconnect_async,
                       smartcube_device_disconnect_finish,
                       "is disconnected, and stays so until 'smartcubectl connect'", error);
}

static gboolean run_forget(ScCall *call, GError **error)
{
    return call_device(call, smartcube_device_get_known, smartcube_device_forget_async,
                       smartcube_device_forget_finish, "is forgotten", error);
}

static gboolean run_mark_solved(ScCall *call, GError **error)
{
    gboolean hardware = FALSE;
    const GOptionEntry options[] = {
        { "hardware", 0, 0, G_OPTION_ARG_NONE, &hardware,
          "Reset the cube itself, so that other apps agree", NULL },
        SC_PUZZLE_OPTION("The size of the cube"),
        G_OPTION_ENTRY_NULL,
    };

    if (!sc_call_parse(call, options, 1, error))
        return FALSE;
    if (hardware)
        return call_cube(call, smartcube_device_reset_hardware_async,
                         smartcube_device_reset_hardware_finish, "has reset itself to solved",
                         error);
    return call_cube(call, smartcube_device_mark_solved_async, smartcube_device_mark_solved_finish,
                     "is marked as solved", error);
}

/* The daemon judges whether it is legal: beside the cube's own state, it can name the piece. */
static gboolean keep_facelets(const ScInput *input, gpointer data, GError **error)
{
    char **facelets = data;

    if (*facelets)
        return sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "give one state only");
    *facelets = sc_format_write("facelets", &input->state, error);
    return *facelets != NULL;
}

static gboolean run_set_state(ScCall *call, GError **error)
{
    g_autofree char *wanted = NULL, *from = NULL, *facelets = NULL;
    const GOptionEntry options[] = {
        { "device", 0, 0, G_OPTION_ARG_FILENAME, &wanted, "Which cube", "DEVICE" },
        { "from", 0, 0, G_OPTION_ARG_FILENAME, &from, "The format of STATE (default: detect it)",
          "FORMAT" },
        SC_PUZZLE_OPTION("The size of the cube"),
        G_OPTION_ENTRY_NULL,
    };
    g_autoptr(SmartcubeClient) client = NULL;
    g_autoptr(SmartcubeDevice) device = NULL;
    g_autoptr(GAsyncResult) result = NULL;
    const char *format;

    if (!sc_call_parse(call, options, G_MAXUINT, error) ||
        !sc_input_find_format(call, from, &format, error))
        return FALSE;
    if (call->n_arguments == 0)
        return sc_fail_usage(error, "say what the stickers show, such as by the scramble");
    client = sc_client_open(call->bus, error);
    device = client ? sc_device_pick_live_cube(client, call, wanted, error) : NULL;
    if (!device ||
        !sc_puzzle_from_name(smartcube_device_get_puzzle(device), &call->puzzle, error) ||
        !sc_input_each(call, format, keep_facelets, &facelets))
        return FALSE;
    if (!facelets)
        return sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "the input holds no state");

    smartcube_device_set_state_async(device, "facelets", facelets, NULL, sc_keep_result, &result);
    if (!smartcube_device_set_state_finish(device, sc_await_kept(&result), error))
        return FALSE;
    sc_report_done(device, call->json, "is set to that state");
    return TRUE;
}

static gboolean run_calibrate(ScCall *call, GError **error)
{
    const GOptionEntry options[] = { SC_PUZZLE_OPTION("The size of the cube"),
                                     G_OPTION_ENTRY_NULL };

    return sc_call_parse(call, options, 1, error) &&
           call_cube(call, smartcube_device_calibrate_async, smartcube_device_calibrate_finish,
                     "is calibrated: white is up and green is in front", error);
}

const ScCommand sc_disconnect_command = {
    .name = "disconnect",
    .usage = "[DEVICE]",
    .summary = "Let a device go, so that a phone can have it",
    .run = run_disconnect,
};

const ScCommand sc_forget_command = {
    .name = "forget",
    .usage = "[DEVICE]",
    .summary = "Disconnect a device and delete what is stored about it",
    .run = run_forget,
};

const ScCommand sc_mark_solved_command = {
    .name = "mark-solved",
    .usage = "[DEVICE]",
    .summary = "Say that the cube is solved, whatever it believes",
    .details = "Solve the cube first. Without --hardware the daemon stores a correction, and\n"
               "nothing in the cube is changed. If you cannot solve it, see set-state.",
    .run = run_mark_solved,
};

const ScCommand sc_set_state_command = {
    .name = "set-state",
    .usage = "STATE",
    .summary = "Say what the stickers show, whatever the cube believes",
    .details = "STATE is in any format that convert reads, such as the facelets, or the moves\n"
               "that lead there from solved; - reads it from standard input. The daemon stores\n"
               "a correction, and nothing in the cube is changed.",
    .run = run_set_state,
};

const ScCommand sc_calibrate_command = {
    .name = "calibrate",
    .usage = "[DEVICE]",
    .summary = "Say that white is up and green is in front now",
    .details = "For cubes with a gyroscope. It holds until the cube disconnects.",
    .run = run_calibrate,
};
