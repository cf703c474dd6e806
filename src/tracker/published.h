/* SPDX-License-Identifier: MIT */
/* The state that clients see. It changes only by a move or a resync, and each is announced. */

#pragma once

#include "tracker/clock.h"

typedef struct {
    void (*moved)(const ScPendingMove *step, void *data);
    void (*resynced)(ScResyncReason reason, gint64 arrival_us, void *data);
    void (*corrected)(const ScCube *correction, void *data);               /* NULL for none */
    void (*finished)(gboolean was_reset, const GError *error, void *data); /* or set a state */
} ScTrackerHandlers;

#define SC_PUBLISHED_RECENT_GAPS 3

typedef struct {
    ScReading reading;
    ScCube own;        /* the state as the cube has it */
    ScCube correction; /* the reading is this, then the cube's own */
    gboolean in_doubt; /* the cube's own state may be another, so nothing can be inferred from it */
    gboolean is_blind; /* it has told no state: own is our reckoning, and needs no correction */
    guint n_changes;
    guint n_gaps;
    guint32 gaps[SC_PUBLISHED_RECENT_GAPS]; /* a ring of the move counts at the latest losses */
    ScClock clock;

    ScStatistics *statistics;
    const ScTrackerHandlers *handlers;
    void *data;
} ScPublished;

/*
 * Takes the first state, which is only assumed unless @first has_state. The correction and the
 * last three members must be set.
 */
void sc_published_open(ScPublished *published, const ScClockSpec *clock, const ScReport *first,
                       gint64 now_us);

void sc_published_deliver(ScPublished *published, ScPendingMove *steps, guint count);

/*
 * Whether the shortest way to another state may be taken for the moves that were made, where no
 * counter says how many they were. R R R leads where R' does, and only a sound link rules it out.
 */
gboolean sc_published_trusts_shortest(const ScPublished *published);

/* Moves were lost, and the cube is now as @report says. */
void sc_published_resync(ScPublished *published, const ScReport *report, gint64 arrival_us);

/* Moves were lost, and the cube will not say where they led. */
void sc_published_resync_blind(ScPublished *published, gint64 now_us);

/* The stickers show @shown, whatever the cube believes. */
void sc_published_set_state(ScPublished *published, const ScState *shown, gint64 now_us);

/* The cube has reset itself, to the state in @report. */
void sc_published_reset(ScPublished *published, const ScReport *report, gint64 arrival_us);
