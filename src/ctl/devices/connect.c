/* SPDX-License-Identifier: MIT */
/* smartcubectl connect: finds a device and makes it known. */

#include <stdio.h>

#include "ctl/devices/commands.h"
#include "ctl/devices/report.h"
#include "ctl/devices/scan.h"
#include "terms/terms.h"

/* Some makes tell their level a moment after they are ready. */
#define BATTERY_WAIT_US G_TIME_SPAN_SECOND

static gboolean is_candidate(SmartcubeDevice *device)
{
    return smartcube_device_get_status_code(device) != SMARTCUBE_STATUS_UNSUPPORTED;
}

static void warn_of_battery(SmartcubeClient *client, SmartcubeDevice *device)
{
    gint64 deadline_us = g_get_monotonic_time() + BATTERY_WAIT_US;
    int percent;

    while ((percent = smartcube_device_get_battery(device)) < 0 &&
           g_strv_contains(smartcube_device_get_capabilities(device), "battery") &&
           sc_client_wait(client, deadline_us))
        continue;
    if (percent >= 0 && percent <= SC_LOW_BATTERY_PERCENT)
        fprintf(stderr, "smartcubectl: warning: the battery of %s is low (%d%%)\n",
                sc_device_label(device), percent);
}

static gboolean run(ScCall *call, GError **error)
{
    int timeout_s = SC_SCAN_DEFAULT_S;
    const GOptionEntry options[] = { SC_SCAN_OPTION(&timeout_s), G_OPTION_ENTRY_NULL };
    g_autoptr(SmartcubeClient) client = NULL;
    g_autoptr(SmartcubeDevice) device = NULL;
    gboolean was_known;

    if (!sc_call_parse(call, options, 1, error))
        return FALSE;
    client = sc_client_open(call->bus, error);
    if (client)
        device = sc_scan_for(client, call->arguments[0], is_candidate, timeout_s, error);
    if (!device)
        return FALSE;

    was_known = smartcube_device_get_known(device);
    if (!sc_device_is_ready(device))
        fprintf(stderr, "Connecting to %s...\n", sc_device_label(device));
    if (!sc_await_done(device, smartcube_device_connect_async, smartcube_device_connect_finish,
                       error)) {
        g_prefix_error(error, "cannot connect to %s: ", sc_device_label(device));
        return FALSE;
    }

    sc_report_done(device, call->json, "is connected");
    if (!was_known && !call->json)
        puts(
            "From now on it connects by itself. Try 'smartcubectl watch' or 'smartcubectl timer'.");
    warn_of_battery(client, device);
    return TRUE;
}

const ScCommand sc_connect_command = {
    .name = "connect",
    .usage = "[DEVICE]",
    .summary = "Find a cube or timer, connect it and remember it",
    .details = "DEVICE is an address, a name or the start of a name. Without it, the one device\n"
               "that a scan finds is taken; if there are several, they are listed.",
    .run = run,
};
