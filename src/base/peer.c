/* SPDX-License-Identifier: MIT */
/* What Bluetooth tells us about a device. */

#include "base/peer.h"

#include <string.h>

static const char *const flag_names[SC_GATT_N_FLAGS] = {
    "read", "write", "write-without-response", "notify", "indicate",
};

ScGattFlags sc_gatt_flag_from_name(const char *name)
{
    for (guint bit = 0; bit < SC_GATT_N_FLAGS; bit++) {
        if (g_str_equal(name, flag_names[bit]))
            return 1U << bit;
    }
    return 0;
}

ScGattFlagNames sc_gatt_flag_names(ScGattFlags flags)
{
    ScGattFlagNames names = { { NULL } };

    for (guint bit = 0, count = 0; bit < SC_GATT_N_FLAGS; bit++) {
        if (flags & 1U << bit)
            names.list[count++] = flag_names[bit];
    }
    return names;
}

static void copy_uuid(char out[SC_UUID_SIZE], const char *uuid)
{
    memset(out, 0, SC_UUID_SIZE);
    for (guint i = 0; i < SC_UUID_SIZE - 1 && uuid[i]; i++)
        out[i] = g_ascii_tolower(uuid[i]);
}

gboolean sc_advert_has_service(const ScAdvert *advert, const char *uuid)
{
    for (guint i = 0; i < advert->n_services; i++) {
        if (g_ascii_strcasecmp(advert->services[i], uuid) == 0)
            return TRUE;
    }
    return FALSE;
}

gboolean sc_advert_add_service(ScAdvert *advert, const char *uuid)
{
    if (sc_advert_has_service(advert, uuid))
        return FALSE;

    if (advert->n_services == SC_ADVERT_MAX_SERVICES)
        memmove(advert->services, advert->services + 1, --advert->n_services * SC_UUID_SIZE);
    copy_uuid(advert->services[advert->n_services++], uuid);
    return TRUE;
}

gboolean sc_advert_set_manufacturer(ScAdvert *advert, guint16 company, const guint8 *data,
                                    gsize length)
{
    ScManufacturerData entry = { company, MIN(length, SC_MANUFACTURER_DATA_SIZE), { 0 } };
    ScManufacturerData *entries = advert->manufacturers;

    if (entry.length)
        memcpy(entry.data, data, entry.length);

    for (guint i = 0; i < advert->n_manufacturers; i++) {
        if (entries[i].company != company)
            continue;
        if (entries[i].length == entry.length && !memcmp(entries[i].data, entry.data, entry.length))
            return FALSE;
        entries[i] = entry;
        return TRUE;
    }

    if (advert->n_manufacturers == SC_ADVERT_MAX_MANUFACTURERS)
        memmove(entries, entries + 1, --advert->n_manufacturers * sizeof entry);
    entries[advert->n_manufacturers++] = entry;
    return TRUE;
}

void sc_advert_set_service_data(ScAdvert *advert, const char *uuid, const guint8 *data,
                                gsize length)
{
    ScServiceData *entry = &advert->service_data;

    *entry = (ScServiceData){ .length = MIN(length, SC_SERVICE_DATA_SIZE) };
    copy_uuid(entry->uuid, uuid);
    if (entry->length)
        memcpy(entry->data, data, entry->length);
}

gboolean sc_advert_take_data(ScAdvert *advert, const ScAdvert *news)
{
    gboolean changed = FALSE;

    if (*news->service_data.uuid)
        advert->service_data = news->service_data;
    for (guint i = 0; i < news->n_manufacturers; i++) {
        const ScManufacturerData *entry = &news->manufacturers[i];

        changed |= sc_advert_set_manufacturer(advert, entry->company, entry->data, entry->length);
    }
    return changed;
}

int sc_peer_add(ScPeer *peer, const char *service, const char *uuid, ScGattFlags flags)
{
    ScCharacteristic *characteristic;

    if (peer->n_characteristics == SC_PEER_MAX_CHARACTERISTICS)
        return -1;

    characteristic = &peer->characteristics[peer->n_characteristics];
    copy_uuid(characteristic->service, service);
    copy_uuid(characteristic->uuid, uuid);
    characteristic->flags = flags;
    return (int) peer->n_characteristics++;
}

int sc_peer_find(const ScPeer *peer, const char *service, const char *uuid)
{
    for (guint i = 0; i < peer->n_characteristics; i++) {
        const ScCharacteristic *characteristic = &peer->characteristics[i];

        if ((!service || g_ascii_strcasecmp(characteristic->service, service) == 0) &&
            (!uuid || g_ascii_strcasecmp(characteristic->uuid, uuid) == 0))
            return (int) i;
    }
    return -1;
}
