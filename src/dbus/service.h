/* SPDX-License-Identifier: MIT */
/* The gateway on D-Bus. */

#pragma once

#include "socket/server.h"

typedef struct ScService ScService;

/* Exports the objects and asks for the name. On the system bus, polkit guards all that changes. */
ScService *sc_service_new(gboolean system_bus, ScGateway *gateway, ScServer *server,
                          GError **error);

/* The gateway must have been stopped. */
void sc_service_free(ScService *service);

gboolean sc_service_has_name(const ScService *service);

/* FALSE once the name has been refused or the bus has closed. */
gboolean sc_service_check(const ScService *service, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ScService, sc_service_free)
