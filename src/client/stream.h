/* SPDX-License-Identifier: MIT */
/* One connection to the frame socket, as a source of events. */

#pragma once

#include "client/private.h"

typedef struct {
    void (*event)(SmartcubeEvent *event, gpointer owner);
    void (*greeted)(gpointer owner); /* the opening snapshot has ended */

    /* Then each cube that had not left gets a last event. */
    void (*ended)(const GError *error, gpointer owner);
} ScFrameStreamHandlers;

/*
 * Opens a stream through @daemon, or at @path if that fails; either may be NULL. It runs in the
 * thread-default main context until sc_frame_stream_close(), which a handler may call. @owner is a
 * GObject, and is kept alive while a handler runs.
 */
typedef struct ScFrameStream ScFrameStream;
ScFrameStream *sc_frame_stream_open(const ScDaemon *daemon, const char *path,
                                    const ScFrameStreamHandlers *handlers, gpointer owner);
void sc_frame_stream_close(ScFrameStream *stream);

/* @mode must be valid. Only the latest is kept while it cannot be sent. */
void sc_frame_stream_set_mode(ScFrameStream *stream, const char *mode);

/* Asks for a snapshot of each cube. */
void sc_frame_stream_query(ScFrameStream *stream);

/* The latest event of the cube at @address; NULL if that is not connected. */
SmartcubeEvent *sc_frame_stream_latest(ScFrameStream *stream, const char *address);
