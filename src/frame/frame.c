/* SPDX-License-Identifier: MIT */
/* The 64-byte frame of the socket. */

#include "frame/frame.h"

#include <math.h>
#include <string.h>

#define VERSION_1 1

/* Each puzzle has types of its own, which a reader that does not know it skips. */
#define TYPES_PER_PUZZLE 64

static void put(guint8 *at, guint size, guint64 value)
{
    for (guint i = 0; i < size; i++)
        at[i] = value >> 8 * (size - 1 - i);
}

static guint64 get(const guint8 *at, guint size)
{
    guint64 value = 0;

    for (guint i = 0; i < size; i++)
        value = value << 8 | at[i];
    return value;
}

void sc_frame_encode(const ScFrame *frame, guint8 out[SC_FRAME_SIZE])
{
    out[0] = 'T';
    out[1] = 'W';
    out[2] = VERSION_1;
    out[3] = TYPES_PER_PUZZLE * frame->puzzle + frame->type;
    out[4] = frame->layout;
    memcpy(out + 5, frame->state, SC_TWIZZLE_SIZE);
    memcpy(out + 16, frame->address.bytes, SC_ADDRESS_SIZE);
    out[22] = frame->move;
    out[23] = frame->battery_percent;
    put(out + 24, 8, frame->time_us);
    put(out + 32, 8, frame->cube_time_us);
    put(out + 40, 4, frame->rate_ppm);
    put(out + 44, 4, frame->move_count);
    for (guint i = 0; i < 4; i++)
        put(out + 48 + 2 * i, 2, frame->orientation[i]);
    put(out + 56, 4, frame->value);
    put(out + 60, 2, frame->flags);
    out[62] = frame->mode;
    out[63] = 0;
}

gboolean sc_frame_decode(const guint8 data[SC_FRAME_SIZE], ScFrame *frame)
{
    if (data[0] != 'T' || data[1] != 'W' || data[2] != VERSION_1)
        return FALSE;

    frame->puzzle = data[3] / TYPES_PER_PUZZLE < SC_N_PUZZLES ? data[3] / TYPES_PER_PUZZLE : 0;
    frame->type = data[3] - TYPES_PER_PUZZLE * frame->puzzle;
    frame->layout = data[4];
    memcpy(frame->state, data + 5, SC_TWIZZLE_SIZE);
    memcpy(frame->address.bytes, data + 16, SC_ADDRESS_SIZE);
    frame->move = data[22];
    frame->battery_percent = data[23];
    frame->time_us = (gint64) get(data + 24, 8);
    frame->cube_time_us = (gint64) get(data + 32, 8);
    frame->rate_ppm = (gint32) get(data + 40, 4);
    frame->move_count = get(data + 44, 4);
    for (guint i = 0; i < 4; i++)
        frame->orientation[i] = (gint16) get(data + 48 + 2 * i, 2);
    frame->value = get(data + 56, 4);
    frame->flags = get(data + 60, 2);
    frame->mode = data[62];
    return TRUE;
}

gboolean sc_frame_get_state(const ScFrame *frame, ScState *state)
{
    ScCube solved = sc_cube_new(frame->puzzle);

    if (frame->layout >= SC_N_LAYOUTS ||
        !sc_twizzle_decode(frame->state, SC_TWIZZLE_SIZE, frame->layout, state, NULL))
        return FALSE;

    state->cube = sc_cube_multiply(&solved, &state->cube);
    return sc_cube_check(&state->cube, NULL);
}

gint64 sc_cube_interval_us(gint64 from_cube_time_us, const ScFrame *to)
{
    return llround(((double) to->cube_time_us - (double) from_cube_time_us) *
                   (1 + to->rate_ppm / 1e6));
}

static gboolean has_angles(const ScFrame *frame)
{
    return frame->type <= SC_FRAME_STREAM_PAUSE && frame->type != SC_FRAME_MOVE;
}

void sc_frame_set_angles(ScFrame *frame, ScAngles angles)
{
    int axis = sc_angles_axis(angles);

    if (has_angles(frame) && axis >= 0)
        frame->value = (1U + axis) << 24 | (guint8) angles.degrees[axis] << 8 |
                       (guint8) angles.degrees[sc_face_opposite(axis)];
}

ScAngles sc_frame_get_angles(const ScFrame *frame)
{
    guint axis = (frame->value >> 24) - 1;
    ScAngles angles = { 0 };

    if (has_angles(frame) && axis <= SC_FACE_F) {
        angles.degrees[axis] = (gint8) (frame->value >> 8);
        angles.degrees[sc_face_opposite(axis)] = (gint8) frame->value;
    }
    return angles;
}

const char *sc_frame_type_name(guint type)
{
    static const char *const names[] = {
        [SC_FRAME_QUERY_RESPONSE] = "query-response",
        [SC_FRAME_MOVE] = "move",
        [SC_FRAME_STREAM_START] = "stream-start",
        [SC_FRAME_STREAM_UPDATE] = "stream-update",
        [SC_FRAME_STREAM_PAUSE] = "stream-pause",
        [SC_FRAME_REPLY] = "reply",
        [SC_FRAME_CONNECTED] = "connected",
        [SC_FRAME_DISCONNECTED] = "disconnected",
        [SC_FRAME_RESYNC] = "resync",
        [SC_FRAME_OVERRUN] = "overrun",
        [SC_FRAME_BATTERY] = "battery",
        [SC_FRAME_TIMER] = "timer",
    };

    return SC_NAME_IN(names, type);
}

const char *sc_frame_flag_name(guint flag)
{
    static const char *const names[] = {
        "solved", "recovered", "inferred", "time-guessed", "cube-clock", "battery-low", "assumed",
    };
    guint bit = g_bit_nth_lsf(flag, -1);

    return SC_NAME_IN(names, bit);
}
