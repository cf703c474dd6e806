/* SPDX-License-Identifier: MIT */
/* What a session knows of its device, and the events by which it tells its owner. */

#pragma once

#include "drivers/driver.h"
#include "tracker/reading.h"

/* What outlasts a connection. */
typedef struct {
    gboolean has_key;
    ScAddress key; /* proven by a packet, so tried first next time */
    gboolean has_correction;
    ScCube correction; /* the state that we report is this, then the cube's own */
} ScMemory;

typedef struct {
    const ScDriver *driver; /* the one being tried, or proven; may be NULL */
    ScCapabilities capabilities;
    gboolean has_puzzle; /* a cube that has been proven */
    ScPuzzle puzzle;
    char model[SC_DETAIL_SIZE], firmware[SC_DETAIL_SIZE];
    int battery_percent; /* -1 if unknown */
    gboolean battery_low;
    ScTimerPhase phase;
    guint32 last_result_ms;
    ScMemory memory;
} ScSessionInfo;

typedef enum {
    SC_SESSION_READY, /* nothing but ENDED comes before it */
    SC_SESSION_MOVE,
    SC_SESSION_RESYNC,
    SC_SESSION_ORIENTATION, /* or the angles of the faces */
    SC_SESSION_BATTERY,     /* the level changed */
    SC_SESSION_DETAILS,     /* model, firmware or capabilities changed */
    SC_SESSION_MEMORY,      /* it changed after READY; comes before the RESYNC that it causes */
    SC_SESSION_TIMER,       /* the phase changed, or there is a new result */
    SC_SESSION_RESET_DONE,  /* with an error if the cube did not confirm it in time */
    SC_SESSION_STATE_SET,   /* after its RESYNC; or with an error, and nothing has changed */
    SC_SESSION_ENDED,       /* close the link; nothing comes after it */
} ScSessionEventType;

typedef struct {
    ScSessionEventType type;
    ScMove move;
    ScMoveFlags flags;
    gint64 arrival_us; /* of the packet behind it, or else now */
    ScResyncReason reason;

    /*
     * ENDED: none if the device went to sleep; SC_ERROR_NOT_SUPPORTED if trying again is no use;
     * SC_ERROR_NO_ANSWER if nothing was proven; else SC_ERROR_LINK.
     */
    const GError *error;
} ScSessionEvent;
