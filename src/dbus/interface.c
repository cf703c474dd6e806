/* SPDX-License-Identifier: MIT */
/* One interface of one object. */

#include "dbus/interface.h"

#include <string.h>

#include "dbus/reply.h"

#define MAX_PROPERTIES 16

typedef struct {
    const sd_bus_vtable *row;
    void *value;
    gsize size;
    gboolean changed;
} Property;

struct ScInterface {
    ScClientBus *client_bus;
    ScCallers *callers;
    const char *path;
    const ScInterfaceInfo *info;
    void *data;
    sd_bus_slot *slot;
    gboolean announced, described;
    guint n_properties;
    Property properties[MAX_PROPERTIES];
};

static const char *name_of(const Property *property)
{
    return property->row->x.property.member;
}

static Property *find_property(ScInterface *interface, const char *name)
{
    for (guint i = 0; i < interface->n_properties; i++) {
        if (g_str_equal(name_of(&interface->properties[i]), name))
            return &interface->properties[i];
    }
    g_error("%s has no property %s", interface->info->name, name);
}

int sc_interface_on_call(sd_bus_message *call, void *interface, sd_bus_error *unused)
{
    const ScInterface *self = interface;

    for (const ScBusMethod *method = self->info->methods; method->name; method++) {
        if (g_str_equal(method->name, sd_bus_message_get_member(call))) {
            sc_callers_accept(self->callers, call, method, self->data);
            return 1;
        }
    }
    return 0;
}

int sc_interface_on_get(sd_bus *bus, const char *path, const char *name, const char *property,
                        sd_bus_message *reply, void *interface, sd_bus_error *unused)
{
    const Property *found = find_property(interface, property);
    const char *type = found->row->x.property.signature;

    if (g_str_equal(type, "ay"))
        return sd_bus_message_append_array(reply, SD_BUS_TYPE_BYTE, found->value, found->size);
    if (g_str_equal(type, "as")) {
        g_auto(GStrv) words = g_strsplit(found->value, " ", -1);

        return sd_bus_message_append_strv(reply, words);
    }
    if (g_str_equal(type, "s")) {
        g_autofree char *text = sc_bus_text(found->value);

        return sd_bus_message_append_basic(reply, SD_BUS_TYPE_STRING, text);
    }
    return sd_bus_message_append_basic(reply, *type, found->value);
}

ScInterface *sc_interface_new(ScClientBus *client_bus, ScCallers *callers, const char *path,
                              const ScInterfaceInfo *info, void *data)
{
    ScInterface *interface = g_new(ScInterface, 1);

    *interface = (ScInterface){ client_bus, callers, path, info, .data = data };
    for (const sd_bus_vtable *row = info->members; row->type != _SD_BUS_VTABLE_END; row++) {
        if (row->type == _SD_BUS_VTABLE_PROPERTY) {
            g_assert(interface->n_properties < MAX_PROPERTIES);
            interface->properties[interface->n_properties++].row = row;
        }
    }
    sd_bus_add_object_vtable(sc_client_bus_bus(client_bus), &interface->slot, path, info->name,
                             info->members, interface);
    return interface;
}

void sc_interface_free(ScInterface *interface)
{
    sc_callers_withdraw(interface->callers, interface->data);
    sc_bus_cancel(&interface->slot);
    for (guint i = 0; i < interface->n_properties; i++)
        g_free(interface->properties[i].value);
    g_free(interface);
}

void *sc_interface_data(const ScInterface *interface)
{
    return interface->data;
}

void sc_interface_set_bytes(ScInterface *interface, const char *property, const void *bytes,
                            gsize length)
{
    Property *found = find_property(interface, property);

    if (found->size != length)
        found->value = g_realloc(found->value, length);
    else if (memcmp(found->value, bytes, length) == 0)
        return;

    memcpy(found->value, bytes, length);
    found->size = length;
    found->changed = TRUE;
}

void sc_interface_set_text(ScInterface *interface, const char *property, const char *text)
{
    sc_interface_set_bytes(interface, property, text, strlen(text) + 1);
}

void sc_interface_set_number(ScInterface *interface, const char *property, guint32 number)
{
    sc_interface_set_bytes(interface, property, &number, sizeof number);
}

void sc_interface_announce(ScInterface *interface)
{
    sd_bus *bus = sc_client_bus_bus(interface->client_bus);
    const char *changed[MAX_PROPERTIES + 1] = { NULL };
    guint n_changed = 0;

    if (!sc_client_bus_takes_signal(interface->client_bus))
        return;

    for (guint i = 0; i < interface->n_properties; i++) {
        if (interface->properties[i].changed)
            changed[n_changed++] = name_of(&interface->properties[i]);
        interface->properties[i].changed = FALSE;
    }

    /* The object manager lists what is below it, and not itself. */
    if (!interface->announced && !g_str_equal(interface->path, SC_ROOT_PATH))
        sd_bus_emit_interfaces_added(bus, interface->path, interface->info->name, NULL);
    if (n_changed && (interface->announced || interface->described))
        sd_bus_emit_properties_changed_strv(bus, interface->path, interface->info->name,
                                            (char **) changed);
    interface->announced = TRUE;
}

gboolean sc_interface_emit(ScInterface *interface, const ScCaller *client, const char *name,
                           const char *types, ...)
{
    g_autoptr(sd_bus_message) signal = NULL;
    va_list arguments;

    if (client ? !sc_client_bus_takes_sample(interface->client_bus) ||
                     !sc_recipient_takes_signal(client->recipient)
               : !sc_client_bus_takes_signal(interface->client_bus))
        return FALSE;

    va_start(arguments, types);
    if (sd_bus_message_new_signal(sc_client_bus_bus(interface->client_bus), &signal,
                                  interface->path, interface->info->name, name) >= 0 &&
        (!client || sd_bus_message_set_destination(signal, client->name) >= 0) &&
        sd_bus_message_appendv(signal, types, arguments) >= 0)
        sd_bus_send(NULL, signal, NULL);
    va_end(arguments);
    return TRUE;
}

void sc_interface_describe(ScInterface *interface, sd_bus_message *reply)
{
    sd_bus_message_open_container(reply, SD_BUS_TYPE_DICT_ENTRY, "sa{sv}");
    sd_bus_message_append(reply, "s", interface->info->name);
    sd_bus_message_open_container(reply, SD_BUS_TYPE_ARRAY, "{sv}");
    for (guint i = 0; i < interface->n_properties; i++) {
        const Property *property = &interface->properties[i];

        sd_bus_message_open_container(reply, SD_BUS_TYPE_DICT_ENTRY, "sv");
        sd_bus_message_append(reply, "s", name_of(property));
        sd_bus_message_open_container(reply, SD_BUS_TYPE_VARIANT,
                                      property->row->x.property.signature);
        property->row->x.property.get(NULL, interface->path, interface->info->name,
                                      name_of(property), reply, interface, NULL);
        sd_bus_message_close_container(reply);
        sd_bus_message_close_container(reply);
    }
    sd_bus_message_close_container(reply);
    sd_bus_message_close_container(reply);
    interface->described = TRUE;
}

const char *sc_interface_known_name(const ScInterface *interface)
{
    return interface->announced || interface->described ? interface->info->name : NULL;
}
