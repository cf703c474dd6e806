/* SPDX-License-Identifier: MIT */
/* A frame, with its state decoded. */

#include "ctl/live/event.h"

#include "base/error.h"
#include "base/hex.h"
#include "ctl/output.h"
#include "cube/facelets.h"

static gboolean is_zero(const void *data, gsize size)
{
    static const guint8 zeros[SC_FRAME_SIZE];

    return memcmp(data, zeros, size) == 0;
}

gboolean sc_event_decode(const guint8 data[SC_FRAME_SIZE], ScEvent *event, GError **error)
{
    ScFrame *frame = &event->frame;
    ScState state;

    *event = (ScEvent){ .cube = sc_cube_solved };
    if (!sc_frame_decode(data, frame))
        return sc_fail(error, SC_ERROR_FAILED, "what the socket sent is not a frame of version 1");
    if (frame->type == SC_FRAME_MOVE && !*sc_move_name(frame->move))
        return sc_fail(error, SC_ERROR_FAILED, "a frame has the unknown move %u", frame->move);

    /* A state of zeros is a solved cube's, or no cube's. */
    event->has_cube = sc_frame_type_name(frame->type) &&
                      (frame->flags & SC_FLAG_SOLVED || !is_zero(frame->state, SC_TWIZZLE_SIZE));
    if (!event->has_cube)
        return TRUE;
    if (!sc_twizzle_decode(frame->state, SC_TWIZZLE_SIZE, SC_LAYOUT_FULL, &state, error))
        return FALSE;
    event->cube = state.cube;
    return TRUE;
}

const char *sc_event_reason(const ScEvent *event)
{
    const char *name;

    if (event->frame.type == SC_FRAME_DISCONNECTED)
        name = sc_frame_leave_name(event->frame.value);
    else if (event->frame.type == SC_FRAME_RESYNC)
        name = sc_frame_resync_name(event->frame.value);
    else
        return NULL;
    return name ? name : "unknown";
}

static const char *phase_name(const ScFrame *frame)
{
    const char *name = sc_frame_phase_name(frame->move);

    return name ? name : "unknown";
}

static void add_cube(JsonObject *json, const ScEvent *event)
{
    const ScFrame *frame = &event->frame;
    g_autofree char *twizzle = sc_hex_encode(frame->state, SC_TWIZZLE_SIZE);
    JsonArray *flags = json_array_new();

    json_object_set_int_member(json, "count", frame->move_count);
    json_object_set_int_member(json, "cube_time_us", frame->cube_time_us);
    json_object_set_int_member(json, "rate_ppm", frame->rate_ppm);
    json_object_set_boolean_member(json, "solved", (frame->flags & SC_FLAG_SOLVED) != 0);
    sc_json_set_text(json, "facelets", sc_facelets_from_cube(&event->cube).text);
    sc_json_set_text(json, "twizzle", twizzle);

    for (guint flag = 1; sc_frame_flag_name(flag); flag <<= 1) {
        if (frame->flags & flag)
            json_array_add_string_element(flags, sc_frame_flag_name(flag));
    }
    json_object_set_array_member(json, "flags", flags);

    if (is_zero(frame->orientation, sizeof frame->orientation)) {
        json_object_set_null_member(json, "orientation");
    } else {
        JsonArray *wxyz = json_array_new();

        for (guint i = 0; i < G_N_ELEMENTS(frame->orientation); i++)
            json_array_add_double_element(wxyz, (double) frame->orientation[i] / SC_FRAME_QUAT_ONE);
        json_object_set_array_member(json, "orientation", wxyz);
    }
}

JsonObject *sc_event_to_json(const ScEvent *event)
{
    const ScFrame *frame = &event->frame;
    JsonObject *json = json_object_new();

    sc_json_set_text(json, "type", sc_frame_type_name(frame->type));
    json_object_set_int_member(json, "time_us", frame->time_us);
    if (frame->type == SC_FRAME_OVERRUN) {
        json_object_set_int_member(json, "dropped", frame->value);
        return json;
    }

    sc_json_set_text(json, "address", sc_address_format(&frame->address).text);
    if (frame->type == SC_FRAME_MOVE) {
        sc_json_set_text(json, "move", sc_move_name(frame->move));
        json_object_set_int_member(json, "delay_us", frame->value);
    } else if (frame->type == SC_FRAME_TIMER) {
        sc_json_set_text(json, "phase", phase_name(frame));
        json_object_set_int_member(json, "result_ms", frame->value);
    } else if (sc_event_reason(event)) {
        sc_json_set_text(json, "reason", sc_event_reason(event));
    }
    sc_json_set_count(json, "battery", frame->battery_percent <= 100 ? frame->battery_percent : -1);
    if (event->has_cube)
        add_cube(json, event);
    return json;
}

static void describe_move(GString *text, const ScFrame *frame)
{
    static const guint worth_saying[] = { SC_FLAG_RECOVERED, SC_FLAG_INFERRED, SC_FLAG_SOLVED };

    g_string_printf(text, "%-2s", sc_move_name(frame->move));
    for (guint i = 0; i < G_N_ELEMENTS(worth_saying); i++) {
        if (frame->flags & worth_saying[i])
            g_string_append_printf(text, "  %s", sc_frame_flag_name(worth_saying[i]));
    }
}

char *sc_event_describe(const ScEvent *event)
{
    const ScFrame *frame = &event->frame;
    const char *state = frame->flags & SC_FLAG_SOLVED ? "solved" : "scrambled";
    GString *text = g_string_new(sc_frame_type_name(frame->type));

    switch (frame->type) {
    case SC_FRAME_MOVE:
        describe_move(text, frame);
        break;
    case SC_FRAME_QUERY_RESPONSE:
    case SC_FRAME_CONNECTED:
        g_string_assign(text, "connected");
        if (event->has_cube)
            g_string_append_printf(text, ", %s", state);
        if (frame->battery_percent != SC_FRAME_BATTERY_UNKNOWN)
            g_string_append_printf(text, ", battery %u%%", frame->battery_percent);
        break;
    case SC_FRAME_DISCONNECTED:
        g_string_append_printf(text, " (%s)", sc_event_reason(event));
        break;
    case SC_FRAME_RESYNC:
        g_string_append_printf(text, " (%s), now %s", sc_event_reason(event), state);
        break;
    case SC_FRAME_OVERRUN:
        g_string_append_printf(text, ": %u frames were dropped", frame->value);
        break;
    case SC_FRAME_BATTERY:
        g_string_append_printf(text, " %u%%", frame->battery_percent);
        break;
    case SC_FRAME_TIMER:
        g_string_append_printf(text, " %s", phase_name(frame));
        if (frame->value)
            g_string_append_printf(text, " at %.3f s", frame->value / 1e3);
        break;
    default:
        g_string_printf(text, "%-13s", sc_frame_type_name(frame->type));
        for (guint i = 0; i < G_N_ELEMENTS(frame->orientation); i++)
            g_string_append_printf(text, " %c %+.3f", "wxyz"[i],
                                   (double) frame -> orientation[i] / SC_FRAME_QUAT_ONE);
    }
    return g_strchomp(g_string_free(text, FALSE));
}
