/* SPDX-License-Identifier: MIT */
/* The listening socket, and the file that names it. */

#pragma once

#include <glib.h>

typedef struct ScListeningSocket ScListeningSocket;

/* Replaces a stale socket, but nothing else. @for_everyone lets every user connect. */
ScListeningSocket *sc_listening_socket_bind(const char *path, gboolean for_everyone,
                                            GError **error);

/* One that systemd made, and whose file is therefore not ours to remove. */
ScListeningSocket *sc_listening_socket_adopt(int fd, GError **error);

void sc_listening_socket_free(ScListeningSocket *listener);

int sc_listening_socket_fd(const ScListeningSocket *listener);
const char *sc_listening_socket_path(const ScListeningSocket *listener);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ScListeningSocket, sc_listening_socket_free)
