/* SPDX-License-Identifier: MIT */
/* A driver's channels on a device's characteristics, and the queue of what to do on them. */

#pragma once

#include "drivers/driver.h"

#define SC_CHANNELS_MAX_WAITING 32

typedef struct {
    ScGattOpType type;
    guint channel;
    gsize length;
    guint8 data[SC_SINK_MAX_WRITE];
} ScChannelOp;

typedef struct {
    int characteristic; /* -1 if it is missing or has refused */

    /* The last value, by which a doubled notification is known. */
    gint64 heard_us;
    gsize length;
    guint8 value[SC_VALUE_MAX_SIZE];
} ScChannelEnd;

/* Zeros and a peer are all the set-up that it needs. */
typedef struct {
    const ScPeer *peer;
    const ScDriver *driver;
    ScChannelEnd ends[SC_DRIVER_MAX_CHANNELS];
    gboolean subscribed[SC_PEER_MAX_CHARACTERISTICS];

    guint n_waiting;
    ScChannelOp waiting[SC_CHANNELS_MAX_WAITING];

    gboolean in_flight;
    gboolean orphaned; /* it was for an earlier driver */
    ScChannelOp flight;
    guint flight_characteristic;
} ScChannels;

/* Drops what waits, and queues the subscriptions of @driver. Fails if a channel is missing. */
gboolean sc_channels_open(ScChannels *channels, const ScDriver *driver, GError **error);

/* Queues a write or a read. It is dropped if it would only repeat one, or if there is no room. */
void sc_channels_push(ScChannels *channels, const ScOutput *output);

/* Starts the next operation, unless one is in flight. Its data lasts until that is finished. */
gboolean sc_channels_begin(ScChannels *channels, ScGattOp *op);

/* Ends the one in flight and returns it; NULL if the present driver did not ask for it. */
const ScChannelOp *sc_channels_finish(ScChannels *channels, gboolean succeeded);

gboolean sc_channels_are_subscribing(const ScChannels *channels);

gboolean sc_channels_are_reading(const ScChannels *channels, guint channel);

/* The channel that hears @characteristic, or -1. */
int sc_channels_find_listener(const ScChannels *channels, guint characteristic);

/* Remembers @packet, and returns whether it is the one before over again. */
gboolean sc_channels_is_doubled(ScChannels *channels, const ScPacket *packet);
