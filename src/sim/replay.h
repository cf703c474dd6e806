/* SPDX-License-Identifier: MIT */
/* A trace played as a device. Pure: time is an argument. */

#pragma once

#include "sim/virtual.h"
#include "trace/reader.h"

/* How long a notification waits for its subscription, once the host has made another. */
#define SC_REPLAY_PATIENCE_US 3000000

/* How many reads of other characteristics show that the host will not ask for a value. */
#define SC_REPLAY_PATIENCE_READS 16

typedef struct ScReplay ScReplay;

/* Takes over @trace. A @speed of 0 is as fast as possible. */
ScReplay *sc_replay_new(ScTrace *trace, double speed, gboolean held, ScPersonaNotify notify,
                        void *user);
void sc_replay_free(ScReplay *replay);

/* Lets a held one go. */
void sc_replay_play(ScReplay *replay, gint64 now_us);
gboolean sc_replay_is_over(const ScReplay *replay);

/* It stands still without a link, and goes on from there. */
void sc_replay_disconnect(ScReplay *replay);
void sc_replay_subscribe(ScReplay *replay, guint characteristic, gboolean on, gint64 now_us);
gsize sc_replay_read(ScReplay *replay, guint characteristic, guint8 out[SC_VALUE_MAX_SIZE],
                     gint64 now_us);

/* When to call sc_replay_wake(), which plays a few steps at most; -1 for never. */
gint64 sc_replay_deadline(const ScReplay *replay);
void sc_replay_wake(ScReplay *replay, gint64 now_us);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ScReplay, sc_replay_free)
