/* SPDX-License-Identifier: MIT */
/* The devices that we follow, and which of their links are ours. */

#pragma once

#include "bluez/adapter.h"
#include "bluez/sighting.h"

typedef struct ScRemotes ScRemotes;

/* How a link hears of its device. */
typedef struct {
    void (*changed)(const ScProperties *properties, void *data);
    void (*lost_attribute)(void *data);

    /* The last: there is nobody left to say Disconnect to. */
    void (*gone)(gboolean with_bluetooth, void *data);
} ScRemoteWatcher;

/* A followed device on one adapter: one of BlueZ's Device1 objects. */
typedef struct ScRemote {
    ScBus *bus;
    char *path;
    ScSighting seen;
    gboolean connected, heard;
    gboolean cache_misleads; /* a link has seemed to work on BlueZ's cache, and then did not */

    /* Its link sets these, and clears the first when it is done. */
    const ScRemoteWatcher *watcher;
    void *watcher_data;

    /* private */
    ScRemotes *remotes;
    gboolean dismissed;
    int rssi;
    sd_bus_slot *query; /* until it is answered, nobody is told of the device */
} ScRemote;

ScRemotes *sc_remotes_new(ScBus *bus, const GPtrArray *adapters, const char *state_dir,
                          const ScSightingHandlers *handlers, void *data);
void sc_remotes_free(ScRemotes *remotes);

/* A bluetoothd has appeared; all its objects have been listed; it has gone, and they with it. */
void sc_remotes_begin(ScRemotes *remotes);
void sc_remotes_settle(ScRemotes *remotes);
void sc_remotes_end(ScRemotes *remotes);

/* @complete: these are all of the device's properties, not only a change. */
void sc_remotes_update(ScRemotes *remotes, const ScProperties *properties, gboolean complete);

/* The service or characteristic at @path has been removed. */
void sc_remotes_lose_attribute(ScRemotes *remotes, const char *path);

/* Those under @root: looks at them anew after a change in their adapter, or forgets them. */
void sc_remotes_review(ScRemotes *remotes, const char *root);
void sc_remotes_remove(ScRemotes *remotes, const char *root);

/* The best one to connect to, or NULL. */
ScRemote *sc_remotes_find(const ScRemotes *remotes, const ScAddress *address);

/* Whether its link, or the attempt at one, is of our making. */
void sc_remote_set_ours(ScRemote *remote, gboolean ours);

/*
 * Disconnect ends a link for every program, so this sends it only for one of ours, and only once.
 * Returns whether it did. The other arguments are as for sc_bus_call().
 */
gboolean sc_remote_disconnect(ScRemote *remote, sd_bus_slot **slot, sd_bus_message_handler_t done,
                              void *data);

/* Its link is over, so what was heard of it before says nothing about now. */
void sc_remote_release(ScRemote *remote);
