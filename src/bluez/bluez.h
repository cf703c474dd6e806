/* SPDX-License-Identifier: MIT */
/* Adapters and the devices that they see. Knows nothing of cubes. */

#pragma once

#include "bluez/link.h"
#include "bluez/sighting.h"

typedef struct ScBluez ScBluez;

typedef enum {
    SC_BLUETOOTH_NO_SERVICE,
    SC_BLUETOOTH_NO_ADAPTER,
    SC_BLUETOOTH_OFF,
    SC_BLUETOOTH_READY,
} ScBluetooth;

typedef struct {
    ScSightingHandlers devices;

    /* sc_bluez_state(), sc_bluez_is_scanning() or sc_bluez_is_settled() may have changed. */
    void (*changed)(void *data);
} ScBluezHandlers;

/*
 * @adapter_name is such as "hci0", or NULL for all. Waits for bluetoothd if it is not there.
 * The links that we make are noted in @state_dir.
 */
ScBluez *sc_bluez_new(const char *adapter_name, const char *state_dir,
                      const ScBluezHandlers *handlers, void *data);

/* Every link must be freed first. */
void sc_bluez_free(ScBluez *bluez);

/* FALSE until the first look at the bus is over; the state means nothing before that. */
gboolean sc_bluez_is_settled(const ScBluez *bluez);
ScBluetooth sc_bluez_state(const ScBluez *bluez);

void sc_bluez_set_scanning(ScBluez *bluez, gboolean wanted);
gboolean sc_bluez_is_scanning(const ScBluez *bluez);

/* Whether an adapter of this machine has it, so that a device with it is one that we share. */
gboolean sc_bluez_is_own_address(const ScBluez *bluez, const ScAddress *address);

/* As sc_link_open(), on the best adapter. NULL if none lists the device. */
ScLink *sc_bluez_open_link(ScBluez *bluez, const ScAddress *address, gboolean use_cache,
                           const ScLinkHandlers *handlers, void *data);

/* Ends a link of ours that no ScLink stands for, as after a crash. Harmless to repeat. */
void sc_bluez_hang_up(ScBluez *bluez, const ScAddress *address);
