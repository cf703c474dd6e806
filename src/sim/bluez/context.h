/* SPDX-License-Identifier: MIT */
/* What all parts of the stand-in share. */

#pragma once

#include "sim/bluez/bluez.h"
#include "sim/bluez/message.h"
#include "sim/bluez/objects.h"

struct ScStandIn {
    ScStandInSetup setup;
    ScAir *air;
    ScObjects *objects; /* NULL while the service is down */
    guint n_adapters;
    struct ScStandInAdapter *adapters[SC_STAND_IN_MAX_ADAPTERS];
    GPtrArray *battery_providers;

    char *address;
    ScRadioLostFunc lost;
    void *user;
};

static inline guint sc_stand_in_minor_version(const ScStandIn *stand_in)
{
    return stand_in->setup.minor_version ?: stand_in->setup.purge ? 87 : 66;
}
