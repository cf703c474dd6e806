/* SPDX-License-Identifier: MIT */
/* When one client is told of one cube's posture. */

#include "tracker/stream.h"

#include <string.h>

#include "base/deadline.h"
#include "base/error.h"

#define MAX_THRESHOLD 4
#define MAX_TIMEOUT_MS 3600000
#define MAX_RATE_HZ 1000

/* Less than any sensor resolves, and more than rounding makes of no change at all. */
#define LEAST_CHANGE 1e-6

static const struct {
    const char *name;
    ScMode mode;
} presets[] = {
    { "moves", { SC_MODE_MOVES, 0, 0, 0, 0 } },
    { "efficient", { SC_MODE_EFFICIENT, 0.25, 0.25, 250, 10 } },
    { "performance", { SC_MODE_PERFORMANCE, 0.25, 0.125, 1000, 60 } },
    { "extreme", { SC_MODE_EXTREME, 0, 0, 0, 120 } },
};

/* "0.25" or "1/4". */
static gboolean parse_threshold(const char *word, const char *name, double *value, GError **error)
{
    char *end = NULL;
    gboolean plain = word[strspn(word, "0123456789./")] == '\0';

    *value = g_ascii_strtod(word, &end);
    if (end != word && end[0] == '/' && end[1] != '\0') {
        double divisor = g_ascii_strtod(end + 1, &end);

        *value = divisor > 0 ? *value / divisor : -1;
    }
    if (!plain || *end != '\0' || !(*value >= 0 && *value <= MAX_THRESHOLD))
        return sc_fail(error, SC_ERROR_INVALID_ARGUMENT,
                       "%s must be from 0 to %d quarter turns, such as 0.25 or 1/4", name,
                       MAX_THRESHOLD);
    return TRUE;
}

static gboolean parse_count(const char *word, const char *name, guint min, guint max, guint *value,
                            GError **error)
{
    guint64 number;

    if (!g_ascii_string_to_unsigned(word, 10, min, max, &number, NULL))
        return sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "%s must be a whole number from %u to %u",
                       name, min, max);
    *value = number;
    return TRUE;
}

gboolean sc_mode_parse(const char *text, ScMode *mode, GError **error)
{
    g_auto(GStrv) pieces = g_strsplit_set(text, " \t", -1);
    ScMode custom = { .id = SC_MODE_CUSTOM };
    const char *words[6];
    guint count = 0;

    for (char **piece = pieces; *piece && count < G_N_ELEMENTS(words); piece++) {
        if (**piece)
            words[count++] = *piece;
    }

    for (guint i = 0; count == 1 && i < G_N_ELEMENTS(presets); i++) {
        if (g_ascii_strcasecmp(words[0], presets[i].name) == 0) {
            *mode = presets[i].mode;
            return TRUE;
        }
    }

    if (count != 5 || g_ascii_strcasecmp(words[0], "custom") != 0)
        return sc_fail(error, SC_ERROR_INVALID_ARGUMENT,
                       "the mode must be moves, efficient, performance, extreme, "
                       "or custom START PAUSE TIMEOUT_MS HZ");

    if (!parse_threshold(words[1], "START", &custom.start, error) ||
        !parse_threshold(words[2], "PAUSE", &custom.pause, error) ||
        !parse_count(words[3], "TIMEOUT_MS", 0, MAX_TIMEOUT_MS, &custom.timeout_ms, error) ||
        !parse_count(words[4], "HZ", 1, MAX_RATE_HZ, &custom.rate_hz, error))
        return FALSE;

    *mode = custom;
    return TRUE;
}

const ScMode *sc_mode_preset(ScModeId id)
{
    return &presets[id].mode;
}

static gboolean covers(const ScMode *preset, const ScMode *mode)
{
    return preset->start <= mode->start && preset->pause <= mode->pause &&
           preset->timeout_ms >= mode->timeout_ms && preset->rate_hz >= mode->rate_hz;
}

ScModeId sc_mode_covering(const ScMode *mode)
{
    ScModeId id = SC_MODE_EFFICIENT;

    if (mode->id != SC_MODE_CUSTOM)
        return mode->id;
    while (id < SC_MODE_EXTREME && !covers(sc_mode_preset(id), mode))
        id++;
    return id;
}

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
