/* SPDX-License-Identifier: MIT */
/* One device's GATT objects. They, and the clients' subscriptions, outlive its links. */

#pragma once

#include "sim/bluez/context.h"

typedef struct ScStandInGatt ScStandInGatt;

ScStandInGatt *sc_stand_in_gatt_new(ScStandIn *stand_in, const char *device_path,
                                    const ScPeer *peer);
void sc_stand_in_gatt_announce(ScStandInGatt *gatt);
void sc_stand_in_gatt_free(ScStandInGatt *gatt);

/* Whether these are the objects that @peer would get. */
gboolean sc_stand_in_gatt_fits(const ScStandInGatt *gatt, const ScPeer *peer);

/* Renews the subscriptions that clients still hold. */
void sc_stand_in_gatt_link_up(ScStandInGatt *gatt, ScPeripheral *peripheral);

/* Fails the requests that wait. */
void sc_stand_in_gatt_link_down(ScStandInGatt *gatt);

void sc_stand_in_gatt_notify(ScStandInGatt *gatt, guint characteristic, const guint8 *data,
                             gsize length);
void sc_stand_in_gatt_client_left(ScStandInGatt *gatt, const char *name);
