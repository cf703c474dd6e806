/* SPDX-License-Identifier: MIT */
/* The devices that we follow. Others cost no memory, however many pass by. */

#include <string.h>

#include "bluez/bluez-private.h"

static ScPresence presence_of(const ScRemote *remote)
{
    const ScAdapter *adapter = sc_bluez_find_adapter(remote->bluez, remote->path);

    if (!adapter || !adapter->powered)
        return SC_PRESENCE_NONE;
    if (remote->connected)
        return SC_PRESENCE_CONNECTED;
    return remote->heard ? SC_PRESENCE_HEARD : SC_PRESENCE_LISTED;
}

static int merit(const ScRemote *remote)
{
    return (int) presence_of(remote) * 1000 + remote->rssi;
}

ScRemote *sc_remotes_find(const ScBluez *bluez, const ScAddress *address)
{
    ScRemote *best = NULL;
    GHashTableIter iter;
    gpointer remote;

    g_hash_table_iter_init(&iter, bluez->remotes);
    while (g_hash_table_iter_next(&iter, NULL, &remote)) {
        if (sc_address_equal(&((ScRemote *) remote)->address, address) &&
            presence_of(remote) != SC_PRESENCE_NONE && (!best || merit(remote) > merit(best)))
            best = remote;
    }
    return best;
}

static void announce(ScBluez *bluez, const ScAdvert *news)
{
    const ScRemote *best = sc_remotes_find(bluez, &news->address);

    bluez->handlers->sighted(news, best ? presence_of(best) : SC_PRESENCE_NONE, bluez->data);
}

static void apply(ScRemote *remote, const ScProperties *properties, gboolean complete)
{
    ScAdvert news = properties->advert;

    if (properties->has_rssi) {
        remote->heard = properties->has_rssi == SC_SWITCH_ON;
        remote->rssi = CLAMP(properties->rssi, -127, 127);
    } else if (!complete && news.n_manufacturers) {
        remote->heard = TRUE;
    }

    if (properties->resolved)
        remote->resolved = properties->resolved == SC_SWITCH_ON;
    if (properties->connected == SC_SWITCH_OFF)
        remote->connected = remote->resolved = FALSE;
    else if (properties->connected || remote->resolved) /* BlueZ can omit Connected=true */
        remote->connected = TRUE;

    if (remote->link)
        sc_link_remote_changed(remote->link, properties);
    news.address = remote->address;
    announce(remote->bluez, &news);
}

static int on_properties(sd_bus_message *reply, void *data, sd_bus_error *unused)
{
    ScRemote *remote = data;
    ScProperties properties = { 0 };

    sc_bus_cancel(&remote->query);
    if (!sc_bus_error_text(reply)) {
        sc_properties_read(reply, &properties);
        apply(remote, &properties, TRUE);
    }
    return 0;
}

/* A change does not repeat the address, but the path ends in it. */
static gboolean find_address(const ScProperties *properties, ScAddress *address)
{
    const char *tail = strstr(properties->path, "/dev_");

    *address = properties->advert.address;
    return !sc_address_equal(address, &(ScAddress){ { 0 } }) ||
           (tail && sc_address_parse(tail + strlen("/dev_"), address));
}

void sc_remotes_update(ScBluez *bluez, const ScProperties *properties, gboolean complete)
{
    ScRemote *remote = g_hash_table_lookup(bluez->remotes, properties->path);

    if (!remote) {
        ScAdvert advert = properties->advert;

        if (!find_address(properties, &advert.address) ||
            !bluez->handlers->wants(&advert, bluez->data))
            return;

        remote = g_new0(ScRemote, 1);
        remote->bluez = bluez;
        remote->path = g_strdup(properties->path);
        remote->address = advert.address;
        g_hash_table_insert(bluez->remotes, remote->path, remote);

        /* Its name came late, and we kept nothing of what came before. */
        if (!complete)
            sc_bus_call(bluez->bus, &remote->query, on_properties, remote, remote->path,
                        SC_BUS_PROPERTIES, "GetAll", "s", SC_BLUEZ_DEVICE);
    }
    apply(remote, properties, complete);
}

static GPtrArray *list_within(ScBluez *bluez, const char *root)
{
    GPtrArray *found = g_ptr_array_new();
    GHashTableIter iter;
    gpointer path, remote;

    g_hash_table_iter_init(&iter, bluez->remotes);
    while (g_hash_table_iter_next(&iter, &path, &remote)) {
        if (sc_path_is_within(path, root))
            g_ptr_array_add(found, remote);
    }
    return found;
}

void sc_remotes_review(ScBluez *bluez, const char *root)
{
    g_autoptr(GPtrArray) remotes = list_within(bluez, root);
    const ScAdapter *adapter = sc_bluez_find_adapter(bluez, root);

    for (guint i = 0; i < remotes->len; i++) {
        ScRemote *remote = remotes->pdata[i];

        if (!adapter || !adapter->powered) {
            remote->heard = remote->connected = remote->resolved = FALSE;
            if (remote->link)
                sc_link_remote_gone(remote->link, TRUE);
        }
        announce(bluez, &(ScAdvert){ .address = remote->address });
    }
}

void sc_remotes_remove(ScBluez *bluez, const char *root)
{
    g_autoptr(GPtrArray) remotes = list_within(bluez, root);

    for (guint i = 0; i < remotes->len; i++) {
        ScRemote *remote = remotes->pdata[i];

        g_hash_table_remove(bluez->remotes, remote->path);
        if (remote->link)
            sc_link_remote_gone(remote->link, presence_of(remote) == SC_PRESENCE_NONE);
        announce(bluez, &(ScAdvert){ .address = remote->address });
        sc_bus_cancel(&remote->query);
        g_free(remote->path);
        g_free(remote);
    }
}

void sc_remote_release(ScRemote *remote)
{
    ScAdapter *adapter = sc_bluez_find_adapter(remote->bluez, remote->path);

    remote->link = NULL;
    remote->heard = FALSE;
    if (adapter)
        sc_adapter_restart_scan(adapter);
    announce(remote->bluez, &(ScAdvert){ .address = remote->address });
}
