/* SPDX-License-Identifier: MIT */
/* One connection to a device, from Connect until BlueZ has let it go. */

#pragma once

#include "base/peer.h"

typedef struct ScLink ScLink;
typedef struct ScRemote ScRemote;

/* None is called from within the functions below. */
typedef struct {
    /*
     * @peer has the characteristics and the MTU, and of the advertisement only the address. If that
     * was BlueZ's cache and proves wrong, this comes again, and what was under way is forgotten.
     */
    void (*opened)(const ScPeer *peer, void *data);
    void (*notified)(guint characteristic, const guint8 *value, gsize length, void *data);
    void (*op_done)(const GError *error, const guint8 *value, gsize length, void *data);

    /*
     * It failed or broke, and is being closed: SC_ERROR_NO_ANSWER if the device never answered,
     * SC_ERROR_NO_BLUETOOTH if the adapter went, else SC_ERROR_LINK.
     */
    void (*lost)(const GError *error, void *data);

    /* Always the last. Only now may the device be connected again. Free the link here. */
    void (*closed)(void *data);
} ScLinkHandlers;

/*
 * Connects, or uses a connection that is already there; another program's stays up when we close.
 * If the device has not been heard, the link waits for it: as long as BlueZ lets an attempt last,
 * or without end if the device is trusted. With @use_cache it opens as soon as it is up, on the
 * characteristics that BlueZ remembers, if any, and with no MTU.
 */
ScLink *sc_link_open(ScRemote *remote, gboolean use_cache, const ScLinkHandlers *handlers,
                     void *data);

gboolean sc_link_is_waiting(const ScLink *link);

/* The device has been heard, so a link that waits for it has seconds left to come up. */
void sc_link_expect(ScLink *link);

/* The characteristics work. */
void sc_link_confirm(ScLink *link);

/* They do not. If they were from the cache, returns TRUE and opens again once BlueZ has looked. */
gboolean sc_link_reopen(ScLink *link);

/* Shows the level in the desktop's list of batteries, until the link closes. */
void sc_link_show_battery(ScLink *link, guint8 percent);

/* Once open, and one at a time. */
void sc_link_perform(ScLink *link, const ScGattOp *op);

/* From here on, only closed() is called. Harmless to repeat. */
void sc_link_close(ScLink *link);

/* If the link is not closed yet, this closes it without waiting. */
void sc_link_free(ScLink *link);
