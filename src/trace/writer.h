/* SPDX-License-Identifier: MIT */
/* Writes the lines of a trace. */

#pragma once

#include "base/peer.h"

typedef enum {
    SC_TRACE_NOTIFY,
    SC_TRACE_READ,
    SC_TRACE_WRITE,
} ScTraceOp;

/* Each returns one line, with its line feed, for the caller to free. */
char *sc_trace_format_header(const ScPeer *peer);
char *sc_trace_format_step(gint64 time_us, ScTraceOp op, const char *uuid, const guint8 *data,
                           gsize length);
