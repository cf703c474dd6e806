/* SPDX-License-Identifier: MIT */
/* Writes the lines of a trace. */

#include "trace/writer.h"

#include "base/hex.h"
#include "formats/json.h"

const char *sc_trace_op_name(ScTraceOp op)
{
    static const char *const names[SC_TRACE_N_OPS] = { "notify", "read", "write" };

    return names[op];
}

static JsonArray *format_characteristics(const ScPeer *peer)
{
    JsonArray *list = json_array_new();

    for (guint i = 0; i < peer->n_characteristics; i++) {
        const ScCharacteristic *characteristic = &peer->characteristics[i];
        JsonObject *entry = json_object_new();
        JsonArray *flags = json_array_new();
        ScGattFlagNames names = sc_gatt_flag_names(characteristic->flags);

        for (const char **name = names.list; *name; name++)
            json_array_add_string_element(flags, *name);
        json_object_set_string_member(entry, "service", characteristic->service);
        json_object_set_string_member(entry, "uuid", characteristic->uuid);
        json_object_set_array_member(entry, "flags", flags);
        json_array_add_object_element(list, entry);
    }
    return list;
}

static JsonObject *format_manufacturers(const ScAdvert *advert)
{
    JsonObject *table = json_object_new();

    for (guint i = 0; i < advert->n_manufacturers; i++) {
        const ScManufacturerData *entry = &advert->manufacturers[i];
        g_autofree char *company = g_strdup_printf("%u", entry->company);
        g_autofree char *hex = sc_hex_encode(entry->data, entry->length);

        json_object_set_string_member(table, company, hex);
    }
    return table;
}

static JsonObject *format_service_data(const ScServiceData *entry)
{
    JsonObject *object = json_object_new();
    g_autofree char *hex = sc_hex_encode(entry->data, entry->length);

    json_object_set_string_member(object, "uuid", entry->uuid);
    json_object_set_string_member(object, "data", hex);
    return object;
}

static JsonArray *format_services(const ScAdvert *advert)
{
    JsonArray *list = json_array_new();

    for (guint i = 0; i < advert->n_services; i++)
        json_array_add_string_element(list, advert->services[i]);
    return list;
}

char *sc_trace_format_header(const ScPeer *peer)
{
    const ScAdvert *advert = &peer->advert;
    g_autoptr(JsonObject) header = json_object_new();
    g_autofree char *name = g_utf8_make_valid(advert->name, -1);
    g_autofree char *text = NULL;

    json_object_set_string_member(header, "format", SC_TRACE_FORMAT);
    json_object_set_int_member(header, "version", SC_TRACE_VERSION);
    json_object_set_string_member(header, "name", name);
    json_object_set_string_member(header, "address", sc_address_format(&advert->address).text);
    json_object_set_array_member(header, "characteristics", format_characteristics(peer));
    if (advert->n_manufacturers > 0)
        json_object_set_object_member(header, "manufacturer_data", format_manufacturers(advert));
    if (advert->n_services > 0)
        json_object_set_array_member(header, "advertised_services", format_services(advert));
    if (*advert->service_data.uuid)
        json_object_set_object_member(header, "service_data",
                                      format_service_data(&advert->service_data));
    if (peer->mtu > 0)
        json_object_set_int_member(header, "mtu", peer->mtu);

    text = sc_json_line(header);
    return g_strconcat(text, "\n", NULL);
}

char *sc_trace_format_step(gint64 time_us, ScTraceOp op, const char *uuid, const guint8 *data,
                           gsize length)
{
    g_autofree char *hex = sc_hex_encode(data, length);

    return g_strdup_printf("{\"t_us\":%" G_GINT64_FORMAT
                           ",\"op\":\"%s\",\"uuid\":\"%s\",\"data\":\"%s\"}\n",
                           time_us, sc_trace_op_name(op), uuid, hex);
}
