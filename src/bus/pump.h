/* SPDX-License-Identifier: MIT */
/* Drives an sd-bus connection from GLib's main loop. */

#pragma once

#include <glib.h>
#include <systemd/sd-bus.h>

#define SC_DBUS_NAME "org.freedesktop.DBus"
#define SC_DBUS_PATH "/org/freedesktop/DBus"
#define SC_BUS_PROPERTIES "org.freedesktop.DBus.Properties"
#define SC_BUS_OBJECT_MANAGER "org.freedesktop.DBus.ObjectManager"

typedef struct ScPump ScPump;

/* After each round of reading and writing. If @result is a negative errno, that was the last. */
typedef void (*ScPumpFunc)(int result, void *data);

/* Takes @bus over. @pumped may free the pump. */
ScPump *sc_pump_new(sd_bus *bus, ScPumpFunc pumped, void *data);

/*
 * Sends what is still queued, unless the bus stalls for half a second, and closes the connection.
 * Messages may come in meanwhile, so drop the connection's slots first.
 */
void sc_pump_free(ScPump *pump);

/* How many messages the bus has yet to take from us. */
guint sc_bus_backlog(sd_bus *bus);

/* Whether the bus itself sent it, or sd-bus made it up in the bus's name. */
gboolean sc_bus_is_sender_of(sd_bus_message *message);

/* The words of an error reply; NULL if it is none. */
const char *sc_bus_error_text(sd_bus_message *reply);

/* As a GDestroyNotify. */
void sc_bus_drop_slot(gpointer slot);

#define sc_bus_cancel(slot) g_clear_pointer(slot, sd_bus_slot_unref)

G_DEFINE_AUTOPTR_CLEANUP_FUNC(sd_bus_message, sd_bus_message_unref)
