/* SPDX-License-Identifier: MIT */
/* Reads a trace. */

#pragma once

#include "trace/writer.h"

#define SC_TRACE_MAX_SIZE ((gsize) 128 << 20)
#define SC_TRACE_MAX_LINE_SIZE 16384
#define SC_TRACE_MAX_TIME_US (G_GINT64_CONSTANT(1) << 53) /* what any JSON reader can hold */

typedef struct {
    gint64 time_us; /* never less than that of the step before */
    ScTraceOp op;
    guint characteristic; /* its index in the peer */
    guint8 *data;
    gsize length;
} ScTraceStep;

typedef struct {
    ScPeer peer;
    ScTraceStep *steps;
    guint n_steps;
    guint torn_line; /* the number of a last line that was cut short and left out, or 0 */
} ScTrace;

/* Writes into @text. An error names the line. */
ScTrace *sc_trace_parse(char *text, GError **error);

/* The same for a file, in any encoding that sc_text_decode() takes. */
ScTrace *sc_trace_load(const char *path, GError **error);

void sc_trace_free(ScTrace *trace);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ScTrace, sc_trace_free)
