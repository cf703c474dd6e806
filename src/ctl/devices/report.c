/* SPDX-License-Identifier: MIT */
/* What the daemon says about a device, for people and as JSON. */

#include "ctl/devices/report.h"

#include <stdio.h>

#include "ctl/live/net.h"

GPtrArray *sc_report_list(SmartcubeClient *client, const ScCall *call, const char *wanted)
{
    GPtrArray *devices = sc_device_list(client, wanted, NULL);

    sc_device_list_keep_puzzle(devices, call, TRUE);
    return devices;
}

/* The state of a device that is away is only what it once was, so it is left out. */
static const SmartcubeState *live_state(SmartcubeDevice *device)
{
    return sc_device_is_ready(device) ? smartcube_device_get_state(device) : NULL;
}

static gboolean is_live_timer(SmartcubeDevice *device)
{
    return sc_device_is_ready(device) && smartcube_device_get_kind(device) == SMARTCUBE_KIND_TIMER;
}

static JsonObject *identify(SmartcubeDevice *device)
{
    JsonObject *json = json_object_new();

    sc_json_set_text(json, "address", smartcube_device_get_address(device));
    sc_json_set_text(json, "name", smartcube_device_get_name(device));
    return json;
}

static void add_state(JsonObject *json, SmartcubeDevice *device, const SmartcubeState *state)
{
    g_autofree char *facelets = smartcube_state_to_string(state, "facelets", NULL);
    g_autofree char *twizzle = smartcube_state_to_string(state, "twizzle", NULL);

    sc_json_set_text(json, "facelets", facelets);
    json_object_set_boolean_member(json, "solved", smartcube_state_is_solved(state));
    json_object_set_int_member(json, "count", smartcube_device_get_move_count(device));
    json_object_set_int_member(json, "rate_ppm", smartcube_device_get_clock_rate(device));
    sc_json_set_text(json, "twizzle", twizzle);
}

static JsonObject *device_to_json(SmartcubeDevice *device, gboolean with_state)
{
    JsonObject *json = identify(device);
    JsonArray *capabilities = json_array_new();

    sc_json_set_text(json, "status", smartcube_device_get_status(device));
    json_object_set_boolean_member(json, "known", smartcube_device_get_known(device));
    sc_json_set_text(json, "protocol", smartcube_device_get_protocol(device));
    sc_json_set_text(json, "model", smartcube_device_get_model(device));
    sc_json_set_text(json, "firmware", smartcube_device_get_firmware(device));
    sc_json_set_count(json, "battery", smartcube_device_get_battery(device));
    sc_json_set_text(json, "last_error", smartcube_device_get_last_error(device));
    for (const char *const *name = smartcube_device_get_capabilities(device); *name; name++)
        json_array_add_string_element(capabilities, *name);
    json_object_set_array_member(json, "capabilities", capabilities);
    json_object_set_member(json, "statistics",
                           json_gvariant_serialize(smartcube_device_get_statistics(device)));

    if (with_state && live_state(device))
        add_state(json, device, live_state(device));
    if (is_live_timer(device)) {
        sc_json_set_text(json, "phase", smartcube_device_get_phase(device));
        json_object_set_int_member(json, "result_ms", smartcube_device_get_last_result(device));
    }
    sc_json_set_text(json, "puzzle", smartcube_device_get_puzzle(device));
    return json;
}

JsonArray *sc_report_to_json(GPtrArray *devices, const ScCall *call, gboolean named)
{
    JsonArray *json = json_array_new();

    for (guint i = 0; i < devices->len; i++) {
        SmartcubeDevice *device = devices->pdata[i];

        json_array_add_object_element(
            json, device_to_json(device, sc_device_check_puzzle(device, call, named, NULL)));
    }
    return json;
}

static void print_field(const char *label, const char *value)
{
    if (*value)
        printf("  %-13s %s\n", label, value);
}

static void print_statistics(GVariant *statistics)
{
    g_autoptr(GString) text = g_string_new(NULL);
    GVariantIter counters;
    const char *name;
    guint64 count;

    g_variant_iter_init(&counters, statistics);
    while (g_variant_iter_next(&counters, "{&st}", &name, &count)) {
        if (count > 0)
            g_string_append_printf(text, "%s%s %" G_GUINT64_FORMAT, text->len ? ", " : "", name,
                                   count);
    }
    print_field("Statistics", text->str);
}

static void print_timer(SmartcubeDevice *device)
{
    g_autoptr(GString) text = g_string_new(smartcube_device_get_phase(device));
    guint result_ms = smartcube_device_get_last_result(device);

    if (result_ms)
        g_string_append_printf(text, ", last result %.3f s", result_ms / 1e3);
    print_field("Timer", text->str);
}

static void print_state(const SmartcubeState *state, guint n_turns)
{
    g_autoptr(GString) text = g_string_new(NULL);

    g_string_printf(text, "%s, %u %s since it connected",
                    smartcube_state_is_solved(state) ? "solved" : "scrambled", n_turns,
                    n_turns == 1 ? "turn" : "turns");
    print_field("State", text->str);
    g_string_assign(text, "\n");
    sc_net_append(text, state, TRUE);
    fputs(text->str, stdout);
}

void sc_report_print(SmartcubeDevice *device)
{
    g_autofree char *capabilities =
        g_strjoinv(", ", (char **) smartcube_device_get_capabilities(device));
    int battery_percent = smartcube_device_get_battery(device);
    g_autofree char *battery = g_strdup_printf("%d%%", battery_percent);
    const char *puzzle = smartcube_device_get_puzzle(device);

    puts(sc_device_label(device));
    print_field("Address", smartcube_device_get_address(device));
    print_field("Status", smartcube_device_get_status(device));
    print_field("Last error", smartcube_device_get_last_error(device));
    print_field("Known", smartcube_device_get_known(device) ? "yes" : "no");
    print_field("Puzzle", sc_puzzle_is_usual(puzzle) ? "" : puzzle);
    print_field("Protocol", smartcube_device_get_protocol(device));
    print_field("Model", smartcube_device_get_model(device));
    print_field("Firmware", smartcube_device_get_firmware(device));
    print_field("Battery", battery_percent >= 0 ? battery : "");
    print_field("Capabilities", capabilities);
    print_statistics(smartcube_device_get_statistics(device));
    if (is_live_timer(device))
        print_timer(device);
    if (live_state(device))
        print_state(live_state(device), smartcube_device_get_move_count(device));
}

void sc_report_done(SmartcubeDevice *device, gboolean json, const char *outcome)
{
    const char *name = smartcube_device_get_name(device);
    const char *address = smartcube_device_get_address(device);

    if (json) {
        g_autoptr(JsonObject) object = identify(device);

        sc_json_print(object);
    } else if (*name) {
        printf("%s (%s) %s.\n", name, address, outcome);
    } else {
        printf("%s %s.\n", address, outcome);
    }
}
