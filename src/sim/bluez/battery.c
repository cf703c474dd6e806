/* SPDX-License-Identifier: MIT */
/* BatteryProviderManager1. Of a provider, it follows the first battery that is listed. */

#include "sim/bluez/battery.h"

#define MAX_PROVIDERS 1024

typedef struct {
    ScObjects *objects;
    char *sender, *root, *device_path;
    sd_bus_slot *listing, *changes;
    int percent; /* -1 until told */
} Provider;

static const ScSimInterface battery_interface = { .name = "org.bluez.Battery1" };

static ScObject *find_device(const Provider *provider)
{
    return provider->device_path ? sc_objects_find(provider->objects, provider->device_path) : NULL;
}

static gboolean read_property(sd_bus_message *message, const char *key, void *user)
{
    Provider *provider = user;
    const char *path;
    guint8 percent;

    if (g_str_equal(key, "Percentage") && sd_bus_message_read(message, "v", "y", &percent) > 0)
        provider->percent = percent;
    if (g_str_equal(key, "Device") && !provider->device_path &&
        sd_bus_message_read(message, "v", "o", &path) > 0)
        provider->device_path = g_strdup(path);
    return TRUE;
}

/* @message is at an interface's name, which its properties follow. */
static int on_properties(sd_bus_message *message, void *user, sd_bus_error *unused)
{
    Provider *provider = user;
    const char *interface = "";
    ScObject *device, *battery;

    sd_bus_message_read(message, "s", &interface);
    if (!g_str_equal(interface, "org.bluez.BatteryProvider1"))
        return MIN(sd_bus_message_skip(message, "a{sv}"), 0);

    sc_message_read_options(message, read_property, provider);
    sd_bus_message_exit_container(message);
    device = find_device(provider);
    if (!device || provider->percent < 0)
        return 0;

    battery = device->second
                  ?: sc_object_new(provider->objects, &battery_interface, NULL, "%s",
                                   provider->device_path);
    sc_object_set(battery, "Percentage", g_variant_new_byte(provider->percent));
    sc_object_announce(battery);
    return 0;
}

static int on_listed(sd_bus_message *reply, void *user, sd_bus_error *unused)
{
    if (sd_bus_message_enter_container(reply, 'a', "{oa{sa{sv}}}") <= 0 ||
        sd_bus_message_enter_container(reply, 'e', NULL) <= 0 ||
        sd_bus_message_skip(reply, "o") < 0 || sd_bus_message_enter_container(reply, 'a', NULL) < 0)
        return 0;
    while (sd_bus_message_enter_container(reply, 'e', NULL) > 0 &&
           on_properties(reply, user, NULL) == 0)
        sd_bus_message_exit_container(reply);
    return 0;
}

static void free_provider(Provider *provider)
{
    const ScObject *device = find_device(provider);

    if (device && device->second)
        sc_object_free(device->second);
    sd_bus_slot_unref(provider->listing);
    sd_bus_slot_unref(provider->changes);
    g_free(provider->sender);
    g_free(provider->root);
    g_free(provider->device_path);
    g_free(provider);
}

static void register_provider(void *owner, sd_bus_message *call)
{
    const ScStandIn *stand_in = owner;
    const char *sender = sd_bus_message_get_sender(call), *root = "/";
    sd_bus *bus = sd_bus_message_get_bus(call);
    g_autofree char *rule = NULL;
    Provider *provider;

    if (stand_in->battery_providers->len == MAX_PROVIDERS) {
        sc_reply_error(call, "Failed", "Too many providers");
        return;
    }

    sd_bus_message_read(call, "o", &root);
    provider = g_new(Provider, 1);
    *provider = (Provider){ stand_in->objects, g_strdup(sender), g_strdup(root), .percent = -1 };
    g_ptr_array_add(stand_in->battery_providers, provider);
    rule =
        g_strdup_printf("member='PropertiesChanged',sender='%s',path_namespace='%s'", sender, root);
    sd_bus_add_match_async(bus, &provider->changes, rule, on_properties, NULL, provider);
    sd_bus_call_method_async(bus, &provider->listing, sender, root,
                             "org.freedesktop.DBus.ObjectManager", "GetManagedObjects", on_listed,
                             provider, "");
    sc_reply_value(call, NULL);
}

void sc_stand_in_withdraw_batteries(ScStandIn *stand_in, const char *sender, const char *root)
{
    for (guint i = stand_in->battery_providers->len; i-- > 0;) {
        const Provider *provider = stand_in->battery_providers->pdata[i];

        if ((!sender || g_str_equal(provider->sender, sender)) &&
            (!root || g_str_equal(provider->root, root)))
            free_provider(g_ptr_array_steal_index(stand_in->battery_providers, i));
    }
}

static void unregister_provider(void *owner, sd_bus_message *call)
{
    const char *root = "/";

    sd_bus_message_read(call, "o", &root);
    sc_stand_in_withdraw_batteries(owner, sd_bus_message_get_sender(call), root);
    sc_reply_value(call, NULL);
}

static const ScSimInterface manager_interface = {
    .name = "org.bluez.BatteryProviderManager1",
    .methods =
        (const ScSimMethod[]){
            { "RegisterBatteryProvider", "o", "", register_provider },
            { "UnregisterBatteryProvider", "o", "", unregister_provider },
            { 0 },
        },
};

void sc_stand_in_take_batteries(ScStandIn *stand_in, const ScObject *adapter)
{
    sc_object_new(stand_in->objects, &manager_interface, stand_in, "%s", adapter->path);
}
