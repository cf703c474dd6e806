/* SPDX-License-Identifier: MIT */
/* The daemon's events, for commands that run until they are stopped. */

#pragma once

#include "ctl/command.h"
#include "ctl/live/event.h"

#define SC_SOCKET_OPTION(path)                                                                     \
    {                                                                                              \
        "socket", 0, 0, G_OPTION_ARG_FILENAME, path, "Read this frame socket, and use no bus",     \
            "PATH"                                                                                 \
    }

typedef struct ScFeed ScFeed;

typedef enum {
    SC_FEED_ALL,      /* every device, unless the call names one */
    SC_FEED_ONE_CUBE, /* the cube that is named or that is there; and every timer */
} ScFeedScope;

typedef enum {
    SC_FEED_EVENT,
    SC_FEED_QUIET, /* no frame is waiting: a time to draw */
    SC_FEED_STOP,  /* the user has had enough */
    SC_FEED_ERROR,
} ScFeedResult;

/* Through the bus, or at @socket_path if that is not NULL. The call's argument is the device. Cubes
 * of a size that @call does not take are left out. @call must outlive the feed. */
ScFeed *sc_feed_open(const ScCall *call, const char *socket_path, ScFeedScope scope,
                     GError **error);
void sc_feed_free(ScFeed *feed);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ScFeed, sc_feed_free)

gboolean sc_feed_set_mode(ScFeed *feed, const char *mode, GError **error);

/*
 * Waits for something to happen, for at most @timeout_ms (-1: no limit). The caller frees @event.
 * SC_FEED_QUIET never comes before the opening snapshot. The daemon's going is an error.
 */
ScFeedResult sc_feed_next(ScFeed *feed, int timeout_ms, SmartcubeEvent **event, GError **error);

/* The name of the event's device, or else its address, or "-". */
const char *sc_feed_label(ScFeed *feed, SmartcubeEvent *event);

/* Whether the bus tells of a smart timer. Frames do only once it is touched. */
gboolean sc_feed_has_timer(ScFeed *feed);

/* One line on why no cube is there and what to do about it. The caller frees it. */
char *sc_feed_advice(ScFeed *feed);
