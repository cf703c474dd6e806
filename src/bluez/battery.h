/* SPDX-License-Identifier: MIT */
/* A connected device's battery level, offered to BlueZ for the desktop's list. */

#pragma once

#include "bluez/bus.h"

typedef struct ScBatteryProvider ScBatteryProvider;

/* Where BlueZ takes no such offers, nothing comes of it. */
ScBatteryProvider *sc_battery_provider_new(ScBus *bus, const char *device_path, guint8 percent);
void sc_battery_provider_update(ScBatteryProvider *provider, guint8 percent);

/* Withdraws the level, which would otherwise outlast the link. */
void sc_battery_provider_free(ScBatteryProvider *provider);
