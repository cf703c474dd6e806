/* SPDX-License-Identifier: MIT */
/*
 * A file that lists the links that we have made. A link outlives a daemon that is killed, and
 * BlueZ does not say who asked for it.
 */

#pragma once

#include <glib.h>

typedef struct ScLinkFile ScLinkFile;

/* Of two daemons with one @directory, the later finds nothing there, and leaves nothing. */
ScLinkFile *sc_link_file_new(const char *directory);
void sc_link_file_free(ScLinkFile *link_file);

/* @service names one run of bluetoothd: no link outlasts that. Never NULL. */
GStrv sc_link_file_read(ScLinkFile *link_file, const char *service);

/* With no @paths, the file goes. A failure is logged. */
void sc_link_file_write(ScLinkFile *link_file, const char *service, const GPtrArray *paths);
