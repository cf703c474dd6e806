/* SPDX-License-Identifier: MIT */
/* The devices that we follow. Others cost no memory, however many pass by. */

#include "bluez/remote.h"

#include <string.h>

#include "bluez/link-file.h"
#include "bluez/listing.h"

#define MAX_REMOTES 8192

struct ScRemotes {
    ScBus *bus;
    const GPtrArray *adapters;
    const ScSightingHandlers *handlers;
    void *data;
    GHashTable *by_path;

    ScLinkFile *link_file;
    char *service;   /* NULL without a bluetoothd */
    GStrv inherited; /* what the link file had, until all objects are listed */
};

static ScPresence presence_of(const ScRemote *remote)
{
    const ScAdapter *adapter = sc_adapters_find(remote->remotes->adapters, remote->path);

    if (!adapter || !adapter->powered)
        return SC_PRESENCE_OFFLINE;
    if (remote->connected)
        return SC_PRESENCE_CONNECTED;
    return remote->heard ? SC_PRESENCE_HEARD : SC_PRESENCE_LISTED;
}

static int merit(const ScRemote *remote)
{
    return (int) presence_of(remote) * 1000 + remote->seen.trusted * 500 + remote->rssi;
}

static ScRemote *find_best(const ScRemotes *remotes, const ScAddress *address)
{
    ScRemote *best = NULL, *remote;
    GHashTableIter iter;

    g_hash_table_iter_init(&iter, remotes->by_path);
    while (g_hash_table_iter_next(&iter, NULL, (gpointer *) &remote)) {
        if (sc_address_equal(&remote->seen.advert.address, address) && !remote->query &&
            (!best || merit(remote) > merit(best)))
            best = remote;
    }
    return best;
}

ScRemote *sc_remotes_find(const ScRemotes *remotes, const ScAddress *address)
{
    ScRemote *best = find_best(remotes, address);

    return best && presence_of(best) != SC_PRESENCE_OFFLINE ? best : NULL;
}

static const ScSighting *sighting_of(ScRemote *remote)
{
    const ScAdapter *adapter = sc_adapters_find(remote->remotes->adapters, remote->path);

    remote->seen.presence = presence_of(remote);
    remote->seen.expires = adapter && adapter->expires_devices;
    return &remote->seen;
}

static void announce(const ScRemote *remote, ScAdvert news)
{
    const ScRemotes *remotes = remote->remotes;
    const ScSighting nothing = { .advert.address = remote->seen.advert.address };
    ScRemote *best = find_best(remotes, &nothing.advert.address);

    news.address = nothing.advert.address;
    remotes->handlers->sighted(&news, best ? sighting_of(best) : &nothing, remotes->data);
}

static GPtrArray *list_within(const ScRemotes *remotes, const char *root)
{
    GPtrArray *found = g_ptr_array_new();
    GHashTableIter iter;
    gpointer path, remote;

    g_hash_table_iter_init(&iter, remotes->by_path);
    while (g_hash_table_iter_next(&iter, &path, &remote)) {
        if (sc_path_is_within(path, root))
            g_ptr_array_add(found, remote);
    }
    return found;
}

static void write_link_file(const ScRemotes *remotes)
{
    g_autoptr(GPtrArray) paths = g_ptr_array_new();
    GHashTableIter iter;
    ScRemote *remote;

    g_hash_table_iter_init(&iter, remotes->by_path);
    while (g_hash_table_iter_next(&iter, NULL, (gpointer *) &remote)) {
        if (remote->seen.ours)
            g_ptr_array_add(paths, remote->path);
    }
    if (remotes->service)
        sc_link_file_write(remotes->link_file, remotes->service, paths);
}

void sc_remote_set_ours(ScRemote *remote, gboolean ours)
{
    remote->dismissed = FALSE;
    if (remote->seen.ours != ours) {
        remote->seen.ours = ours;
        write_link_file(remote->remotes);
    }
}

gboolean sc_remote_disconnect(ScRemote *remote, sd_bus_slot **slot, sd_bus_message_handler_t done,
                              void *data)
{
    if (!remote->seen.ours || remote->dismissed)
        return FALSE;

    remote->dismissed = TRUE;
    sc_bus_call(remote->bus, slot, done, data, remote->path, SC_BLUEZ_DEVICE, "Disconnect", "");
    return TRUE;
}

static void lose_link(ScRemote *remote)
{
    const ScRemoteWatcher *watcher = g_steal_pointer(&remote->watcher);

    remote->heard = remote->connected = remote->seen.resolved = FALSE;
    sc_remote_set_ours(remote, FALSE);
    if (watcher)
        watcher->gone(presence_of(remote) == SC_PRESENCE_OFFLINE, remote->watcher_data);
}

static void remove_remote(ScRemote *remote)
{
    g_hash_table_remove(remote->remotes->by_path, remote->path);
    lose_link(remote);
    announce(remote, (ScAdvert){ 0 });
    sc_bus_cancel(&remote->query);
    g_free(remote->path);
    g_free(remote);
}

static void take_switch(gboolean *flag, ScSwitch told)
{
    if (told != SC_SWITCH_UNTOLD)
        *flag = told == SC_SWITCH_ON;
}

static void absorb(ScRemote *remote, const ScProperties *properties, gboolean complete)
{
    const ScAdvert *news = &properties->advert;
    ScSighting *seen = &remote->seen;

    if (*news->name)
        g_strlcpy(seen->advert.name, news->name, sizeof seen->advert.name);
    for (guint i = 0; i < news->n_services; i++)
        sc_advert_add_service(&seen->advert, news->services[i]);
    sc_advert_take_data(&seen->advert, news);

    take_switch(&remote->heard, properties->has_rssi);
    if (properties->has_rssi)
        remote->rssi = CLAMP(properties->rssi, -127, 127);
    else if (!complete && news->n_manufacturers)
        remote->heard = TRUE;

    seen->classic |= properties->device_class != 0;
    take_switch(&seen->paired, properties->paired);
    take_switch(&seen->trusted, properties->trusted);
    take_switch(&seen->resolved, properties->resolved);
    if (properties->connected == SC_SWITCH_OFF)
        remote->connected = seen->resolved = FALSE;
    else if (properties->connected || seen->resolved) /* BlueZ can omit Connected=true */
        remote->connected = TRUE;
}

static gboolean is_wanted(ScRemote *remote)
{
    const ScRemotes *remotes = remote->remotes;

    return remote->watcher || remote->seen.ours ||
           remotes->handlers->wants(sighting_of(remote), remotes->data);
}

static void apply(ScRemote *remote, const ScProperties *properties, gboolean complete)
{
    sc_bus_cancel(&remote->query);
    absorb(remote, properties, complete);

    if (remote->watcher)
        remote->watcher->changed(properties, remote->watcher_data);
    else if (!complete && properties->connected == SC_SWITCH_OFF)
        sc_remote_set_ours(remote, FALSE);

    if (is_wanted(remote))
        announce(remote, properties->advert);
    else
        remove_remote(remote);
}

static int on_properties(sd_bus_message *reply, void *data, sd_bus_error *unused)
{
    ScRemote *remote = data;
    ScProperties properties = { 0 };

    if (sc_bus_error_text(reply)) {
        remove_remote(remote);
    } else {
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

static void consider(ScRemotes *remotes, const ScProperties *properties, gboolean complete)
{
    ScRemote candidate = { .bus = remotes->bus, .remotes = remotes };
    g_autofree char *path = candidate.path = g_strdup(properties->path);
    gboolean stands_anew =
        !complete && (properties->connected || properties->resolved || properties->paired);
    ScRemote *remote;

    candidate.seen.ours =
        remotes->inherited && g_strv_contains((const char **) remotes->inherited, path);
    absorb(&candidate, properties, complete);
    if (g_hash_table_size(remotes->by_path) == MAX_REMOTES ||
        !find_address(properties, &candidate.seen.advert.address) ||
        !(stands_anew || is_wanted(&candidate)))
        return;

    remote = g_memdup2(&candidate, sizeof candidate);
    g_hash_table_insert(remotes->by_path, g_steal_pointer(&path), remote);

    /* A change is too little to go by, and we kept nothing of what came before. */
    if (complete)
        announce(remote, properties->advert);
    else
        sc_bus_call(remotes->bus, &remote->query, on_properties, remote, remote->path,
                    SC_BUS_PROPERTIES, "GetAll", "s", SC_BLUEZ_DEVICE);
}

void sc_remotes_update(ScRemotes *remotes, const ScProperties *properties, gboolean complete)
{
    ScRemote *remote = g_hash_table_lookup(remotes->by_path, properties->path);

    if (!remote)
        consider(remotes, properties, complete);
    else if (complete || !remote->query)
        apply(remote, properties, complete);
}

void sc_remotes_lose_attribute(ScRemotes *remotes, const char *path)
{
    const char *service = strstr(path, "/service");
    g_autofree char *device = g_strndup(path, service ? service - path : 0);
    const ScRemote *remote = g_hash_table_lookup(remotes->by_path, device);

    if (remote && remote->watcher)
        remote->watcher->lost_attribute(remote->watcher_data);
}

void sc_remotes_review(ScRemotes *remotes, const char *root)
{
    g_autoptr(GPtrArray) found = list_within(remotes, root);

    for (guint i = 0; i < found->len; i++) {
        if (presence_of(found->pdata[i]) == SC_PRESENCE_OFFLINE)
            lose_link(found->pdata[i]);
        announce(found->pdata[i], (ScAdvert){ 0 });
    }
}

void sc_remotes_remove(ScRemotes *remotes, const char *root)
{
    g_autoptr(GPtrArray) found = list_within(remotes, root);

    for (guint i = 0; i < found->len; i++)
        remove_remote(found->pdata[i]);
}

void sc_remote_release(ScRemote *remote)
{
    ScAdapter *adapter = sc_adapters_find(remote->remotes->adapters, remote->path);

    remote->watcher = NULL;
    remote->heard = FALSE;
    if (!remote->connected)
        sc_remote_set_ours(remote, FALSE);
    if (adapter)
        sc_adapter_restart_scan(adapter);
    announce(remote, (ScAdvert){ 0 });
}

void sc_remotes_begin(ScRemotes *remotes)
{
    remotes->service = sc_bus_identify_owner(remotes->bus);
    remotes->inherited = sc_link_file_read(remotes->link_file, remotes->service);
}

void sc_remotes_settle(ScRemotes *remotes)
{
    g_auto(GStrv) inherited = g_steal_pointer(&remotes->inherited);

    /* An attempt outlives a killed daemon too, and would succeed when the device wakes. */
    for (char **path = inherited; *path; path++) {
        ScRemote *remote = g_hash_table_lookup(remotes->by_path, *path);

        if (remote && !remote->connected && !remote->watcher) {
            sc_remote_disconnect(remote, NULL, NULL, NULL);
            sc_remote_set_ours(remote, FALSE);
        }
    }
    write_link_file(remotes);
}

void sc_remotes_end(ScRemotes *remotes)
{
    g_clear_pointer(&remotes->service, g_free);
    g_clear_pointer(&remotes->inherited, g_strfreev);
    sc_remotes_remove(remotes, "");
}

ScRemotes *sc_remotes_new(ScBus *bus, const GPtrArray *adapters, const char *state_dir,
                          const ScSightingHandlers *handlers, void *data)
{
    ScRemotes *remotes = g_new(ScRemotes, 1);

    *remotes = (ScRemotes){ .bus = bus, .adapters = adapters, .handlers = handlers, .data = data };
    remotes->by_path = g_hash_table_new(g_str_hash, g_str_equal);
    remotes->link_file = sc_link_file_new(state_dir);
    return remotes;
}

void sc_remotes_free(ScRemotes *remotes)
{
    sc_remotes_end(remotes);
    sc_link_file_free(remotes->link_file);
    g_hash_table_unref(remotes->by_path);
    g_free(remotes);
}
