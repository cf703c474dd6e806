/* SPDX-License-Identifier: MIT */
/*
 * The words that drivers, the daemon and its clients share. Their numbers and names are public:
 * frames and the library carry the numbers, D-Bus and JSON the names.
 */

#pragma once

#include <glib.h>

/* At this level and below, a battery is low. */
#define SC_LOW_BATTERY_PERCENT 10

typedef enum {
    SC_KIND_UNKNOWN, /* not proven yet */
    SC_KIND_CUBE,
    SC_KIND_TIMER,
} ScKind;

typedef enum {
    SC_STATUS_ABSENT,
    SC_STATUS_AVAILABLE,
    SC_STATUS_CONNECTING,
    SC_STATUS_READY,
    SC_STATUS_UNSUPPORTED,
    SC_STATUS_FAILED,
} ScStatus;

typedef enum {
    SC_PHASE_IDLE,
    SC_PHASE_HANDS_ON,
    SC_PHASE_READY,
    SC_PHASE_RUNNING,
    SC_PHASE_STOPPED, /* the only one with a result */
    SC_PHASE_INSPECTION,
} ScTimerPhase;

typedef enum {
    SC_MOVE_RECOVERED = 1 << 1,
    SC_MOVE_INFERRED = 1 << 2,
    SC_MOVE_TIME_GUESSED = 1 << 3,
} ScMoveFlags;

typedef enum {
    SC_RESYNC_LOST = 1,
    SC_RESYNC_RESET = 2,
} ScResyncReason;

typedef enum {
    SC_LEAVE_LINK_LOST = 1,
    SC_LEAVE_REQUESTED,
    SC_LEAVE_ASLEEP,
    SC_LEAVE_IDLE,
    SC_LEAVE_NO_BLUETOOTH,
    SC_LEAVE_SHUTDOWN,
} ScLeaveReason;

/* Each is indexed by its enum, and ends in NULL. */
extern const char *const sc_kind_names[];
extern const char *const sc_status_names[];
extern const char *const sc_phase_names[];

/* NULL for a number that this version does not know. */
const char *sc_phase_name(guint phase);
const char *sc_resync_reason_name(guint reason);
const char *sc_leave_reason_name(guint reason);

/* The index of @name in one of the tables above, or -1. */
int sc_term_find(const char *const *names, const char *name);

#define SC_NAME_IN(names, index) ((index) < G_N_ELEMENTS(names) ? (names)[index] : NULL)
