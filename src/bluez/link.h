/* SPDX-License-Identifier: MIT */
/* One connection to a device, from Connect until BlueZ has let it go. */

#pragma once

#include "base/peer.h"

typedef struct ScLink ScLink;
typedef struct ScRemote ScRemote;

/* None is called from within the functions below. */
typedef struct {
    /* @peer has the characteristics and the MTU, and of the advertisement only the address. */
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

/* Connects, or uses a connection that is already there. Another program's stays up when we close.
 */
ScLink *sc_link_open(ScRemote *remote, const ScLinkHandlers *handlers, void *data);

/* Once open, and one at a time. */
void sc_link_perform(ScLink *link, const ScGattOp *op);

/* From here on, only closed() is called. Harmless to repeat. */
void sc_link_close(ScLink *link);

/* If the link is not closed yet, this closes it without waiting. */
void sc_link_free(ScLink *link);
