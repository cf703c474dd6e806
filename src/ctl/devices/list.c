/* SPDX-License-Identifier: MIT */
/* smartcubectl list: a line for each device. */

#include <stdio.h>

#include "ctl/devices/commands.h"
#include "ctl/devices/report.h"
#include "ctl/devices/scan.h"

#define SCAN_US (3 * G_TIME_SPAN_SECOND)

static void print_json(GPtrArray *devices, const ScCall *call)
{
    g_autoptr(JsonNode) root = json_node_new(JSON_NODE_ARRAY);
    g_autofree char *line = NULL;

    json_node_take_array(root, sc_report_to_json(devices, call, FALSE));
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

static const char *or_dash(const char *text)
{
    return *text ? text : "-";
}

static void print_table(GPtrArray *devices)
{
    print_row("ADDRESS", "STATUS", "KNOWN", "BATTERY", "PROTOCOL", "NAME");
    for (guint i = 0; i < devices->len; i++) {
        SmartcubeDevice *device = devices->pdata[i];
        int battery_percent = smartcube_device_get_battery(device);
        g_autofree char *battery = g_strdup_printf("%d%%", battery_percent);

        print_row(smartcube_device_get_address(device), smartcube_device_get_status(device),
                  smartcube_device_get_known(device) ? "yes" : "no",
                  battery_percent >= 0 ? battery : "-",
                  or_dash(smartcube_device_get_protocol(device)),
                  or_dash(smartcube_device_get_name(device)));
    }
}

static gboolean scan(SmartcubeClient *client, GError **error)
{
    gint64 deadline_us = g_get_monotonic_time() + SCAN_US;
    g_autoptr(GPtrArray) connected = NULL;

    if (!sc_scan_start(client, error))
        return FALSE;
    fputs("Scanning...\n", stderr);
    while (sc_client_wait(client, deadline_us))
        continue;

    /* For their statistics. One that has gone meanwhile is simply not listed. */
    connected = sc_device_list(client, NULL, sc_device_is_ready);
    for (guint i = 0; i < connected->len; i++)
        g_object_unref(sc_await(connected->pdata[i], smartcube_device_refresh_async));
    return sc_client_check_daemon(client, error);
}

static gboolean run(ScCall *call, GError **error)
{
    gboolean scan_first = FALSE;
    const GOptionEntry options[] = {
        { "scan", 0, 0, G_OPTION_ARG_NONE, &scan_first, "Scan for three seconds first", NULL },
        SC_PUZZLE_OPTION("No cubes but of this size"),
        G_OPTION_ENTRY_NULL,
    };
    g_autoptr(SmartcubeClient) client = NULL;
    g_autoptr(GPtrArray) devices = NULL;

    if (!sc_call_parse(call, options, 0, error))
        return FALSE;
    client = sc_client_open(call->bus, error);
    if (!client || (scan_first && !scan(client, error)))
        return FALSE;

    devices = sc_report_list(client, call, NULL);
    if (call->json)
        print_json(devices, call);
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
