/* SPDX-License-Identifier: MIT */
/* Writes the trace of one connection to a client. */

#pragma once

#include "trace/writer.h"

typedef struct ScRecorder ScRecorder;

/* Takes @fd over. @over tells that the reader has it all, or has gone: free the recorder there. */
ScRecorder *sc_recorder_new(int fd, void (*over)(void *data), void *data);
void sc_recorder_free(ScRecorder *recorder);

/* Steps count only between these two, and a recorder begins only once. */
void sc_recorder_begin(ScRecorder *recorder, const ScPeer *peer, gint64 now_us);
void sc_recorder_end(ScRecorder *recorder);
gboolean sc_recorder_has_begun(const ScRecorder *recorder);

void sc_recorder_step(ScRecorder *recorder, ScTraceOp op, guint characteristic, const guint8 *value,
                      gsize length, gint64 now_us);
