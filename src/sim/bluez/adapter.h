/* SPDX-License-Identifier: MIT */
/* org.bluez.Adapter1: power, discovery, and the devices that it has found. */

#pragma once

#include "sim/bluez/device.h"

#define SC_STAND_IN_MAX_DEVICES 50000 /* for each adapter; more are not heard */

typedef struct ScStandInAdapter {
    GHashTable *devices; /* by address */
    gboolean scanning;

    /* private */
    ScStandInPort port;
    gboolean unplugged, blocked;
    GArray *records; /* of ScStandInRecord, while off the bus */
    GHashTable *clients;
    guint ticks;
    ScAlarm *tick, *sweep, *power_up;
} ScStandInAdapter;

/* It lasts as the hardware does, through restarts of the service. It starts off the bus. */
ScStandInAdapter *sc_stand_in_adapter_new(ScStandIn *stand_in, int index);
void sc_stand_in_adapter_free(ScStandInAdapter *adapter);

/* The service starts and stops. Unless @at_once, power comes a moment after the announcement. */
void sc_stand_in_adapter_appear(ScStandInAdapter *adapter, gboolean at_once);
void sc_stand_in_adapter_disappear(ScStandInAdapter *adapter, gboolean crashed);

/* on, off, block, unblock, unplug or plug. */
gboolean sc_stand_in_adapter_control(ScStandInAdapter *adapter, const char *action, GError **error);

void sc_stand_in_adapter_client_left(ScStandInAdapter *adapter, const char *name);
