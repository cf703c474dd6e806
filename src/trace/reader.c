/* SPDX-License-Identifier: MIT */
/* Reads a trace. */

#include "trace/reader.h"

#include "base/error.h"
#include "base/hex.h"
#include "base/text.h"
#include "formats/json.h"

#define MIN_MTU 23
#define MAX_MTU 517

static gboolean expected(GError **error, const char *member, const char *what)
{
    return sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "\"%s\" must be %s", member, what);
}

/* NULL also for a member that is null. */
static JsonNode *get_optional(JsonObject *object, const char *member)
{
    JsonNode *node = json_object_get_member(object, member);

    return node && !JSON_NODE_HOLDS_NULL(node) ? node : NULL;
}

static gboolean get_number(JsonObject *object, const char *member, gint64 min, gint64 max,
                           gint64 *number, GError **error)
{
    double value = sc_json_as_number(json_object_get_member(object, member));

    if (value >= (double) min && value <= (double) max) {
        *number = (gint64) value;
        return TRUE;
    }
    return sc_fail(error, SC_ERROR_INVALID_ARGUMENT,
                   "\"%s\" must be a number from %" G_GINT64_FORMAT " to %" G_GINT64_FORMAT, member,
                   min, max);
}

static gboolean read_uuid(JsonNode *node, char uuid[SC_UUID_SIZE])
{
    const char *text = sc_json_as_string(node);

    if (!text || !g_uuid_string_is_valid(text))
        return FALSE;
    for (guint i = 0; i < SC_UUID_SIZE; i++)
        uuid[i] = g_ascii_tolower(text[i]);
    return TRUE;
}

static gboolean get_uuid(JsonObject *object, const char *member, char uuid[SC_UUID_SIZE],
                         GError **error)
{
    return read_uuid(json_object_get_member(object, member), uuid) ||
           expected(error, member, "a UUID in full");
}

static gboolean read_characteristic(JsonObject *entry, ScPeer *peer, GError **error)
{
    char service[SC_UUID_SIZE], uuid[SC_UUID_SIZE];
    ScGattFlags flags = 0;
    JsonArray *names;

    if (!entry)
        return expected(error, "characteristics", "a list of objects");
    if (!get_uuid(entry, "service", service, error) || !get_uuid(entry, "uuid", uuid, error))
        return FALSE;

    names = sc_json_as_array(json_object_get_member(entry, "flags"));
    if (!names)
        return expected(error, "flags", "a list of strings");
    for (guint i = 0; i < json_array_get_length(names); i++) {
        const char *name = sc_json_as_string(json_array_get_element(names, i));

        if (!name)
            return expected(error, "flags", "a list of strings");
        flags |= sc_gatt_flag_from_name(name);
    }

    if (sc_peer_add(peer, service, uuid, flags) < 0)
        return sc_fail(error, SC_ERROR_LIMIT_EXCEEDED, "more than %d characteristics",
                       SC_PEER_MAX_CHARACTERISTICS);
    return TRUE;
}

static gboolean read_manufacturers(JsonObject *table, ScAdvert *advert)
{
    g_autoptr(GList) companies = NULL;

    if (!table || json_object_get_size(table) > SC_ADVERT_MAX_MANUFACTURERS)
        return FALSE;

    companies = json_object_get_members(table);
    for (const GList *key = companies; key; key = key->next) {
        const char *hex = sc_json_string_at(table, key->data);
        guint8 data[SC_MANUFACTURER_DATA_SIZE];
        gssize length = hex ? sc_hex_decode(hex, data, sizeof data) : -1;
        guint64 company;

        if (length < 0 || !g_ascii_string_to_unsigned(key->data, 10, 0, 0xffff, &company, NULL))
            return FALSE;
        sc_advert_set_manufacturer(advert, company, data, length);
    }
    return TRUE;
}

static gboolean read_services(JsonArray *list, ScAdvert *advert)
{
    if (!list || json_array_get_length(list) > SC_ADVERT_MAX_SERVICES)
        return FALSE;

    for (guint i = 0; i < json_array_get_length(list); i++) {
        char uuid[SC_UUID_SIZE];

        if (!read_uuid(json_array_get_element(list, i), uuid))
            return FALSE;
        sc_advert_add_service(advert, uuid);
    }
    return TRUE;
}

static gboolean read_service_data(JsonObject *entry, ScAdvert *advert)
{
    const char *hex = entry ? sc_json_string_at(entry, "data") : NULL;
    guint8 data[SC_SERVICE_DATA_SIZE];
    gssize length = hex ? sc_hex_decode(hex, data, sizeof data) : -1;
    char uuid[SC_UUID_SIZE];

    if (length < 0 || !read_uuid(json_object_get_member(entry, "uuid"), uuid))
        return FALSE;
    sc_advert_set_service_data(advert, uuid, data, length);
    return TRUE;
}

static gboolean read_advert(JsonObject *header, ScAdvert *advert, GError **error)
{
    const char *address = sc_json_string_at(header, "address");
    JsonNode *name = get_optional(header, "name");
    JsonNode *manufacturers = get_optional(header, "manufacturer_data");
    JsonNode *services = get_optional(header, "advertised_services");
    JsonNode *service_data = get_optional(header, "service_data");

    if (!address || !sc_address_parse(address, &advert->address))
        return expected(error, "address", "like AA:BB:CC:DD:EE:FF");
    if (name) {
        const char *text = sc_json_as_string(name);

        if (!text || !g_utf8_validate(text, -1, NULL) ||
            g_strlcpy(advert->name, text, SC_NAME_SIZE) >= SC_NAME_SIZE)
            return expected(error, "name", "text of less than " G_STRINGIFY(SC_NAME_SIZE) " bytes");
    }
    if (manufacturers && !read_manufacturers(sc_json_as_object(manufacturers), advert))
        return sc_fail(error, SC_ERROR_INVALID_ARGUMENT,
                       "\"manufacturer_data\" must map at most %d decimal company IDs to at most "
                       "%d bytes in hex",
                       SC_ADVERT_MAX_MANUFACTURERS, SC_MANUFACTURER_DATA_SIZE);
    if (services && !read_services(sc_json_as_array(services), advert))
        return expected(error, "advertised_services",
                        "a list of at most " G_STRINGIFY(SC_ADVERT_MAX_SERVICES) " UUIDs");
    if (service_data && !read_service_data(sc_json_as_object(service_data), advert))
        return expected(error, "service_data",
                        "a \"uuid\", and \"data\" of at most " G_STRINGIFY(
                            SC_SERVICE_DATA_SIZE) " bytes in hex");
    return TRUE;
}

static gboolean read_header(JsonObject *header, ScPeer *peer, GError **error)
{
    JsonArray *characteristics =
        sc_json_as_array(json_object_get_member(header, "characteristics"));
    gint64 version = 0, mtu = 0;

    if (g_strcmp0(sc_json_string_at(header, "format"), SC_TRACE_FORMAT) != 0)
        return expected(error, "format", "\"" SC_TRACE_FORMAT "\": this is not a trace's header");
    if (!get_number(header, "version", 1, G_MAXINT32, &version, error))
        return FALSE;
    if (version != SC_TRACE_VERSION)
        return sc_fail(error, SC_ERROR_NOT_SUPPORTED,
                       "the trace is of version %d, and this program reads version %d",
                       (int) version, SC_TRACE_VERSION);
    if (!read_advert(header, &peer->advert, error))
        return FALSE;
    if (get_optional(header, "mtu") && !get_number(header, "mtu", MIN_MTU, MAX_MTU, &mtu, error))
        return FALSE;
    peer->mtu = mtu;

    if (!characteristics)
        return expected(error, "characteristics", "a list of objects");
    for (guint i = 0; i < json_array_get_length(characteristics); i++) {
        if (!read_characteristic(sc_json_as_object(json_array_get_element(characteristics, i)),
                                 peer, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean read_step(JsonObject *line, const ScPeer *peer, GArray *steps, GError **error)
{
    const char *op = sc_json_string_at(line, "op");
    const char *hex = sc_json_string_at(line, "data");
    guint8 data[SC_VALUE_MAX_SIZE];
    gssize length = hex ? sc_hex_decode(hex, data, sizeof data) : -1;
    char uuid[SC_UUID_SIZE];
    ScTraceStep step = { 0 };
    int characteristic;

    if (!get_number(line, "t_us", 0, SC_TRACE_MAX_TIME_US, &step.time_us, error) ||
        !get_uuid(line, "uuid", uuid, error))
        return FALSE;
    while (step.op < SC_TRACE_N_OPS && g_strcmp0(op, sc_trace_op_name(step.op)) != 0)
        step.op++;
    if (step.op == SC_TRACE_N_OPS)
        return expected(error, "op", "\"notify\", \"read\" or \"write\"");
    if (length < 0)
        return expected(error, "data", "at most " G_STRINGIFY(SC_VALUE_MAX_SIZE) " bytes in hex");
    characteristic = sc_peer_find(peer, NULL, uuid);
    if (characteristic < 0)
        return sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "the header lists no characteristic %s",
                       uuid);

    /* Some recorders stamp a request as it starts and write it down as it ends. */
    if (steps->len > 0)
        step.time_us = MAX(step.time_us, g_array_index(steps, ScTraceStep, steps->len - 1).time_us);
    step.characteristic = characteristic;
    step.data = memcpy(g_malloc(length + 1), data, length);
    step.length = length;
    g_array_append_val(steps, step);
    return TRUE;
}

static gboolean read_lines(char *text, ScTrace *trace, GArray *steps, GError **error)
{
    gboolean has_header = FALSE;

    g_strchomp(text);
    for (guint number = 1; text; number++) {
        const char *line = g_strchomp(g_strchug(strsep(&text, "\n")));
        g_autoptr(JsonObject) object = NULL;
        gboolean ok;

        if (*line == '\0')
            continue;
        if (strlen(line) > SC_TRACE_MAX_LINE_SIZE)
            return sc_fail(error, SC_ERROR_LIMIT_EXCEEDED, "line %u: longer than %d bytes", number,
                           SC_TRACE_MAX_LINE_SIZE);

        object = sc_json_parse(line, NULL);
        if (!object && has_header && !text && line[0] == '{' && !strchr(line, '}')) {
            trace->torn_line = number;
            break;
        }
        if (!object)
            ok = sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "not one whole JSON object");
        else if (has_header)
            ok = read_step(object, &trace->peer, steps, error);
        else
            ok = has_header = read_header(object, &trace->peer, error);
        if (!ok) {
            g_prefix_error(error, "line %u: ", number);
            return FALSE;
        }
    }
    return has_header || sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "the trace is empty");
}

ScTrace *sc_trace_parse(char *text, GError **error)
{
    g_autoptr(ScTrace) trace = g_new0(ScTrace, 1);
    GArray *steps = g_array_new(FALSE, FALSE, sizeof(ScTraceStep));
    gboolean ok = read_lines(text, trace, steps, error);

    trace->n_steps = steps->len;
    trace->steps = (void *) g_array_free(steps, FALSE);
    return ok ? g_steal_pointer(&trace) : NULL;
}

ScTrace *sc_trace_load(const char *path, GError **error)
{
    g_autofree char *text = sc_text_read_file(path, SC_TRACE_MAX_SIZE, error);
    g_autofree char *name = g_filename_display_name(path);
    ScTrace *trace;

    if (!text)
        return NULL;
    trace = sc_trace_parse(text, error);
    if (!trace)
        g_prefix_error(error, "%s: ", name);
    return trace;
}

void sc_trace_free(ScTrace *trace)
{
    for (guint i = 0; i < trace->n_steps; i++)
        g_free(trace->steps[i].data);
    g_free(trace->steps);
    g_free(trace);
}
