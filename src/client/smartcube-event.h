/* SPDX-License-Identifier: MIT */
/* Something that happened to a cube or a timer. */

#pragma once

#include "smartcube-state.h"

G_BEGIN_DECLS

/**
 * SmartcubeEvent:
 *
 * One frame from the daemon. An event about a cube has all that is known of the cube after it,
 * whatever its kind. It never changes, and any thread may use it.
 */
typedef struct _SmartcubeEvent SmartcubeEvent;

/**
 * SmartcubeEventKind:
 * @SMARTCUBE_EVENT_SNAPSHOT: a cube that was connected already: told when the client becomes live,
 *   and after an overrun
 * @SMARTCUBE_EVENT_MOVE: a face was turned
 * @SMARTCUBE_EVENT_STREAM_START: the cube began to move; see #SmartcubeClient:mode
 * @SMARTCUBE_EVENT_STREAM_UPDATE: it moved on
 * @SMARTCUBE_EVENT_STREAM_PAUSE: it came to rest
 * @SMARTCUBE_EVENT_CONNECTED: a cube became ready
 * @SMARTCUBE_EVENT_DISCONNECTED: a cube left
 * @SMARTCUBE_EVENT_RESYNC: the state was replaced
 * @SMARTCUBE_EVENT_OVERRUN: the program fell behind and events were dropped; snapshots follow
 * @SMARTCUBE_EVENT_BATTERY: the battery's level changed
 * @SMARTCUBE_EVENT_TIMER: a smart timer changed phase
 *
 * What happened. Later versions may add kinds.
 */
typedef enum {
    SMARTCUBE_EVENT_SNAPSHOT = 0,
    SMARTCUBE_EVENT_MOVE = 1,
    SMARTCUBE_EVENT_STREAM_START = 2,
    SMARTCUBE_EVENT_STREAM_UPDATE = 3,
    SMARTCUBE_EVENT_STREAM_PAUSE = 4,
    SMARTCUBE_EVENT_CONNECTED = 17,
    SMARTCUBE_EVENT_DISCONNECTED = 18,
    SMARTCUBE_EVENT_RESYNC = 19,
    SMARTCUBE_EVENT_OVERRUN = 20,
    SMARTCUBE_EVENT_BATTERY = 21,
    SMARTCUBE_EVENT_TIMER = 22,
} SmartcubeEventKind;

/**
 * SmartcubeEventFlags:
 * @SMARTCUBE_EVENT_FLAG_SOLVED: the cube is solved
 * @SMARTCUBE_EVENT_FLAG_RECOVERED: the move was recovered from the cube's history
 * @SMARTCUBE_EVENT_FLAG_INFERRED: the move was inferred from two states
 * @SMARTCUBE_EVENT_FLAG_TIME_GUESSED: the time is a guess
 * @SMARTCUBE_EVENT_FLAG_CUBE_CLOCK: the cube has a clock
 * @SMARTCUBE_EVENT_FLAG_BATTERY_LOW: the battery is at 10 % or less
 * @SMARTCUBE_EVENT_FLAG_ASSUMED: the cube tells no state, and was taken as solved when it connected
 *
 * Later versions may add flags.
 */
typedef enum {
    SMARTCUBE_EVENT_FLAG_SOLVED = 1 << 0,
    SMARTCUBE_EVENT_FLAG_RECOVERED = 1 << 1,
    SMARTCUBE_EVENT_FLAG_INFERRED = 1 << 2,
    SMARTCUBE_EVENT_FLAG_TIME_GUESSED = 1 << 3,
    SMARTCUBE_EVENT_FLAG_CUBE_CLOCK = 1 << 4,
    SMARTCUBE_EVENT_FLAG_BATTERY_LOW = 1 << 5,
    SMARTCUBE_EVENT_FLAG_ASSUMED = 1 << 6,
} SmartcubeEventFlags;

/**
 * SmartcubePhase:
 * @SMARTCUBE_PHASE_UNKNOWN: there is none, or it is one that this library does not know
 * @SMARTCUBE_PHASE_IDLE: the timer is reset
 * @SMARTCUBE_PHASE_HANDS_ON: both hands are down, but not yet for long enough
 * @SMARTCUBE_PHASE_READY: lifting the hands will start it
 * @SMARTCUBE_PHASE_RUNNING: it is timing a solve
 * @SMARTCUBE_PHASE_STOPPED: it shows a result
 * @SMARTCUBE_PHASE_INSPECTION: it is timing the inspection
 *
 * What a smart timer is doing.
 */
typedef enum {
    SMARTCUBE_PHASE_UNKNOWN = -1,
    SMARTCUBE_PHASE_IDLE,
    SMARTCUBE_PHASE_HANDS_ON,
    SMARTCUBE_PHASE_READY,
    SMARTCUBE_PHASE_RUNNING,
    SMARTCUBE_PHASE_STOPPED,
    SMARTCUBE_PHASE_INSPECTION,
} SmartcubePhase;

#define SMARTCUBE_TYPE_PHASE (smartcube_phase_get_type())
GType smartcube_phase_get_type(void);

/**
 * SmartcubeReason:
 * @SMARTCUBE_REASON_UNSEEN: the daemon vanished, or the news was lost in an overrun
 * @SMARTCUBE_REASON_UNKNOWN: there is none, or it is one that this library does not know
 * @SMARTCUBE_REASON_LINK_LOST: the link broke
 * @SMARTCUBE_REASON_REQUESTED: someone disconnected the cube
 * @SMARTCUBE_REASON_ASLEEP: the cube went to sleep
 * @SMARTCUBE_REASON_IDLE: the daemon let go of a cube that was not in use
 * @SMARTCUBE_REASON_NO_BLUETOOTH: Bluetooth went away
 * @SMARTCUBE_REASON_SHUTDOWN: the daemon is stopping
 * @SMARTCUBE_REASON_LOST: a resync, because moves were lost
 * @SMARTCUBE_REASON_RESET: a resync, because someone said what the state is
 *
 * Why a cube left, or why its state was replaced.
 */
typedef enum {
    SMARTCUBE_REASON_UNSEEN = -1,
    SMARTCUBE_REASON_UNKNOWN,
    SMARTCUBE_REASON_LINK_LOST,
    SMARTCUBE_REASON_REQUESTED,
    SMARTCUBE_REASON_ASLEEP,
    SMARTCUBE_REASON_IDLE,
    SMARTCUBE_REASON_NO_BLUETOOTH,
    SMARTCUBE_REASON_SHUTDOWN,
    SMARTCUBE_REASON_LOST = 257,
    SMARTCUBE_REASON_RESET,
} SmartcubeReason;

#define SMARTCUBE_TYPE_REASON (smartcube_reason_get_type())
GType smartcube_reason_get_type(void);

#define SMARTCUBE_TYPE_EVENT (smartcube_event_get_type())
GType smartcube_event_get_type(void);

/**
 * smartcube_event_ref:
 *
 * Keeps an event beyond its signal's handler.
 *
 * Returns: (transfer full): @self
 */
SmartcubeEvent *smartcube_event_ref(SmartcubeEvent *self);

/**
 * smartcube_event_unref:
 * @self: (transfer full): an event
 *
 * Drops a reference.
 */
void smartcube_event_unref(SmartcubeEvent *self);

/**
 * smartcube_event_get_kind:
 *
 * Returns: what happened
 */
SmartcubeEventKind smartcube_event_get_kind(SmartcubeEvent *self);

/**
 * smartcube_event_get_flags:
 *
 * Returns: its flags
 */
SmartcubeEventFlags smartcube_event_get_flags(SmartcubeEvent *self);

/**
 * smartcube_event_get_address:
 *
 * Returns: (nullable): the device's, such as `AB:12:34:5C:D0:F1`; %NULL for an overrun
 */
const char *smartcube_event_get_address(SmartcubeEvent *self);

/**
 * smartcube_event_get_move:
 *
 * Faces are named by their centres, however the cube is held: white is U and green is F.
 *
 * Returns: (nullable): such as `R'`; %NULL unless it is a move
 */
const char *smartcube_event_get_move(SmartcubeEvent *self);

/**
 * smartcube_event_get_facelets:
 *
 * Returns: (nullable): the state after it as 54 letters, or 24 for a 2x2x2, with the faces in
 *   the order URFDLB; %NULL unless it is about a cube
 */
const char *smartcube_event_get_facelets(SmartcubeEvent *self);

/**
 * smartcube_event_get_state:
 *
 * For its puzzle, and for any format: see smartcube_state_to_string().
 *
 * Returns: (transfer none) (nullable): the state after it; %NULL unless it is about a cube
 */
const SmartcubeState *smartcube_event_get_state(SmartcubeEvent *self);

/**
 * smartcube_event_get_time:
 *
 * Returns: when it happened, in microseconds, as by g_get_monotonic_time()
 */
gint64 smartcube_event_get_time(SmartcubeEvent *self);

/**
 * smartcube_event_get_time_since:
 * @earlier: an earlier one
 *
 * Between two moves of one connection this goes by the cube's own clock, corrected for its rate,
 * so that the radio's delays do not count. Otherwise it goes by smartcube_event_get_time().
 *
 * Returns: the true time from @earlier to @self, in microseconds
 */
gint64 smartcube_event_get_time_since(SmartcubeEvent *self, SmartcubeEvent *earlier);

/**
 * smartcube_event_get_cube_time:
 *
 * Returns: the time of the latest move on the cube's clock, uncorrected, in microseconds
 */
gint64 smartcube_event_get_cube_time(SmartcubeEvent *self);

/**
 * smartcube_event_get_clock_rate:
 *
 * Returns: that clock's error, in parts per million
 */
int smartcube_event_get_clock_rate(SmartcubeEvent *self);

/**
 * smartcube_event_get_delay:
 *
 * Returns: microseconds from a move to its packet's arrival; 0 for other kinds
 */
guint smartcube_event_get_delay(SmartcubeEvent *self);

/**
 * smartcube_event_get_move_count:
 *
 * Returns: moves since the cube connected
 */
guint smartcube_event_get_move_count(SmartcubeEvent *self);

/**
 * smartcube_event_get_battery:
 *
 * Returns: the level in percent, or -1 if it is unknown
 */
int smartcube_event_get_battery(SmartcubeEvent *self);

/**
 * smartcube_event_get_orientation:
 * @w: (out): the real part of a unit quaternion
 * @x: (out): its part toward the right
 * @y: (out): upward
 * @z: (out): toward the viewer
 *
 * The rotation of the cube from white up and green in front.
 *
 * Returns: %FALSE, with the identity, for a device without a gyroscope
 */
gboolean smartcube_event_get_orientation(SmartcubeEvent *self, double *w, double *x, double *y,
                                         double *z);

/**
 * smartcube_event_get_face_angle:
 * @face: `U`, `R`, `F`, `D`, `L` or `B`
 *
 * Snapshots and stream events of a cube with the capability `angles` tell of faces in mid-turn.
 *
 * Returns: degrees clockwise from the face's place in the event's state; else 0
 */
int smartcube_event_get_face_angle(SmartcubeEvent *self, const char *face);

/**
 * smartcube_event_get_reason:
 *
 * Returns: (nullable): the name of its #SmartcubeReason, such as `link-lost`; %NULL unless it is a
 *   resync or a cube's leaving
 */
const char *smartcube_event_get_reason(SmartcubeEvent *self);

/**
 * smartcube_event_get_reason_code:
 *
 * Returns: the reason for a resync or a cube's leaving
 */
SmartcubeReason smartcube_event_get_reason_code(SmartcubeEvent *self);

/**
 * smartcube_event_get_phase:
 *
 * Returns: (nullable): the name of its #SmartcubePhase, such as `hands-on`; %NULL unless it is
 *   about a timer
 */
const char *smartcube_event_get_phase(SmartcubeEvent *self);

/**
 * smartcube_event_get_phase_code:
 *
 * Returns: a timer's new phase
 */
SmartcubePhase smartcube_event_get_phase_code(SmartcubeEvent *self);

/**
 * smartcube_event_get_result:
 *
 * Returns: a stopped timer's result in milliseconds; else 0
 */
guint smartcube_event_get_result(SmartcubeEvent *self);

/**
 * smartcube_event_get_dropped:
 *
 * Returns: how many events an overrun dropped; else 0
 */
guint smartcube_event_get_dropped(SmartcubeEvent *self);

/**
 * smartcube_moves_as_held:
 * @events: (array length=n_events): in the order in which they came; those of other devices than
 *   the first move's are passed over
 * @n_events: how many
 * @error: for moves that are missing between them, or more than 2000
 *
 * Writes the moves as the hands made them, with slices, wide turns and rotations. From white up
 * and green in front, that does to a cube what its sensors said.
 *
 * For a gyroscope to tell the hold, give smartcube_client_set_mode() `custom 0 0 0 30`, and include
 * the stream events from half a second before the first move. Without one, a solve of a 3x3x3 is
 * written with its cross or its blocks down, and any other moves only gain their slices.
 *
 * Returns: (transfer full): such as `z2 r U R' U' M`
 */
char *smartcube_moves_as_held(SmartcubeEvent **events, gsize n_events, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SmartcubeEvent, smartcube_event_unref)

G_END_DECLS
