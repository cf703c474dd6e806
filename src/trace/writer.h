/* SPDX-License-Identifier: MIT */
/* Writes the lines of a trace. */

#pragma once

#include "base/peer.h"

#define SC_TRACE_FORMAT "smartcube-trace"
#define SC_TRACE_VERSION 1

typedef enum {
    SC_TRACE_NOTIFY,
    SC_TRACE_READ,
    SC_TRACE_WRITE,
} ScTraceOp;

#define SC_TRACE_N_OPS 3

const char *sc_trace_op_name(ScTraceOp op);

/* Each returns one line, with its line feed, for the caller to free. */
char *sc_trace_format_header(const ScPeer *peer);
char *sc_trace_format_step(gint64 time_us, ScTraceOp op, const char *uuid, const guint8 *data,
                           gsize length);
