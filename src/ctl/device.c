/* SPDX-License-Identifier: MIT */
/* The daemon's devices, and finding the one that the user means. */

#include "ctl/device.h"

#include <stdio.h>

#include "base/text.h"
#include "formats/twizzle.h"

#define QUIET_WAIT_US (G_USEC_PER_SEC / 2)
#define WAKE_WAIT_US (10 * G_TIME_SPAN_SECOND)

typedef enum {
    MATCH_NONE,
    MATCH_START,
    MATCH_WHOLE,
} Match;

static void read_text(GDBusProxy *proxy, const char *property, char *out, gsize size)
{
    g_autoptr(GVariant) value = g_dbus_proxy_get_cached_property(proxy, property);

    if (value)
        sc_text_clean(out, size, g_variant_get_string(value, NULL), -1);
}

static gboolean has_interface(GDBusObject *object, const char *name)
{
    g_autoptr(GDBusInterface) interface = g_dbus_object_get_interface(object, name);

    return interface != NULL;
}

static gboolean read_device(GDBusObject *object, ScDevice *device)
{
    g_autoptr(GDBusProxy) proxy =
        (GDBusProxy *) g_dbus_object_get_interface(object, SC_DEVICE_INTERFACE);
    g_autoptr(GVariant) known = NULL;
    g_autoptr(GVariant) battery = NULL;

    if (!proxy)
        return FALSE;

    known = g_dbus_proxy_get_cached_property(proxy, "Known");
    battery = g_dbus_proxy_get_cached_property(proxy, "Battery");
    *device = (ScDevice){
        .known = known && g_variant_get_boolean(known),
        .battery_percent = battery ? g_variant_get_int32(battery) : -1,
        .is_cube = has_interface(object, SC_CUBE_INTERFACE),
        .is_timer = has_interface(object, SC_TIMER_INTERFACE),
    };
    g_strlcpy(device->path, g_dbus_object_get_object_path(object), sizeof device->path);
    read_text(proxy, "Address", device->address, sizeof device->address);
    read_text(proxy, "Name", device->name, sizeof device->name);
    read_text(proxy, "Model", device->model, sizeof device->model);
    read_text(proxy, "Firmware", device->firmware, sizeof device->firmware);
    read_text(proxy, "Protocol", device->protocol, sizeof device->protocol);
    read_text(proxy, "Status", device->status, sizeof device->status);
    read_text(proxy, "LastError", device->last_error, sizeof device->last_error);
    device->ready = g_str_equal(device->status, "ready");
    return TRUE;
}

/* An address never matches a name: a device could take another's address as its name. */
static Match match(const ScDevice *device, const char *wanted)
{
    ScAddress address;

    if (sc_address_parse(wanted, &address))
        return g_str_equal(sc_address_format(&address).text, device->address) ? MATCH_WHOLE
                                                                              : MATCH_NONE;
    if (!*wanted || g_ascii_strncasecmp(device->name, wanted, strlen(wanted)) != 0)
        return MATCH_NONE;
    return device->name[strlen(wanted)] ? MATCH_START : MATCH_WHOLE;
}

static int by_address(gconstpointer a, gconstpointer b)
{
    return strcmp(((const ScDevice *) a)->address, ((const ScDevice *) b)->address);
}

GArray *sc_device_list(ScClient *client, const char *wanted, ScDeviceFilter filter)
{
    GList *objects = g_dbus_object_manager_get_objects(client->devices);
    GArray *devices = g_array_new(FALSE, FALSE, sizeof(ScDevice));
    Match best = MATCH_START;

    for (GList *item = objects; item; item = item->next) {
        ScDevice device;
        Match found;

        if (!read_device(item->data, &device))
            continue;
        if (wanted)
            found = match(&device, wanted);
        else
            found = !filter || filter(&device) ? MATCH_WHOLE : MATCH_NONE;

        if (found > best) {
            g_array_set_size(devices, 0);
            best = found;
        }
        if (found == best)
            g_array_append_val(devices, device);
    }
    g_list_free_full(objects, g_object_unref);
    g_array_sort(devices, by_address);
    return devices;
}

const char *sc_device_label(const ScDevice *device)
{
    return *device->name ? device->name : device->address;
}

gboolean sc_device_is_ready(const ScDevice *device)
{
    return device->ready;
}

gboolean sc_device_is_known(const ScDevice *device)
{
    return device->known;
}

gboolean sc_fail_ambiguous(GArray *devices, GError **error)
{
    g_autoptr(GString) choices = g_string_new(NULL);

    for (guint i = 0; i < devices->len; i++) {
        const ScDevice *device = &g_array_index(devices, ScDevice, i);

        g_string_append_printf(choices, "\n  %s  %s", device->address, device->name);
    }
    return sc_fail(error, SC_ERROR_INVALID_ARGUMENT,
                   "there are %u devices to choose from; give the name or address of one:%s",
                   devices->len, choices->str);
}

gboolean sc_device_pick(ScClient *client, const char *wanted, ScDeviceFilter filter,
                        ScDevice *device, GError **error)
{
    g_autoptr(GArray) devices = sc_device_list(client, wanted, filter);

    if (devices->len == 1) {
        *device = g_array_index(devices, ScDevice, 0);
        return TRUE;
    }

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
    return FALSE;
}

static gboolean is_ready_cube(const ScDevice *device)
{
    return device->ready && device->is_cube;
}

static gboolean may_become_ready_cube(const ScDevice *device)
{
    return !device->is_timer && (device->known || g_str_equal(device->status, "connecting"));
}

static gboolean fail_not_ready(const ScDevice *device, GError **error)
{
    return sc_fail(error, SC_ERROR_NOT_READY,
                   "%s is not connected (%s)\n"
                   "Turn a face to wake it, then run 'smartcubectl connect %s'.",
                   sc_device_label(device),
                   *device->last_error ? device->last_error : device->status, device->address);
}

gboolean sc_device_pick_live_cube(ScClient *client, const char *wanted, ScDevice *device,
                                  GError **error)
{
    gint64 start_us = g_get_monotonic_time(), patience_us = QUIET_WAIT_US;

    if (!sc_client_claim(client, error))
        return FALSE;

    for (;;) {
        g_autoptr(GArray) cubes = sc_device_list(client, wanted, is_ready_cube);
        g_autoptr(GArray) expected = sc_device_list(client, wanted, may_become_ready_cube);
        const ScDevice *first = (const ScDevice *) expected->data;

        if (cubes->len > 0) {
            if (!sc_device_pick(client, wanted, is_ready_cube, device, error))
                return FALSE;
            if (is_ready_cube(device))
                return TRUE;
            if (device->is_timer)
                return sc_fail(error, SC_ERROR_NOT_SUPPORTED, "%s is a timer, not a cube",
                               sc_device_label(device));
        }
        if (sc_client_wait(client, start_us + patience_us))
            continue;

        if (!sc_client_check_bluetooth(client, error))
            return FALSE;
        if (expected->len == 0)
            return sc_device_pick(client, wanted, is_ready_cube, device, error);
        if (patience_us == WAKE_WAIT_US || !may_become_ready_cube(first))
            return fail_not_ready(first, error);

        fprintf(stderr, "Waiting for %s. Turn a face to wake it.\n",
                expected->len == 1 ? sc_device_label(first) : "a cube");
        patience_us = WAKE_WAIT_US;
    }
}

gboolean sc_live_cube_state(GBusType bus, const char *wanted, ScState *state, GError **error)
{
    g_autoptr(ScClient) client = sc_client_open(bus, error);
    g_autoptr(GVariant) reply = NULL;
    g_autoptr(GVariant) bytes = NULL;
    ScDevice device;

    if (!client || !sc_device_pick_live_cube(client, wanted, &device, error) ||
        !sc_client_call(client, device.path, "org.freedesktop.DBus.Properties", "Get",
                        g_variant_new("(ss)", SC_CUBE_INTERFACE, "Twizzle"), &reply, error))
        return FALSE;

    g_variant_get(reply, "(v)", &bytes);
    return sc_twizzle_decode(g_variant_get_data(bytes), g_variant_get_size(bytes), SC_LAYOUT_FULL,
                             state, error);
}
