/* SPDX-License-Identifier: MIT */
/* The objects through which bluetoothd serves a peripheral of ours. */

#include "share/application.h"

#include <errno.h>

#include "bluez/properties.h"
#include "drivers/buffer.h"

#define ADVERTISEMENT "org.bluez.LEAdvertisement1"
#define MAX_BACKLOG 4096

/* The standard's fast pace. The kernel's own is 1280 ms, which phones are slow to find. */
#define MIN_INTERVAL_MS 30
#define MAX_INTERVAL_MS 60

typedef struct {
    ScApplication *application;
    guint index;
    char path[sizeof SC_APPLICATION_PATH "/service00/char00"], *service_path;
    const char *uuid, *service_uuid;
    ScGattFlagNames flag_names;
    const char **flags;
    ScBuffer value; /* the last that was notified */
    ScBuffer read;  /* a long value is read in pieces, all of which must be of the same one */
} Characteristic;

struct ScApplication {
    ScBus *bus;
    const ScPeer *peer;
    const ScApplicationHandlers *handlers;
    void *data;
    const char *type, *name;
    guint32 min_interval_ms, max_interval_ms;
    GPtrArray *slots;
    Characteristic characteristics[SC_PEER_MAX_CHARACTERISTICS];
};

static int on_read(sd_bus_message *call, void *data, sd_bus_error *error)
{
    Characteristic *self = data;
    const ScApplication *application = self->application;
    g_autoptr(sd_bus_message) reply = NULL;
    ScProperties options = { 0 };

    if (sc_properties_read(call, &options) < 0 ||
        sd_bus_message_new_method_return(call, &reply) < 0)
        return -EINVAL;
    if (options.offset > self->read.length)
        return sd_bus_error_set(error, "org.bluez.Error.InvalidOffset", NULL);

    if (options.offset == 0)
        self->read.length = application->handlers->read(self->index, options.device,
                                                        self->read.data, application->data);
    sd_bus_message_append_array(reply, 'y', self->read.data + options.offset,
                                self->read.length - options.offset);
    return sd_bus_send(NULL, reply, NULL);
}

static int on_write(sd_bus_message *call, void *data, sd_bus_error *error)
{
    const Characteristic *self = data;
    const ScApplication *application = self->application;
    ScProperties options = { 0 };
    const void *value;
    size_t length;

    if (sd_bus_message_read_array(call, 'y', &value, &length) < 0 ||
        sc_properties_read(call, &options) < 0)
        return -EINVAL;
    if (options.offset > 0)
        return sd_bus_error_set(error, "org.bluez.Error.InvalidOffset", NULL);
    if (length > SC_VALUE_MAX_SIZE)
        return sd_bus_error_set(error, "org.bluez.Error.InvalidValueLength", NULL);

    /* As on a real cube, the write is acknowledged before it is answered. */
    sd_bus_reply_method_return(call, NULL);
    application->handlers->written(self->index, options.device, value, length, application->data);
    return 1;
}

static int on_subscription(sd_bus_message *call, void *data, sd_bus_error *unused)
{
    const Characteristic *self = data;
    gboolean on = sd_bus_message_is_method_call(call, NULL, "StartNotify") > 0;

    sd_bus_reply_method_return(call, NULL);
    self->application->handlers->subscribed(self->index, on, self->application->data);
    return 1;
}

static int on_release(sd_bus_message *call, void *data, sd_bus_error *unused)
{
    const ScApplication *application = data;

    application->handlers->released(application->data);
    return sd_bus_reply_method_return(call, NULL);
}

#define GETTER(name)                                                                               \
    static int name(sd_bus *bus, const char *path, const char *interface, const char *property,    \
                    sd_bus_message *reply, void *data, sd_bus_error *unused)

GETTER(get_true)
{
    return sd_bus_message_append(reply, "b", TRUE);
}

GETTER(get_value)
{
    const ScBuffer *value = &((Characteristic *) data)->value;

    return sd_bus_message_append_array(reply, 'y', value->data, value->length);
}

GETTER(get_services)
{
    const ScAdvert *advert = &((ScApplication *) data)->peer->advert;

    sd_bus_message_open_container(reply, SD_BUS_TYPE_ARRAY, "s");
    for (guint i = 0; i < advert->n_services; i++)
        sd_bus_message_append(reply, "s", advert->services[i]);
    return sd_bus_message_close_container(reply);
}

GETTER(get_manufacturers)
{
    const ScAdvert *advert = &((ScApplication *) data)->peer->advert;

    sd_bus_message_open_container(reply, SD_BUS_TYPE_ARRAY, "{qv}");
    for (guint i = 0; i < advert->n_manufacturers; i++) {
        const ScManufacturerData *entry = &advert->manufacturers[i];

        sd_bus_message_open_container(reply, SD_BUS_TYPE_DICT_ENTRY, "qv");
        sd_bus_message_append(reply, "q", entry->company);
        sd_bus_message_open_container(reply, SD_BUS_TYPE_VARIANT, "ay");
        sd_bus_message_append_array(reply, 'y', entry->data, entry->length);
        sd_bus_message_close_container(reply);
        sd_bus_message_close_container(reply);
    }
    return sd_bus_message_close_container(reply);
}

#define METHOD(name, in, out, run) SD_BUS_METHOD(name, in, out, run, SD_BUS_VTABLE_UNPRIVILEGED)

static const sd_bus_vtable service_members[] = {
    SD_BUS_VTABLE_START(0),
    SD_BUS_PROPERTY("UUID", "s", NULL, offsetof(Characteristic, service_uuid), 0),
    SD_BUS_PROPERTY("Primary", "b", get_true, 0, 0),
    SD_BUS_VTABLE_END,
};

static const sd_bus_vtable characteristic_members[] = {
    SD_BUS_VTABLE_START(0),
    SD_BUS_PROPERTY("UUID", "s", NULL, offsetof(Characteristic, uuid), 0),
    SD_BUS_PROPERTY("Service", "o", NULL, offsetof(Characteristic, service_path), 0),
    SD_BUS_PROPERTY("Flags", "as", NULL, offsetof(Characteristic, flags), 0),
    SD_BUS_PROPERTY("Value", "ay", get_value, 0, SD_BUS_VTABLE_PROPERTY_EMITS_CHANGE),
    METHOD("ReadValue", "a{sv}", "ay", on_read),
    METHOD("WriteValue", "aya{sv}", "", on_write),
    METHOD("StartNotify", "", "", on_subscription),
    METHOD("StopNotify", "", "", on_subscription),
    SD_BUS_VTABLE_END,
};

static const sd_bus_vtable advertisement_members[] = {
    SD_BUS_VTABLE_START(0),
    SD_BUS_PROPERTY("Type", "s", NULL, offsetof(ScApplication, type), 0),
    SD_BUS_PROPERTY("Discoverable", "b", get_true, 0, 0),
    SD_BUS_PROPERTY("ServiceUUIDs", "as", get_services, 0, 0),
    SD_BUS_PROPERTY("ManufacturerData", "a{qv}", get_manufacturers, 0, 0),
    SD_BUS_PROPERTY("MinInterval", "u", NULL, offsetof(ScApplication, min_interval_ms), 0),
    SD_BUS_PROPERTY("MaxInterval", "u", NULL, offsetof(ScApplication, max_interval_ms), 0),
    METHOD("Release", "", "", on_release),
    SD_BUS_VTABLE_END,
};

/* Apart, since some devices have no name. */
static const sd_bus_vtable name_members[] = {
    SD_BUS_VTABLE_START(0),
    SD_BUS_PROPERTY("LocalName", "s", NULL, offsetof(ScApplication, name), 0),
    SD_BUS_VTABLE_END,
};

static int admit_only_bluez(sd_bus_message *message, void *bus, sd_bus_error *error)
{
    if (sd_bus_message_is_method_call(message, NULL, NULL) <= 0 ||
        sc_bus_is_from_bluez(bus, message))
        return 0;
    return sd_bus_error_set(error, SD_BUS_ERROR_ACCESS_DENIED, "this is for bluetoothd alone");
}

static void export(ScApplication *application, const char *path, const char *interface,
                   const sd_bus_vtable *members, void *data)
{
    sd_bus_slot *slot = NULL;

    sd_bus_add_object_vtable(sc_bus_connection(application->bus), &slot, path, interface, members,
                             data);
    g_ptr_array_add(application->slots, slot);
}

static void add_characteristic(ScApplication *application, guint index)
{
    const ScCharacteristic *described = &application->peer->characteristics[index];
    guint first_of_service = sc_peer_find(application->peer, described->service, NULL);
    Characteristic *self = &application->characteristics[index];

    *self = (Characteristic){
        .application = application,
        .index = index,
        .service_path = g_strdup_printf(SC_APPLICATION_PATH "/service%02u", first_of_service),
        .uuid = described->uuid,
        .service_uuid = described->service,
        .flag_names = sc_gatt_flag_names(described->flags),
        .flags = self->flag_names.list,
    };
    g_snprintf(self->path, sizeof self->path, "%s/char%02u", self->service_path, index);
    if (index == first_of_service)
        export(application, self->service_path, SC_BLUEZ_SERVICE, service_members, self);
    export(application, self->path, SC_BLUEZ_CHARACTERISTIC, characteristic_members, self);
}

ScApplication *sc_application_new(ScBus *bus, const ScPeer *peer,
                                  const ScApplicationHandlers *handlers, void *data)
{
    ScApplication *application = g_new(ScApplication, 1);
    sd_bus_slot *filter = NULL, *manager = NULL;

    *application = (ScApplication){
        bus,
        peer,
        handlers,
        data,
        .type = "peripheral",
        .name = peer->advert.name,
        .min_interval_ms = MIN_INTERVAL_MS,
        .max_interval_ms = MAX_INTERVAL_MS,
    };
    application->slots = g_ptr_array_new_with_free_func(sc_bus_drop_slot);
    sd_bus_add_filter(sc_bus_connection(bus), &filter, admit_only_bluez, bus);
    sd_bus_add_object_manager(sc_bus_connection(bus), &manager, SC_APPLICATION_PATH);
    g_ptr_array_add(application->slots, filter);
    g_ptr_array_add(application->slots, manager);

    for (guint i = 0; i < peer->n_characteristics; i++)
        add_characteristic(application, i);
    export(application, SC_ADVERTISEMENT_PATH, ADVERTISEMENT, advertisement_members, application);
    if (*application->name)
        export(application, SC_ADVERTISEMENT_PATH, ADVERTISEMENT, name_members, application);
    return application;
}

void sc_application_free(ScApplication *application)
{
    g_ptr_array_unref(application->slots);
    for (guint i = 0; i < application->peer->n_characteristics; i++)
        g_free(application->characteristics[i].service_path);
    g_free(application);
}

gboolean sc_application_notify(ScApplication *application, guint characteristic,
                               const guint8 *value, gsize length)
{
    Characteristic *self = &application->characteristics[characteristic];
    sd_bus *bus = sc_bus_connection(application->bus);

    self->value = sc_buffer_new(value, length);
    return sc_bus_backlog(bus) < MAX_BACKLOG &&
           sd_bus_emit_properties_changed(bus, self->path, SC_BLUEZ_CHARACTERISTIC, "Value",
                                          NULL) >= 0;
}
