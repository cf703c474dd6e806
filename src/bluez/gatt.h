/* SPDX-License-Identifier: MIT */
/* The characteristics of one link: reading, writing and listening to them. */

#pragma once

#include "bluez/link.h"
#include "bluez/properties.h"

typedef struct ScGatt ScGatt;

/* Calls notified() and op_done(), either of which may free it. */
ScGatt *sc_gatt_new(ScBus *bus, const ScLinkHandlers *handlers, void *data);

/* Ends its subscriptions. */
void sc_gatt_free(ScGatt *gatt);

/* Takes note of a service or a characteristic, and ignores other objects. */
void sc_gatt_add(ScGatt *gatt, const ScProperties *properties);

/* After the last sc_gatt_add(): numbers the characteristics, as it adds them to @peer. */
void sc_gatt_describe(ScGatt *gatt, ScPeer *peer);

void sc_gatt_perform(ScGatt *gatt, const ScGattOp *op);
