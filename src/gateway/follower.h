/* SPDX-License-Identifier: MIT */
/* Runs one client's streaming mode, for each cube apart. */

#pragma once

#include "gateway/gateway.h"
#include "tracker/stream.h"

typedef struct ScFollower ScFollower;

/* The client is to be shown @device as it is now, as of @time_us. */
typedef void (*ScFollowerFunc)(const ScDevice *device, ScStreamAction action, gint64 time_us,
                               void *data);

/* Starts in the mode "moves", in which it does nothing. */
ScFollower *sc_follower_new(ScGateway *gateway, ScFollowerFunc show, void *data);
void sc_follower_free(ScFollower *follower);

void sc_follower_set_mode(ScFollower *follower, const ScMode *mode);

/* After the client has been told of the event itself. */
void sc_follower_feed(ScFollower *follower, const ScEvent *event);

/*
 * The time for a frame that is about to show the client @device. A move is dated before its
 * arrival, so it could otherwise seem older than an orientation that the client has had already.
 */
gint64 sc_follower_date_frame(ScFollower *follower, const ScDevice *device);
