/* SPDX-License-Identifier: MIT */
/* smartcubectl list: a line for each device. */

#include <stdio.h>

#include "ctl/devices/commands.h"
#include "ctl/devices/report.h"
#include "ctl/devices/scan.h"

#define SCAN_US (3 * G_TIME_SPAN_SECOND)

static void print_json(ScClient *client, GArray *devices)
{
    g_autoptr(JsonNode) root = json_node_new(JSON_NODE_ARRAY);
    g_autofree char *line = NULL;

    json_node_take_array(root, json_array_new());
    for (guint i = 0; i < devices->len; i++) {
        const ScDevice *device = &g_array_index(devices, ScDevice, i);
        g_autoptr(GVariantDict) properties = sc_report_fetch(client, device, NULL);

        /* A stranger's device may have gone since it was listed. */
        if (properties)
            json_array_add_object_element(json_node_get_array(root),
                                          sc_report_to_json(device, properties));
    }
    line = json_to_string(root, FALSE);
    puts(line);
}

/* The name comes last, because its width on a terminal is anyone's guess. */
static void print_row(const char *address, const char *status, const char *known,
                      const char *battery, const char *protocol, const char *name)
{
    printf("%-17s  %-11s  %-5s  %-7s  %-10s  %s\n", address, status, known, battery, protocol,
           name);
}

static void print_table(GArray *devices)
{
    print_row("ADDRESS", "STATUS", "KNOWN", "BATTERY", "PROTOCOL", "NAME");
    for (guint i = 0; i < devices->len; i++) {
        const ScDevice *device = &g_array_index(devices, ScDevice, i);
        g_autofree char *battery = g_strdup_printf("%d%%", device->battery_percent);

        print_row(device->address, device->status, device->known ? "yes" : "no",
                  device->battery_percent >= 0 ? battery : "-",
                  *device->protocol ? device->protocol : "-", *device->name ? device->name : "-");
    }
}

static gboolean scan(ScClient *client, GError **error)
{
    gint64 deadline_us = g_get_monotonic_time() + SCAN_US;

    if (!sc_scan_start(client, error))
        return FALSE;
    fputs("Scanning...\n", stderr);
    while (sc_client_wait(client, deadline_us))
        continue;
    return sc_client_check_daemon(client, error);
}

static gboolean run(ScCall *call, GError **error)
{
    gboolean scan_first = FALSE;
    const GOptionEntry options[] = {
        { "scan", 0, 0, G_OPTION_ARG_NONE, &scan_first, "Scan for three seconds first", NULL },
        G_OPTION_ENTRY_NULL,
    };
    g_autoptr(ScClient) client = NULL;
    g_autoptr(GArray) devices = NULL;

    if (!sc_call_parse(call, options, 0, error))
        return FALSE;
    client = sc_client_open(call->bus, error);
    if (!client || (scan_first && !scan(client, error)))
        return FALSE;

    devices = sc_device_list(client, NULL, NULL);
    if (call->json)
        print_json(client, devices);
    else if (devices->len > 0)
        print_table(devices);
    else
        puts("No devices. Turn a face to wake your cube, then run 'smartcubectl connect'.");
    return TRUE;
}

const ScCommand sc_list_command = {
    .name = "list",
    .summary = "List the devices that are known or nearby",
    .run = run,
};
