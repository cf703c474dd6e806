/* SPDX-License-Identifier: MIT */
/* Reads the properties of BlueZ's objects out of its messages. */

#pragma once

#include "base/peer.h"
#include "bluez/bus.h"

typedef enum {
    SC_SWITCH_UNTOLD,
    SC_SWITCH_OFF,
    SC_SWITCH_ON,
} ScSwitch;

/* Those that we use, of all four interfaces. Zero means untold. Pointers are into the message. */
typedef struct {
    const char *path, *interface;

    ScSwitch powered, discovering;
    const char *modalias;
    char alias[SC_NAME_SIZE];

    ScAdvert advert;
    ScSwitch connected, resolved, paired, trusted, has_rssi;
    gint16 rssi;
    guint32 device_class;

    const char *uuid, *service;
    ScGattFlags flags;
    guint16 mtu;

    const char *device; /* these two are options of ReadValue and WriteValue */
    guint16 offset;

    gboolean has_value;
    const void *value;
    size_t value_length;
} ScProperties;

typedef void (*ScPropertiesFunc)(const ScProperties *properties, void *data);

/* All return a negative errno if the message is unreadable; what was read until then is good. */

/* The reply to GetAll, or the options of a call. */
int sc_properties_read(sd_bus_message *message, ScProperties *properties);

/* A PropertiesChanged signal. */
int sc_properties_read_change(sd_bus_message *message, ScProperties *properties);

/* An InterfacesAdded signal, and the reply to GetManagedObjects: calls @found for each interface.
 */
int sc_properties_read_object(sd_bus_message *message, ScPropertiesFunc found, void *data);
int sc_properties_read_objects(sd_bus_message *message, ScPropertiesFunc found, void *data);
