/* SPDX-License-Identifier: MIT */
/* The gateway on D-Bus. */

#pragma once

#include <gio/gio.h>

#include "socket/server.h"

#define SC_BUS_NAME "org.smartcubed.Gateway1"

typedef struct ScService ScService;

/* Exports the objects and takes the name. With @guarded, changing anything needs polkit's leave. */
ScService *sc_service_new(GDBusConnection *connection, gboolean guarded, ScGateway *gateway,
                          ScServer *server, GError **error);

/* The gateway must have been stopped. */
void sc_service_free(ScService *service);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ScService, sc_service_free)
