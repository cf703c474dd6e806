/* SPDX-License-Identifier: MIT */
/* The characteristics of one link. */

#include "bluez/gatt.h"

#include "base/alarm.h"
#include "base/error.h"

#define MAX_OBJECTS 256
#define MAX_FAILED_WRITES 3

/* More than are spent on a battery and a version that cannot be read. */
#define MAX_FAILED_READS 10

typedef struct {
    gboolean has_worked;
    guint n_failures; /* in a row */
} Streak;

typedef struct {
    ScGatt *gatt;
    char *path, *uuid;
    char *service_path; /* NULL for a service */
    ScGattFlags flags;
    guint mtu;
    int index;
    sd_bus_slot *subscription, *start_call;
} Attribute;

struct ScGatt {
    ScBus *bus;
    const ScGattHandlers *handlers;
    void *data;
    GTree *attributes; /* path → Attribute, and so in the order of their handles */
    Attribute *characteristics[SC_PEER_MAX_CHARACTERISTICS];
    Streak reads, writes;

    /* The latest request. */
    sd_bus_slot *call;
    ScGattOpType type;

    /* For subscriptions that are not waited for. */
    ScAlarm *presume_done;
    guint n_unanswered;
    sd_bus_message *held_command; /* unlike a request, it would overtake them */
};

static void attribute_free(gpointer data)
{
    Attribute *attribute = data;

    /* Else BlueZ renews it on the next connection, and values come before we listen. */
    if (attribute->subscription)
        sc_bus_call(attribute->gatt->bus, NULL, NULL, NULL, attribute->path,
                    SC_BLUEZ_CHARACTERISTIC, "StopNotify", "");
    sc_bus_cancel(&attribute->subscription);
    sc_bus_cancel(&attribute->start_call);
    g_free(attribute->path);
    g_free(attribute->uuid);
    g_free(attribute->service_path);
    g_free(attribute);
}

static int compare_paths(gconstpointer a, gconstpointer b, gpointer unused)
{
    return g_strcmp0(a, b);
}

static void presume_done(void *data)
{
    const ScGatt *gatt = data;

    gatt->handlers->op_done(NULL, NULL, 0, gatt->data);
}

ScGatt *sc_gatt_new(ScBus *bus, const ScGattHandlers *handlers, void *data)
{
    ScGatt *gatt = g_new(ScGatt, 1);

    *gatt = (ScGatt){ .bus = bus, .handlers = handlers, .data = data };
    gatt->attributes = g_tree_new_full(compare_paths, NULL, NULL, attribute_free);
    gatt->presume_done = sc_alarm_new(presume_done, gatt);
    return gatt;
}

void sc_gatt_free(ScGatt *gatt)
{
    sc_bus_cancel(&gatt->call);
    sc_alarm_free(gatt->presume_done);
    sd_bus_message_unref(gatt->held_command);
    g_tree_unref(gatt->attributes);
    g_free(gatt);
}

void sc_gatt_add(ScGatt *gatt, const ScProperties *properties)
{
    Attribute *attribute;

    if (!g_str_equal(properties->interface, SC_BLUEZ_SERVICE) &&
        !g_str_equal(properties->interface, SC_BLUEZ_CHARACTERISTIC))
        return;
    if (!properties->uuid || g_tree_nnodes(gatt->attributes) == MAX_OBJECTS)
        return;

    attribute = g_new(Attribute, 1);
    *attribute = (Attribute){
        .gatt = gatt,
        .path = g_strdup(properties->path),
        .uuid = g_strdup(properties->uuid),
        .service_path = g_strdup(properties->service),
        .flags = properties->flags,
        .mtu = properties->mtu,
    };
    g_tree_replace(gatt->attributes, attribute->path, attribute);
}

void sc_gatt_describe(ScGatt *gatt, ScPeer *peer)
{
    for (GTreeNode *node = g_tree_node_first(gatt->attributes); node;
         node = g_tree_node_next(node)) {
        Attribute *attribute = g_tree_node_value(node);
        const Attribute *service = g_tree_lookup(gatt->attributes, attribute->service_path);

        if (!service)
            continue;
        attribute->index = sc_peer_add(peer, service->uuid, attribute->uuid, attribute->flags);
        if (attribute->index >= 0)
            gatt->characteristics[attribute->index] = attribute;
        peer->mtu = MAX(peer->mtu, attribute->mtu);
    }
}

static int on_changed(sd_bus_message *signal, void *data, sd_bus_error *unused)
{
    Attribute *attribute = data;
    ScGatt *gatt = attribute->gatt;
    ScProperties properties = { 0 };

    if (!sc_bus_is_from_bluez(gatt->bus, signal))
        return 0;

    sc_properties_read_change(signal, &properties);
    if (!properties.has_value)
        return 0;

    gatt->reads.n_failures = 0; /* it does not depend on being polled */
    gatt->handlers->notified(attribute->index, properties.value,
                             MIN(properties.value_length, SC_VALUE_MAX_SIZE), gatt->data);
    return 0;
}

gboolean sc_gatt_is_broken(const ScGatt *gatt)
{
    return (gatt->writes.has_worked && gatt->writes.n_failures >= MAX_FAILED_WRITES) ||
           (gatt->reads.has_worked && gatt->reads.n_failures >= MAX_FAILED_READS);
}

static void count(Streak *streak, gboolean failed)
{
    streak->has_worked |= !failed;
    streak->n_failures = failed ? streak->n_failures + 1 : 0;
}

static int on_reply(sd_bus_message *reply, void *data, sd_bus_error *unused)
{
    ScGatt *gatt = data;
    const char *failure = sc_bus_error_text(reply);
    g_autoptr(GError) error = NULL;
    const void *value = NULL;
    size_t length = 0;

    sc_bus_cancel(&gatt->call);
    if (gatt->type != SC_GATT_OP_SUBSCRIBE)
        count(gatt->type == SC_GATT_OP_READ ? &gatt->reads : &gatt->writes, failure != NULL);

    if (failure)
        sc_fail(&error, SC_ERROR_LINK, "%s", failure);
    else if (sd_bus_message_has_signature(reply, "ay"))
        sd_bus_message_read_array(reply, 'y', &value, &length);
    gatt->handlers->op_done(error, value, MIN(length, SC_VALUE_MAX_SIZE), gatt->data);
    return 0;
}

static void send_request(ScGatt *gatt, sd_bus_message *call)
{
    sc_bus_send(gatt->bus, &gatt->call, on_reply, gatt, call, SC_BUS_CALL_TIMEOUT_MS);
}

static int on_subscribed(sd_bus_message *reply, void *data, sd_bus_error *unused)
{
    Attribute *attribute = data;
    ScGatt *gatt = attribute->gatt;

    sc_bus_cancel(&attribute->start_call);
    gatt->n_unanswered--;

    /* Another program has used AcquireNotify, and our StopNotify would close its socket. */
    if (sd_bus_message_is_method_error(reply, "org.bluez.Error.NotPermitted"))
        sc_bus_cancel(&attribute->subscription);

    if (!gatt->handlers->subscription_failed)
        on_reply(reply, gatt, NULL);
    else if (sc_bus_error_text(reply))
        gatt->handlers->subscription_failed(gatt->data);
    else if (gatt->n_unanswered == 0 && gatt->held_command)
        send_request(gatt, g_steal_pointer(&gatt->held_command));
    return 0;
}

/* Not AcquireNotify: before BlueZ 5.84, one that fails can crash bluetoothd. */
static void subscribe(ScGatt *gatt, Attribute *attribute)
{
    g_autofree char *rule = g_strdup_printf(
        "interface='" SC_BUS_PROPERTIES "',member='PropertiesChanged',path='%s'", attribute->path);

    if (!attribute->subscription)
        attribute->subscription = sc_bus_listen(gatt->bus, rule, on_changed, attribute);
    gatt->n_unanswered += !attribute->start_call;
    sc_bus_call(gatt->bus, &attribute->start_call, on_subscribed, attribute, attribute->path,
                SC_BLUEZ_CHARACTERISTIC, "StartNotify", "");
    if (gatt->handlers->subscription_failed)
        sc_alarm_set_in(gatt->presume_done, 0);
}

static void write_value(ScGatt *gatt, const Attribute *attribute, const ScGattOp *op)
{
    const char *type = op->type == SC_GATT_OP_WRITE ? "request" : "command";
    sd_bus_message *call =
        sc_bus_new_call(gatt->bus, attribute->path, SC_BLUEZ_CHARACTERISTIC, "WriteValue");

    if (call) {
        sd_bus_message_append_array(call, 'y', op->data, op->length);
        sd_bus_message_append(call, "a{sv}", 1, "type", "s", type);
    }
    if (op->type == SC_GATT_OP_WRITE_WITHOUT_RESPONSE && gatt->n_unanswered > 0)
        gatt->held_command = call;
    else
        send_request(gatt, call);
}

void sc_gatt_perform(ScGatt *gatt, const ScGattOp *op)
{
    Attribute *attribute = gatt->characteristics[op->characteristic];

    gatt->type = op->type;
    if (op->type == SC_GATT_OP_SUBSCRIBE)
        subscribe(gatt, attribute);
    else if (op->type == SC_GATT_OP_READ)
        sc_bus_call(gatt->bus, &gatt->call, on_reply, gatt, attribute->path,
                    SC_BLUEZ_CHARACTERISTIC, "ReadValue", "a{sv}", 0);
    else
        write_value(gatt, attribute, op);
}
