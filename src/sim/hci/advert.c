/* SPDX-License-Identifier: MIT */
/* An advertisement as the radio carries it. */

#include "sim/hci/advert.h"

#include <string.h>

#include "sim/hci/uuid.h"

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
