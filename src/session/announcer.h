/* SPDX-License-Identifier: MIT */
/* Keeps a session's info, and tells its owner what happens: nothing after ENDED. */

#pragma once

#include "base/error.h"
#include "session/driver-instance.h"
#include "session/event.h"
#include "tracker/published.h"

typedef struct {
    ScSessionInfo info;
    gint64 now_us; /* of the call in progress */
    gboolean ready, ended;

    void (*tell)(const ScSessionEvent *event, void *data);
    void *data;
} ScAnnouncer;

/* For a tracker, with the announcer as their data. */
extern const ScTrackerHandlers sc_announcer_tracker_handlers;

void sc_announcer_announce(ScAnnouncer *announcer, ScSessionEventType type);

/* Announces ENDED, with an error. */
void sc_announcer_fail(ScAnnouncer *announcer, ScError code, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* Copies what the driver has learnt, and announces what is new once the device is ready. */
void sc_announcer_take_details(ScAnnouncer *announcer, const ScDriverInstance *instance);

void sc_announcer_take_phase(ScAnnouncer *announcer, ScTimerPhase phase, guint32 result_ms);
