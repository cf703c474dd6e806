/* SPDX-License-Identifier: MIT */
/* All that a radio can hear: our peripherals, and a crowd of unrelated devices. */

#include "sim/air.h"

#define COMPANY_FOR_TESTS 0xffff

ScPeripheral *sc_air_find(const ScAir *air, const ScAddress *address)
{
    for (guint i = 0; i < air->peripherals->len; i++) {
        ScPeripheral *peripheral = air->peripherals->pdata[i];

        if (sc_address_equal(&peripheral->peer.advert.address, address))
            return peripheral;
    }
    return NULL;
}

ScAdvert sc_air_next_stranger(ScAir *air, int *rssi_dbm)
{
    guint32 count = air->crowd_adverts++;
    guint32 id = air->crowd_passing ? count : count % air->crowd_size;
    guint8 round = count / air->crowd_size;
    const guint8 reading[] = { 0x10, 0x05, id, round };
    ScAdvert advert = {
        .address = { { 0x5e, air->crowd_passing, id >> 24, id >> 16, id >> 8, id } },
    };

    if (id % 3 == 0)
        g_snprintf(advert.name, sizeof advert.name, "Sensor %u", id);
    if (id % 4 == 0)
        sc_advert_add_service(&advert, SC_UUID16("181a"));
    sc_advert_set_manufacturer(&advert, COMPANY_FOR_TESTS, reading, sizeof reading);
    *rssi_dbm = -60 - (int) ((id + 7 * round) % 30);
    return advert;
}
