/* SPDX-License-Identifier: MIT */
/* Writes the trace of one connection to a client. */

#include "gateway/recorder.h"

#include <string.h>

#include "base/alarm.h"
#include "base/pipe.h"

#define QUEUE_LIMIT (1024 * 1024)

struct ScRecorder {
    ScPipe *pipe;
    ScAlarm *over;
    ScPeer *peer;
    gint64 start_us;
    gboolean ended;
};

static void on_drained(void *data)
{
    ScRecorder *recorder = data;

    if (recorder->ended)
        sc_alarm_set_in(recorder->over, 0);
}

static void on_closed(void *data)
{
    ScRecorder *recorder = data;

    recorder->ended = TRUE;
    sc_alarm_set(recorder->over, 0);
}

ScRecorder *sc_recorder_new(int fd, void (*over)(void *data), void *data)
{
    static const ScPipeHandlers handlers = { .drained = on_drained, .closed = on_closed };
    ScRecorder *recorder = g_new0(ScRecorder, 1);

    recorder->pipe = sc_pipe_new(fd, QUEUE_LIMIT, &handlers, recorder);
    recorder->over = sc_alarm_new(over, data);
    return recorder;
}

void sc_recorder_free(ScRecorder *recorder)
{
    sc_pipe_free(recorder->pipe);
    sc_alarm_free(recorder->over);
    g_free(recorder->peer);
    g_free(recorder);
}

/* A trace with a hole would mislead, so one that overflows ends there. */
static void write_line(ScRecorder *recorder, char *line)
{
    if (!sc_pipe_write(recorder->pipe, line, strlen(line)))
        sc_recorder_end(recorder);
    g_free(line);
}

void sc_recorder_begin(ScRecorder *recorder, const ScPeer *peer, gint64 now_us)
{
    if (recorder->peer || recorder->ended)
        return;

    recorder->peer = g_memdup2(peer, sizeof *peer);
    recorder->start_us = now_us;
    write_line(recorder, sc_trace_format_header(peer));
}

void sc_recorder_end(ScRecorder *recorder)
{
    recorder->ended = TRUE;
    if (sc_pipe_is_drained(recorder->pipe))
        on_drained(recorder);
}

gboolean sc_recorder_has_begun(const ScRecorder *recorder)
{
    return recorder->peer != NULL;
}

void sc_recorder_step(ScRecorder *recorder, ScTraceOp op, guint characteristic, const guint8 *value,
                      gsize length, gint64 now_us)
{
    if (recorder->peer && !recorder->ended)
        write_line(recorder,
                   sc_trace_format_step(now_us - recorder->start_us, op,
                                        recorder->peer->characteristics[characteristic].uuid, value,
                                        length));
}
