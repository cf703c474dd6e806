/* SPDX-License-Identifier: MIT */
/* The objects through which bluetoothd serves a peripheral of ours: GATT and an advertisement. */

#pragma once

#include "base/peer.h"
#include "bluez/bus.h"

#define SC_APPLICATION_PATH "/org/smartcubed/share/gatt"
#define SC_ADVERTISEMENT_PATH "/org/smartcubed/share/advertisement"

typedef struct ScApplication ScApplication;

/* @central is the path of a Device1, or NULL if bluetoothd does not say. */
typedef struct {
    /* On for each central that subscribes; off when the last has gone. */
    void (*subscribed)(guint characteristic, gboolean on, void *data);
    gsize (*read)(guint characteristic, const char *central, guint8 out[SC_VALUE_MAX_SIZE],
                  void *data);
    void (*written)(guint characteristic, const char *central, const guint8 *value, gsize length,
                    void *data);

    /* bluetoothd has removed the advertisement. */
    void (*released)(void *data);
} ScApplicationHandlers;

/* Exports @peer, which must outlive it. No handler may free it. */
ScApplication *sc_application_new(ScBus *bus, const ScPeer *peer,
                                  const ScApplicationHandlers *handlers, void *data);
void sc_application_free(ScApplication *application);

/* To every subscribed central. FALSE if too much waits for the bus already. */
gboolean sc_application_notify(ScApplication *application, guint characteristic,
                               const guint8 *value, gsize length);
