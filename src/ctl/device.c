/* SPDX-License-Identifier: MIT */
/* Finding the device that the user means. */

#include "ctl/device.h"

#include <stdio.h>

#include "client/unwrap.h"

#define QUIET_WAIT_US (G_USEC_PER_SEC / 2)
#define WAKE_WAIT_US (10 * G_TIME_SPAN_SECOND)

typedef enum {
    MATCH_NONE,
    MATCH_START,
    MATCH_WHOLE,
} Match;

const char *sc_device_label(SmartcubeDevice *device)
{
    const char *name = smartcube_device_get_name(device);

    return *name ? name : smartcube_device_get_address(device);
}

gboolean sc_device_is_ready(SmartcubeDevice *device)
{
    return smartcube_device_get_status_code(device) == SMARTCUBE_STATUS_READY;
}

/* An address never matches a name: a device could take another's address as its name. */
static Match match(SmartcubeClient *client, SmartcubeDevice *device, const char *wanted)
{
    const char *name = smartcube_device_get_name(device);
    ScAddress address;

    if (sc_address_parse(wanted, &address))
        return smartcube_client_find_device(client, wanted) == device ? MATCH_WHOLE : MATCH_NONE;
    if (!*wanted || g_ascii_strncasecmp(name, wanted, strlen(wanted)) != 0)
        return MATCH_NONE;
    return name[strlen(wanted)] ? MATCH_START : MATCH_WHOLE;
}

GPtrArray *sc_device_list(SmartcubeClient *client, const char *wanted, ScDeviceFilter filter)
{
    g_autoptr(GPtrArray) all = smartcube_client_get_devices(client);
    GPtrArray *devices = g_ptr_array_new_with_free_func(g_object_unref);
    Match best = MATCH_START;

    for (guint i = 0; i < all->len; i++) {
        SmartcubeDevice *device = all->pdata[i];
        Match found;

        if (wanted)
            found = match(client, device, wanted);
        else
            found = !filter || filter(device) ? MATCH_WHOLE : MATCH_NONE;

        if (found > best) {
            g_ptr_array_set_size(devices, 0);
            best = found;
        }
        if (found == best)
            g_ptr_array_add(devices, g_object_ref(device));
    }
    return devices;
}

gboolean sc_device_check_puzzle(SmartcubeDevice *device, const ScCall *call, gboolean named,
                                GError **error)
{
    const char *puzzle = smartcube_device_get_puzzle(device);

    if (!*puzzle || sc_call_takes_puzzle(call, puzzle, named))
        return TRUE;
    if (call->has_puzzle)
        return sc_fail(error, SC_ERROR_NOT_SUPPORTED, "%s is a %s, not a %s",
                       sc_device_label(device), puzzle, sc_puzzle_name(call->puzzle));
    return sc_fail(error, SC_ERROR_NOT_SUPPORTED, "%s is a %s: name it, or give --puzzle=%s",
                   sc_device_label(device), puzzle, puzzle);
}

void sc_device_list_keep_puzzle(GPtrArray *devices, const ScCall *call, gboolean named)
{
    for (guint i = devices->len; i-- > 0;) {
        if (!sc_device_check_puzzle(devices->pdata[i], call, named, NULL))
            g_ptr_array_remove_index(devices, i);
    }
}

gboolean sc_fail_ambiguous(GPtrArray *devices, GError **error)
{
    g_autoptr(GString) choices = g_string_new(NULL);

    for (guint i = 0; i < devices->len; i++)
        g_string_append_printf(choices, "\n  %s  %s",
                               smartcube_device_get_address(devices->pdata[i]),
                               smartcube_device_get_name(devices->pdata[i]));
    return sc_fail(error, SC_ERROR_INVALID_ARGUMENT,
                   "there are %u devices to choose from; give the name or address of one:%s",
                   devices->len, choices->str);
}

static SmartcubeDevice *only_one(GPtrArray *devices, const char *wanted, GError **error)
{
    if (devices->len == 1)
        return g_object_ref(devices->pdata[0]);

    if (devices->len > 1)
        sc_fail_ambiguous(devices, error);
    else if (wanted)
        sc_fail(error, SC_ERROR_NOT_FOUND,
                "there is no device '%s'\n'smartcubectl list --scan' shows those there are.",
                wanted);
    else
        sc_fail(
            error, SC_ERROR_NOT_FOUND,
            "no cube is connected\nTurn a face to wake yours, then run 'smartcubectl connect'.");
    return NULL;
}

SmartcubeDevice *sc_device_pick(SmartcubeClient *client, const char *wanted, ScDeviceFilter filter,
                                GError **error)
{
    g_autoptr(GPtrArray) devices = sc_device_list(client, wanted, filter);

    return only_one(devices, wanted, error);
}

static gboolean is_ready_cube(SmartcubeDevice *device)
{
    return sc_device_is_ready(device) && smartcube_device_get_state(device);
}

static gboolean may_become_ready_cube(SmartcubeDevice *device)
{
    return smartcube_device_get_kind(device) != SMARTCUBE_KIND_TIMER &&
           (smartcube_device_get_known(device) ||
            smartcube_device_get_status_code(device) == SMARTCUBE_STATUS_CONNECTING);
}

static gboolean fail_not_ready(SmartcubeDevice *device, GError **error)
{
    const char *why = smartcube_device_get_last_error(device);

    return sc_fail(error, SC_ERROR_NOT_READY,
                   "%s is not connected (%s)\n"
                   "Turn a face to wake it, then run 'smartcubectl connect %s'.",
                   sc_device_label(device), *why ? why : smartcube_device_get_status(device),
                   smartcube_device_get_address(device));
}

static GPtrArray *list_cubes(SmartcubeClient *client, const ScCall *call, const char *wanted,
                             ScDeviceFilter filter)
{
    GPtrArray *devices = sc_device_list(client, wanted, filter);

    if (!wanted)
        sc_device_list_keep_puzzle(devices, call, FALSE);
    return devices;
}

/* A cube of the wrong size is the likelier reason. */
static void fail_no_cube(SmartcubeClient *client, const ScCall *call, const char *wanted,
                         GError **error)
{
    g_autoptr(SmartcubeDevice) other = sc_device_pick(client, wanted, is_ready_cube, NULL);
    g_autoptr(GPtrArray) none = g_ptr_array_new();

    if (!other || sc_device_check_puzzle(other, call, wanted != NULL, error))
        only_one(none, wanted, error);
}

static gboolean check_cube(SmartcubeDevice *device, const ScCall *call, gboolean named,
                           GError **error)
{
    if (smartcube_device_get_kind(device) == SMARTCUBE_KIND_TIMER)
        return sc_fail(error, SC_ERROR_NOT_SUPPORTED, "%s is a timer, not a cube",
                       sc_device_label(device));
    return sc_device_check_puzzle(device, call, named, error);
}

SmartcubeDevice *sc_device_pick_live_cube(SmartcubeClient *client, const ScCall *call,
                                          const char *wanted, GError **error)
{
    gint64 start_us = g_get_monotonic_time(), patience_us = QUIET_WAIT_US;

    if (!sc_client_go_live(client, error))
        return NULL;

    for (;;) {
        g_autoptr(GPtrArray) cubes = list_cubes(client, call, wanted, is_ready_cube);
        g_autoptr(GPtrArray) expected = list_cubes(client, call, wanted, may_become_ready_cube);

        if (cubes->len > 0) {
            g_autoptr(SmartcubeDevice) device = only_one(cubes, wanted, error);

            if (!device || !check_cube(device, call, wanted != NULL, error))
                return NULL;
            if (is_ready_cube(device))
                return g_steal_pointer(&device);
        }
        if (sc_client_wait(client, start_us + patience_us))
            continue;

        if (!sc_client_check_bluetooth(client, error))
            return NULL;
        if (expected->len == 0) {
            fail_no_cube(client, call, wanted, error);
            return NULL;
        }
        if (patience_us == WAKE_WAIT_US || !may_become_ready_cube(expected->pdata[0])) {
            fail_not_ready(expected->pdata[0], error);
            return NULL;
        }

        fprintf(stderr, "Waiting for %s. Turn a face to wake it.\n",
                expected->len == 1 ? sc_device_label(expected->pdata[0]) : "a cube");
        patience_us = WAKE_WAIT_US;
    }
}

gboolean sc_live_cube_state(const ScCall *call, const char *wanted, ScState *state, GError **error)
{
    g_autoptr(SmartcubeClient) client = sc_client_open(call->bus, error);
    g_autoptr(SmartcubeDevice) device =
        client ? sc_device_pick_live_cube(client, call, wanted, error) : NULL;

    if (device)
        *state = *sc_unwrap_state(smartcube_device_get_state(device));
    return device != NULL;
}
