/* SPDX-License-Identifier: MIT */
/* Finds the driver and the key that a device answers to. */

#pragma once

#include "session/speaker.h"

/* The remembered key, those of the advertisement, and one that comes late. */
#define SC_HANDSHAKE_MAX_SPEAKERS (SC_DRIVER_MAX_KEYS + 2)

/* After each call, look at the first two members. Once either is set, it is over. */
typedef struct {
    ScSpeaker *winner; /* for the caller to take */
    GError *failure;
    ScSink proof;     /* the outputs with which it won */
    guint n_rejected; /* packets that the winner, or else every key, found malformed */

    ScChannels *channels;
    gboolean has_known_key;
    ScAddress known_key;

    ScMatch match; /* the drivers that match like this are being tried, in the table's order */
    guint next_driver;
    GError *cause; /* why the likeliest driver so far has failed */

    guint n_speakers, greeter;
    ScSpeaker *speakers[SC_HANDSHAKE_MAX_SPEAKERS];
    guint n_heard;
    gint64 next_greeting_us, limit_us;
} ScHandshake;

/* @handshake must be zeros. @known_key may be NULL. */
void sc_handshake_start(ScHandshake *handshake, ScChannels *channels, const ScAddress *known_key,
                        gint64 now_us);
void sc_handshake_clear(ScHandshake *handshake);

/* The peer's advertisement has changed. */
void sc_handshake_update(ScHandshake *handshake, gboolean renamed, gint64 now_us);

void sc_handshake_feed(ScHandshake *handshake, const ScPacket *packet);

gint64 sc_handshake_deadline(const ScHandshake *handshake);

/* Does whatever is due, which may be nothing. */
void sc_handshake_wake(ScHandshake *handshake, gint64 now_us);

/* The output that shows a device to be what the driver takes it for, or NULL. */
const ScOutput *sc_handshake_find_proof(const ScDriver *driver, const ScSink *sink);
