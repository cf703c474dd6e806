/* SPDX-License-Identifier: MIT */
/* org.bluez.Adapter1: power, discovery, and the devices that it has found. */

#include "sim/bluez/adapter.h"

#include "base/error.h"
#include "sim/bluez/battery.h"

#define TICKS_PER_SECOND 50
#define TICKS_PER_ADVERT 5
#define FIRST_TICK_US SC_MS(5)
#define SWEEP_PERIOD_US SC_MS(100)
#define FIRST_TO_TAKE_BATTERIES 71 /* a minor version */

typedef struct {
    gboolean discovering;
    ScStandInScan scan;
    gboolean has_threshold, has_pattern;
    char pattern[SC_NAME_SIZE];
} Client;

static ScStandInDevice *add_device(ScStandInAdapter *adapter, ScStandInDevice *device)
{
    g_hash_table_insert(adapter->devices, &device->known.address, device);
    if (g_hash_table_size(adapter->devices) == 1)
        sc_alarm_set_in(adapter->sweep, SWEEP_PERIOD_US);
    return device;
}

static void for_each_device(ScStandInAdapter *adapter, void (*act)(ScStandInDevice *device))
{
    GHashTableIter iter;
    ScStandInDevice *device;

    g_hash_table_iter_init(&iter, adapter->devices);
    while (g_hash_table_iter_next(&iter, NULL, (void **) &device))
        act(device);
}

static gboolean has_expired(void *address, void *device, void *now_us)
{
    return sc_stand_in_device_has_expired(device, *(gint64 *) now_us);
}

static void on_sweep(void *user)
{
    ScStandInAdapter *adapter = user;
    gint64 now_us = g_get_monotonic_time();

    g_hash_table_foreach_remove(adapter->devices, has_expired, &now_us);
    if (g_hash_table_size(adapter->devices) > 0)
        sc_alarm_set_in(adapter->sweep, SWEEP_PERIOD_US);
}

/* One client's pattern hides devices from those that have set none. */
static gboolean merge_filters(ScStandInAdapter *adapter, const ScAdvert *advert,
                              ScStandInScan *scan)
{
    gboolean any_pattern = FALSE, matched = FALSE;
    GHashTableIter iter;
    const Client *client;

    g_hash_table_iter_init(&iter, adapter->clients);
    while (g_hash_table_iter_next(&iter, NULL, (void **) &client)) {
        if (!client->discovering)
            continue;
        scan->filtered |= adapter->port.stand_in->setup.rssi_steps ? client->has_threshold
                                                                   : client->scan.filtered;
        scan->duplicates |= client->scan.duplicates;
        if (!client->has_pattern)
            continue;
        any_pattern = TRUE;
        matched |= g_str_has_prefix(advert->name, client->pattern) ||
                   g_str_has_prefix(sc_address_format(&advert->address).text, client->pattern);
    }
    return matched || !any_pattern;
}

static void hear(ScStandInAdapter *adapter, const ScAdvert *advert, int rssi_dbm)
{
    ScStandInDevice *device = g_hash_table_lookup(adapter->devices, &advert->address);
    ScStandInScan scan = { 0 };

    if (!merge_filters(adapter, advert, &scan))
        return;
    if (!device && g_hash_table_size(adapter->devices) < SC_STAND_IN_MAX_DEVICES)
        device = add_device(adapter, sc_stand_in_device_new(&adapter->port, &advert->address));
    if (device)
        sc_stand_in_device_hear(device, advert, rssi_dbm, scan);
}

static void hear_peripheral(void *data, void *user)
{
    const ScPeripheral *peripheral = data;
    ScStandInAdapter *adapter = user;
    ScStandInDevice *device;
    ScAdvert advert;

    if (!sc_peripheral_is_advertising(peripheral, adapter->port.index))
        return;
    device = g_hash_table_lookup(adapter->devices, &peripheral->peer.advert.address);
    advert = sc_peripheral_advert(peripheral,
                                  device ? g_get_monotonic_time() - device->first_heard_us : 0);
    hear(adapter, &advert, peripheral->setup.rssi_dbm);
}

static void on_tick(void *user)
{
    ScStandInAdapter *adapter = user;
    ScAir *air = adapter->port.stand_in->air;
    guint tick = adapter->ticks++ % TICKS_PER_SECOND;

    sc_alarm_set_in(adapter->tick, G_USEC_PER_SEC / TICKS_PER_SECOND);
    if (tick % TICKS_PER_ADVERT == 0)
        g_ptr_array_foreach(air->peripherals, hear_peripheral, adapter);
    for (guint i = tick; i < air->crowd_size; i += TICKS_PER_SECOND) {
        int rssi_dbm;
        ScAdvert advert = sc_air_next_stranger(air, &rssi_dbm);

        hear(adapter, &advert, rssi_dbm);
    }
}

static gboolean is_discovering(void *name, void *client, void *unused)
{
    return ((Client *) client)->discovering;
}

static void update_discovery(ScStandInAdapter *adapter)
{
    gboolean wanted = g_hash_table_find(adapter->clients, is_discovering, NULL) != NULL;

    if (wanted == adapter->scanning)
        return;
    adapter->scanning = wanted;
    adapter->ticks = 0;
    if (wanted) {
        sc_alarm_set_in(adapter->tick, FIRST_TICK_US);
    } else {
        sc_alarm_set(adapter->tick, SC_NEVER);
        for_each_device(adapter, sc_stand_in_device_end_discovery);
    }
    sc_object_set_flag(adapter->port.object, "Discovering", wanted);
}

static void set_powered(ScStandInAdapter *adapter, gboolean on)
{
    sc_alarm_set(adapter->power_up, SC_NEVER);
    adapter->port.powered = on;
    if (!on) {
        for_each_device(adapter, sc_stand_in_device_power_off);
        g_hash_table_remove_all(adapter->clients);
        update_discovery(adapter);
    }
    sc_object_set_flag(adapter->port.object, "Powered", on);
}

static void power_up(void *user)
{
    ScStandInAdapter *adapter = user;

    set_powered(adapter, !adapter->blocked);
}

/* NULL, and the call is answered, if the adapter is off. */
static Client *get_client(ScStandInAdapter *adapter, sd_bus_message *call)
{
    const char *name = sd_bus_message_get_sender(call);

    if (!adapter->port.powered) {
        sc_reply_error(call, "NotReady", "Resource Not Ready");
        return NULL;
    }
    if (!g_hash_table_contains(adapter->clients, name))
        g_hash_table_insert(adapter->clients, g_strdup(name), g_new0(Client, 1));
    return g_hash_table_lookup(adapter->clients, name);
}

static void start_discovery(void *adapter, sd_bus_message *call)
{
    Client *client = get_client(adapter, call);

    if (client && client->discovering) {
        sc_reply_error(call, "InProgress", "Operation already in progress");
    } else if (client) {
        client->discovering = TRUE;
        sc_reply_value(call, NULL);
        update_discovery(adapter);
    }
}

static void stop_discovery(void *adapter, sd_bus_message *call)
{
    Client *client = get_client(adapter, call);

    if (client && !client->discovering) {
        sc_reply_error(call, "Failed", "No discovery started");
    } else if (client) {
        /* Its filter goes with it. */
        *client = (Client){ 0 };
        sc_reply_value(call, NULL);
        update_discovery(adapter);
    }
}

static gboolean read_filter(sd_bus_message *call, const char *key, void *user)
{
    static const char *const transports[] = { "auto", "le", "bredr", NULL };
    static const char *const ignored[] = { "UUIDs", "RSSI", "Pathloss", "Discoverable", NULL };
    Client *client = user;
    const char *text;

    client->scan.filtered = TRUE;
    client->has_threshold |= g_str_equal(key, "RSSI") || g_str_equal(key, "Pathloss");
    if (g_str_equal(key, "DuplicateData"))
        return sd_bus_message_read(call, "v", "b", &client->scan.duplicates) > 0;
    if (g_str_equal(key, "Transport"))
        return sd_bus_message_read(call, "v", "s", &text) > 0 && g_strv_contains(transports, text);
    if (!g_str_equal(key, "Pattern"))
        return g_strv_contains(ignored, key);

    client->has_pattern = sd_bus_message_read(call, "v", "s", &text) > 0;
    if (client->has_pattern)
        g_strlcpy(client->pattern, text, sizeof client->pattern);
    return client->has_pattern;
}

static void set_discovery_filter(void *adapter, sd_bus_message *call)
{
    Client *client = get_client(adapter, call);
    Client filter = { .discovering = client && client->discovering };

    if (client && sc_message_read_options(call, read_filter, &filter)) {
        *client = filter;
        sc_reply_value(call, NULL);
    }
}

static gboolean has_path(void *address, void *device, void *path)
{
    return g_str_equal(((ScStandInDevice *) device)->object->path, path);
}

static void remove_device(void *owner, sd_bus_message *call)
{
    const ScStandInAdapter *adapter = owner;
    char *path = NULL;

    sd_bus_message_read(call, "o", &path);
    if (g_hash_table_foreach_remove(adapter->devices, has_path, path) > 0)
        sc_reply_value(call, NULL);
    else
        sc_reply_error(call, "DoesNotExist", "Does Not Exist");
}

static void handle_set_powered(void *owner, gboolean on, sd_bus_message *call)
{
    ScStandInAdapter *adapter = owner;

    if (on && adapter->blocked) {
        sc_reply_error(call, "Blocked", "Blocked through rfkill");
        return;
    }
    set_powered(adapter, on);
    sc_reply_value(call, NULL);
}

static const ScSimInterface interface = {
    .name = "org.bluez.Adapter1",
    .methods =
        (const ScSimMethod[]){
            { "StartDiscovery", "", "", start_discovery },
            { "StopDiscovery", "", "", stop_discovery },
            { "SetDiscoveryFilter", "a{sv}", "", set_discovery_filter },
            { "RemoveDevice", "o", "", remove_device },
            { 0 },
        },
    .switch_name = "Powered",
    .set_switch = handle_set_powered,
};

ScStandInAdapter *sc_stand_in_adapter_new(ScStandIn *stand_in, int index)
{
    ScStandInAdapter *adapter = g_new(ScStandInAdapter, 1);

    *adapter = (ScStandInAdapter){
        .port = { .stand_in = stand_in, .index = index },
        .records = g_array_new(FALSE, FALSE, sizeof(ScStandInRecord)),
        .clients = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free),
        .devices = g_hash_table_new_full(sc_address_hash, sc_address_equal, NULL,
                                         (GDestroyNotify) sc_stand_in_device_free),
        .tick = sc_alarm_new(on_tick, adapter),
        .sweep = sc_alarm_new(on_sweep, adapter),
        .power_up = sc_alarm_new(power_up, adapter),
    };
    return adapter;
}

void sc_stand_in_adapter_free(ScStandInAdapter *adapter)
{
    sc_alarm_free(adapter->tick);
    sc_alarm_free(adapter->sweep);
    sc_alarm_free(adapter->power_up);
    g_hash_table_unref(adapter->devices);
    g_hash_table_unref(adapter->clients);
    g_array_unref(adapter->records);
    g_free(adapter);
}

void sc_stand_in_adapter_appear(ScStandInAdapter *adapter, gboolean at_once)
{
    static const char *const roles[] = { "central", "peripheral" };
    ScStandInPort *port = &adapter->port;
    const ScAddress address = { { 0x00, 0xaa, 0x01, port->index, 0x00, port->index } };
    guint minor_version = sc_stand_in_minor_version(port->stand_in);
    ScObject *object;

    if (port->object || adapter->unplugged || !port->stand_in->objects)
        return;

    object = sc_object_new(port->stand_in->objects, &interface, adapter, "/org/bluez/hci%d",
                           port->index);
    port->object = object;
    sc_object_set(object, "Address", g_variant_new_string(sc_address_format(&address).text));
    sc_object_set(object, "AddressType", g_variant_new_string("public"));
    sc_object_set(object, "Name", g_variant_new_string("smartcube-sim"));
    sc_object_set(object, "Alias", g_variant_new_string("smartcube-sim"));
    sc_object_set(object, "Roles", g_variant_new_strv(roles, G_N_ELEMENTS(roles)));
    sc_object_set(object, "Modalias", g_variant_new_printf("usb:v1D6Bp0246d05%02X", minor_version));
    if (minor_version >= FIRST_TO_TAKE_BATTERIES)
        sc_stand_in_take_batteries(port->stand_in, object);
    sc_object_set_flag(object, "Powered", FALSE);
    sc_object_set_flag(object, "Discovering", FALSE);
    if (at_once)
        power_up(adapter);
    else
        sc_alarm_set_in(adapter->power_up, port->stand_in->setup.power_delay_us);
    sc_object_announce(object);

    for (guint i = 0; i < adapter->records->len; i++)
        add_device(adapter, sc_stand_in_device_restore(
                                port, &g_array_index(adapter->records, ScStandInRecord, i)));
    g_array_set_size(adapter->records, 0);
}

void sc_stand_in_adapter_disappear(ScStandInAdapter *adapter, gboolean crashed)
{
    GHashTableIter iter;
    ScStandInDevice *device;

    if (!adapter->port.object)
        return;

    g_hash_table_iter_init(&iter, adapter->devices);
    while (g_hash_table_iter_next(&iter, NULL, (void **) &device)) {
        ScStandInRecord record;

        if (sc_stand_in_device_record(device, &record)) {
            record.linked &= crashed;
            g_array_append_val(adapter->records, record);
        }
    }
    set_powered(adapter, FALSE);
    g_hash_table_remove_all(adapter->devices);
    g_clear_pointer(&adapter->port.object, sc_object_free);
}

gboolean sc_stand_in_adapter_control(ScStandInAdapter *adapter, const char *action, GError **error)
{
    enum {
        OFF,
        ON,
        BLOCK,
        UNBLOCK,
        UNPLUG,
        PLUG
    };
    static const char *const actions[] = {
        "off", "on", "block", "unblock", "unplug", "plug", NULL
    };
    int chosen = sc_parse_word(action, actions, error);

    switch (chosen) {
    case OFF:
    case ON:
        if (!adapter->port.object)
            return sc_fail(error, SC_ERROR_NOT_READY, "the adapter is unplugged, or BlueZ is down");
        if (chosen == ON && adapter->blocked)
            return sc_fail(error, SC_ERROR_NOT_READY, "the adapter is blocked");
        set_powered(adapter, chosen == ON);
        return TRUE;
    case BLOCK:
    case UNBLOCK:
        adapter->blocked = chosen == BLOCK;
        if (adapter->port.object)
            power_up(adapter);
        return TRUE;
    case UNPLUG:
    case PLUG:
        adapter->unplugged = chosen == UNPLUG;
        if (adapter->unplugged)
            sc_stand_in_adapter_disappear(adapter, FALSE);
        else
            sc_stand_in_adapter_appear(adapter, FALSE);
        return TRUE;
    default:
        return FALSE;
    }
}

void sc_stand_in_adapter_client_left(ScStandInAdapter *adapter, const char *name)
{
    GHashTableIter iter;
    ScStandInDevice *device;

    if (g_hash_table_remove(adapter->clients, name))
        update_discovery(adapter);
    g_hash_table_iter_init(&iter, adapter->devices);
    while (g_hash_table_iter_next(&iter, NULL, (void **) &device)) {
        if (device->gatt)
            sc_stand_in_gatt_client_left(device->gatt, name);
    }
}
