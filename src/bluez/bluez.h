/* SPDX-License-Identifier: MIT */
/* Adapters and the devices that they see. Knows nothing of cubes. */

#pragma once

#include "base/peer.h"

typedef struct ScBluez ScBluez;

typedef enum {
    SC_BLUETOOTH_NO_SERVICE,
    SC_BLUETOOTH_NO_ADAPTER,
    SC_BLUETOOTH_OFF,
    SC_BLUETOOTH_READY,
} ScBluetooth;

/* A device, as the adapter that is best placed for it sees it. */
typedef enum {
    SC_PRESENCE_NONE,
    SC_PRESENCE_LISTED,    /* BlueZ has an object for it, which does not mean that it is awake */
    SC_PRESENCE_HEARD,     /* it has advertised during this scan, and since its last link */
    SC_PRESENCE_CONNECTED, /* to this machine, whoever asked for that */
} ScPresence;

typedef struct {
    /* Whether to follow a device. @advert has its address, and perhaps only a part of the rest. */
    gboolean (*wants)(const ScAdvert *advert, void *data);

    /* Of a followed device: what is new in its advertisement, and where it stands. */
    void (*sighted)(const ScAdvert *news, ScPresence presence, void *data);

    /* sc_bluez_state(), sc_bluez_is_scanning() or sc_bluez_is_settled() may have changed. */
    void (*changed)(void *data);
} ScBluezHandlers;

/* @adapter_name is such as "hci0", or NULL for all. Waits for bluetoothd if it is not there. */
ScBluez *sc_bluez_new(const char *adapter_name, const ScBluezHandlers *handlers, void *data);

/* Every link must be freed first. */
void sc_bluez_free(ScBluez *bluez);

/* FALSE until the first look at the bus is over; the state means nothing before that. */
gboolean sc_bluez_is_settled(const ScBluez *bluez);
ScBluetooth sc_bluez_state(const ScBluez *bluez);

void sc_bluez_set_scanning(ScBluez *bluez, gboolean wanted);
gboolean sc_bluez_is_scanning(const ScBluez *bluez);
