/* SPDX-License-Identifier: MIT */
/* A peripheral's end of the attribute protocol. Each discovery request gets one attribute. */

#include "sim/hci/att.h"

#include <string.h>

#include "sim/hci/wire.h"

#define DEFAULT_MTU 23
#define MAX_MTU 500 /* so that a PDU fits an ScBuffer, with the headers around it */
#define GAP_SERVICE SC_UUID16("1800")
#define GAP_NAME SC_UUID16("2a00")
#define PRIMARY_SERVICE SC_UUID16("2800")
#define DECLARATION SC_UUID16("2803")
#define CONFIGURATION SC_UUID16("2902")

/* A response is its request plus one. */
enum {
    OP_ERROR = 0x01,
    OP_EXCHANGE_MTU = 0x02,
    OP_FIND_INFORMATION = 0x04,
    OP_READ_BY_TYPE = 0x08,
    OP_READ = 0x0a,
    OP_READ_BY_GROUP = 0x10,
    OP_WRITE = 0x12,
    OP_NOTIFICATION = 0x1b,
    OP_COMMAND_FLAG = 0x40,
    OP_WRITE_COMMAND = OP_WRITE | OP_COMMAND_FLAG,
};

typedef enum {
    DONE,
    ERROR_INVALID_HANDLE = 0x01,
    ERROR_READ_NOT_PERMITTED = 0x02,
    ERROR_WRITE_NOT_PERMITTED = 0x03,
    ERROR_NOT_SUPPORTED = 0x06,
    ERROR_NOT_FOUND = 0x0a,
} Status;

typedef enum {
    ROLE_CONSTANT,
    ROLE_VALUE,
    ROLE_CONFIGURATION,
} Role;

typedef struct {
    Role role;
    ScBuffer type, constant;
    guint characteristic; /* unless it is constant */
    guint group_end;      /* of a service */
} Attribute;

struct ScAtt {
    ScPeripheral *peripheral;
    ScAttSend send;
    void *user;
    guint mtu;
    GArray *attributes; /* a handle is an index plus one */
    guint value_handles[SC_PEER_MAX_CHARACTERISTICS];
};

static Attribute *attribute_at(const ScAtt *att, guint handle)
{
    if (handle < 1 || handle > att->attributes->len)
        return NULL;
    return &g_array_index(att->attributes, Attribute, handle - 1);
}

/* Returns its handle. */
static guint add(ScAtt *att, const char *type, Attribute attribute)
{
    attribute.type = sc_uuid_to_wire(type);
    return g_array_append_val(att->attributes, attribute)->len;
}

static guint add_characteristic(ScAtt *att, const char *uuid, ScGattFlags flags, Attribute value)
{
    static const guint8 properties[SC_GATT_N_FLAGS] = { 0x02, 0x08, 0x04, 0x10, 0x20 };
    ScBuffer declaration = SC_BYTES(0), wire = sc_uuid_to_wire(uuid);
    guint handle;

    for (guint bit = 0; bit < SC_GATT_N_FLAGS; bit++)
        declaration.data[0] |= flags & 1U << bit ? properties[bit] : 0;
    sc_put_le(&declaration, 1, 2, att->attributes->len + 2);
    sc_buffer_append(&declaration, wire.data, wire.length);

    add(att, DECLARATION, (Attribute){ .constant = declaration });
    handle = add(att, uuid, value);
    if (flags & (SC_GATT_NOTIFY | SC_GATT_INDICATE))
        add(att, CONFIGURATION,
            (Attribute){ .role = ROLE_CONFIGURATION, .characteristic = value.characteristic });
    return handle;
}

static void add_service(ScAtt *att, const char *uuid)
{
    const ScPeer *peer = &att->peripheral->peer;
    const char *name = att->peripheral->setup.gap_name;
    guint handle = add(att, PRIMARY_SERVICE, (Attribute){ .constant = sc_uuid_to_wire(uuid) });

    if (g_str_equal(uuid, GAP_SERVICE) && sc_peer_find(peer, uuid, GAP_NAME) < 0)
        add_characteristic(att, GAP_NAME, SC_GATT_READ,
                           (Attribute){ .constant = sc_buffer_new(name, strlen(name)) });

    for (guint i = 0; i < peer->n_characteristics; i++) {
        const ScCharacteristic *entry = &peer->characteristics[i];

        if (g_str_equal(entry->service, uuid))
            att->value_handles[i] =
                add_characteristic(att, entry->uuid, entry->flags,
                                   (Attribute){ .role = ROLE_VALUE, .characteristic = i });
    }
    attribute_at(att, handle)->group_end = att->attributes->len;
}

ScAtt *sc_att_new(ScPeripheral *peripheral, ScAttSend send, void *user)
{
    const ScPeer *peer = &peripheral->peer;
    ScAtt *att = g_new(ScAtt, 1);

    *att = (ScAtt){ .peripheral = peripheral,
                    .send = send,
                    .user = user,
                    .mtu = DEFAULT_MTU,
                    .attributes = g_array_new(FALSE, FALSE, sizeof(Attribute)) };
    add_service(att, GAP_SERVICE);
    for (guint i = 0; i < peer->n_characteristics; i++) {
        if (att->value_handles[i] == 0)
            add_service(att, peer->characteristics[i].service);
    }
    return att;
}

void sc_att_free(ScAtt *att)
{
    g_array_unref(att->attributes);
    g_free(att);
}

static void send_pdu(const ScAtt *att, ScBuffer pdu)
{
    pdu.length = MIN(pdu.length, att->mtu);
    att->send(att->user, &pdu);
}

static ScGattFlags flags_of(const ScAtt *att, const Attribute *attribute)
{
    return att->peripheral->peer.characteristics[attribute->characteristic].flags;
}

static Status append_value(const ScAtt *att, const Attribute *attribute, ScBuffer *pdu)
{
    ScBuffer value = attribute->constant;

    if (attribute->role == ROLE_CONFIGURATION)
        value = SC_BYTES(0, 0);
    else if (attribute->role == ROLE_VALUE && !(flags_of(att, attribute) & SC_GATT_READ))
        return ERROR_READ_NOT_PERMITTED;
    else if (attribute->role == ROLE_VALUE)
        value.length = sc_peripheral_read(att->peripheral, attribute->characteristic, value.data);

    sc_buffer_append(pdu, value.data, value.length);
    return DONE;
}

/* The first attribute in the request's range that has the request's type, if it names one. */
static guint search(const ScAtt *att, const ScBuffer *request)
{
    ScBuffer type = sc_buffer_slice(request, 5, request->length);
    guint last = MIN(sc_get_le(request, 3, 2), att->attributes->len);

    for (guint handle = MAX(sc_get_le(request, 1, 2), 1); handle <= last; handle++) {
        if (type.length == 0 || sc_buffer_equal(&type, &attribute_at(att, handle)->type))
            return handle;
    }
    return 0;
}

static Status discover(const ScAtt *att, const ScBuffer *request)
{
    guint8 op = request->data[0];
    guint handle = search(att, request);
    const Attribute *attribute = attribute_at(att, handle);
    ScBuffer response = SC_BYTES(op + 1, 0, handle, handle >> 8);
    Status status = DONE;

    if (!attribute)
        return ERROR_NOT_FOUND;

    if (op == OP_FIND_INFORMATION) {
        response.data[1] = attribute->type.length == 2 ? 1 : 2;
        sc_buffer_append(&response, attribute->type.data, attribute->type.length);
    } else {
        if (op == OP_READ_BY_GROUP)
            sc_put_le(&response, response.length, 2, attribute->group_end);
        status = append_value(att, attribute, &response);
        response.length = MIN(response.length, MIN(att->mtu, G_MAXUINT8));
        response.data[1] = response.length - 2;
    }
    if (status == DONE)
        send_pdu(att, response);
    return status;
}

static Status read_attribute(const ScAtt *att, const Attribute *attribute)
{
    ScBuffer response = SC_BYTES(OP_READ + 1);
    Status status = append_value(att, attribute, &response);

    if (status == DONE)
        send_pdu(att, response);
    return status;
}

static Status write_attribute(const ScAtt *att, const Attribute *attribute, const ScBuffer *request)
{
    ScBuffer value = sc_buffer_slice(request, 3, request->length);

    if (attribute->role == ROLE_CONSTANT)
        return ERROR_WRITE_NOT_PERMITTED;
    if (request->data[0] == OP_WRITE)
        send_pdu(att, SC_BYTES(OP_WRITE + 1));

    if (attribute->role == ROLE_CONFIGURATION)
        sc_peripheral_subscribe(att->peripheral, attribute->characteristic,
                                sc_get_byte(&value, 0) != 0);
    else
        sc_peripheral_write(att->peripheral, attribute->characteristic, value.data, value.length);
    return DONE;
}

static Status access_attribute(const ScAtt *att, const ScBuffer *request)
{
    const Attribute *attribute = attribute_at(att, sc_get_le(request, 1, 2));

    if (!attribute)
        return ERROR_INVALID_HANDLE;
    if (attribute->role != ROLE_CONSTANT && att->peripheral->setup.trouble.hangs)
        return DONE;
    return request->data[0] == OP_READ ? read_attribute(att, attribute)
                                       : write_attribute(att, attribute, request);
}

static Status exchange_mtu(ScAtt *att, const ScBuffer *request)
{
    guint ours = MIN(att->peripheral->peer.mtu, MAX_MTU);

    att->mtu = CLAMP(sc_get_le(request, 1, 2), DEFAULT_MTU, ours);
    send_pdu(att, SC_BYTES(OP_EXCHANGE_MTU + 1, ours, ours >> 8));
    return DONE;
}

gboolean sc_att_is_request(const ScBuffer *pdu)
{
    guint8 op = sc_get_byte(pdu, 0);

    return !(op & OP_COMMAND_FLAG) && op % 2 == 0;
}

void sc_att_receive(ScAtt *att, const ScBuffer *pdu)
{
    guint8 op = sc_get_byte(pdu, 0);
    Status status = ERROR_NOT_SUPPORTED;

    if (op == OP_EXCHANGE_MTU)
        status = exchange_mtu(att, pdu);
    else if (op == OP_FIND_INFORMATION || op == OP_READ_BY_TYPE || op == OP_READ_BY_GROUP)
        status = discover(att, pdu);
    else if (op == OP_READ || op == OP_WRITE || op == OP_WRITE_COMMAND)
        status = access_attribute(att, pdu);

    if (status != DONE && sc_att_is_request(pdu))
        send_pdu(att, SC_BYTES(OP_ERROR, op, sc_get_byte(pdu, 1), sc_get_byte(pdu, 2), status));
}

void sc_att_notify(ScAtt *att, guint characteristic, const guint8 *data, gsize length)
{
    guint handle = att->value_handles[characteristic];
    ScBuffer pdu = SC_BYTES(OP_NOTIFICATION, handle, handle >> 8);

    sc_buffer_append(&pdu, data, length);
    send_pdu(att, pdu);
}
