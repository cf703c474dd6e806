/* SPDX-License-Identifier: MIT */
/* Reads the properties of BlueZ's objects out of its messages. */

#include "bluez/properties.h"

#include "base/text.h"

typedef int (*ReadFunc)(sd_bus_message *message, void *into);

/* Enters a container, reads it, and leaves it. 0 at the end of what holds it. */
static int read_within(sd_bus_message *message, char type, ReadFunc read, void *into)
{
    const char *contents;
    int result = sd_bus_message_peek_type(message, NULL, &contents);

    if (result > 0)
        result = sd_bus_message_enter_container(message, type, contents);
    if (result <= 0)
        return result;
    result = read(message, into);
    return result < 0 ? result : sd_bus_message_exit_container(message);
}

static int read_dictionary(sd_bus_message *message, ReadFunc read_entry, void *into)
{
    int result = sd_bus_message_enter_container(message, SD_BUS_TYPE_ARRAY, NULL);

    while (result > 0)
        result = read_within(message, SD_BUS_TYPE_DICT_ENTRY, read_entry, into);
    return result < 0 ? result : sd_bus_message_exit_container(message);
}

static int read_strings(sd_bus_message *message, void (*take)(const char *text, void *into),
                        void *into)
{
    int result = sd_bus_message_enter_container(message, SD_BUS_TYPE_ARRAY, "s");
    const char *text;

    while (result > 0 && (result = sd_bus_message_read(message, "s", &text)) > 0)
        take(text, into);
    return result < 0 ? result : sd_bus_message_exit_container(message);
}

static int read_switch(sd_bus_message *message, void *into)
{
    int on;
    int result = sd_bus_message_read(message, "b", &on);

    if (result > 0)
        *(ScSwitch *) into = on ? SC_SWITCH_ON : SC_SWITCH_OFF;
    return result;
}

static int read_basic(sd_bus_message *message, void *into)
{
    return sd_bus_message_read_basic(message, *sd_bus_message_get_signature(message, FALSE), into);
}

static int read_rssi(sd_bus_message *message, void *into)
{
    ScProperties *properties = into;

    properties->has_rssi = SC_SWITCH_ON;
    return read_basic(message, &properties->rssi);
}

static int read_value(sd_bus_message *message, void *into)
{
    ScProperties *properties = into;
    int result =
        sd_bus_message_read_array(message, 'y', &properties->value, &properties->value_length);

    properties->has_value = result > 0;
    return result;
}

static int read_address(sd_bus_message *message, void *into)
{
    const char *text;
    int result = read_basic(message, &text);

    if (result > 0)
        sc_address_parse(text, into);
    return result;
}

static int read_name(sd_bus_message *message, void *into)
{
    const char *text;
    int result = read_basic(message, &text);

    if (result > 0)
        sc_text_clean(into, SC_NAME_SIZE, text, -1);
    return result;
}

static void take_service(const char *uuid, void *into)
{
    sc_advert_add_service(into, uuid);
}

static int read_services(sd_bus_message *message, void *into)
{
    return read_strings(message, take_service, into);
}

static void take_flag(const char *name, void *into)
{
    *(ScGattFlags *) into |= sc_gatt_flag_from_name(name);
}

static int read_flags(sd_bus_message *message, void *into)
{
    return read_strings(message, take_flag, into);
}

/* Manufacturer data goes by a number, and service data by a UUID. */
static int read_data_entry(sd_bus_message *message, void *into)
{
    ScProperties entry = { 0 };
    guint16 company = 0;
    int result = sd_bus_message_verify_type(message, 'q', NULL) > 0
                     ? sd_bus_message_read(message, "q", &company)
                     : sd_bus_message_read(message, "s", &entry.uuid);

    if (result > 0)
        result = read_within(message, SD_BUS_TYPE_VARIANT, read_value, &entry);
    if (result > 0 && entry.uuid)
        sc_advert_set_service_data(into, entry.uuid, entry.value, entry.value_length);
    else if (result > 0)
        sc_advert_set_manufacturer(into, company, entry.value, entry.value_length);
    return result;
}

static int read_data(sd_bus_message *message, void *into)
{
    return read_dictionary(message, read_data_entry, into);
}

#define AT(member) offsetof(ScProperties, member)

static const struct {
    const char *name, *type;
    ReadFunc read;
    size_t offset;
} readers[] = {
    { "Value", "ay", read_value, 0 },
    { "RSSI", "n", read_rssi, 0 },
    { "Address", "s", read_address, AT(advert.address) },
    { "Name", "s", read_name, AT(advert.name) },
    { "Alias", "s", read_name, AT(alias) },
    { "UUIDs", "as", read_services, AT(advert) },
    { "ManufacturerData", "a{qv}", read_data, AT(advert) },
    { "ServiceData", "a{sv}", read_data, AT(advert) },
    { "Connected", "b", read_switch, AT(connected) },
    { "ServicesResolved", "b", read_switch, AT(resolved) },
    { "Paired", "b", read_switch, AT(paired) },
    { "Trusted", "b", read_switch, AT(trusted) },
    { "Class", "u", read_basic, AT(device_class) },
    { "Powered", "b", read_switch, AT(powered) },
    { "Discovering", "b", read_switch, AT(discovering) },
    { "Modalias", "s", read_basic, AT(modalias) },
    { "UUID", "s", read_basic, AT(uuid) },
    { "Service", "o", read_basic, AT(service) },
    { "Flags", "as", read_flags, AT(flags) },
    { "MTU", "q", read_basic, AT(mtu) },
    { "device", "o", read_basic, AT(device) },
    { "offset", "q", read_basic, AT(offset) },
};

static int read_property(sd_bus_message *message, void *into)
{
    const char *name;
    int result = sd_bus_message_read(message, "s", &name);

    if (result <= 0)
        return result;

    for (guint i = 0; i < G_N_ELEMENTS(readers); i++) {
        if (g_str_equal(name, readers[i].name) &&
            sd_bus_message_verify_type(message, SD_BUS_TYPE_VARIANT, readers[i].type) > 0)
            return read_within(message, SD_BUS_TYPE_VARIANT, readers[i].read,
                               (char *) into + readers[i].offset);
    }
    return sd_bus_message_skip(message, "v");
}

int sc_properties_read(sd_bus_message *message, ScProperties *properties)
{
    return read_dictionary(message, read_property, properties);
}

static void take_invalidated(const char *name, void *into)
{
    if (g_str_equal(name, "RSSI"))
        ((ScProperties *) into)->has_rssi = SC_SWITCH_OFF;
}

int sc_properties_read_change(sd_bus_message *message, ScProperties *properties)
{
    int result = sd_bus_message_read(message, "s", &properties->interface);

    properties->path = sd_bus_message_get_path(message);
    if (result > 0)
        result = sc_properties_read(message, properties);
    if (result > 0)
        result = read_strings(message, take_invalidated, properties);
    return result;
}

typedef struct {
    ScPropertiesFunc found;
    void *data;
    const char *path;
} Visit;

static int read_interface(sd_bus_message *message, void *into)
{
    const Visit *visit = into;
    ScProperties properties = { .path = visit->path };
    int result = sd_bus_message_read(message, "s", &properties.interface);

    if (result <= 0)
        return result;
    result = sc_properties_read(message, &properties);
    visit->found(&properties, visit->data);
    return result;
}

static int read_object(sd_bus_message *message, void *into)
{
    Visit *visit = into;
    int result = sd_bus_message_read(message, "o", &visit->path);

    return result <= 0 ? result : read_dictionary(message, read_interface, visit);
}

int sc_properties_read_object(sd_bus_message *message, ScPropertiesFunc found, void *data)
{
    return read_object(message, &(Visit){ found, data, NULL });
}

int sc_properties_read_objects(sd_bus_message *message, ScPropertiesFunc found, void *data)
{
    return read_dictionary(message, read_object, &(Visit){ found, data, NULL });
}
