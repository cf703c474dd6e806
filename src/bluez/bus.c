/* SPDX-License-Identifier: MIT */
/* Our connection to bluetoothd. */

#include "bluez/bus.h"

#include "base/alarm.h"

#define RETRY_MS 3000

struct ScBus {
    sd_bus *connection;
    ScPump *pump;
    sd_bus_slot *watch, *lookup; /* of the owner */
    ScAlarm *retry;
    char *owner;
    gboolean owner_known;
    ScBusOwnerFunc owner_changed;
    void *data;
};

static void set_owner(ScBus *bus, const char *owner)
{
    if (bus->owner_known && g_strcmp0(owner, bus->owner) == 0)
        return;

    if (bus->owner || !owner) {
        g_clear_pointer(&bus->owner, g_free);
        bus->owner_changed(FALSE, bus->data);
    }
    bus->owner_known = TRUE;
    if (owner) {
        bus->owner = g_strdup(owner);
        bus->owner_changed(TRUE, bus->data);
    }
}

static void close_connection(ScBus *bus)
{
    sc_bus_cancel(&bus->watch);
    sc_bus_cancel(&bus->lookup);
    g_clear_pointer(&bus->pump, sc_pump_free);
    bus->connection = NULL;
}

static void lose_connection(ScBus *bus, int cause)
{
    if (!bus->owner_known || bus->connection)
        g_debug("no system bus: %s", g_strerror(-cause));
    set_owner(bus, NULL);
    close_connection(bus);
    sc_alarm_set_in(bus->retry, SC_MS(RETRY_MS));
}

static void on_pumped(int result, void *data)
{
    if (result < 0)
        lose_connection(data, result);
}

static int on_name_owner_changed(sd_bus_message *signal, void *data, sd_bus_error *unused)
{
    const char *owner;

    if (sc_bus_is_sender_of(signal) && sd_bus_message_read(signal, "sss", NULL, NULL, &owner) > 0)
        set_owner(data, *owner ? owner : NULL);
    return 0;
}

static int on_name_owner(sd_bus_message *reply, void *data, sd_bus_error *unused)
{
    const char *owner = NULL;

    if (!sc_bus_error_text(reply))
        sd_bus_message_read(reply, "s", &owner);
    set_owner(data, owner);
    return 0;
}

static void open_connection(void *data)
{
    ScBus *bus = data;
    int result = sd_bus_open_system(&bus->connection);

    if (result >= 0) {
        bus->pump = sc_pump_new(bus->connection, on_pumped, bus);
        result = sd_bus_add_match_async(bus->connection, &bus->watch,
                                        "type='signal',sender='" SC_DBUS_NAME "',"
                                        "member='NameOwnerChanged',arg0='org.bluez'",
                                        on_name_owner_changed, NULL, bus);
    }
    if (result >= 0)
        result = sd_bus_call_method_async(bus->connection, &bus->lookup, SC_DBUS_NAME, SC_DBUS_PATH,
                                          SC_DBUS_NAME, "GetNameOwner", on_name_owner, bus, "s",
                                          "org.bluez");
    if (result < 0)
        lose_connection(bus, result);
}

ScBus *sc_bus_new(ScBusOwnerFunc owner_changed, void *data)
{
    ScBus *bus = g_new0(ScBus, 1);

    bus->owner_changed = owner_changed;
    bus->data = data;
    bus->retry = sc_alarm_new(open_connection, bus);
    sc_alarm_set_in(bus->retry, 0);
    return bus;
}

void sc_bus_free(ScBus *bus)
{
    close_connection(bus);
    sc_alarm_free(bus->retry);
    g_free(bus->owner);
    g_free(bus);
}

sd_bus *sc_bus_connection(const ScBus *bus)
{
    return bus->connection;
}

sd_bus_message *sc_bus_new_call(ScBus *bus, const char *path, const char *interface,
                                const char *method)
{
    sd_bus_message *call = NULL;

    if (bus->owner)
        sd_bus_message_new_method_call(bus->connection, &call, bus->owner, path, interface, method);
    return call;
}

/* Sending fails only on a dying connection, whose end cancels everything that waits on it. */
void sc_bus_send(ScBus *bus, sd_bus_slot **slot, sd_bus_message_handler_t done, void *data,
                 sd_bus_message *call, guint timeout_ms)
{
    if (slot)
        sc_bus_cancel(slot);
    if (call && slot)
        sd_bus_call_async(bus->connection, slot, call, done, data, (uint64_t) timeout_ms * 1000);
    else if (call)
        sd_bus_send(bus->connection, call, NULL);
    sd_bus_message_unref(call);
}

void sc_bus_call(ScBus *bus, sd_bus_slot **slot, sd_bus_message_handler_t done, void *data,
                 const char *path, const char *interface, const char *method, const char *types,
                 ...)
{
    sd_bus_message *call = sc_bus_new_call(bus, path, interface, method);
    va_list arguments;

    va_start(arguments, types);
    if (call)
        sd_bus_message_appendv(call, types, arguments);
    va_end(arguments);
    sc_bus_send(bus, slot, done, data, call, SC_BUS_CALL_TIMEOUT_MS);
}

sd_bus_slot *sc_bus_listen(ScBus *bus, const char *rule, sd_bus_message_handler_t heard, void *data)
{
    g_autofree char *match = g_strconcat("type='signal',sender='org.bluez',", rule, NULL);
    sd_bus_slot *slot = NULL;

    sd_bus_add_match_async(bus->connection, &slot, match, heard, NULL, data);
    return slot;
}

char *sc_bus_identify_owner(ScBus *bus)
{
    char text[SD_ID128_STRING_MAX];
    sd_id128_t id = SD_ID128_NULL;

    sd_bus_get_bus_id(bus->connection, &id);
    return g_strconcat(sd_id128_to_string(id, text), bus->owner, NULL);
}

gboolean sc_bus_is_from_bluez(ScBus *bus, sd_bus_message *signal)
{
    return bus->owner && g_strcmp0(sd_bus_message_get_sender(signal), bus->owner) == 0;
}
