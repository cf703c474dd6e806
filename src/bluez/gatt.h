/* SPDX-License-Identifier: MIT */
/* The characteristics of one link: reading, writing and listening to them. */

#pragma once

#include "bluez/properties.h"

typedef struct ScGatt ScGatt;

/* Each may free it. */
typedef struct {
    void (*notified)(guint characteristic, const guint8 *value, gsize length, void *data);
    void (*op_done)(const GError *error, const guint8 *value, gsize length, void *data);

    /*
     * Optional. With it, a subscription is said to be done as soon as it is asked for, so that the
     * next request gets ahead of BlueZ's search for services. This tells if it fails after all.
     */
    void (*subscription_failed)(void *data);
} ScGattHandlers;

ScGatt *sc_gatt_new(ScBus *bus, const ScGattHandlers *handlers, void *data);

/* Ends its subscriptions. */
void sc_gatt_free(ScGatt *gatt);

/* Takes note of a service or a characteristic, and ignores other objects. */
void sc_gatt_add(ScGatt *gatt, const ScProperties *properties);

/* After the last sc_gatt_add(): numbers the characteristics, as it adds them to @peer. */
void sc_gatt_describe(ScGatt *gatt, ScPeer *peer);

void sc_gatt_perform(ScGatt *gatt, const ScGattOp *op);

/*
 * Whether reads or writes used to work, and now fail time after time. If they never
 * worked, that is the device's way, which a new link would not change.
 */
gboolean sc_gatt_is_broken(const ScGatt *gatt);
