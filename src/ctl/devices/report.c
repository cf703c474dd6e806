/* SPDX-License-Identifier: MIT */
/* What the daemon says about a device, for people and as JSON. */

#include "ctl/devices/report.h"

#include <stdio.h>

#include "base/hex.h"
#include "ctl/live/net.h"
#include "cube/facelets.h"

static gboolean fetch(ScClient *client, const ScDevice *device, const char *interface,
                      GVariantDict *properties, GError **error)
{
    g_autoptr(GVariant) reply = NULL;
    g_autoptr(GVariantIter) entries = NULL;
    const char *name;
    GVariant *value;

    if (!sc_client_call(client, device->path, "org.freedesktop.DBus.Properties", "GetAll",
                        g_variant_new("(s)", interface), &reply, error))
        return FALSE;
    g_variant_get(reply, "(a{sv})", &entries);
    while (g_variant_iter_loop(entries, "{&sv}", &name, &value))
        g_variant_dict_insert_value(properties, name, value);
    return TRUE;
}

GVariantDict *sc_report_fetch(ScClient *client, const ScDevice *device, GError **error)
{
    g_autoptr(GVariantDict) properties = g_variant_dict_new(NULL);

    /* The state of a device that is away is only what it once was, so it is left out. */
    if (!fetch(client, device, SC_DEVICE_INTERFACE, properties, error) ||
        (device->ready && device->is_cube &&
         !fetch(client, device, SC_CUBE_INTERFACE, properties, error)) ||
        (device->ready && device->is_timer &&
         !fetch(client, device, SC_TIMER_INTERFACE, properties, error)))
        return NULL;
    return g_steal_pointer(&properties);
}

static JsonObject *identify(const ScDevice *device)
{
    JsonObject *json = json_object_new();

    sc_json_set_text(json, "address", device->address);
    sc_json_set_text(json, "name", device->name);
    return json;
}

JsonObject *sc_report_to_json(const ScDevice *device, GVariantDict *properties)
{
    static const struct {
        const char *property, *key;
    } copied[] = {
        { "Capabilities", "capabilities" },
        { "Statistics", "statistics" },
        { "Facelets", "facelets" },
        { "Solved", "solved" },
        { "MoveCount", "count" },
        { "ClockRate", "rate_ppm" },
        { "Phase", "phase" },
        { "LastResult", "result_ms" },
    };
    g_autoptr(GVariant) twizzle = g_variant_dict_lookup_value(properties, "Twizzle", NULL);
    JsonObject *json = identify(device);

    sc_json_set_text(json, "status", device->status);
    json_object_set_boolean_member(json, "known", device->known);
    sc_json_set_text(json, "protocol", device->protocol);
    sc_json_set_text(json, "model", device->model);
    sc_json_set_text(json, "firmware", device->firmware);
    sc_json_set_count(json, "battery", device->battery_percent);
    sc_json_set_text(json, "last_error", device->last_error);
    for (guint i = 0; i < G_N_ELEMENTS(copied); i++) {
        g_autoptr(GVariant) value =
            g_variant_dict_lookup_value(properties, copied[i].property, NULL);

        if (value)
            json_object_set_member(json, copied[i].key, json_gvariant_serialize(value));
    }
    if (twizzle) {
        g_autofree char *hex =
            sc_hex_encode(g_variant_get_data(twizzle), g_variant_get_size(twizzle));

        sc_json_set_text(json, "twizzle", hex);
    }
    return json;
}

static void print_field(const char *label, const char *value)
{
    if (*value)
        printf("  %-13s %s\n", label, value);
}

static void print_statistics(GVariantDict *properties)
{
    g_autoptr(GString) text = g_string_new(NULL);
    g_autoptr(GVariantIter) counters = NULL;
    const char *name;
    guint64 count;

    if (!g_variant_dict_lookup(properties, "Statistics", "a{st}", &counters))
        return;
    while (g_variant_iter_next(counters, "{&st}", &name, &count)) {
        if (count > 0)
            g_string_append_printf(text, "%s%s %" G_GUINT64_FORMAT, text->len ? ", " : "", name,
                                   count);
    }
    print_field("Statistics", text->str);
}

static void print_state(GVariantDict *properties)
{
    g_autoptr(GString) text = g_string_new(NULL);
    const char *value;
    guint32 number = 0;
    ScCube cube;

    if (g_variant_dict_lookup(properties, "Phase", "&s", &value)) {
        g_string_assign(text, value);
        if (g_variant_dict_lookup(properties, "LastResult", "u", &number) && number)
            g_string_append_printf(text, ", last result %.3f s", number / 1e3);
        print_field("Timer", text->str);
    }
    if (g_variant_dict_lookup(properties, "Facelets", "&s", &value) &&
        sc_facelets_to_cube(value, &cube, NULL)) {
        g_variant_dict_lookup(properties, "MoveCount", "u", &number);
        g_string_printf(text, "%s, %u %s since it connected",
                        sc_cube_is_solved(&cube) ? "solved" : "scrambled", number,
                        number == 1 ? "turn" : "turns");
        print_field("State", text->str);
        g_string_assign(text, "\n");
        sc_net_append(text, &cube, TRUE);
        fputs(text->str, stdout);
    }
}

void sc_report_print(const ScDevice *device, GVariantDict *properties)
{
    g_autofree const char **capabilities = NULL;

    puts(sc_device_label(device));
    print_field("Address", device->address);
    print_field("Status", device->status);
    print_field("Last error", device->last_error);
    print_field("Known", device->known ? "yes" : "no");
    print_field("Protocol", device->protocol);
    print_field("Model", device->model);
    print_field("Firmware", device->firmware);
    if (device->battery_percent >= 0) {
        g_autofree char *battery = g_strdup_printf("%d%%", device->battery_percent);

        print_field("Battery", battery);
    }
    if (g_variant_dict_lookup(properties, "Capabilities", "^a&s", &capabilities)) {
        g_autofree char *joined = g_strjoinv(", ", (char **) capabilities);

        print_field("Capabilities", joined);
    }
    print_statistics(properties);
    print_state(properties);
}

void sc_report_done(const ScDevice *device, gboolean json, const char *outcome)
{
    if (json) {
        g_autoptr(JsonObject) object = identify(device);

        sc_json_print(object);
    } else if (*device->name) {
        printf("%s (%s) %s.\n", device->name, device->address, outcome);
    } else {
        printf("%s %s.\n", device->address, outcome);
    }
}
