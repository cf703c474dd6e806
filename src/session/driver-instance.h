/* SPDX-License-Identifier: MIT */
/* A driver at work with one key: its state, its alarm, and what it has learnt of the device. */

#pragma once

#include "session/channels.h"

typedef struct {
    const ScDriver *driver;
    ScChannels *channels;
    void *state;
    gboolean has_key;
    ScAddress key;
    gint64 wake_us;

    ScCapabilities capabilities; /* the driver's, and those that the device has shown */
    ScCapabilities withheld;     /* until it tells a state */
    char model[SC_DETAIL_SIZE], firmware[SC_DETAIL_SIZE];
    int battery_percent; /* -1 if unknown */
    gboolean battery_low;

    /* For the handshake. */
    gboolean may_stay_silent; /* until it is used */
    gboolean turns_suffice;
    ScPuzzle puzzle; /* if they do */
    gint64 greeted_us;
    guint n_rejected;
} ScDriverInstance;

/*
 * Each of these fills @out. It queues the writes and reads in it, and notes the alarm and the
 * details; the rest is for the caller.
 */
ScDriverInstance *sc_driver_instance_new(ScChannels *channels, const ScAddress *key, ScSink *out);
gboolean sc_driver_instance_feed(ScDriverInstance *instance, const ScPacket *packet, ScSink *out);
void sc_driver_instance_request(ScDriverInstance *instance, const ScRequest *request, ScSink *out);
void sc_driver_instance_set_mode(ScDriverInstance *instance, guint mode, gint64 now_us,
                                 ScSink *out);
void sc_driver_instance_wake(ScDriverInstance *instance, gint64 now_us,
                             ScSink *out); /* nothing, unless due */

/* The cube has told no state, so it is no longer credited with what needs an answer. */
void sc_driver_instance_take_as_mute(ScDriverInstance *instance);

void sc_driver_instance_free(ScDriverInstance *instance);
