/* SPDX-License-Identifier: MIT */
/* What follows the handshake: the winning driver joined to a tracker, and the requests of both. */

#pragma once

#include "session/announcer.h"
#include "session/handshake.h"
#include "tracker/tracker.h"

/* A request that is repeated a few times if it is not answered. */
typedef struct {
    gint64 due_us;
    guint n_sent;
} ScInquiry;

/* It takes the time from its announcer. */
typedef struct {
    ScAnnouncer *announcer;
    ScStatistics *statistics;

    ScDriverInstance *instance;
    ScTracker *tracker; /* NULL for a timer */
    ScInquiry details, battery;
    guint wanted_mode, asked_mode;
    gboolean has_new_posture; /* told once for each packet */
} ScDialogue;

/* Takes the winner of @handshake, and announces READY. The first two members must be set. */
void sc_dialogue_start(ScDialogue *dialogue, ScHandshake *handshake);
void sc_dialogue_clear(ScDialogue *dialogue);

void sc_dialogue_feed(ScDialogue *dialogue, const ScPacket *packet);

gint64 sc_dialogue_deadline(const ScDialogue *dialogue);
void sc_dialogue_wake(ScDialogue *dialogue);

/* Queues what there is to ask. Any other call, to the tracker too, may have added to that. */
void sc_dialogue_ask(ScDialogue *dialogue);
