/* SPDX-License-Identifier: MIT */
/* When one client is told of one cube's posture. */

#include "tracker/stream.h"

#include "base/deadline.h"

/* Less than any sensor resolves, and more than rounding makes of no change at all. */
#define LEAST_CHANGE 1e-6

void sc_stream_init(ScStream *stream, const ScMode *mode, ScPosture shown)
{
    *stream = (ScStream){ .mode = *mode, .newest = shown, .shown = shown };
}

void sc_stream_orient(ScStream *stream, ScQuat orientation)
{
    stream->newest.orientation = stream->shown.orientation = stream->rest.orientation = orientation;
}

static gboolean has_moved(ScPosture from, ScPosture to, double quarter_turns)
{
    return sc_angles_distance(from.angles, to.angles) / 90.0 > quarter_turns ||
           sc_quat_angle(from.orientation, to.orientation) / G_PI_2 >
               MAX(quarter_turns, LEAST_CHANGE);
}

static ScStreamAction send_frame(ScStream *stream, ScStreamAction action, gint64 now_us)
{
    guint rate_hz = stream->mode.rate_hz;

    if (action == SC_STREAM_UPDATE)
        stream->next_update_us = now_us + (G_USEC_PER_SEC + rate_hz - 1) / rate_hz;
    stream->streaming = action != SC_STREAM_PAUSE;
    stream->update_waits = FALSE;
    sc_stream_shown(stream);
    return action;
}

static ScStreamAction change(ScStream *stream, gboolean is_turn, gint64 now_us)
{
    if (stream->mode.id == SC_MODE_MOVES)
        return SC_STREAM_NOTHING;

    if (is_turn || !stream->streaming ||
        has_moved(stream->rest, stream->newest, stream->mode.pause)) {
        stream->rest = stream->newest;
        stream->rest_us = now_us;
    }

    if (!stream->streaming) {
        if (!is_turn && !has_moved(stream->shown, stream->newest, stream->mode.start))
            return SC_STREAM_NOTHING;
        return send_frame(stream, SC_STREAM_START, now_us);
    }

    if (now_us >= stream->next_update_us)
        return send_frame(stream, SC_STREAM_UPDATE, now_us);
    stream->update_waits = TRUE;
    return SC_STREAM_NOTHING;
}

ScStreamAction sc_stream_moved(ScStream *stream, ScPosture posture, gint64 now_us)
{
    if (!has_moved(stream->newest, posture, 0))
        return SC_STREAM_NOTHING;

    stream->newest = posture;
    return change(stream, FALSE, now_us);
}

ScStreamAction sc_stream_turned(ScStream *stream, ScPosture posture, gint64 now_us)
{
    stream->newest = posture;
    return change(stream, TRUE, now_us);
}

/* No movement is under a threshold of 0. */
static gint64 pause_time(const ScStream *stream)
{
    if (!stream->streaming || stream->mode.pause <= 0)
        return SC_NEVER;
    return stream->rest_us + SC_MS(stream->mode.timeout_ms);
}

static gint64 update_time(const ScStream *stream)
{
    return stream->update_waits ? stream->next_update_us : SC_NEVER;
}

ScStreamAction sc_stream_wake(ScStream *stream, gint64 now_us)
{
    if (sc_is_due(pause_time(stream), now_us))
        return send_frame(stream, SC_STREAM_PAUSE, now_us);
    if (sc_is_due(update_time(stream), now_us))
        return send_frame(stream, SC_STREAM_UPDATE, now_us);
    return SC_STREAM_NOTHING;
}

void sc_stream_shown(ScStream *stream)
{
    stream->shown = stream->newest;
}

gint64 sc_stream_deadline(const ScStream *stream)
{
    return sc_earliest(pause_time(stream), update_time(stream));
}
