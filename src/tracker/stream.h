/* SPDX-License-Identifier: MIT */
/* When one client is told of one cube's posture. Pure: time is an argument. */

#pragma once

#include "cube/angles.h"
#include "cube/quat.h"
#include "terms/mode.h"

/* All that changes between moves. */
typedef struct {
    ScQuat orientation;
    ScAngles angles;
} ScPosture;

typedef enum {
    SC_STREAM_NOTHING,
    SC_STREAM_START,
    SC_STREAM_UPDATE,
    SC_STREAM_PAUSE,
} ScStreamAction;

/* All zeros is a stream in the mode "moves". */
typedef struct {
    ScMode mode;
    ScPosture newest, shown;
    gboolean streaming;

    gboolean update_waits;
    gint64 next_update_us; /* no update goes out before this */

    /* Where the cube was when it last moved by the pause threshold. */
    ScPosture rest;
    gint64 rest_us;
} ScStream;

/* @shown is what the client's last frame had. */
void sc_stream_init(ScStream *stream, const ScMode *mode, ScPosture shown);

/* A gyroscope's first sample is where the cube has been all along, and no movement. */
void sc_stream_orient(ScStream *stream, ScQuat orientation);

/* Each returns the frame to send now, which is to carry the newest data. A turn's is after MOVE. */
ScStreamAction sc_stream_moved(ScStream *stream, ScPosture posture, gint64 now_us);
ScStreamAction sc_stream_turned(ScStream *stream, ScPosture posture, gint64 now_us);
ScStreamAction sc_stream_wake(ScStream *stream, gint64 now_us);

/* Some other frame has just shown the client the newest posture. */
void sc_stream_shown(ScStream *stream);

/* When to call sc_stream_wake(); -1 for never. */
gint64 sc_stream_deadline(const ScStream *stream);
