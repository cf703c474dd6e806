/* SPDX-License-Identifier: MIT */
/* The parser of calls. It alone decides what a page may ask for. */

#include "host/call.h"

#include <string.h>

#include "base/error.h"

static gboolean read_criteria(const ScJsonPath *body, ScHostCall *call, GError **error)
{
    ScJsonPath ask = sc_json_member(body, "ask");

    call->criteria = sc_criteria_parse(body, error);
    return call->criteria && sc_json_get_flag(&ask, &call->ask, error);
}

static gboolean read_device(const ScJsonPath *body, ScHostCall *call, GError **error)
{
    ScJsonPath device = sc_json_member(body, "device");

    return sc_json_copy_string(&device, call->device.text, sizeof call->device.text, error);
}

static gboolean read_characteristic(const ScJsonPath *body, ScHostCall *call, GError **error)
{
    ScJsonPath service = sc_json_member(body, "service"),
               characteristic = sc_json_member(body, "characteristic");

    return read_device(body, call, error) && sc_uuid_read(&service, call->service, error) &&
           sc_uuid_read(&characteristic, call->characteristic, error);
}

static gboolean read_value(const ScJsonPath *body, ScHostCall *call, GError **error)
{
    ScJsonPath value = sc_json_member(body, "value");

    return read_characteristic(body, call, error) &&
           sc_value_read(&value, call->value, &call->length, error);
}

static gboolean read_origin(const ScJsonPath *body, ScHostCall *call, GError **error)
{
    ScJsonPath origin = sc_json_member(body, "origin");

    call->has_origin = TRUE;
    return sc_json_copy_string(&origin, call->origin, sizeof call->origin, error);
}

static gboolean read_preference(const ScJsonPath *body, ScHostCall *call, GError **error)
{
    ScJsonPath make = sc_json_member(body, "as");

    return read_origin(body, call, error) &&
           sc_json_copy_string(&make, call->make, sizeof call->make, error);
}

static gboolean read_greeting(const ScJsonPath *body, ScHostCall *call, GError **error)
{
    ScJsonPath protocol = sc_json_member(body, "protocol"),
               is_private = sc_json_member(body, "private");

    return sc_json_get_number(&protocol, 0, G_MAXINT, &call->protocol, error) &&
           sc_json_get_flag(&is_private, &call->is_private, error) &&
           (!sc_json_member(body, "origin").node || read_origin(body, call, error));
}

static gboolean read_scan(const ScJsonPath *body, ScHostCall *call, GError **error)
{
    ScJsonPath scan = sc_json_member(body, "scan");

    return sc_json_get_flag(&scan, &call->scan, error);
}

static gboolean read_address(const ScJsonPath *body, ScHostCall *call, GError **error)
{
    ScJsonPath address = sc_json_member(body, "address");
    const char *text = sc_json_get_string(&address, error);

    return text && (sc_address_parse(text, &call->address) ||
                    sc_json_fail(&address, error, "is not an address"));
}

typedef struct {
    const char *name;
    ScOp op;
    gboolean (*read)(const ScJsonPath *body, ScHostCall *call, GError **error); /* its members */
} Operation;

static const Operation page_operations[] = {
    { "request", SC_OP_REQUEST, read_criteria },
    { "devices", SC_OP_DEVICES, NULL },
    { "forget", SC_OP_FORGET, read_device },
    { "advertisement", SC_OP_ADVERTISEMENT, read_device },
    { "connect", SC_OP_CONNECT, read_device },
    { "disconnect", SC_OP_DISCONNECT, read_device },
    { "read", SC_OP_READ, read_characteristic },
    { "write", SC_OP_WRITE, read_value },
    { "subscribe", SC_OP_SUBSCRIBE, read_characteristic },
    { "unsubscribe", SC_OP_UNSUBSCRIBE, read_characteristic },
    { 0 },
};

static const Operation own_operations[] = {
    { "hello", SC_OP_HELLO, read_greeting },
    { "watch", SC_OP_WATCH, read_scan },
    { "unwatch", SC_OP_UNWATCH, NULL },
    { "allow", SC_OP_ALLOW, NULL },
    { "choose", SC_OP_CHOOSE, read_address },
    { "refuse", SC_OP_REFUSE, NULL },
    { "revoke", SC_OP_REVOKE, read_origin },
    { "prefer", SC_OP_PREFER, read_preference },
    { "connect", SC_OP_CONNECT_NEARBY, read_address },
    { "mark-solved", SC_OP_MARK_SOLVED, read_address },
    { 0 },
};

static gboolean read_body(const ScJsonPath *body, const Operation *operations, ScHostCall *call,
                          GError **error)
{
    ScJsonPath op = sc_json_member(body, "op");
    const char *name = sc_json_get_object(body, error) ? sc_json_get_string(&op, error) : NULL;

    if (!name)
        return FALSE;

    for (const Operation *operation = operations; operation->name; operation++) {
        if (g_str_equal(name, operation->name)) {
            call->op = operation->op;
            return !operation->read || operation->read(body, call, error);
        }
    }
    return sc_json_fail(&op, error, "is not an operation");
}

gboolean sc_host_call_parse(const char *text, gsize length, ScHostCall *call, GError **error)
{
    g_autofree char *whole = NULL;
    g_autoptr(JsonObject) top = NULL;
    ScJsonPath id, page, own;

    if (length > SC_HOST_MAX_MESSAGE)
        return sc_fail(error, SC_ERROR_LIMIT_EXCEEDED, "a message is over the limit of %d bytes",
                       SC_HOST_MAX_MESSAGE);
    if (!g_utf8_validate_len(text, length, NULL))
        return sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "a message is not UTF-8");

    whole = g_strndup(text, length);
    top = sc_json_parse(whole, error);
    if (!top)
        return FALSE;

    id = sc_json_top(top, "id");
    page = sc_json_top(top, "page");
    own = sc_json_top(top, "own");
    if (!sc_json_get_number(&id, 1, G_MAXINT32, &call->id, error))
        return FALSE;
    if (own.node && !page.node)
        return read_body(&own, own_operations, call, error);
    return read_body(&page, page_operations, call, error);
}

void sc_host_call_clear(ScHostCall *call)
{
    g_clear_pointer(&call->criteria, sc_criteria_free);
}

void *sc_message_reader_space(ScMessageReader *reader, gsize *size)
{
    gsize offset;

    if (reader->received < sizeof reader->length) {
        *size = sizeof reader->length - reader->received;
        return (char *) &reader->length + reader->received;
    }
    offset = (reader->received - sizeof reader->length) % sizeof reader->text;
    *size = MIN(sizeof reader->text - offset,
                reader->length - (reader->received - sizeof reader->length));
    return reader->text + offset;
}

gboolean sc_message_reader_advance(ScMessageReader *reader, gsize count)
{
    reader->received += count;
    if (reader->received < sizeof reader->length + (guint64) reader->length)
        return FALSE;
    reader->received = 0;
    return TRUE;
}
