/* SPDX-License-Identifier: MIT */
/* When one client is told of one cube's orientation. Pure: time is an argument. */

#pragma once

#include "cube/quat.h"

/* The numbers are public: frames carry them. */
typedef enum {
    SC_MODE_MOVES,
    SC_MODE_EFFICIENT,
    SC_MODE_PERFORMANCE,
    SC_MODE_EXTREME,
    SC_MODE_CUSTOM,
} ScModeId;

/* All zeros is the mode "moves". */
typedef struct {
    ScModeId id;
    double start, pause; /* in quarter turns */
    guint timeout_ms, rate_hz;
} ScMode;

/* A mode's name, or "custom START PAUSE TIMEOUT_MS HZ", in any letter case. */
gboolean sc_mode_parse(const char *text, ScMode *mode, GError **error);

typedef enum {
    SC_STREAM_NOTHING,
    SC_STREAM_START,
    SC_STREAM_UPDATE,
    SC_STREAM_PAUSE,
} ScStreamAction;

typedef struct ScStream ScStream;

/* @shown is the orientation in the client's last frame. */
ScStream *sc_stream_new(const ScMode *mode, ScQuat shown);
void sc_stream_free(ScStream *stream);

/* Each returns the frame to send now, which is to carry the newest data. */
ScStreamAction sc_stream_rotated(ScStream *stream, ScQuat orientation, gint64 now_us);
ScStreamAction sc_stream_turned(ScStream *stream, gint64 now_us); /* after the MOVE frame */
ScStreamAction sc_stream_wake(ScStream *stream, gint64 now_us);

/* Some other frame has just shown the client the newest orientation. */
void sc_stream_shown(ScStream *stream);

/* When to call sc_stream_wake(); -1 for never. */
gint64 sc_stream_deadline(const ScStream *stream);
