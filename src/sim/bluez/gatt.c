/* SPDX-License-Identifier: MIT */
/* One device's GATT objects. */

#include "sim/bluez/gatt.h"

#define MAX_REQUESTS 64
#define ATT_HEADER_SIZE 3
#define UNLIKELY_ERROR "Operation failed with ATT error: 0x0e"
#define FIRST_HANDLE 0x000a
#define HANDLES_PER_CHARACTERISTIC 3

typedef struct {
    ScStandInGatt *gatt;
    guint index;
    ScObject *service; /* owned by the first characteristic of each */
    ScObject *object;
    GHashTable *subscribers; /* their bus names */
    gboolean notifying;
} Characteristic;

/* ATT has one request under way at a time. */
typedef struct {
    ScGattOpType type;
    Characteristic *characteristic;
    sd_bus_message *call;
    const guint8 *data; /* within the call */
    gsize length;
} Request;

struct ScStandInGatt {
    ScStandIn *stand_in;
    ScPeer peer;
    ScPeripheral *peripheral; /* NULL without a link */
    GQueue requests;
    gint64 asked_us; /* when the first of them went out */
    ScAlarm *alarm;
    Characteristic characteristics[SC_PEER_MAX_CHARACTERISTICS];
};

static ScGattFlags flags_of(const Characteristic *characteristic)
{
    return characteristic->gatt->peer.characteristics[characteristic->index].flags;
}

static void update_subscription(Characteristic *characteristic)
{
    ScPeripheral *peripheral = characteristic->gatt->peripheral;

    characteristic->notifying = g_hash_table_size(characteristic->subscribers) > 0;
    if (peripheral)
        sc_peripheral_subscribe(peripheral, characteristic->index, characteristic->notifying);
    sc_object_set_flag(characteristic->object, "Notifying", characteristic->notifying);
}

static void free_request(Request *request)
{
    sd_bus_message_unref(request->call);
    g_free(request);
}

static void carry_out(ScStandInGatt *gatt, const Request *request)
{
    Characteristic *characteristic = request->characteristic;
    guint8 value[SC_VALUE_MAX_SIZE];
    gsize length;

    if (request->type != SC_GATT_OP_SUBSCRIBE && gatt->peripheral->setup.trouble.fails) {
        sc_reply_error(request->call, "Failed", UNLIKELY_ERROR);
        return;
    }

    switch (request->type) {
    case SC_GATT_OP_SUBSCRIBE:
        /* Values that this sets off come before the reply. */
        update_subscription(characteristic);
        sc_reply_value(request->call, NULL);
        break;
    case SC_GATT_OP_READ:
        length = sc_peripheral_read(gatt->peripheral, characteristic->index, value);
        sc_stand_in_gatt_notify(gatt, characteristic->index, value, length);
        sc_reply_value(request->call, sc_variant_new_bytes(value, length));
        break;
    default:
        sc_reply_value(request->call, NULL);
        sc_peripheral_write(gatt->peripheral, characteristic->index, request->data,
                            request->length);
    }
}

static void send_next_request(ScStandInGatt *gatt)
{
    gatt->asked_us = g_get_monotonic_time();
    if (gatt->requests.length > 0)
        sc_alarm_set_in(gatt->alarm, gatt->stand_in->setup.request_delay_us);
}

static void on_response_due(void *user)
{
    ScStandInGatt *gatt = user;
    gint64 timeout_us = gatt->asked_us + gatt->stand_in->setup.request_timeout_us;

    if (!gatt->peripheral->setup.trouble.hangs) {
        Request *request = g_queue_pop_head(&gatt->requests);

        carry_out(gatt, request);
        free_request(request);
        send_next_request(gatt);
    } else if (g_get_monotonic_time() < timeout_us) {
        sc_alarm_set(gatt->alarm, timeout_us);
    } else {
        sc_peripheral_drop_link(gatt->peripheral);
    }
}

static gboolean queue_request(Request request)
{
    ScStandInGatt *gatt = request.characteristic->gatt;

    if (gatt->requests.length == MAX_REQUESTS) {
        sc_reply_error(request.call, "Failed", "Too many requests");
        return FALSE;
    }
    sd_bus_message_ref(request.call);
    g_queue_push_tail(&gatt->requests, g_memdup2(&request, sizeof request));
    if (gatt->requests.length == 1)
        send_next_request(gatt);
    return TRUE;
}

static gboolean is_being_written(const Characteristic *characteristic)
{
    for (const GList *link = characteristic->gatt->requests.head; link; link = link->next) {
        const Request *request = link->data;

        if (request->characteristic == characteristic && request->type == SC_GATT_OP_WRITE)
            return TRUE;
    }
    return FALSE;
}

static gboolean check_link(const Characteristic *characteristic, sd_bus_message *call)
{
    if (!characteristic->gatt->peripheral)
        sc_reply_error(call, "Failed", "Not connected");
    return characteristic->gatt->peripheral != NULL;
}

static void read_value(void *owner, sd_bus_message *call)
{
    if (!check_link(owner, call))
        return;
    if (flags_of(owner) & SC_GATT_READ)
        queue_request((Request){ .type = SC_GATT_OP_READ, .characteristic = owner, .call = call });
    else
        sc_reply_error(call, "NotPermitted", "Read not permitted");
}

static gboolean read_write_option(sd_bus_message *call, const char *key, void *type)
{
    return !g_str_equal(key, "type") || sd_bus_message_read(call, "v", "s", type) > 0;
}

static void write_value(void *owner, sd_bus_message *call)
{
    Characteristic *characteristic = owner;
    ScStandInGatt *gatt = characteristic->gatt;
    Request request = { .type = SC_GATT_OP_WRITE, .characteristic = owner, .call = call };
    const char *type = "";

    /* A type that the client names is not checked against the flags. */
    if (flags_of(owner) & SC_GATT_WRITE)
        type = "request";
    else if (flags_of(owner) & SC_GATT_WRITE_WITHOUT_RESPONSE)
        type = "command";
    sd_bus_message_read_array(call, 'y', (const void **) &request.data, &request.length);
    if (!check_link(owner, call) || !sc_message_read_options(call, read_write_option, &type))
        return;

    if (is_being_written(owner))
        sc_reply_error(call, "InProgress", "In Progress");
    else if (request.length > SC_VALUE_MAX_SIZE)
        sc_reply_error(call, "InvalidArguments", "Invalid Length");
    else if (g_str_equal(type, "request") || g_str_equal(type, "reliable"))
        queue_request(request);
    else if (!g_str_equal(type, "command"))
        sc_reply_error(call, "NotSupported", "Operation is not supported");
    else if (request.length > gatt->peer.mtu - ATT_HEADER_SIZE)
        sc_reply_error(call, "Failed", "Failed to initiate write");
    else
        carry_out(gatt, &request);
}

static void start_notify(void *owner, sd_bus_message *call)
{
    Characteristic *characteristic = owner;
    Request request = { .type = SC_GATT_OP_SUBSCRIBE, .characteristic = owner, .call = call };

    if (!(flags_of(owner) & (SC_GATT_NOTIFY | SC_GATT_INDICATE)))
        sc_reply_error(call, "NotSupported", "Operation is not supported");
    else if (check_link(owner, call) && queue_request(request))
        g_hash_table_add(characteristic->subscribers, g_strdup(sd_bus_message_get_sender(call)));
}

static gboolean unsubscribe(Characteristic *characteristic, const char *name)
{
    if (!g_hash_table_remove(characteristic->subscribers, name))
        return FALSE;
    if (characteristic->notifying)
        update_subscription(characteristic);
    return TRUE;
}

static void stop_notify(void *owner, sd_bus_message *call)
{
    if (unsubscribe(owner, sd_bus_message_get_sender(call)))
        sc_reply_value(call, NULL);
    else
        sc_reply_error(call, "Failed", "No notify session started");
}

static const ScSimInterface service_interface = { .name = "org.bluez.GattService1" };

static const ScSimInterface characteristic_interface = {
    .name = "org.bluez.GattCharacteristic1",
    .methods =
        (const ScSimMethod[]){
            { "ReadValue", "a{sv}", "ay", read_value },
            { "WriteValue", "aya{sv}", "", write_value },
            { "StartNotify", "", "", start_notify },
            { "StopNotify", "", "", stop_notify },
            { 0 },
        },
};

static void add_characteristic(ScStandInGatt *gatt, const char *device_path, guint index)
{
    const ScCharacteristic *entry = &gatt->peer.characteristics[index];
    Characteristic *characteristic = &gatt->characteristics[index];
    Characteristic *first = &gatt->characteristics[sc_peer_find(&gatt->peer, entry->service, NULL)];
    guint handle = FIRST_HANDLE + index * (1 + HANDLES_PER_CHARACTERISTIC);
    ScObjects *objects = gatt->stand_in->objects;
    const char *service_path;
    ScObject *object;

    if (!first->service) {
        object =
            sc_object_new(objects, &service_interface, NULL, "%s/service%04x", device_path, handle);
        sc_object_set(object, "UUID", g_variant_new_string(entry->service));
        sc_object_set(object, "Device", g_variant_new_object_path(device_path));
        sc_object_set_flag(object, "Primary", TRUE);
        first->service = object;
    }

    service_path = first->service->path;
    object = sc_object_new(objects, &characteristic_interface, characteristic, "%s/char%04x",
                           service_path, handle + 1);
    sc_object_set(object, "UUID", g_variant_new_string(entry->uuid));
    sc_object_set(object, "Service", g_variant_new_object_path(service_path));
    sc_object_set(object, "Flags", g_variant_new_strv(sc_gatt_flag_names(entry->flags).list, -1));
    sc_object_set(object, "Value", sc_variant_new_bytes(NULL, 0));
    if (entry->flags & (SC_GATT_NOTIFY | SC_GATT_INDICATE))
        sc_object_set_flag(object, "Notifying", FALSE);

    characteristic->gatt = gatt;
    characteristic->index = index;
    characteristic->object = object;
    characteristic->subscribers = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
}

ScStandInGatt *sc_stand_in_gatt_new(ScStandIn *stand_in, const char *device_path,
                                    const ScPeer *peer)
{
    ScStandInGatt *gatt = g_new0(ScStandInGatt, 1);

    gatt->stand_in = stand_in;
    gatt->peer = *peer;
    gatt->alarm = sc_alarm_new(on_response_due, gatt);
    for (guint i = 0; i < peer->n_characteristics; i++)
        add_characteristic(gatt, device_path, i);
    return gatt;
}

void sc_stand_in_gatt_announce(ScStandInGatt *gatt)
{
    for (guint i = 0; i < gatt->peer.n_characteristics; i++) {
        if (gatt->characteristics[i].service)
            sc_object_announce(gatt->characteristics[i].service);
        sc_object_announce(gatt->characteristics[i].object);
    }
}

void sc_stand_in_gatt_free(ScStandInGatt *gatt)
{
    for (guint i = gatt->peer.n_characteristics; i-- > 0;) {
        Characteristic *characteristic = &gatt->characteristics[i];

        sc_object_free(characteristic->object);
        g_clear_pointer(&characteristic->service, sc_object_free);
        g_hash_table_unref(characteristic->subscribers);
    }
    sc_alarm_free(gatt->alarm);
    g_free(gatt);
}

gboolean sc_stand_in_gatt_fits(const ScStandInGatt *gatt, const ScPeer *peer)
{
    return peer->n_characteristics == gatt->peer.n_characteristics &&
           memcmp(peer->characteristics, gatt->peer.characteristics,
                  peer->n_characteristics * sizeof(ScCharacteristic)) == 0;
}

void sc_stand_in_gatt_link_up(ScStandInGatt *gatt, ScPeripheral *peripheral)
{
    gatt->peripheral = peripheral;
    gatt->peer.mtu = peripheral->peer.mtu;
    for (guint i = 0; i < gatt->peer.n_characteristics; i++) {
        sc_object_set(gatt->characteristics[i].object, "MTU", g_variant_new_uint16(gatt->peer.mtu));
        if (gatt->characteristics[i].notifying)
            update_subscription(&gatt->characteristics[i]);
    }
}

void sc_stand_in_gatt_link_down(ScStandInGatt *gatt)
{
    Request *request;

    gatt->peripheral = NULL;
    sc_alarm_set(gatt->alarm, SC_NEVER);
    for (guint i = 0; i < gatt->peer.n_characteristics; i++)
        sc_object_store(gatt->characteristics[i].object, "MTU", NULL);
    while ((request = g_queue_pop_head(&gatt->requests))) {
        if (request->type == SC_GATT_OP_SUBSCRIBE && !request->characteristic->notifying)
            unsubscribe(request->characteristic, sd_bus_message_get_sender(request->call));
        sc_reply_error(request->call, "Failed", UNLIKELY_ERROR);
        free_request(request);
    }
}

void sc_stand_in_gatt_notify(ScStandInGatt *gatt, guint characteristic, const guint8 *data,
                             gsize length)
{
    sc_object_signal(gatt->characteristics[characteristic].object, "Value",
                     sc_variant_new_bytes(data, length));
}

void sc_stand_in_gatt_client_left(ScStandInGatt *gatt, const char *name)
{
    for (guint i = 0; i < gatt->peer.n_characteristics; i++)
        unsubscribe(&gatt->characteristics[i], name);
}
