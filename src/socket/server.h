/* SPDX-License-Identifier: MIT */
/* The frame socket: accepts readers, and passes the gateway's events on to them. */

#pragma once

#include <sys/types.h>

#include "gateway/gateway.h"
#include "socket/listener.h"

typedef struct ScServer ScServer;

/* @sockets are of ScListeningSocket. Both arguments must outlive it. */
ScServer *sc_server_new(ScGateway *gateway, const GPtrArray *sockets);
void sc_server_free(ScServer *server);

/* That of the first socket. */
const char *sc_server_path(const ScServer *server);

/* A connected socket for a client of @user's that has come by another way; or -1. */
int sc_server_open_stream(ScServer *server, uid_t user, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ScServer, sc_server_free)
