/* SPDX-License-Identifier: MIT */
/* Our connection to bluetoothd: the system bus, and whoever owns org.bluez on it. */

#pragma once

#include "bus/pump.h"

#define SC_BLUEZ_ADAPTER "org.bluez.Adapter1"
#define SC_BLUEZ_DEVICE "org.bluez.Device1"
#define SC_BLUEZ_SERVICE "org.bluez.GattService1"
#define SC_BLUEZ_CHARACTERISTIC "org.bluez.GattCharacteristic1"

/* A rule for sc_bus_listen(). */
#define SC_BUS_CHANGES_OF(interface)                                                               \
    "interface='" SC_BUS_PROPERTIES "',member='PropertiesChanged',arg0='" interface "'"

#define SC_BUS_CALL_TIMEOUT_MS 10000

typedef struct ScBus ScBus;

/* A new bluetoothd is always announced by the loss of the old. Every slot must go with that. */
typedef void (*ScBusOwnerFunc)(gboolean present, void *data);

/* Calls @owner_changed from the main loop once it knows, and on every change. */
ScBus *sc_bus_new(ScBusOwnerFunc owner_changed, void *data);

/* Sends what is still queued. */
void sc_bus_free(ScBus *bus);

/* For exporting objects to bluetoothd, while that is present. */
sd_bus *sc_bus_connection(const ScBus *bus);

/*
 * Calls bluetoothd, with arguments as for sd_bus_message_append(). With a @slot, @done gets the
 * reply, or an error once the deadline has passed, unless the slot is dropped first.
 */
void sc_bus_call(ScBus *bus, sd_bus_slot **slot, sd_bus_message_handler_t done, void *data,
                 const char *path, const char *interface, const char *method, const char *types,
                 ...);

/* The same in two steps, for arguments that need more than that. The second takes @call over. */
sd_bus_message *sc_bus_new_call(ScBus *bus, const char *path, const char *interface,
                                const char *method);
void sc_bus_send(ScBus *bus, sd_bus_slot **slot, sd_bus_message_handler_t done, void *data,
                 sd_bus_message *call, guint timeout_ms);

/* Listens to bluetoothd's signals that fit @rule, from before any call that follows. */
sd_bus_slot *sc_bus_listen(ScBus *bus, const char *rule, sd_bus_message_handler_t heard,
                           void *data);

/* Text that names this run of bluetoothd, and no other on this bus or a later one. */
char *sc_bus_identify_owner(ScBus *bus);

/* Anyone may address a signal to us, so each listener asks this first. */
gboolean sc_bus_is_from_bluez(ScBus *bus, sd_bus_message *signal);
