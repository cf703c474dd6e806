/* SPDX-License-Identifier: MIT */
/* org.bluez.BatteryProviderManager1, and the Battery1 that a device gets from it. */

#pragma once

#include "sim/bluez/context.h"

typedef struct ScStandInBatteries ScStandInBatteries;

ScStandInBatteries *sc_stand_in_batteries_new(ScStandIn *stand_in, const char *adapter_path);
void sc_stand_in_batteries_free(ScStandInBatteries *batteries);
void sc_stand_in_batteries_client_left(ScStandInBatteries *batteries, const char *name);
