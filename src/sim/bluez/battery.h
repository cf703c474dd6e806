/* SPDX-License-Identifier: MIT */
/* org.bluez.BatteryProviderManager1, and the Battery1 that a device gets from it. */

#pragma once

#include "sim/bluez/context.h"

void sc_stand_in_take_batteries(ScStandIn *stand_in, const ScObject *adapter);

/* Those of the provider at @sender's @root. NULL is any. */
void sc_stand_in_withdraw_batteries(ScStandIn *stand_in, const char *sender, const char *root);
