/* SPDX-License-Identifier: MIT */
/* Follows one cube from its first state on. Pure: time is an argument. */

#pragma once

#include "drivers/driver.h"
#include "tracker/order.h"

typedef struct ScTracker ScTracker;

/*
 * The state in @first gives the puzzle. Without has_state it is assumed, and the cube is not asked
 * for another. @correction may be NULL. @statistics and @handlers must outlive the tracker.
 */
ScTracker *sc_tracker_new(const ScDriver *driver, const ScReport *first, const ScCube *correction,
                          gint64 now_us, ScStatistics *statistics,
                          const ScTrackerHandlers *handlers, void *data);
void sc_tracker_free(ScTracker *tracker);

ScReportVerdict sc_tracker_report(ScTracker *tracker, const ScReport *report, gint64 now_us);
void sc_tracker_rotate(ScTracker *tracker, ScQuat orientation);

/* Whether that changed them. */
gboolean sc_tracker_set_angles(ScTracker *tracker, ScAngles angles);

/* When to call sc_tracker_wake(); SC_NEVER for a cube that has rested for a while. */
gint64 sc_tracker_deadline(const ScTracker *tracker);
void sc_tracker_wake(ScTracker *tracker, gint64 now_us);

/* Takes the next thing to ask of the cube, if there is one. Any other call may add some. */
gboolean sc_tracker_next_request(ScTracker *tracker, ScRequest *request);

/* For a cube that has the command. It ends in finished(), for itself and any state that waits. */
void sc_tracker_reset(ScTracker *tracker, gint64 now_us);

/*
 * Asks the cube for its state, and corrects that to @shown, which is legal and of the cube's size.
 * Unless it fails with SC_ERROR_NOT_READY it ends in the handler finished(), perhaps at once.
 * Calls for the same state that overlap end together.
 */
gboolean sc_tracker_set_state(ScTracker *tracker, const ScState *shown, gint64 now_us,
                              GError **error);

/* Fails with SC_ERROR_NOT_SUPPORTED. */
gboolean sc_tracker_calibrate(ScTracker *tracker, GError **error);

const ScReading *sc_tracker_reading(const ScTracker *tracker);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ScTracker, sc_tracker_free)
