/* SPDX-License-Identifier: MIT */
/* One reader of the frame socket. */

#pragma once

#include "gateway/gateway.h"

typedef struct ScSocketClient ScSocketClient;

/* An event as a frame, worked out once for all clients. */
typedef struct {
    const ScEvent *event;
    gboolean has_frame;
    ScFrame frame; /* in the full layout */
} ScBulletin;

void sc_bulletin_init(ScBulletin *bulletin, const ScEvent *event);

/* Takes @fd over, and sends the opening snapshot. @gone is the place to free the client. */
ScSocketClient *sc_socket_client_new(ScGateway *gateway, int fd, void (*gone)(void *data),
                                     void *data);
void sc_socket_client_free(ScSocketClient *client);

void sc_socket_client_tell(ScSocketClient *client, const ScBulletin *bulletin);

/* Tells whoever is at the other end of @fd that there is no room. */
void sc_socket_client_refuse(int fd);
