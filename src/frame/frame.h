/* SPDX-License-Identifier: MIT */
/* The 64-byte frame of the socket, as docs/socket.md defines it. */

#pragma once

#include "base/address.h"
#include "cube/angles.h"
#include "formats/twizzle.h"
#include "terms/terms.h"

#define SC_FRAME_SIZE 64
#define SC_FRAME_BATTERY_UNKNOWN 255
#define SC_FRAME_QUAT_ONE 16384

typedef enum {
    SC_FRAME_QUERY_RESPONSE = 0,
    SC_FRAME_MOVE = 1,
    SC_FRAME_STREAM_START = 2,
    SC_FRAME_STREAM_UPDATE = 3,
    SC_FRAME_STREAM_PAUSE = 4,
    SC_FRAME_REPLY = 16,
    SC_FRAME_CONNECTED = 17,
    SC_FRAME_DISCONNECTED = 18,
    SC_FRAME_RESYNC = 19,
    SC_FRAME_OVERRUN = 20,
    SC_FRAME_BATTERY = 21,
    SC_FRAME_TIMER = 22,
} ScFrameType;

typedef enum {
    SC_FLAG_SOLVED = 1 << 0,
    SC_FLAG_RECOVERED = SC_MOVE_RECOVERED,
    SC_FLAG_INFERRED = SC_MOVE_INFERRED,
    SC_FLAG_TIME_GUESSED = SC_MOVE_TIME_GUESSED,
    SC_FLAG_HAS_CLOCK = 1 << 4,
    SC_FLAG_BATTERY_LOW = 1 << 5,
    SC_FLAG_ASSUMED = 1 << 6,
} ScFrameFlags;

/* The value of a REPLY. */
typedef enum {
    SC_REPLY_DONE,
    SC_REPLY_UNKNOWN_COMMAND,
    SC_REPLY_BAD_ARGUMENT,
    SC_REPLY_LINE_TOO_LONG,
    SC_REPLY_TOO_MANY_CLIENTS,
} ScReply;

typedef struct {
    guint8 type;   /* the same for every puzzle: MOVE, and never 65 */
    guint8 puzzle; /* ScPuzzle; on the wire it is a part of the type */
    guint8 layout;
    guint8 state[SC_TWIZZLE_SIZE];
    ScAddress address;
    guint8 move; /* TIMER: the phase */
    guint8 battery_percent;
    gint64 time_us, cube_time_us;
    gint32 rate_ppm;
    guint32 move_count;
    gint16 orientation[4];
    guint32 value;
    guint16 flags;
    guint8 mode;
} ScFrame;

void sc_frame_encode(const ScFrame *frame, guint8 out[SC_FRAME_SIZE]);

/* FALSE if it is not a frame of our version. Unknown types and flags pass. */
gboolean sc_frame_decode(const guint8 data[SC_FRAME_SIZE], ScFrame *frame);

/* The state in a frame about a cube, as a cube of the frame's size. FALSE unless it is legal. */
gboolean sc_frame_get_state(const ScFrame *frame, ScState *state);

/* From @from to @to, on the cube's clock, at the later frame's rate. */
gint64 sc_cube_interval_us(gint64 from_cube_time_us, const ScFrame *to);

/* Faces in mid-turn, in the value of the types that have them; in any other, none. */
void sc_frame_set_angles(ScFrame *frame, ScAngles angles);
ScAngles sc_frame_get_angles(const ScFrame *frame);

/* The public names of numbers, in lower case with hyphens; NULL for an unknown number. */
const char *sc_frame_type_name(guint type);
const char *sc_frame_flag_name(guint flag);
