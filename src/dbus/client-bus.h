/* SPDX-License-Identifier: MIT */
/* The connection on which we serve, and the limits on what may wait there for a stalled bus. */

#pragma once

#include "bus/pump.h"

#define SC_BUS_NAME "org.smartcubed.Gateway1"

typedef struct ScClientBus ScClientBus;

/* @flowing tells that a bus for which something was held back has taken all that was waiting. */
ScClientBus *sc_client_bus_open(gboolean system_bus, void (*flowing)(void *data), void *data,
                                GError **error);
void sc_client_bus_free(ScClientBus *client_bus);

sd_bus *sc_client_bus_bus(const ScClientBus *client_bus);

/* Asks for our name. */
void sc_client_bus_request_name(ScClientBus *client_bus);
gboolean sc_client_bus_has_name(const ScClientBus *client_bus);

/* FALSE once the name has been refused or the bus has closed. */
gboolean sc_client_bus_check(const ScClientBus *client_bus, GError **error);

/* Whether one may be sent now. After a no, the answer stays no until @flowing. */
gboolean sc_client_bus_takes_signal(ScClientBus *client_bus);

/* The same for what a later signal will make up for, such as orientation. It is shed first. */
gboolean sc_client_bus_takes_sample(ScClientBus *client_bus);
