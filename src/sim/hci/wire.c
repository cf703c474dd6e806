/* SPDX-License-Identifier: MIT */
/* UUIDs and advertisements as the radio carries them. */

#include "sim/hci/wire.h"

#include <string.h>

#define FIELD_HEADER_SIZE 2
#define DISCOVERABLE_AND_LE_ONLY 0x06

enum {
    FIELD_FLAGS = 0x01,
    FIELD_SHORT_SERVICES = 0x02,
    FIELD_LONG_SERVICES = 0x06,
    FIELD_NAME = 0x09,
    FIELD_SERVICE_DATA = 0x16,
    FIELD_LONG_SERVICE_DATA = 0x21,
    FIELD_MANUFACTURER = 0xff,
};

ScBuffer sc_uuid_to_wire(const char *uuid)
{
    static const char base[] = SC_UUID16("0000");
    gboolean is_short = g_str_has_prefix(uuid, "0000") && g_str_equal(uuid + 8, base + 8);
    const char *start = is_short ? uuid + 4 : uuid;
    const char *end = is_short ? uuid + 8 : uuid + SC_UUID_SIZE - 1;
    ScBuffer wire = { 0 };

    for (; end > start; end -= 2) {
        end -= end[-1] == '-';
        sc_put_byte(&wire, wire.length,
                    g_ascii_xdigit_value(end[-2]) << 4 | g_ascii_xdigit_value(end[-1]));
    }
    return wire;
}

static void add_field(ScBuffer packets[2], guint8 type, ScBuffer value)
{
    for (ScBuffer *packet = packets; packet < packets + 2; packet++) {
        if (packet->length + FIELD_HEADER_SIZE + value.length > SC_ADVERT_PACKET_SIZE)
            continue;
        sc_put_byte(packet, packet->length, 1 + value.length);
        sc_put_byte(packet, packet->length, type);
        sc_buffer_append(packet, value.data, value.length);
        return;
    }
}

void sc_advert_pack(const ScAdvert *advert, ScBuffer packets[2])
{
    gsize name_length = strnlen(advert->name, SC_ADVERT_PACKET_SIZE - FIELD_HEADER_SIZE);

    packets[0].length = packets[1].length = 0;
    add_field(packets, FIELD_FLAGS, SC_BYTES(DISCOVERABLE_AND_LE_ONLY));
    if (name_length > 0)
        add_field(packets, FIELD_NAME, sc_buffer_new(advert->name, name_length));

    for (guint i = 0; i < advert->n_manufacturers; i++) {
        const ScManufacturerData *entry = &advert->manufacturers[i];
        ScBuffer value = SC_BYTES(entry->company, entry->company >> 8);

        sc_buffer_append(&value, entry->data, entry->length);
        add_field(packets, FIELD_MANUFACTURER, value);
    }
    if (*advert->service_data.uuid) {
        ScBuffer value = sc_uuid_to_wire(advert->service_data.uuid);
        guint8 type = value.length == 2 ? FIELD_SERVICE_DATA : FIELD_LONG_SERVICE_DATA;

        sc_buffer_append(&value, advert->service_data.data, advert->service_data.length);
        add_field(packets, type, value);
    }
    for (guint i = 0; i < advert->n_services; i++) {
        ScBuffer uuid = sc_uuid_to_wire(advert->services[i]);

        add_field(packets, uuid.length == 2 ? FIELD_SHORT_SERVICES : FIELD_LONG_SERVICES, uuid);
    }
}
