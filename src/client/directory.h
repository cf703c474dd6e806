/* SPDX-License-Identifier: MIT */
/* A copy of the daemon's objects, kept up to date. */

#pragma once

#include "client/private.h"

typedef struct ScDirectory ScDirectory;

typedef struct {
    void (*added)(SmartcubeDevice *device, gpointer owner);
    void (*removed)(SmartcubeDevice *device, gpointer owner);
    void (*gateway)(GVariant *properties, gpointer owner); /* an a{sv} of those that changed */
    void (*loaded)(const GError *error, gpointer owner);   /* NULL if all are listed */
} ScDirectoryHandlers;

/* @owner is a GObject, and is kept alive while a handler runs. */
ScDirectory *sc_directory_new(const ScDirectoryHandlers *handlers, gpointer owner);
void sc_directory_free(ScDirectory *directory);

/*
 * Lists the objects of @daemon, or lists them again. Cubes change with each move, and GDBus queues
 * signals without limit; so their changes are followed only @with_cubes, for want of events.
 */
void sc_directory_load(ScDirectory *directory, const ScDaemon *daemon, gboolean with_cubes);

/* Removes every device. */
void sc_directory_unload(ScDirectory *directory);

/* By address. */
GPtrArray *sc_directory_devices(ScDirectory *directory);
SmartcubeDevice *sc_directory_find(ScDirectory *directory, const char *address);
