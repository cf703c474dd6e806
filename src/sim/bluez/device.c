/* SPDX-License-Identifier: MIT */
/* org.bluez.Device1: what an adapter knows of one device, and its link to it. */

#include "sim/bluez/device.h"

#define SEARCH_PERIOD_US SC_MS(20)
#define OVERTAKE_US SC_MS(50)
#define RSSI_STEP_DB 8
#define MAX_DISCONNECT_CALLS 64
#define FIRST_TO_LIST_SERVICE_DATA 69 /* minor versions */
#define FIRST_TO_KEEP_DEVICES 87
#define LINK_FAILURE "le-connection-abort-by-local"

static const ScStandInSetup *setup_of(const ScStandInDevice *device)
{
    return &device->port->stand_in->setup;
}

static gboolean is_connected(const ScStandInDevice *device)
{
    return device->state > SC_STAND_IN_CONNECTING;
}

static void keep_a_while(ScStandInDevice *device)
{
    device->expiry_us = g_get_monotonic_time() + setup_of(device)->temporary_timeout_us;
}

static void enter(ScStandInDevice *device, ScStandInLink state, gint64 duration_us)
{
    device->state = state;
    if (duration_us == SC_NEVER)
        sc_alarm_set(device->step, SC_NEVER);
    else
        sc_alarm_set_in(device->step, duration_us);
}

/* As bluetoothd does, turns a name that is not UTF-8 into ASCII. */
static void set_name(ScStandInDevice *device, const char *name)
{
    char *known = device->known.name;

    if (name[0] == '\0' || g_str_equal(name, known))
        return;
    g_strlcpy(known, name, SC_NAME_SIZE);
    if (!g_utf8_validate(known, -1, NULL)) {
        for (char *p = known; *p; p++)
            *p = *p & 0x80 ? ' ' : *p;
    }
    sc_object_set(device->object, "Name", g_variant_new_string(known));
    sc_object_set(device->object, "Alias", g_variant_new_string(known));
}

static void publish_services(ScStandInDevice *device)
{
    const char *uuids[SC_ADVERT_MAX_SERVICES];

    for (guint i = 0; i < device->known.n_services; i++)
        uuids[i] = device->known.services[i];
    sc_object_set(device->object, "UUIDs", g_variant_new_strv(uuids, device->known.n_services));
}

static void publish_manufacturers(ScStandInDevice *device)
{
    GVariantBuilder table = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE("a{qv}"));

    for (guint i = 0; i < device->known.n_manufacturers; i++) {
        const ScManufacturerData *entry = &device->known.manufacturers[i];

        g_variant_builder_add(&table, "{qv}", entry->company,
                              sc_variant_new_bytes(entry->data, entry->length));
    }
    sc_object_signal(device->object, "ManufacturerData", g_variant_builder_end(&table));
}

static void publish_service_data(ScStandInDevice *device, const ScServiceData *entry)
{
    sc_object_set(device->object, "ServiceData",
                  g_variant_new_parsed("{%s: <%@ay>}", entry->uuid,
                                       sc_variant_new_bytes(entry->data, entry->length)));
}

static void fail_connect(ScStandInDevice *device, const char *text)
{
    sc_reply_error(device->connect_call, "Failed", text);
    g_clear_pointer(&device->connect_call, sd_bus_message_unref);
    enter(device, SC_STAND_IN_NONE, SC_NEVER);
    keep_a_while(device);
    if (setup_of(device)->purge) {
        device->kept = FALSE;
        device->expiry_us = 0;
    }
}

static void on_link_lost(void *user)
{
    ScStandInDevice *device = user;
    sd_bus_message *call;

    device->peripheral = NULL;
    enter(device, SC_STAND_IN_NONE, SC_NEVER);
    sc_alarm_set(device->hang_up, SC_NEVER);
    keep_a_while(device);
    device->kept &= sc_stand_in_minor_version(device->port->stand_in) >= FIRST_TO_KEEP_DEVICES;
    if (device->gatt)
        sc_stand_in_gatt_link_down(device->gatt);

    sc_object_set_flag(device->object, "ServicesResolved", FALSE);
    while ((call = g_queue_pop_head(&device->disconnect_calls))) {
        sc_reply_value(call, NULL);
        sd_bus_message_unref(call);
    }
    sc_object_set_flag(device->object, "Connected", FALSE);
}

static void end_link(void *user)
{
    ScStandInDevice *device = user;

    if (device->peripheral)
        sc_peripheral_disconnect(device->peripheral);
    on_link_lost(device);
}

static void on_notify(void *user, guint characteristic, const guint8 *data, gsize length)
{
    const ScStandInDevice *device = user;

    sc_stand_in_gatt_notify(device->gatt, characteristic, data, length);
}

static ScPeripheral *find_peripheral(const ScStandInDevice *device)
{
    return sc_air_find(device->port->stand_in->air, &device->known.address);
}

static void try_to_connect(ScStandInDevice *device)
{
    static const ScLinkHandler handler = { on_notify, on_link_lost };
    ScPeripheral *peripheral = find_peripheral(device);

    if (!peripheral || !sc_peripheral_is_advertising(peripheral, device->port->index)) {
        if (g_get_monotonic_time() < device->give_up_us)
            enter(device, SC_STAND_IN_CONNECTING, SEARCH_PERIOD_US);
        else
            fail_connect(device, LINK_FAILURE);
        return;
    }
    if (!sc_peripheral_connect(peripheral, &handler, device)) {
        fail_connect(device, LINK_FAILURE);
        return;
    }

    device->peripheral = peripheral;
    enter(device, SC_STAND_IN_RESOLVING, setup_of(device)->resolve_delay_us);
    if (device->gatt && sc_stand_in_gatt_fits(device->gatt, &peripheral->peer) &&
        !setup_of(device)->failed_discoveries)
        sc_stand_in_gatt_link_up(device->gatt, peripheral);
    if (setup_of(device)->no_connected_signal)
        sc_object_store(device->object, "Connected", g_variant_new_boolean(TRUE));
    sc_object_set_flag(device->object, "Connected", TRUE);
    sc_reply_value(device->connect_call, NULL);
    g_clear_pointer(&device->connect_call, sd_bus_message_unref);
}

/* The subscriptions go with the objects. */
static void remove_gatt(ScStandInDevice *device)
{
    for (guint i = 0; i < device->peripheral->peer.n_characteristics; i++)
        sc_peripheral_subscribe(device->peripheral, i, FALSE);
    sc_stand_in_gatt_link_down(device->gatt);
    g_clear_pointer(&device->gatt, sc_stand_in_gatt_free);
}

static void resolve_services(ScStandInDevice *device)
{
    ScStandInSetup *setup = &device->port->stand_in->setup;
    const ScPeer *peer = &device->peripheral->peer;
    ScPeer remnant = { 0 };
    gboolean fails = setup->failed_discoveries > 0;

    if (fails) {
        setup->failed_discoveries--;
        sc_peer_add(&remnant, SC_UUID16("1801"), SC_UUID16("2a05"), SC_GATT_INDICATE);
        peer = &remnant;
    }

    if (device->gatt && !sc_stand_in_gatt_fits(device->gatt, peer))
        remove_gatt(device);
    if (!device->gatt)
        device->gatt = sc_stand_in_gatt_new(device->port->stand_in, device->object->path, peer);
    if (!fails)
        sc_stand_in_gatt_link_up(device->gatt, device->peripheral);

    if (setup_of(device)->overtake) {
        enter(device, SC_STAND_IN_ANNOUNCING, OVERTAKE_US);
    } else {
        enter(device, SC_STAND_IN_READY, SC_NEVER);
        sc_stand_in_gatt_announce(device->gatt);
    }
    for (guint i = 0; i < peer->n_characteristics; i++)
        sc_advert_add_service(&device->known, peer->characteristics[i].service);
    publish_services(device);
    set_name(device, device->peripheral->setup.gap_name);
    sc_object_set_flag(device->object, "ServicesResolved", TRUE);
}

static void on_step(void *user)
{
    ScStandInDevice *device = user;

    switch (device->state) {
    case SC_STAND_IN_CONNECTING:
        try_to_connect(device);
        break;
    case SC_STAND_IN_RESOLVING:
        resolve_services(device);
        break;
    case SC_STAND_IN_ANNOUNCING:
        enter(device, SC_STAND_IN_READY, SC_NEVER);
        sc_stand_in_gatt_announce(device->gatt);
        break;
    default:
        end_link(device);
    }
}

static void handle_connect(void *owner, sd_bus_message *call)
{
    ScStandInDevice *device = owner;
    ScPeripheral *peripheral = find_peripheral(device);

    if (is_connected(device)) {
        sc_reply_value(call, NULL);
    } else if (device->state == SC_STAND_IN_CONNECTING) {
        sc_reply_error(call, "Failed", "Operation already in progress");
    } else if (!device->port->powered) {
        sc_reply_error(call, "Failed", "Input/output error");
    } else {
        if (peripheral)
            peripheral->status.attempts++;
        device->kept = TRUE;
        device->connect_call = sd_bus_message_ref(call);
        device->give_up_us = g_get_monotonic_time() + setup_of(device)->connect_timeout_us;
        enter(device, SC_STAND_IN_CONNECTING, setup_of(device)->connect_delay_us);
    }
}

static void handle_disconnect(void *owner, sd_bus_message *call)
{
    ScStandInDevice *device = owner;

    if (device->state == SC_STAND_IN_CONNECTING)
        fail_connect(device, "br-connection-canceled");

    if (!is_connected(device)) {
        sc_reply_value(call, NULL);
    } else if (device->disconnect_calls.length == MAX_DISCONNECT_CALLS) {
        sc_reply_error(call, "InProgress", "In Progress");
    } else {
        g_queue_push_tail(&device->disconnect_calls, sd_bus_message_ref(call));
        if (device->disconnect_calls.length == 1)
            sc_alarm_set_in(device->hang_up, setup_of(device)->disconnect_delay_us);
    }
}

static void set_trusted(void *owner, gboolean on, sd_bus_message *call)
{
    ScStandInDevice *device = owner;

    device->trusted = on;
    sc_object_set_flag(device->object, "Trusted", on);
    sc_reply_value(call, NULL);
}

static const ScSimInterface interface = {
    .name = "org.bluez.Device1",
    .methods =
        (const ScSimMethod[]){
            { "Connect", "", "", handle_connect },
            { "Disconnect", "", "", handle_disconnect },
            { 0 },
        },
    .switch_name = "Trusted",
    .set_switch = set_trusted,
};

ScStandInDevice *sc_stand_in_device_new(ScStandInPort *port, const ScAddress *address)
{
    static const char *const flags[] = {
        "Paired", "Bonded", "Trusted", "Blocked", "LegacyPairing", "Connected", "ServicesResolved",
    };
    ScStandInDevice *device = g_new0(ScStandInDevice, 1);
    const char *adapter_path = port->object->path;
    ScAddressText text = sc_address_format(address);
    ScAddressText spelt = text;
    const ScPeripheral *peripheral = sc_air_find(port->stand_in->air, address);
    gboolean is_random = (address->bytes[0] & 0x40) != 0;
    ScObject *object = sc_object_new(port->stand_in->objects, &interface, device, "%s/dev_%s",
                                     adapter_path, g_strdelimit(spelt.text, ":", '_'));

    device->port = port;
    device->object = object;
    device->known.address = *address;
    device->first_heard_us = g_get_monotonic_time();
    device->step = sc_alarm_new(on_step, device);
    device->hang_up = sc_alarm_new(end_link, device);
    keep_a_while(device);

    sc_object_set(object, "Address", g_variant_new_string(text.text));
    sc_object_set(object, "AddressType", g_variant_new_string(is_random ? "random" : "public"));
    sc_object_set(object, "Alias", g_variant_new_string(g_strdelimit(spelt.text, "_", '-')));
    sc_object_set(object, "Adapter", g_variant_new_object_path(adapter_path));
    for (guint i = 0; i < G_N_ELEMENTS(flags); i++)
        sc_object_set_flag(object, flags[i], FALSE);
    publish_services(device);

    if (peripheral) {
        const ScSetup *setup = &peripheral->setup;

        sc_object_set_flag(object, "Paired", setup->paired);
        sc_object_set_flag(object, "Bonded", setup->paired);
        if (setup->device_class)
            sc_object_set(object, "Class", g_variant_new_uint32(setup->device_class));
    }
    return device;
}

ScStandInDevice *sc_stand_in_device_restore(ScStandInPort *port, const ScStandInRecord *record)
{
    ScStandInDevice *device = sc_stand_in_device_new(port, &record->address);

    device->trusted = record->trusted;
    set_name(device, record->name);
    sc_object_set_flag(device->object, "Trusted", record->trusted);
    sc_object_set_flag(device->object, "Connected", record->linked);
    if (record->linked)
        enter(device, SC_STAND_IN_STALE, setup_of(device)->stale_link_us);
    sc_object_announce(device->object);
    return device;
}

void sc_stand_in_device_free(ScStandInDevice *device)
{
    if (is_connected(device))
        end_link(device);
    sd_bus_message_unref(device->connect_call);
    sc_alarm_free(device->step);
    sc_alarm_free(device->hang_up);
    g_clear_pointer(&device->gatt, sc_stand_in_gatt_free);
    sc_object_free(device->object);
    g_free(device);
}

gboolean sc_stand_in_device_record(const ScStandInDevice *device, ScStandInRecord *record)
{
    *record = (ScStandInRecord){
        .address = device->known.address,
        .trusted = device->trusted,
        .linked = is_connected(device),
    };
    g_strlcpy(record->name, device->known.name, SC_NAME_SIZE);
    return record->trusted || record->linked;
}

gboolean sc_stand_in_device_has_expired(const ScStandInDevice *device, gint64 now_us)
{
    return device->state == SC_STAND_IN_NONE && !device->trusted && !device->kept &&
           device->expiry_us <= now_us;
}

void sc_stand_in_device_hear(ScStandInDevice *device, const ScAdvert *advert, int rssi_dbm,
                             ScStandInScan scan)
{
    gboolean new_services = FALSE, new_data = FALSE;

    if (is_connected(device))
        return;
    if (device->expiry_us > 0)
        keep_a_while(device);

    if (scan.filtered || device->rssi_dbm == 0 ||
        ABS(rssi_dbm - device->rssi_dbm) >= RSSI_STEP_DB) {
        device->rssi_dbm = rssi_dbm;
        sc_object_signal(device->object, "RSSI", g_variant_new_int16(rssi_dbm));
    }
    set_name(device, advert->name);

    for (guint i = 0; i < advert->n_services; i++)
        new_services |= sc_advert_add_service(&device->known, advert->services[i]);
    if (*advert->service_data.uuid) {
        publish_service_data(device, &advert->service_data);
        if (sc_stand_in_minor_version(device->port->stand_in) >= FIRST_TO_LIST_SERVICE_DATA)
            new_services |= sc_advert_add_service(&device->known, advert->service_data.uuid);
    }
    if (new_services)
        publish_services(device);

    if (scan.duplicates && advert->n_manufacturers > 0)
        device->known.n_manufacturers = 0;
    for (guint i = 0; i < advert->n_manufacturers; i++) {
        const ScManufacturerData *entry = &advert->manufacturers[i];

        new_data |=
            sc_advert_set_manufacturer(&device->known, entry->company, entry->data, entry->length);
    }
    if (new_data)
        publish_manufacturers(device);
    sc_object_announce(device->object);
}

void sc_stand_in_device_end_discovery(ScStandInDevice *device)
{
    device->rssi_dbm = 0;
    sc_object_set(device->object, "RSSI", NULL);
}

void sc_stand_in_device_replace_services(ScStandInDevice *device)
{
    if (!device->peripheral || !device->gatt)
        return;

    remove_gatt(device);
    resolve_services(device);
}

void sc_stand_in_device_power_off(ScStandInDevice *device)
{
    if (device->state == SC_STAND_IN_CONNECTING)
        fail_connect(device, LINK_FAILURE);
    else if (is_connected(device))
        end_link(device);
}
