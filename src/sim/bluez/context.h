/* SPDX-License-Identifier: MIT */
/* What all parts of the stand-in share. */

#pragma once

#include "base/alarm.h"
#include "sim/bluez/bluez.h"
#include "sim/bluez/message.h"
#include "sim/bluez/objects.h"

typedef struct {
    ScStandInSetup setup;
    ScAir *air;
    ScObjects *objects; /* NULL while the service is down */
} ScStandIn;
