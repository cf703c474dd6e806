/* SPDX-License-Identifier: MIT */
/* Keeps a session's info, and tells its owner what happens: nothing after ENDED. */

#pragma once

#include "base/error.h"
#include "session/event.h"
#include "session/speaker.h"
#include "tracker/ledger.h"

typedef struct {
    ScSessionInfo info;
    gint64 now_us; /* of the call in progress */
    gboolean ready, ended;

    void (*tell)(const ScSessionEvent *event, void *data);
    void *data;
} ScHerald;

/* For a tracker, with the herald as their data. */
extern const ScTrackerHandlers sc_herald_tracker_handlers;

void sc_herald_announce(ScHerald *herald, ScSessionEventType type);
void sc_herald_announce_error(ScHerald *herald, ScSessionEventType type, ScError code,
                              const char *format, ...) G_GNUC_PRINTF(4, 5);

/* Copies what the driver has learnt, and announces what is new once the device is ready. */
void sc_herald_take_details(ScHerald *herald, const ScSpeaker *speaker);

void sc_herald_take_phase(ScHerald *herald, ScTimerPhase phase, guint32 result_ms);
