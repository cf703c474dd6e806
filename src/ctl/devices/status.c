/* SPDX-License-Identifier: MIT */
/* smartcubectl status: the daemon and its devices in full, or one cube's state. */

#include <stdio.h>

#include "ctl/devices/commands.h"
#include "ctl/devices/report.h"

static gboolean print_state(ScClient *client, const ScCall *call, const char *format,
                            GError **error)
{
    g_autoptr(GVariant) reply = NULL;
    g_autoptr(JsonObject) json = json_object_new();
    const char *state;
    ScDevice device;

    if (!g_utf8_validate(format, -1, NULL))
        return sc_fail_usage(error, "'%s' is not a format", format);
    if (!sc_device_pick_live_cube(client, call->arguments[0], &device, error) ||
        !sc_client_call(client, device.path, SC_CUBE_INTERFACE, "GetState",
                        g_variant_new("(s)", format), &reply, error))
        return FALSE;

    g_variant_get(reply, "(&s)", &state);
    if (!call->json) {
        puts(state);
        return TRUE;
    }
    sc_json_set_text(json, "address", device.address);
    sc_json_set_text(json, "format", format);
    json_object_set_string_member(json, "state", state);
    sc_json_print(json);
    return TRUE;
}

static JsonObject *describe_daemon(ScClient *client)
{
    static const struct {
        const char *property, *key;
    } copied[] = {
        { "Version", "version" },
        { "SocketPath", "socket" },
        { "Bluetooth", "bluetooth" },
        { "Discovering", "discovering" },
    };
    JsonObject *json = json_object_new();

    sc_json_set_text(json, "bus", client->bus == G_BUS_TYPE_SESSION ? "session" : "system");
    for (guint i = 0; i < G_N_ELEMENTS(copied); i++) {
        g_autoptr(GVariant) value =
            g_dbus_proxy_get_cached_property(client->gateway, copied[i].property);

        if (value)
            json_object_set_member(json, copied[i].key, json_gvariant_serialize(value));
    }
    json_object_set_array_member(json, "devices", json_array_new());
    return json;
}

static void print_daemon(JsonObject *daemon)
{
    printf("smartcubed %s, on the %s bus\n",
           json_object_get_string_member_with_default(daemon, "version", "?"),
           json_object_get_string_member(daemon, "bus"));
    printf("  Bluetooth     %s%s\n",
           json_object_get_string_member_with_default(daemon, "bluetooth", "?"),
           json_object_get_boolean_member_with_default(daemon, "discovering", FALSE) ? ", scanning"
                                                                                     : "");
    printf("  Socket        %s\n",
           json_object_get_string_member_with_default(daemon, "socket", "?"));
}

static gboolean print_status(ScClient *client, const ScCall *call, GError **error)
{
    const char *wanted = call->arguments[0];
    g_autoptr(GArray) devices = sc_device_list(client, wanted, NULL);
    g_autoptr(JsonObject) daemon = describe_daemon(client);
    ScDevice named;

    if (wanted && !sc_device_pick(client, wanted, NULL, &named, error))
        return FALSE;
    if (!call->json)
        print_daemon(daemon);

    for (guint i = 0; i < devices->len; i++) {
        const ScDevice *device = &g_array_index(devices, ScDevice, i);
        g_autoptr(GVariantDict) properties = sc_report_fetch(client, device, NULL);

        if (properties && call->json) {
            json_array_add_object_element(json_object_get_array_member(daemon, "devices"),
                                          sc_report_to_json(device, properties));
        } else if (properties) {
            putchar('\n');
            sc_report_print(device, properties);
        }
    }

    if (call->json)
        sc_json_print(daemon);
    else if (devices->len == 0)
        puts("\nNo devices. Turn a face to wake your cube, then run 'smartcubectl connect'.");
    return TRUE;
}

static gboolean run(ScCall *call, GError **error)
{
    g_autofree char *format = NULL;
    const GOptionEntry options[] = {
        { "format", 'f', 0, G_OPTION_ARG_FILENAME, &format,
          "Print only the cube's state, in this format", "FORMAT" },
        G_OPTION_ENTRY_NULL,
    };
    g_autoptr(ScClient) client = NULL;

    if (!sc_call_parse(call, options, 1, error))
        return FALSE;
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
