/* SPDX-License-Identifier: MIT */
/* Follows bluetoothd and its tree of objects. */

#include "bluez/bluez.h"

#include "bluez/listing.h"
#include "bluez/remote.h"

#define ROOT "/org/bluez"
#define MAX_ADAPTERS 16
#define RELIST_MS 3000

struct ScBluez {
    ScBus *bus;
    char *root; /* of the objects that we use */
    const ScBluezHandlers *handlers;
    void *data;

    gboolean settled, listed, scan_wanted;
    ScListing *listing;
    ScAlarm *relist;
    GPtrArray *matches;  /* sd_bus_slot */
    GPtrArray *adapters; /* ScAdapter */
    ScRemotes *remotes;
    GArray *own_addresses; /* of the adapters that this machine has had, used by us or not */
};

static void notify_changed(void *data)
{
    ScBluez *bluez = data;

    bluez->handlers->changed(bluez->data);
}

static void update_adapter(ScBluez *bluez, const ScProperties *properties, gboolean complete)
{
    ScAdapter *adapter = sc_adapters_find(bluez->adapters, properties->path);

    if (!adapter) {
        if (!complete || bluez->adapters->len == MAX_ADAPTERS)
            return;
        adapter = sc_adapter_new(bluez->bus, properties->path, notify_changed, bluez);
        sc_adapter_set_scanning(adapter, bluez->scan_wanted);
        g_ptr_array_add(bluez->adapters, adapter);
    }
    sc_adapter_update(adapter, properties);
    if (properties->powered)
        sc_remotes_review(bluez->remotes, adapter->path);
    notify_changed(bluez);
}

static void update_device(ScBluez *bluez, const ScProperties *properties, gboolean complete)
{
    ScAdapter *adapter = sc_adapters_find(bluez->adapters, properties->path);

    if (adapter && properties->rssi < 0)
        adapter->tells_rssi = TRUE;
    sc_remotes_update(bluez->remotes, properties, complete);
}

gboolean sc_bluez_is_own_address(const ScBluez *bluez, const ScAddress *address)
{
    for (guint i = 0; i < bluez->own_addresses->len; i++) {
        if (sc_address_equal(&g_array_index(bluez->own_addresses, ScAddress, i), address))
            return TRUE;
    }
    return FALSE;
}

static void note_own_address(ScBluez *bluez, const ScAddress *address)
{
    if (sc_bluez_is_own_address(bluez, address))
        return;
    if (bluez->own_addresses->len == MAX_ADAPTERS)
        g_array_remove_index(bluez->own_addresses, 0);
    g_array_append_vals(bluez->own_addresses, address, 1);
}

static void update_object(ScBluez *bluez, const ScProperties *properties, gboolean complete)
{
    if (complete && g_strcmp0(properties->interface, SC_BLUEZ_ADAPTER) == 0)
        note_own_address(bluez, &properties->advert.address);
    if (!properties->interface || !sc_path_is_within(properties->path, bluez->root))
        return;

    if (g_str_equal(properties->interface, SC_BLUEZ_DEVICE))
        update_device(bluez, properties, complete);
    else if (g_str_equal(properties->interface, SC_BLUEZ_ADAPTER))
        update_adapter(bluez, properties, complete);
}

static void on_object(const ScProperties *properties, void *data)
{
    update_object(data, properties, TRUE);
}

static int on_properties_changed(sd_bus_message *signal, void *data, sd_bus_error *unused)
{
    ScBluez *bluez = data;
    ScProperties properties = { 0 };

    if (sc_bus_is_from_bluez(bluez->bus, signal)) {
        sc_properties_read_change(signal, &properties);
        update_object(bluez, &properties, FALSE);
    }
    return 0;
}

static int on_interfaces_added(sd_bus_message *signal, void *data, sd_bus_error *unused)
{
    ScBluez *bluez = data;

    if (sc_bus_is_from_bluez(bluez->bus, signal))
        sc_properties_read_object(signal, on_object, bluez);
    return 0;
}

static int on_interfaces_removed(sd_bus_message *signal, void *data, sd_bus_error *unused)
{
    ScBluez *bluez = data;
    const char *path, *interface;

    if (!sc_bus_is_from_bluez(bluez->bus, signal) || sd_bus_message_read(signal, "o", &path) <= 0 ||
        sd_bus_message_enter_container(signal, SD_BUS_TYPE_ARRAY, "s") <= 0)
        return 0;

    while (sd_bus_message_read(signal, "s", &interface) > 0) {
        if (g_str_equal(interface, SC_BLUEZ_DEVICE)) {
            sc_remotes_remove(bluez->remotes, path);
        } else if (g_str_equal(interface, SC_BLUEZ_ADAPTER)) {
            g_ptr_array_remove(bluez->adapters, sc_adapters_find(bluez->adapters, path));
            sc_remotes_remove(bluez->remotes, path);
            notify_changed(bluez);
        } else if (g_str_equal(interface, SC_BLUEZ_CHARACTERISTIC)) {
            sc_remotes_lose_attribute(bluez->remotes, path);
        }
    }
    return 0;
}

static void on_listed(const char *failure, void *data)
{
    ScBluez *bluez = data;

    if (failure) {
        if (!bluez->settled)
            g_warning("bluetoothd will not list its adapters, but we keep asking: %s", failure);
        sc_alarm_set_in(bluez->relist, SC_MS(RELIST_MS));
    } else {
        sc_remotes_settle(bluez->remotes);
    }
    g_clear_pointer(&bluez->listing, sc_listing_free);
    bluez->listed = !failure;
    bluez->settled = TRUE;
    notify_changed(bluez);
}

static void list_objects(void *data)
{
    ScBluez *bluez = data;

    bluez->listing = sc_listing_new(bluez->bus, ROOT, on_object, on_listed, bluez);
}

static void forget_objects(ScBluez *bluez)
{
    bluez->listed = FALSE;
    sc_alarm_set(bluez->relist, SC_NEVER);
    g_clear_pointer(&bluez->listing, sc_listing_free);
    g_ptr_array_set_size(bluez->matches, 0);
    g_ptr_array_set_size(bluez->adapters, 0);
    sc_remotes_end(bluez->remotes);
}

static void on_owner_changed(gboolean present, void *data)
{
    static const struct {
        const char *rule;
        sd_bus_message_handler_t heard;
    } signals[] = {
        { "interface='" SC_BUS_OBJECT_MANAGER "',member='InterfacesAdded'", on_interfaces_added },
        { "interface='" SC_BUS_OBJECT_MANAGER "',member='InterfacesRemoved'",
          on_interfaces_removed },
        { SC_BUS_CHANGES_OF(SC_BLUEZ_ADAPTER), on_properties_changed },
        { SC_BUS_CHANGES_OF(SC_BLUEZ_DEVICE), on_properties_changed },
    };
    ScBluez *bluez = data;

    if (!present) {
        forget_objects(bluez);
        bluez->settled = TRUE;
        notify_changed(bluez);
        return;
    }

    for (guint i = 0; i < G_N_ELEMENTS(signals); i++)
        g_ptr_array_add(bluez->matches,
                        sc_bus_listen(bluez->bus, signals[i].rule, signals[i].heard, bluez));
    sc_remotes_begin(bluez->remotes);
    list_objects(bluez);
}

ScBluez *sc_bluez_new(const char *adapter_name, const char *state_dir,
                      const ScBluezHandlers *handlers, void *data)
{
    ScBluez *bluez = g_new0(ScBluez, 1);

    bluez->root = g_strjoin("/", ROOT, adapter_name, NULL);
    bluez->handlers = handlers;
    bluez->data = data;
    bluez->relist = sc_alarm_new(list_objects, bluez);
    bluez->matches = g_ptr_array_new_with_free_func(sc_bus_drop_slot);
    bluez->adapters = g_ptr_array_new_with_free_func((GDestroyNotify) sc_adapter_free);
    bluez->own_addresses = g_array_new(FALSE, FALSE, sizeof(ScAddress));
    bluez->bus = sc_bus_new(on_owner_changed, bluez);
    bluez->remotes =
        sc_remotes_new(bluez->bus, bluez->adapters, state_dir, &handlers->devices, data);
    return bluez;
}

void sc_bluez_free(ScBluez *bluez)
{
    forget_objects(bluez);
    sc_remotes_free(bluez->remotes);
    sc_bus_free(bluez->bus);
    sc_alarm_free(bluez->relist);
    g_ptr_array_unref(bluez->matches);
    g_ptr_array_unref(bluez->adapters);
    g_array_unref(bluez->own_addresses);
    g_free(bluez->root);
    g_free(bluez);
}

gboolean sc_bluez_is_settled(const ScBluez *bluez)
{
    return bluez->settled;
}

ScBluetooth sc_bluez_state(const ScBluez *bluez)
{
    for (guint i = 0; i < bluez->adapters->len; i++) {
        if (((ScAdapter *) bluez->adapters->pdata[i])->powered)
            return SC_BLUETOOTH_READY;
    }
    if (bluez->adapters->len)
        return SC_BLUETOOTH_OFF;
    return bluez->listed ? SC_BLUETOOTH_NO_ADAPTER : SC_BLUETOOTH_NO_SERVICE;
}

void sc_bluez_set_scanning(ScBluez *bluez, gboolean wanted)
{
    bluez->scan_wanted = wanted;
    for (guint i = 0; i < bluez->adapters->len; i++)
        sc_adapter_set_scanning(bluez->adapters->pdata[i], wanted);
}

gboolean sc_bluez_is_scanning(const ScBluez *bluez)
{
    for (guint i = 0; i < bluez->adapters->len; i++) {
        if (((ScAdapter *) bluez->adapters->pdata[i])->scanning)
            return TRUE;
    }
    return FALSE;
}

ScLink *sc_bluez_open_link(ScBluez *bluez, const ScAddress *address, gboolean use_cache,
                           const ScLinkHandlers *handlers, void *data)
{
    ScRemote *remote = sc_remotes_find(bluez->remotes, address);

    return remote && !remote->watcher ? sc_link_open(remote, use_cache, handlers, data) : NULL;
}

void sc_bluez_hang_up(ScBluez *bluez, const ScAddress *address)
{
    ScRemote *remote = sc_remotes_find(bluez->remotes, address);

    if (remote)
        sc_remote_disconnect(remote, NULL, NULL, NULL);
}
