/* SPDX-License-Identifier: MIT */
/* The listening sockets, and the files that name them. */

#pragma once

#include <glib.h>

typedef struct ScListeningSocket ScListeningSocket;

/*
 * Of ScListeningSocket: one at @path if that is set, then all that systemd passed; with neither,
 * one at @usual_path. Replaces a stale socket, but nothing else. @for_everyone lets every user
 * connect.
 */
GPtrArray *sc_listening_sockets_open(const char *path, const char *usual_path,
                                     gboolean for_everyone, GError **error);

/* Hangs up on the clients that wait at passed sockets, or systemd would start us again at once. */
void sc_listening_sockets_turn_away(void);

void sc_listening_socket_free(ScListeningSocket *listener);

int sc_listening_socket_fd(const ScListeningSocket *listener);
const char *sc_listening_socket_path(const ScListeningSocket *listener);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ScListeningSocket, sc_listening_socket_free)
