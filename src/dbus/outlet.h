/* SPDX-License-Identifier: MIT */
/* The connection on which we serve, and the limits on what may wait there for a stalled bus. */

#pragma once

#include "bus/pump.h"

#define SC_BUS_NAME "org.smartcubed.Gateway1"

typedef struct ScOutlet ScOutlet;

/* @flowing tells that a bus for which something was held back has taken all that was waiting. */
ScOutlet *sc_outlet_open(gboolean system_bus, void (*flowing)(void *data), void *data,
                         GError **error);
void sc_outlet_free(ScOutlet *outlet);

sd_bus *sc_outlet_bus(const ScOutlet *outlet);

/* Asks for our name. */
void sc_outlet_request_name(ScOutlet *outlet);
gboolean sc_outlet_has_name(const ScOutlet *outlet);

/* FALSE once the name has been refused or the bus has closed. */
gboolean sc_outlet_check(const ScOutlet *outlet, GError **error);

/* Whether one may be sent now. After a no, the answer stays no until @flowing. */
gboolean sc_outlet_takes_signal(ScOutlet *outlet);

/* The same for what a later signal will make up for, such as orientation. It is shed first. */
gboolean sc_outlet_takes_sample(ScOutlet *outlet);
