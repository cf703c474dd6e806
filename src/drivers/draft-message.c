/* SPDX-License-Identifier: MIT */
/* The one message of the standard protocol, in both directions. */

#include <math.h>

#include "cube/pose.h"
#include "drivers/draft.h"
#include "formats/twizzle.h"

#define MESSAGE_SIZE 20
#define STEPS_PER_TURN 64.0
#define MAX_STEPS 31
#define AXIS_CODES 8
#define CANNOT_TELL 31
#define SLEEP_UNKNOWN 63
#define NO_GYROSCOPE 255
#define RADIANS_PER_DEGREE (G_PI / 180)

typedef enum {
    TIME,
    TURNING,
    FIRST_STEPS,
    SECOND_STEPS,
    BATTERY_GOOD,
    LATEST,
    BEFORE,
    SLEEP,
    FINE,
    SERIAL,
    TYPE,
    MODE,
    N_FIELDS,
} Field;

/* They follow the state in this order. */
static const guint8 widths[N_FIELDS] = { 16, 5, 5, 5, 1, 5, 5, 6, 8, 8, 4, 4 };

/* The digits of the fine orientation, for x, y and z: each counts steps from its middle. */
static const struct {
    int weight, middle;
    double step_degrees;
} digits[3] = { { 35, 3, 13 }, { 7, 2, 18 }, { 1, 3, 13 } };

#define N_FINE_CODES (7 * 5 * 7)

static guint encode_fine(ScQuat fine)
{
    const double axis[] = { fine.x, fine.y, fine.z };
    double length = sqrt(fine.x * fine.x + fine.y * fine.y + fine.z * fine.z);
    double degrees = copysign(sc_quat_angle(fine, SC_QUAT_IDENTITY), fine.w) / RADIANS_PER_DEGREE;
    guint code = 0;

    for (guint i = 0; i < G_N_ELEMENTS(digits); i++) {
        int middle = digits[i].middle;
        long steps = length > 0 ? lround(degrees * axis[i] / length / digits[i].step_degrees) : 0;

        code += digits[i].weight * (middle + CLAMP(steps, -middle, middle));
    }
    return code;
}

static ScQuat decode_fine(guint code)
{
    double vector[3], degrees;

    for (guint i = 0; i < G_N_ELEMENTS(digits); i++) {
        int digit = (int) code / digits[i].weight % (2 * digits[i].middle + 1);

        vector[i] = (digit - digits[i].middle) * digits[i].step_degrees;
    }
    degrees = sqrt(vector[0] * vector[0] + vector[1] * vector[1] + vector[2] * vector[2]);
    if (code >= N_FINE_CODES || degrees == 0)
        return SC_QUAT_IDENTITY;
    return sc_quat_from_axis(vector[0] / degrees, vector[1] / degrees, vector[2] / degrees,
                             degrees * RADIANS_PER_DEGREE);
}

/* 0 for still, 1 for clockwise, 2 for anticlockwise. */
static guint encode_face(int degrees, guint32 *steps)
{
    *steps = MIN(lround(ABS(degrees) * STEPS_PER_TURN / 90), MAX_STEPS);
    return degrees > 0 ? 1 : degrees < 0 ? 2 : 0;
}

static gint8 decode_face(guint direction, guint steps)
{
    static const int signs[] = { 0, 1, -1 };

    return (gint8) (signs[direction] * lround(steps * 90 / STEPS_PER_TURN));
}

static void encode_angles(ScAngles angles, guint32 fields[N_FIELDS])
{
    int axis = sc_angles_axis(angles);

    fields[TURNING] = 0;
    if (axis >= 0)
        fields[TURNING] =
            AXIS_CODES * axis + 3 * encode_face(angles.degrees[axis], &fields[FIRST_STEPS]) +
            encode_face(angles.degrees[sc_face_opposite(axis)], &fields[SECOND_STEPS]);
}

static ScAngles decode_angles(const guint32 fields[N_FIELDS])
{
    ScAngles angles = { 0 };

    if (fields[TURNING] > 0) {
        ScFace axis = (fields[TURNING] - 1) / AXIS_CODES;
        guint directions = fields[TURNING] - AXIS_CODES * axis;

        angles.degrees[axis] = decode_face(directions / 3, fields[FIRST_STEPS]);
        angles.degrees[sc_face_opposite(axis)] = decode_face(directions % 3, fields[SECOND_STEPS]);
    }
    return angles;
}

ScBuffer sc_draft_encode(const ScDraftMessage *message)
{
    ScBuffer value = { .length = SC_TWIZZLE_SIZE };
    ScState state = message->state;
    gsize bit = 8 * value.length;
    guint32 fields[N_FIELDS] = {
        [TIME] = message->ticks,
        [TURNING] = CANNOT_TELL,
        [BATTERY_GOOD] = !message->battery_low,
        [LATEST] = message->latest,
        [BEFORE] = message->before,
        [SLEEP] = SLEEP_UNKNOWN,
        [FINE] = NO_GYROSCOPE,
        [SERIAL] = message->serial,
        [TYPE] = message->type,
        [MODE] = message->mode,
    };

    state.has_pose = FALSE;
    if (message->has_orientation) {
        sc_pose_follow(&state, message->orientation);
        fields[FINE] = encode_fine(
            sc_quat_multiply(message->orientation, sc_quat_inverse(sc_pose_to_quat(state.pose))));
    }
    if (message->has_angles)
        encode_angles(message->angles, fields);

    sc_twizzle_encode(&state, SC_LAYOUT_DRAFT, value.data);
    for (Field field = 0; field < N_FIELDS; bit += widths[field++])
        sc_put_bits(&value, bit, widths[field], fields[field]);
    return value;
}

static gboolean is_move(guint code)
{
    return *sc_move_name(code) != '\0';
}

gboolean sc_draft_decode(const ScBuffer *value, ScDraftMessage *message)
{
    guint32 fields[N_FIELDS];
    gsize bit = 8 * (gsize) SC_TWIZZLE_SIZE;
    ScState *state = &message->state;

    if (value->length < MESSAGE_SIZE)
        return FALSE;
    for (Field field = 0; field < N_FIELDS; bit += widths[field++])
        fields[field] = sc_get_bits(value, bit, widths[field]);

    *message = (ScDraftMessage){
        .type = fields[TYPE],
        .mode = fields[MODE],
        .ticks = fields[TIME],
        .latest = is_move(fields[LATEST]) ? fields[LATEST] : SC_MOVE_NONE,
        .before = is_move(fields[BEFORE]) ? fields[BEFORE] : SC_MOVE_NONE,
        .serial = fields[SERIAL],
        .battery_low = !fields[BATTERY_GOOD],
        .has_angles = fields[TURNING] <= 3 * AXIS_CODES,
    };
    if (message->type > SC_DRAFT_STREAM_PAUSE)
        return TRUE;
    if (!sc_twizzle_decode(value->data, SC_TWIZZLE_SIZE, SC_LAYOUT_DRAFT, state, NULL) ||
        !sc_cube_check(&state->cube, NULL))
        return FALSE;

    if (message->has_angles)
        message->angles = decode_angles(fields);
    message->has_orientation = state->has_pose;
    if (state->has_pose)
        message->orientation =
            sc_quat_multiply(decode_fine(fields[FINE]), sc_pose_to_quat(state->pose));
    return message->type != SC_DRAFT_MOVE || message->latest != SC_MOVE_NONE;
}
