/* SPDX-License-Identifier: MIT */
/* A live cube or timer behind a persona, whatever carries its packets to the app. */

#pragma once

#include "client/smartcube.h"
#include "persona/persona.h"

typedef struct ScBridge ScBridge;

typedef enum {
    SC_DROP_GAP,    /* the cube is in a state that the app cannot be led to */
    SC_DROP_UNREAD, /* the app has stopped polling */
} ScDropReason;

/* None may free the bridge. */
typedef struct {
    ScPersonaNotify notify;

    /* The real device came or went since the bridge was made. The link stays up either way. */
    void (*presence_changed)(void *user);

    /* The app's view can no longer be kept true. The link is down: make it connect afresh. */
    void (*dropped)(ScDropReason reason, void *user);

    /*
     * Quarter turns that lead the app over a gap, as an array of ScMove; NULL if none should.
     * Without this handler, no move is ever invented.
     */
    GArray *(*find_way)(const ScCube *from, const ScCube *to);
} ScBridgeHandlers;

/*
 * Follows the device at @address through @client, which must take any puzzle, and sets its mode.
 * @setup gives the address, key and name that the app sees. A device that is not of @model's kind
 * and size is never present.
 */
ScBridge *sc_bridge_new(SmartcubeClient *client, const char *address, const ScPersonaModel *model,
                        const ScPersonaSetup *setup, const ScBridgeHandlers *handlers, void *user);
void sc_bridge_free(ScBridge *bridge);

/* Its advertisement and its characteristics, whose indexes the functions below take. */
const ScPeer *sc_bridge_peer(const ScBridge *bridge);

gboolean sc_bridge_is_present(const ScBridge *bridge);
gboolean sc_bridge_is_linked(const ScBridge *bridge);

/* Unless there is a link, starts one from the last real state. The device must have been present.
 */
void sc_bridge_connect(ScBridge *bridge);
void sc_bridge_disconnect(ScBridge *bridge);

/*
 * Without a link these do nothing. Nothing reaches the daemon. The first two may notify at once.
 * A subscriber is told the state shortly, and before any move.
 */
void sc_bridge_subscribe(ScBridge *bridge, guint characteristic, gboolean on);
void sc_bridge_write(ScBridge *bridge, guint characteristic, const guint8 *data, gsize length);
gsize sc_bridge_read(ScBridge *bridge, guint characteristic, guint8 out[SC_VALUE_MAX_SIZE]);

/* Tells subscribers the state again, where the protocol can without a move. */
void sc_bridge_greet(ScBridge *bridge);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ScBridge, sc_bridge_free)
