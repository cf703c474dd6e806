/* SPDX-License-Identifier: MIT */
/* smartcubectl connect: finds a device and makes it known. */

#include <stdio.h>

#include "ctl/devices/commands.h"
#include "ctl/devices/report.h"
#include "ctl/devices/scan.h"

static gboolean is_candidate(const ScDevice *device)
{
    return !g_str_equal(device->status, "unsupported");
}

static gboolean run(ScCall *call, GError **error)
{
    int timeout_s = SC_SCAN_DEFAULT_S;
    const GOptionEntry options[] = { SC_SCAN_OPTION(&timeout_s), G_OPTION_ENTRY_NULL };
    g_autoptr(ScClient) client = NULL;
    ScDevice device;

    if (!sc_call_parse(call, options, 1, error))
        return FALSE;
    client = sc_client_open(call->bus, error);
    if (!client ||
        !sc_scan_for(client, call->arguments[0], is_candidate, timeout_s, &device, error))
        return FALSE;

    if (!device.ready)
        fprintf(stderr, "Connecting to %s...\n", sc_device_label(&device));
    if (!sc_client_call(client, device.path, SC_DEVICE_INTERFACE, "Connect", NULL, NULL, error)) {
        g_prefix_error(error, "cannot connect to %s: ", sc_device_label(&device));
        return FALSE;
    }

    sc_report_done(&device, call->json, "is connected");
    if (!device.known && !call->json)
        puts(
            "From now on it connects by itself. Try 'smartcubectl watch' or 'smartcubectl timer'.");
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
