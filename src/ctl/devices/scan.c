/* SPDX-License-Identifier: MIT */
/* Looking for devices nearby. */

#include "ctl/devices/scan.h"

#include <stdio.h>
#include <unistd.h>

#include "ctl/command.h"

/* A daemon that the bus has only just started has yet to hear from BlueZ. */
#define BLUETOOTH_WAIT_US G_TIME_SPAN_SECOND

/* After the first device, how long a second one has to show that there is a choice. */
#define SETTLE_US (1500 * G_TIME_SPAN_MILLISECOND)

gboolean sc_device_is_nearby(const ScDevice *device)
{
    return !g_str_equal(device->status, "absent");
}

gboolean sc_scan_start(ScClient *client, GError **error)
{
    gint64 deadline_us = g_get_monotonic_time() + BLUETOOTH_WAIT_US;

    while (!sc_client_check_bluetooth(client, NULL) && sc_client_wait(client, deadline_us))
        continue;
    return sc_client_check_bluetooth(client, error) &&
           sc_client_call(client, SC_GATEWAY_PATH, SC_GATEWAY_INTERFACE, "StartDiscovery", NULL,
                          NULL, error);
}

static GArray *list_nearby(ScClient *client, const char *wanted, ScDeviceFilter filter)
{
    GArray *devices = sc_device_list(client, wanted, filter);

    for (guint i = devices->len; i-- > 0;) {
        if (!sc_device_is_nearby(&g_array_index(devices, ScDevice, i)))
            g_array_remove_index(devices, i);
    }
    return devices;
}

static gboolean is_certain(const ScDevice *device, const char *wanted)
{
    ScAddress address;

    return wanted &&
           (sc_address_parse(wanted, &address) || g_ascii_strcasecmp(wanted, device->name) == 0);
}

static void show_progress(gint64 left_us, guint found)
{
    if (isatty(STDERR_FILENO))
        fprintf(stderr, "\r%u found, %d s left \r", found, (int) (left_us / G_USEC_PER_SEC) + 1);
}

static GArray *scan(ScClient *client, const char *wanted, ScDeviceFilter filter, int timeout_s)
{
    gint64 deadline_us = g_get_monotonic_time() + timeout_s * G_TIME_SPAN_SECOND;

    for (;;) {
        g_autoptr(GArray) found = list_nearby(client, wanted, filter);
        gint64 now_us = g_get_monotonic_time();

        if (found->len > 0)
            deadline_us = MIN(deadline_us, now_us + SETTLE_US);
        if (now_us >= deadline_us || !sc_client_check_bluetooth(client, NULL) ||
            (found->len > 0 && is_certain((ScDevice *) found->data, wanted))) {
            if (isatty(STDERR_FILENO))
                fprintf(stderr, "%32s\r", "");
            return g_steal_pointer(&found);
        }
        show_progress(deadline_us - now_us, found->len);
        sc_client_wait(client, now_us + G_USEC_PER_SEC / 10);
    }
}

gboolean sc_scan_for(ScClient *client, const char *wanted, ScDeviceFilter filter, int timeout_s,
                     ScDevice *device, GError **error)
{
    g_autoptr(GArray) found = NULL;

    if (timeout_s < 1)
        return sc_fail_usage(error, "--timeout must be 1 or more");
    if (wanted && sc_device_pick(client, wanted, NULL, device, NULL) && device->ready)
        return TRUE;
    if (!sc_scan_start(client, error))
        return FALSE;

    fputs("Scanning. Turn a face to wake the cube.\n", stderr);
    found = scan(client, wanted, filter, timeout_s);
    if (found->len == 1) {
        *device = g_array_index(found, ScDevice, 0);
        return TRUE;
    }

    if (found->len > 1)
        sc_fail_ambiguous(found, error);
    else if (sc_client_check_bluetooth(client, error))
        sc_fail(error, SC_ERROR_NOT_FOUND,
                "found no %s%s in %d s\n"
                "Keep turning it, and close any app that has it: a cube takes one connection.",
                wanted ? "device " : "cube", wanted ? wanted : "", timeout_s);
    return FALSE;
}
