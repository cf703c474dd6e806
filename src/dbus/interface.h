/* SPDX-License-Identifier: MIT */
/* One interface of one object: keeps its properties, and announces their changes. */

#pragma once

#include "dbus/callers.h"
#include "dbus/client-bus.h"

#define SC_ROOT_PATH "/org/smartcubed"

typedef struct ScInterface ScInterface;

typedef struct {
    const char *name;
    const sd_bus_vtable *members; /* as in dbus/org.smartcubed.xml */
    const ScBusMethod *methods;   /* ended by a NULL name */
} ScInterfaceInfo;

/* Rows of the members. sd-bus would block to check a caller's privileges, so that is left to us. */
#define SC_METHOD(name, in, in_names, out, out_names)                                              \
    SD_BUS_METHOD_WITH_NAMES(name, in, in_names, out, out_names, sc_interface_on_call,             \
                             SD_BUS_VTABLE_UNPRIVILEGED)
#define SC_PROPERTY(name, type)                                                                    \
    SD_BUS_PROPERTY(name, type, sc_interface_on_get, 0, SD_BUS_VTABLE_PROPERTY_EMITS_CHANGE)

int sc_interface_on_call(sd_bus_message *call, void *interface, sd_bus_error *unused);
int sc_interface_on_get(sd_bus *bus, const char *path, const char *name, const char *property,
                        sd_bus_message *reply, void *interface, sd_bus_error *unused);

/* Exports it at @path, which must outlive it. Its methods get @data. */
ScInterface *sc_interface_new(ScClientBus *client_bus, ScCallers *callers, const char *path,
                              const ScInterfaceInfo *info, void *data);
void sc_interface_free(ScInterface *interface);

/* For a property's own getter, which is given the interface. */
void *sc_interface_data(const ScInterface *interface);

/* Types s, and as with a space between its words; b, i and u; and ay. */
void sc_interface_set_text(ScInterface *interface, const char *property, const char *text);
void sc_interface_set_number(ScInterface *interface, const char *property, guint32 number);
void sc_interface_set_bytes(ScInterface *interface, const char *property, const void *bytes,
                            gsize length);

/* Signals that it was added, or what has changed. What a stalled bus cannot take is kept. */
void sc_interface_announce(ScInterface *interface);

/*
 * Sends a signal to all; or to @client alone a sample, which a later one makes up for. Arguments as
 * for sd_bus_message_append(). FALSE if it was dropped for a stalled bus or client.
 */
gboolean sc_interface_emit(ScInterface *interface, const ScCaller *client, const char *name,
                           const char *types, ...);

/* Appends its {sa{sv}}, as GetManagedObjects has it. */
void sc_interface_describe(ScInterface *interface, sd_bus_message *reply);

/* Its name if any client can know of it, so that its removal must be signalled; or NULL. */
const char *sc_interface_known_name(const ScInterface *interface);
