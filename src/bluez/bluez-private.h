/* SPDX-License-Identifier: MIT */
/* What the files of this folder share. */

#pragma once

#include "bluez/adapter.h"
#include "bluez/bluez.h"
#include "bluez/link.h"
#include "bluez/listing.h"

/* A followed device on one adapter: one of BlueZ's Device1 objects. */
typedef struct {
    ScBluez *bluez;
    char *path;
    ScAddress address;
    gboolean heard, connected, resolved;
    int rssi;
    sd_bus_slot *query;
    ScLink *link;
} ScRemote;

struct ScBluez {
    ScBus *bus;
    char *root; /* of the objects that we use */
    const ScBluezHandlers *handlers;
    void *data;

    gboolean settled, listed, scan_wanted;
    ScListing *listing;
    ScAlarm *relist;
    GPtrArray *matches;  /* sd_bus_slot */
    GPtrArray *adapters; /* ScAdapter */
    GHashTable *remotes; /* path → ScRemote; bounded by what the handlers want */
};

/* The adapter that the object at @path belongs to, or NULL. */
ScAdapter *sc_bluez_find_adapter(const ScBluez *bluez, const char *path);

/* @complete: these are all of the device's properties, not only a change. */
void sc_remotes_update(ScBluez *bluez, const ScProperties *properties, gboolean complete);

/* Those under @root: looks at them anew after a change in their adapter, or forgets them. */
void sc_remotes_review(ScBluez *bluez, const char *root);
void sc_remotes_remove(ScBluez *bluez, const char *root);

/* The best one to connect to, or NULL. */
ScRemote *sc_remotes_find(const ScBluez *bluez, const ScAddress *address);

/* Its link is over, so what was heard of it before says nothing about now. */
void sc_remote_release(ScRemote *remote);

/* @properties is what changed in the link's remote. */
void sc_link_remote_changed(ScLink *link, const ScProperties *properties);

/* Ends the link at once: there is nobody left to say Disconnect to. */
void sc_link_remote_gone(ScLink *link, gboolean with_bluetooth);
