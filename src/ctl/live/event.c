/* SPDX-License-Identifier: MIT */
/* An event as text and as JSON. */

#include "ctl/live/event.h"

#include "ctl/command.h"
#include "formats/json.h"
#include "frame/frame.h"

static const char *const faces[] = { "U", "D", "L", "R", "F", "B" };

static gboolean get_orientation(SmartcubeEvent *event, double wxyz[4])
{
    return smartcube_event_get_orientation(event, &wxyz[0], &wxyz[1], &wxyz[2], &wxyz[3]);
}

static void add_motion(JsonObject *json, SmartcubeEvent *event)
{
    g_autoptr(JsonObject) angles = json_object_new();
    double wxyz[4];

    if (get_orientation(event, wxyz)) {
        JsonArray *parts = sc_json_add_array(json, "orientation");

        for (guint i = 0; i < G_N_ELEMENTS(wxyz); i++)
            json_array_add_double_element(parts, wxyz[i]);
    } else {
        json_object_set_null_member(json, "orientation");
    }

    for (guint i = 0; i < G_N_ELEMENTS(faces); i++) {
        int degrees = smartcube_event_get_face_angle(event, faces[i]);

        if (degrees)
            json_object_set_int_member(angles, faces[i], degrees);
    }
    if (json_object_get_size(angles) > 0)
        json_object_set_object_member(json, "angles", g_steal_pointer(&angles));
}

static void add_cube(JsonObject *json, SmartcubeEvent *event, const SmartcubeState *state)
{
    g_autofree char *twizzle = smartcube_state_to_string(state, "twizzle", NULL);
    JsonArray *flags = json_array_new();

    json_object_set_int_member(json, "count", smartcube_event_get_move_count(event));
    json_object_set_int_member(json, "cube_time_us", smartcube_event_get_cube_time(event));
    json_object_set_int_member(json, "rate_ppm", smartcube_event_get_clock_rate(event));
    json_object_set_boolean_member(json, "solved", smartcube_state_is_solved(state));
    sc_json_set_text(json, "facelets", smartcube_event_get_facelets(event));
    sc_json_set_text(json, "twizzle", twizzle);

    for (guint flag = 1; sc_frame_flag_name(flag); flag <<= 1) {
        if (smartcube_event_get_flags(event) & flag)
            json_array_add_string_element(flags, sc_frame_flag_name(flag));
    }
    json_object_set_array_member(json, "flags", flags);
    add_motion(json, event);
    sc_json_set_text(json, "puzzle", smartcube_state_get_puzzle(state));
}

JsonObject *sc_event_to_json(SmartcubeEvent *event)
{
    SmartcubeEventKind kind = smartcube_event_get_kind(event);
    const SmartcubeState *state = smartcube_event_get_state(event);
    JsonObject *json = json_object_new();

    sc_json_set_text(json, "type", sc_frame_type_name(kind));
    json_object_set_int_member(json, "time_us", smartcube_event_get_time(event));
    if (kind == SMARTCUBE_EVENT_OVERRUN) {
        json_object_set_int_member(json, "dropped", smartcube_event_get_dropped(event));
        return json;
    }

    sc_json_set_text(json, "address", smartcube_event_get_address(event));
    if (kind == SMARTCUBE_EVENT_MOVE) {
        sc_json_set_text(json, "move", smartcube_event_get_move(event));
        json_object_set_int_member(json, "delay_us", smartcube_event_get_delay(event));
    } else if (kind == SMARTCUBE_EVENT_TIMER) {
        sc_json_set_text(json, "phase", smartcube_event_get_phase(event));
        json_object_set_int_member(json, "result_ms", smartcube_event_get_result(event));
    } else if (smartcube_event_get_reason(event)) {
        sc_json_set_text(json, "reason", smartcube_event_get_reason(event));
    }
    sc_json_set_count(json, "battery", smartcube_event_get_battery(event));
    if (state)
        add_cube(json, event, state);
    return json;
}

static const char *state_word(SmartcubeEvent *event)
{
    return smartcube_state_is_solved(smartcube_event_get_state(event)) ? "solved" : "scrambled";
}

static void describe_move(GString *text, SmartcubeEvent *event)
{
    static const guint worth_saying[] = {
        SMARTCUBE_EVENT_FLAG_RECOVERED,
        SMARTCUBE_EVENT_FLAG_INFERRED,
        SMARTCUBE_EVENT_FLAG_SOLVED,
    };

    g_string_printf(text, "%-2s", smartcube_event_get_move(event));
    for (guint i = 0; i < G_N_ELEMENTS(worth_saying); i++) {
        if (smartcube_event_get_flags(event) & worth_saying[i])
            g_string_append_printf(text, "  %s", sc_frame_flag_name(worth_saying[i]));
    }
}

static void describe_arrival(GString *text, SmartcubeEvent *event)
{
    const char *puzzle = smartcube_state_get_puzzle(smartcube_event_get_state(event));

    g_string_printf(text, "connected, %s", state_word(event));
    if (smartcube_event_get_flags(event) & SMARTCUBE_EVENT_FLAG_ASSUMED)
        g_string_append(text, " (assumed)");
    if (smartcube_event_get_battery(event) >= 0)
        g_string_append_printf(text, ", battery %d%%", smartcube_event_get_battery(event));
    if (!sc_puzzle_is_usual(puzzle))
        g_string_append_printf(text, ", %s", puzzle);
}

static void describe_motion(GString *text, SmartcubeEvent *event)
{
    double wxyz[4];

    if (!get_orientation(event, wxyz))
        wxyz[0] = 0;
    g_string_printf(text, "%-13s", sc_frame_type_name(smartcube_event_get_kind(event)));
    for (guint i = 0; i < G_N_ELEMENTS(wxyz); i++)
        g_string_append_printf(text, " %c %+.3f", "wxyz"[i], wxyz[i]);
    for (guint i = 0; i < G_N_ELEMENTS(faces); i++) {
        int degrees = smartcube_event_get_face_angle(event, faces[i]);

        if (degrees)
            g_string_append_printf(text, "  %s %+d deg", faces[i], degrees);
    }
}

char *sc_event_describe(SmartcubeEvent *event)
{
    GString *text = g_string_new(sc_frame_type_name(smartcube_event_get_kind(event)));

    switch (smartcube_event_get_kind(event)) {
    case SMARTCUBE_EVENT_MOVE:
        describe_move(text, event);
        break;
    case SMARTCUBE_EVENT_SNAPSHOT:
    case SMARTCUBE_EVENT_CONNECTED:
        describe_arrival(text, event);
        break;
    case SMARTCUBE_EVENT_DISCONNECTED:
        g_string_append_printf(text, " (%s)", smartcube_event_get_reason(event));
        break;
    case SMARTCUBE_EVENT_RESYNC:
        g_string_append_printf(text, " (%s), now %s", smartcube_event_get_reason(event),
                               state_word(event));
        break;
    case SMARTCUBE_EVENT_OVERRUN:
        g_string_append_printf(text, ": %u frames were dropped",
                               smartcube_event_get_dropped(event));
        break;
    case SMARTCUBE_EVENT_BATTERY:
        g_string_append_printf(text, " %d%%", smartcube_event_get_battery(event));
        break;
    case SMARTCUBE_EVENT_TIMER:
        g_string_append_printf(text, " %s", smartcube_event_get_phase(event));
        if (smartcube_event_get_result(event))
            g_string_append_printf(text, " at %.3f s", smartcube_event_get_result(event) / 1e3);
        break;
    default:
        describe_motion(text, event);
    }
    return g_strchomp(g_string_free(text, FALSE));
}
