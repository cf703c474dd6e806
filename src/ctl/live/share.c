/* SPDX-License-Identifier: MIT */
/* smartcubectl share: serves the live cube as a Bluetooth peripheral. */

#include <stdio.h>

#include "base/deadline.h"
#include "ctl/device.h"
#include "ctl/live/commands.h"
#include "ctl/output.h"
#include "ctl/terminal.h"
#include "share/phones.h"
#include "share/share.h"

#define WAKE_WAIT_US SC_MS(10000)
#define HELP_COLUMNS 76
#define BLUEZ_SETTINGS "/etc/bluetooth/main.conf"

typedef struct {
    gboolean json;
    ScShareSettings settings;
    const char *label;
    gboolean has_served;
    GError *trouble; /* why it is not on the air */
} Report;

static const char *kind_of_model(const ScPersonaModel *model)
{
    return sc_persona_model_is_timer(model) ? "timer" : sc_puzzle_name(model->puzzle);
}

static const char *kind_of_device(SmartcubeDevice *device)
{
    return smartcube_device_get_kind(device) == SMARTCUBE_KIND_TIMER
               ? "timer"
               : smartcube_device_get_puzzle(device);
}

static JsonObject *new_line(const char *type)
{
    JsonObject *line = json_object_new();

    json_object_set_string_member(line, "type", type);
    return line;
}

static void set_identity(JsonObject *line, const ScAdvert *advert)
{
    sc_json_set_text(line, "address", advert ? sc_address_format(&advert->address).text : NULL);
    sc_json_set_text(line, "name", advert ? advert->name : NULL);
}

static void advise(const Report *report, const char *alias, const ScAdvert *advert)
{
    g_auto(GStrv) warnings = sc_phones_list_warnings(BLUEZ_SETTINGS, alias, advert->name);

    if (!report->json)
        printf("If an app asks for the MAC address, enter %s.\n",
               sc_address_format(&advert->address).text);
    fflush(stdout);
    for (char **warning = warnings; *warning; warning++)
        fprintf(stderr, "Warning: %s\n", *warning);
}

static void on_serving(const char *adapter, const char *alias, const ScAdvert *advert, void *data)
{
    Report *report = data;
    g_autoptr(JsonObject) line = new_line("sharing");

    g_clear_error(&report->trouble);
    sc_json_set_text(line, "device", report->settings.device);
    sc_json_set_text(line, "protocol", report->settings.model->id);
    sc_json_set_text(line, "adapter", adapter);
    set_identity(line, advert);
    if (report->json)
        sc_json_print(line);
    else
        printf("Sharing %s as %s, %s%s, on %s. Anyone in range can connect.\n", report->label,
               report->settings.model->id, *advert->name ? "named " : "with no name", advert->name,
               adapter);
    if (!report->has_served)
        advise(report, alias, advert);
    report->has_served = TRUE;
}

static void on_failed(const GError *error, void *data)
{
    Report *report = data;
    g_autoptr(JsonObject) line = new_line("interrupted");

    if (report->trouble && g_str_equal(report->trouble->message, error->message))
        return;

    g_clear_error(&report->trouble);
    report->trouble = g_error_copy(error);
    sc_json_set_text(line, "reason", error->message);
    if (report->has_served && report->json)
        sc_json_print(line);
    else if (report->has_served)
        printf("Waiting, since %s\n", error->message);
}

static void on_central_changed(const ScAdvert *central, gboolean connected, void *data)
{
    g_autoptr(JsonObject) line = new_line(connected ? "central-connected" : "central-disconnected");
    const char *verb = connected ? "connected" : "disconnected";

    set_identity(line, central);
    if (((Report *) data)->json)
        sc_json_print(line);
    else if (central)
        printf("%s (%s) %s\n", *central->name ? central->name : "A device",
               sc_address_format(&central->address).text, verb);
    else
        printf("A device that BlueZ does not name %s\n", verb);
}

static void on_presence_changed(gboolean present, void *data)
{
    const Report *report = data;
    g_autoptr(JsonObject) line = new_line(present ? "device-back" : "device-away");

    if (report->json)
        sc_json_print(line);
    else
        printf("%s is %s\n", report->label, present ? "back" : "away");
}

/* The one that is ready and of @model's kind. One that is known may need a moment to connect. */
static SmartcubeDevice *pick(SmartcubeClient *client, const char *wanted,
                             const ScPersonaModel *model, GError **error)
{
    gint64 deadline_us = g_get_monotonic_time() + WAKE_WAIT_US;
    g_autoptr(SmartcubeDevice) unsuited = NULL;

    do {
        g_autoptr(GPtrArray) devices = sc_device_list(client, wanted, NULL);
        g_autoptr(GPtrArray) suited = g_ptr_array_new();

        for (guint i = 0; i < devices->len; i++) {
            if (!sc_device_is_ready(devices->pdata[i]))
                continue;
            if (g_str_equal(kind_of_device(devices->pdata[i]), kind_of_model(model)))
                g_ptr_array_add(suited, devices->pdata[i]);
            else
                g_set_object(&unsuited, devices->pdata[i]);
        }
        if (suited->len == 1)
            return g_object_ref(suited->pdata[0]);
        if (suited->len > 1) {
            sc_fail_ambiguous(suited, error);
            return NULL;
        }
    } while (!(wanted && unsuited) && sc_client_wait(client, deadline_us));

    if (unsuited)
        sc_fail(error, SC_ERROR_NOT_SUPPORTED,
                "%s is a %s, and %s is for a %s; 'smartcubectl share --help' lists what --as takes",
                sc_device_label(unsuited), kind_of_device(unsuited), model->id,
                kind_of_model(model));
    else if (sc_client_check_daemon(client, error) && sc_client_check_bluetooth(client, error))
        sc_fail(error, SC_ERROR_NOT_READY,
                "%s is not connected; wake it, or run 'smartcubectl connect'",
                wanted ? wanted : "a device to share");
    return NULL;
}

static gboolean serve(Report *report, GError **error)
{
    static const ScShareHandlers handlers = { on_serving, on_failed, on_central_changed,
                                              on_presence_changed };
    ScShare *share = sc_share_new(&report->settings, &handlers, report);

    sc_stop_watch_signals();
    while (!sc_stop_requested() && (report->has_served || !report->trouble))
        g_main_context_iteration(NULL, TRUE);
    sc_share_free(share);

    if (report->has_served || !report->trouble) {
        g_clear_error(&report->trouble);
        return TRUE;
    }
    g_propagate_error(error, report->trouble);
    return FALSE;
}

static char *list_protocols(void)
{
    static const char *const kinds[] = { "3x3x3", "2x2x2", "timer" };
    GString *text = g_string_new("Runs until Ctrl-C. Anyone in range can connect.\n\nProtocols:");

    for (guint i = 0; i < G_N_ELEMENTS(kinds); i++) {
        gsize line_start = text->len;

        g_string_append_printf(text, "\n  %s:", kinds[i]);
        SC_FOREACH_MODEL (model) {
            if (!model->capabilities || !sc_share_check_model(model, NULL) ||
                !g_str_equal(kind_of_model(model), kinds[i]))
                continue;
            if (text->len - line_start + strlen(model->id) > HELP_COLUMNS) {
                line_start = text->len;
                g_string_append(text, "\n        ");
            }
            g_string_append_printf(text, " %s", model->id);
        }
    }
    return g_string_free(text, FALSE);
}

static gboolean run(ScCall *call, GError **error)
{
    g_autofree char *protocol = NULL, *adapter = NULL, *label = NULL;
    g_autofree char *details = list_protocols();
    const GOptionEntry options[] = {
        { "as", 0, 0, G_OPTION_ARG_FILENAME, &protocol, "What apps see; draft by default",
          "PROTOCOL" },
        { "adapter", 0, 0, G_OPTION_ARG_FILENAME, &adapter, "The adapter to advertise on", "hciN" },
        G_OPTION_ENTRY_NULL,
    };
    g_autoptr(SmartcubeClient) client = NULL;
    g_autoptr(SmartcubeDevice) device = NULL;
    const ScPersonaModel *model;
    ScCommand described = *call->command;
    ScCall own = *call;

    described.details = details;
    own.command = &described;
    if (!sc_call_parse(&own, options, 1, error))
        return FALSE;
    model = sc_persona_model_find(protocol ? protocol : "draft");
    if (!model || !model->capabilities)
        return sc_fail_usage(error, "no protocol is called '%s'", protocol);
    if (!sc_share_check_model(model, error))
        return FALSE;

    client = sc_client_open(own.bus, error);
    if (!client || !sc_client_go_live(client, error) ||
        !(device = pick(client, own.arguments[0], model, error)))
        return FALSE;

    label = g_strdup(sc_device_label(device));
    return serve(&(Report){ own.json,
                            { client, smartcube_device_get_address(device), adapter, model },
                            .label = label },
                 error);
}

const ScCommand sc_share_command = {
    .name = "share",
    .usage = "[DEVICE]",
    .summary = "Serve the cube over Bluetooth, to a phone or tablet",
    .run = run,
};
