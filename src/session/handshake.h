/* SPDX-License-Identifier: MIT */
/* Finds the driver and the key that a device answers to. */

#pragma once

#include "session/driver-instance.h"

/* The remembered key, those of the advertisement, and one that comes late. */
#define SC_HANDSHAKE_MAX_INSTANCES (SC_DRIVER_MAX_KEYS + 2)

#define SC_HANDSHAKE_MAX_TURNS (2 * SC_SINK_MAX_OUTPUTS)

/* A turn that came before any state. */
typedef struct {
    ScTurn turn;
    gboolean after_gap;
    gint64 arrival_us;
} ScEarlyTurn;

/* After each call, look at the first two members. Once either is set, it is over. */
typedef struct {
    ScDriverInstance *winner; /* for the caller to take */
    GError *failure;
    ScSink proof;     /* the outputs with which it won */
    guint n_rejected; /* packets that the winner, or else every key, found malformed */

    /* If any are left when it is over, they are the proof, and there are no outputs. */
    guint n_turns;
    ScEarlyTurn turns[SC_HANDSHAKE_MAX_TURNS];

    ScChannels *channels;
    gboolean has_known_key;
    ScAddress known_key;

    ScMatch match; /* the drivers that match like this are being tried, in the table's order */
    guint next_driver;
    GError *cause; /* why the likeliest driver so far has failed */

    guint n_instances, greeter;
    ScDriverInstance *instances[SC_HANDSHAKE_MAX_INSTANCES];
    guint n_heard;
    gint64 next_greeting_us, limit_us;
    gint64 mute_us; /* from when turns are proof enough, where they can be */
} ScHandshake;

/* @handshake must be zeros. @known_key may be NULL. */
void sc_handshake_start(ScHandshake *handshake, ScChannels *channels, const ScAddress *known_key,
                        gint64 now_us);
void sc_handshake_clear(ScHandshake *handshake);

/* The peer's advertisement has changed. */
void sc_handshake_update(ScHandshake *handshake, gboolean renamed, gint64 now_us);

void sc_handshake_feed(ScHandshake *handshake, const ScPacket *packet);

/* Whether nothing but a turn of the cube or a touch of the timer is waited for, and that without
 * limit. */
gboolean sc_handshake_awaits_turn(const ScHandshake *handshake);

gint64 sc_handshake_deadline(const ScHandshake *handshake);

/* Does whatever is due, which may be nothing. */
void sc_handshake_wake(ScHandshake *handshake, gint64 now_us);

/* The output that shows a device to be what the driver takes it for, or NULL. */
const ScOutput *sc_handshake_find_proof(const ScDriver *driver, const ScSink *sink);
