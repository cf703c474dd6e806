/* SPDX-License-Identifier: MIT */
/* A limit on what waits to be sent to the bus. GDBus itself would queue without end. */

#pragma once

#include <gio/gio.h>

#define SC_BACKLOG_LIMIT 16384 /* messages */

typedef struct ScBacklog ScBacklog;

ScBacklog *sc_backlog_new(GDBusConnection *connection);
void sc_backlog_free(ScBacklog *backlog);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ScBacklog, sc_backlog_free)

/*
 * Call it between turns of the main loop. It waits a moment for a bus that is behind, but not for
 * one that is stuck, and fails once SC_BACKLOG_LIMIT messages are waiting.
 */
gboolean sc_backlog_keep_short(ScBacklog *backlog, GError **error);
