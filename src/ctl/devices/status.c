/* SPDX-License-Identifier: MIT */
/* smartcubectl status: the daemon and its devices in full, or one cube's state. */

#include <stdio.h>

#include "ctl/devices/commands.h"
#include "ctl/devices/report.h"

static gboolean print_state(SmartcubeClient *client, const ScCall *call, const char *format,
                            GError **error)
{
    g_autoptr(JsonObject) json = json_object_new();
    g_autoptr(SmartcubeDevice) device = NULL;
    g_autofree char *state = NULL;

    if (!g_utf8_validate(format, -1, NULL))
        return sc_fail_usage(error, "'%s' is not a format", format);
    device = sc_device_pick_live_cube(client, call, call->arguments[0], error);
    if (device)
        state = smartcube_state_to_string(smartcube_device_get_state(device), format, error);
    if (!state)
        return FALSE;

    if (!call->json) {
        puts(state);
        return TRUE;
    }
    sc_json_set_text(json, "address", smartcube_device_get_address(device));
    sc_json_set_text(json, "format", format);
    json_object_set_string_member(json, "state", state);
    sc_json_set_text(json, "puzzle", smartcube_device_get_puzzle(device));
    sc_json_print(json);
    return TRUE;
}

static void print_json(SmartcubeClient *client, JsonArray *devices)
{
    g_autoptr(JsonObject) json = json_object_new();

    sc_json_set_text(json, "bus", sc_client_bus_name(client));
    sc_json_set_text(json, "version", smartcube_client_get_daemon_version(client));
    sc_json_set_text(json, "socket", smartcube_client_get_socket_path(client));
    sc_json_set_text(json, "bluetooth", smartcube_client_get_bluetooth(client));
    json_object_set_boolean_member(json, "discovering", smartcube_client_get_discovering(client));
    json_object_set_array_member(json, "devices", devices);
    sc_json_print(json);
}

static void print_text(SmartcubeClient *client, GPtrArray *devices)
{
    const char *socket_path = smartcube_client_get_socket_path(client);

    printf("smartcubed %s, on the %s bus\n", smartcube_client_get_daemon_version(client),
           sc_client_bus_name(client));
    printf("  Bluetooth     %s%s\n", smartcube_client_get_bluetooth(client),
           smartcube_client_get_discovering(client) ? ", scanning" : "");
    printf("  Socket        %s\n", socket_path ? socket_path : "?");
    for (guint i = 0; i < devices->len; i++) {
        putchar('\n');
        sc_report_print(devices->pdata[i]);
    }
    if (devices->len == 0)
        puts("\nNo devices. Turn a face to wake your cube, then run 'smartcubectl connect'.");
}

static gboolean print_status(SmartcubeClient *client, const ScCall *call, GError **error)
{
    const char *wanted = call->arguments[0];
    g_autoptr(GPtrArray) devices = sc_report_list(client, call, wanted);
    g_autoptr(SmartcubeDevice) named = wanted ? sc_device_pick(client, wanted, NULL, error) : NULL;

    if (wanted && !(named && sc_device_check_puzzle(named, call, TRUE, error)))
        return FALSE;
    if (call->json)
        print_json(client, sc_report_to_json(devices, call, wanted != NULL));
    else
        print_text(client, devices);
    return TRUE;
}

static gboolean run(ScCall *call, GError **error)
{
    g_autofree char *format = NULL;
    const GOptionEntry options[] = {
        { "format", 'f', 0, G_OPTION_ARG_FILENAME, &format,
          "Print only the cube's state, in this format", "FORMAT" },
        SC_PUZZLE_OPTION("No cubes but of this size"),
        G_OPTION_ENTRY_NULL,
    };
    g_autoptr(SmartcubeClient) client = NULL;

    if (!sc_call_parse(call, options, 1, error))
        return FALSE;
    call->for_programs = format != NULL;
    client = sc_client_open(call->bus, error);
    if (!client)
        return FALSE;
    return format ? print_state(client, call, format, error) : print_status(client, call, error);
}

const ScCommand sc_status_command = {
    .name = "status",
    .usage = "[DEVICE]",
    .summary = "Show the daemon and its devices, or a cube's state",
    .details = "'smartcubectl convert --help' lists the formats.",
    .run = run,
};
