/* SPDX-License-Identifier: MIT */
/* What BlueZ knows of a device, connected or not. */

#pragma once

#include "base/peer.h"

typedef enum {
    SC_PRESENCE_NONE,
    SC_PRESENCE_OFFLINE,   /* BlueZ has an object for it, on an adapter that is off */
    SC_PRESENCE_LISTED,    /* BlueZ has an object for it, which does not mean that it is awake */
    SC_PRESENCE_HEARD,     /* it has advertised during this scan, and since its last link */
    SC_PRESENCE_CONNECTED, /* to this machine, whoever asked for that */
} ScPresence;

typedef struct {
    ScAdvert advert; /* a connection replaces its name, and adds the services that it finds */
    ScPresence presence;
    gboolean classic; /* it has a Class, as devices on BR/EDR do */
    gboolean paired, trusted;
    gboolean expires;  /* BlueZ forgets it soon after a link, unless Connect is called once more */
    gboolean resolved; /* it is connected, and its services have been looked for */
    gboolean ours;     /* we made its link, perhaps before a crash */
} ScSighting;

typedef struct {
    /* Whether to follow a device, or to go on doing so. Asked again after every change. */
    gboolean (*wants)(const ScSighting *sighting, void *data);

    /*
     * Of a followed device: what is new in its advertisement, and the view from the adapter that
     * is best placed for it. The last call has SC_PRESENCE_NONE.
     */
    void (*sighted)(const ScAdvert *news, const ScSighting *sighting, void *data);
} ScSightingHandlers;
