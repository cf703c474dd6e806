/* SPDX-License-Identifier: MIT */
/* The commands that do to a device what its user would. */

#include <math.h>

#include "sim/commands/call.h"

static gboolean run_turn(ScSimCall *call, GError **error)
{
    g_autoptr(GByteArray) moves = g_byte_array_new();
    g_autofree char *text = g_strjoinv(" ", call->args);

    if (!sc_parse_moves(text, moves, error))
        return FALSE;
    if (call->rate_hz > 0)
        return sc_hands_turn_at_rate(call->device->hands, moves, call->rate_hz, error);
    g_string_printf(call->outcome->value, "%" G_GINT64_FORMAT,
                    sc_hands_turn_now(call->device->hands, moves));
    return TRUE;
}

static gboolean run_scramble(ScSimCall *call, GError **error)
{
    g_autoptr(GByteArray) moves = g_byte_array_new();
    guint count;

    if (!sc_call_get_count(call, 1, SC_HANDS_MAX_MOVES, &count, error))
        return FALSE;
    sc_hands_choose_moves(call->device->hands, count, moves);
    for (guint i = 0; i < count; i++)
        sc_call_answer(call, sc_move_name(moves->data[i]));
    if (call->rate_hz > 0)
        return sc_hands_turn_at_rate(call->device->hands, moves, call->rate_hz, error);
    sc_hands_turn_now(call->device->hands, moves);
    return TRUE;
}

static gboolean run_stop(ScSimCall *call, GError **error)
{
    sc_hands_stop(call->device->hands);
    return TRUE;
}

static gboolean parse_orientation(char **args, ScQuat *q, GError **error)
{
    static const char *const axes[] = { "x", "y", "z", NULL };
    double degrees;
    int axis;

    if (g_strv_length(args) == 4) {
        return sc_parse_real(args[0], -1, 1, &q->w, error) &&
               sc_parse_real(args[1], -1, 1, &q->x, error) &&
               sc_parse_real(args[2], -1, 1, &q->y, error) &&
               sc_parse_real(args[3], -1, 1, &q->z, error) &&
               (sc_quat_normalize(q) ||
                sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "the quaternion's length is not 1"));
    }
    if (args[2])
        return sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "a quaternion has four numbers");
    axis = sc_parse_word(args[0], axes, error);
    if (axis < 0 || !sc_parse_real(args[1], -360, 360, &degrees, error))
        return FALSE;
    *q = sc_quat_from_axis(axis == 0, axis == 1, axis == 2, degrees * M_PI / 180);
    return TRUE;
}

static gboolean run_hold(ScSimCall *call, GError **error)
{
    ScQuat orientation = SC_QUAT_IDENTITY;

    if (!parse_orientation(call->args, &orientation, error))
        return FALSE;
    sc_persona_hold(call->peripheral->persona, orientation);
    return TRUE;
}

static gboolean run_angle(ScSimCall *call, GError **error)
{
    /* In the order of ScFace. */
    static const char *const faces[] = { "U", "L", "F", "R", "B", "D", NULL };
    ScPersona *persona = call->peripheral->persona;
    int face = sc_parse_word(call->args[0], faces, error);
    ScAngles angles = { 0 };
    gint32 degrees;

    if (face < 0 ||
        !sc_parse_number(call->args[1], -SC_ANGLE_HALFWAY, SC_ANGLE_HALFWAY, &degrees, error))
        return FALSE;
    if (!(call->peripheral->model->capabilities & SC_CAN_ANGLES))
        return sc_fail(error, SC_ERROR_NOT_SUPPORTED, "this cube cannot tell of faces in mid-turn");

    angles.degrees[face] = (gint8) degrees;
    angles.degrees[sc_face_opposite(face)] =
        sc_persona_angles(persona).degrees[sc_face_opposite(face)];
    sc_persona_set_angles(persona, angles, g_get_monotonic_time());
    return TRUE;
}

static gboolean run_battery(ScSimCall *call, GError **error)
{
    guint percent;

    if (!sc_call_get_count(call, 0, 100, &percent, error))
        return FALSE;
    sc_persona_set_battery(call->peripheral->persona, percent, g_get_monotonic_time());
    return TRUE;
}

static gboolean run_timer(ScSimCall *call, GError **error)
{
    int phase = sc_parse_word(call->args[0], sc_phase_names, error);
    gint32 result_ms = 0;

    if (phase < 0 ||
        (call->args[1] && !sc_parse_number(call->args[1], 0, G_MAXINT32, &result_ms, error)))
        return FALSE;
    sc_peripheral_set_awake(call->peripheral, TRUE);
    sc_persona_set_phase(call->peripheral->persona, phase, result_ms, g_get_monotonic_time());
    return TRUE;
}

const ScSimCommand sc_hand_commands[] = {
    { "turn", SC_ON_PUZZLE, 1, SC_ANY_NUMBER, run_turn, "MOVE..." SC_USAGE_RATE,
      "turn faces; R+L' is two at once" },
    { "scramble", SC_ON_PUZZLE, 1, 1, run_scramble, "COUNT" SC_USAGE_RATE,
      "make random quarter turns" },
    { "stop", SC_ON_DEVICE, 0, 0, run_stop, "", "end turning and flooding" },
    { "hold", SC_ON_PUZZLE, 2, 4, run_hold, "x|y|z DEGREES, or W X Y Z", "set the orientation" },
    { "angle", SC_ON_PUZZLE, 2, 2, run_angle, "FACE DEGREES", "leave a face in mid-turn" },
    { "battery", SC_ON_VIRTUAL, 1, 1, run_battery, "PERCENT", "set the battery level" },
    { "timer", SC_ON_TIMER, 1, 2, run_timer, "PHASE [MILLISECONDS]", "set a timer's phase" },
    { 0 },
};
