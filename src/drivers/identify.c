/* SPDX-License-Identifier: MIT */
/* What drivers share for telling devices apart, and for finding their key addresses. */

#include "drivers/identify.h"

#include <string.h>

#include "base/hex.h"

gboolean sc_name_starts(const ScAdvert *advert, const char *prefix)
{
    return g_ascii_strncasecmp(advert->name, prefix, strlen(prefix)) == 0;
}

ScMatch sc_match_service(const ScPeer *peer, const char *service)
{
    return sc_peer_find(peer, service, NULL) >= 0 ? SC_MATCH_YES : SC_MATCH_NO;
}

ScMatch sc_recognize_common_service(const ScAdvert *advert, const char *service)
{
    return !advert->name[0] && sc_advert_has_service(advert, service) ? SC_MATCH_MAYBE
                                                                      : SC_MATCH_NO;
}

void sc_keys_add(ScKeyList *list, ScAddress key)
{
    static const ScAddress blank;

    if (list->count == SC_DRIVER_MAX_KEYS || sc_address_equal(&key, &blank))
        return;
    for (guint i = 0; i < list->count; i++) {
        if (sc_address_equal(&list->keys[i], &key))
            return;
    }
    list->keys[list->count++] = key;
}

void sc_keys_add_advertised(ScKeyList *list, const ScManufacturerData *entry, int offset)
{
    int last = entry->length - SC_ADDRESS_SIZE;

    if (last >= 0 && offset <= last)
        sc_keys_add(list, sc_address_from_wire(entry->data + (offset < 0 ? last : offset)));
}

gboolean sc_tells_own_address(const ScAdvert *advert, const ScManufacturerData *entry, int offset)
{
    ScAddress told;
    ScKeyList list = { &told, 0 };

    sc_keys_add_advertised(&list, entry, offset);
    return list.count > 0 && sc_address_equal(&told, &advert->address);
}

ScKeyList sc_keys_of_qiyi(const ScAdvert *advert, ScAddress keys[SC_DRIVER_MAX_KEYS])
{
    ScKeyList list = { keys, 0 };

    for (guint i = 0; i < advert->n_manufacturers; i++) {
        if (advert->manufacturers[i].company == SC_COMPANY_QIYI)
            sc_keys_add_advertised(&list, &advert->manufacturers[i], 0);
    }
    sc_keys_add(&list, advert->address);
    for (guint i = 0; i < advert->n_manufacturers; i++)
        sc_keys_add_advertised(&list, &advert->manufacturers[i], 0);
    return list;
}

void sc_keys_add_from_name(ScKeyList *list, const ScAdvert *advert, guint32 prefix)
{
    ScAddress key = { { prefix >> 24, prefix >> 16, prefix >> 8, prefix } };
    char name[SC_NAME_SIZE];
    gsize length;

    g_strlcpy(name, advert->name, sizeof name);
    length = strlen(g_strchomp(name));
    if (length > 4 && !g_ascii_isalnum(name[length - 5]) &&
        sc_hex_decode(name + length - 4, key.bytes + 4, 2) == 2)
        sc_keys_add(list, key);
}
