/* SPDX-License-Identifier: MIT */
/* Looking for devices nearby. */

#include "ctl/devices/scan.h"

#include <stdio.h>
#include <unistd.h>

#include "base/address.h"

/* A daemon that the bus has only just started has yet to hear from BlueZ. */
#define BLUETOOTH_WAIT_US G_TIME_SPAN_SECOND

/* After the first device, how long a second one has to show that there is a choice. */
#define SETTLE_US (1500 * G_TIME_SPAN_MILLISECOND)

gboolean sc_scan_start(SmartcubeClient *client, GError **error)
{
    gint64 deadline_us = g_get_monotonic_time() + BLUETOOTH_WAIT_US;

    while (!sc_client_check_bluetooth(client, NULL) && sc_client_wait(client, deadline_us))
        continue;
    if (!sc_client_check_bluetooth(client, error))
        return FALSE;
    smartcube_client_set_scanning(client, TRUE);
    return TRUE;
}

static GPtrArray *list_nearby(SmartcubeClient *client, const char *wanted, ScDeviceFilter filter,
                              gboolean with_doubtful)
{
    GPtrArray *devices = sc_device_list(client, wanted, filter);

    for (guint i = devices->len; i-- > 0;) {
        if (smartcube_device_get_status_code(devices->pdata[i]) == SMARTCUBE_STATUS_ABSENT ||
            (!with_doubtful && smartcube_device_get_doubtful(devices->pdata[i])))
            g_ptr_array_remove_index(devices, i);
    }
    return devices;
}

static gboolean is_certain(SmartcubeDevice *device, const char *wanted)
{
    ScAddress address;

    return wanted && (sc_address_parse(wanted, &address) ||
                      g_ascii_strcasecmp(wanted, smartcube_device_get_name(device)) == 0);
}

static void show_progress(gint64 left_us, guint found)
{
    if (isatty(STDERR_FILENO))
        fprintf(stderr, "\r%u found, %d s left \r", found, (int) (left_us / G_USEC_PER_SEC) + 1);
}

/* What may be somebody's headphones counts only if it is named, or if nothing better comes. */
static GPtrArray *scan(SmartcubeClient *client, const char *wanted, ScDeviceFilter filter,
                       int timeout_s)
{
    gint64 deadline_us = g_get_monotonic_time() + timeout_s * G_TIME_SPAN_SECOND;

    for (;;) {
        g_autoptr(GPtrArray) found = list_nearby(client, wanted, filter, wanted != NULL);
        gint64 now_us = g_get_monotonic_time();

        if (found->len > 0)
            deadline_us = MIN(deadline_us, now_us + SETTLE_US);
        if (now_us >= deadline_us || !sc_client_check_bluetooth(client, NULL) ||
            (found->len > 0 && is_certain(found->pdata[0], wanted))) {
            if (isatty(STDERR_FILENO))
                fprintf(stderr, "%32s\r", "");
            return found->len > 0 ? g_steal_pointer(&found)
                                  : list_nearby(client, wanted, filter, TRUE);
        }
        show_progress(deadline_us - now_us, found->len);
        sc_client_wait(client, now_us + G_USEC_PER_SEC / 10);
    }
}

SmartcubeDevice *sc_scan_for(SmartcubeClient *client, const char *wanted, ScDeviceFilter filter,
                             int timeout_s, GError **error)
{
    g_autoptr(SmartcubeDevice) named = wanted ? sc_device_pick(client, wanted, NULL, NULL) : NULL;
    g_autoptr(GPtrArray) found = NULL;

    if (timeout_s < 1) {
        sc_fail_usage(error, "--timeout must be 1 or more");
        return NULL;
    }
    if (named && sc_device_is_ready(named))
        return g_steal_pointer(&named);
    if (!sc_scan_start(client, error))
        return NULL;

    if (wanted)
        smartcube_client_look_for(client, wanted);
    fputs("Scanning. Turn a face to wake the cube.\n", stderr);
    found = scan(client, wanted, filter, timeout_s);
    if (found->len == 1)
        return g_object_ref(found->pdata[0]);

    if (found->len > 1)
        sc_fail_ambiguous(found, error);
    else if (sc_client_check_bluetooth(client, error))
        sc_fail(error, SC_ERROR_NOT_FOUND,
                "found no %s%s in %d s\n"
                "Keep turning it, and close any app that has it: a cube takes one connection.",
                wanted ? "device " : "cube", wanted ? wanted : "", timeout_s);
    return NULL;
}
