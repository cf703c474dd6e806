/* SPDX-License-Identifier: MIT */
/* A connected device's battery level. Each has a provider of its own, on its device's adapter. */

#include "bluez/battery.h"

#define MANAGER "org.bluez.BatteryProviderManager1"
#define PROVIDER "org.bluez.BatteryProvider1"

struct ScBatteryProvider {
    ScBus *bus;
    char *root, *path;
    sd_bus_slot *manager, *object;

    char *device_path;
    const char *source;
    guint8 percent;
};

static const sd_bus_vtable members[] = {
    SD_BUS_VTABLE_START(0),
    SD_BUS_PROPERTY("Device", "o", NULL, offsetof(ScBatteryProvider, device_path),
                    SD_BUS_VTABLE_PROPERTY_CONST),
    SD_BUS_PROPERTY("Source", "s", NULL, offsetof(ScBatteryProvider, source),
                    SD_BUS_VTABLE_PROPERTY_CONST),
    SD_BUS_PROPERTY("Percentage", "y", NULL, offsetof(ScBatteryProvider, percent),
                    SD_BUS_VTABLE_PROPERTY_EMITS_CHANGE),
    SD_BUS_VTABLE_END,
};

static void call_manager(const ScBatteryProvider *provider, const char *method)
{
    g_autofree char *adapter_path = g_path_get_dirname(provider->device_path);

    sc_bus_call(provider->bus, NULL, NULL, NULL, adapter_path, MANAGER, method, "o",
                provider->root);
}

ScBatteryProvider *sc_battery_provider_new(ScBus *bus, const char *device_path, guint8 percent)
{
    ScBatteryProvider *provider = g_new(ScBatteryProvider, 1);
    sd_bus *connection = sc_bus_connection(bus);

    *provider = (ScBatteryProvider){ .bus = bus, .source = PACKAGE_NAME, .percent = percent };
    provider->device_path = g_strdup(device_path);
    provider->root = g_strconcat("/org/smartcubed/provider", device_path, NULL);
    provider->path = g_strconcat(provider->root, "/battery", NULL);
    sd_bus_add_object_manager(connection, &provider->manager, provider->root);
    sd_bus_add_object_vtable(connection, &provider->object, provider->path, PROVIDER, members,
                             provider);
    call_manager(provider, "RegisterBatteryProvider");
    return provider;
}

void sc_battery_provider_update(ScBatteryProvider *provider, guint8 percent)
{
    if (provider->percent == percent)
        return;

    provider->percent = percent;
    sd_bus_emit_properties_changed(sc_bus_connection(provider->bus), provider->path, PROVIDER,
                                   "Percentage", NULL);
}

void sc_battery_provider_free(ScBatteryProvider *provider)
{
    call_manager(provider, "UnregisterBatteryProvider");
    sc_bus_cancel(&provider->object);
    sc_bus_cancel(&provider->manager);
    g_free(provider->root);
    g_free(provider->path);
    g_free(provider->device_path);
    g_free(provider);
}
