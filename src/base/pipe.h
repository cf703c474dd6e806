/* SPDX-License-Identifier: MIT */
/* A stream socket that never blocks us: what it will not take yet waits in a queue. */

#pragma once

#include <glib.h>

typedef struct ScPipe ScPipe;

/* All come from the main loop. Any may free the pipe, but received() only at the end of input. */
typedef struct {
    void (*received)(const guint8 *bytes, gsize length, void *data); /* optional; 0 at the end */
    void (*drained)(void *data); /* the queue, having been in use, is empty again */
    void (*closed)(void *data);  /* not by a peer that has only stopped sending */
} ScPipeHandlers;

/* Takes @fd over. */
ScPipe *sc_pipe_new(int fd, gsize queue_limit, const ScPipeHandlers *handlers, void *data);
void sc_pipe_free(ScPipe *pipe);

/* All or nothing: FALSE if the queue has no room. */
gboolean sc_pipe_write(ScPipe *pipe, const void *bytes, gsize length);
gboolean sc_pipe_is_drained(const ScPipe *pipe);

/* Writes between these two go out together. */
void sc_pipe_cork(ScPipe *pipe);
void sc_pipe_uncork(ScPipe *pipe);

/* Two connected sockets, one for a pipe and one to give away. */
gboolean sc_pipe_make_pair(int *ours, int *theirs, GError **error);
