/* SPDX-License-Identifier: MIT */
/* Something that happened to a cube or a timer. */

#include "client/private.h"
#include "cube/facelets.h"

struct _SmartcubeEvent {
    ScFrame frame;
    ScAddressText address;
    guint connection; /* with each, the cube's clock may start again */
    gboolean unseen;
    gboolean has_cube;
    SmartcubeState state;
    ScFacelets facelets;
};

G_DEFINE_BOXED_TYPE(SmartcubeEvent, smartcube_event, smartcube_event_ref, smartcube_event_unref)

SmartcubeEvent *sc_event_new(const ScFrame *frame, SmartcubeEvent *last)
{
    static gint n_connections;
    g_autoptr(SmartcubeEvent) self = g_atomic_rc_box_new0(SmartcubeEvent);

    self->frame = *frame;
    self->connection = last ? last->connection : (guint) g_atomic_int_add(&n_connections, 1);
    self->address = last ? last->address : sc_address_format(&frame->address);
    self->has_cube = frame->type != SC_FRAME_OVERRUN && frame->type != SC_FRAME_TIMER;
    if (self->has_cube) {
        if (!sc_frame_get_state(frame, &self->state.plain) ||
            (frame->type == SC_FRAME_MOVE && !*sc_move_name(frame->move)))
            return NULL;
        self->facelets = sc_facelets_from_cube(&self->state.plain.cube);
    }
    return g_steal_pointer(&self);
}

SmartcubeEvent *sc_event_new_unseen_leave(SmartcubeEvent *last)
{
    SmartcubeEvent *self = g_atomic_rc_box_dup(sizeof *last, last);

    self->unseen = TRUE;
    self->frame.type = SC_FRAME_DISCONNECTED;
    self->frame.move = SC_MOVE_NONE;
    self->frame.value = 0;
    self->frame.flags &= ~(SC_FLAG_RECOVERED | SC_FLAG_INFERRED);
    self->frame.flags |= SC_FLAG_TIME_GUESSED;
    return self;
}

const ScFrame *sc_unwrap_event(SmartcubeEvent *event)
{
    return &event->frame;
}

SmartcubeEvent *smartcube_event_ref(SmartcubeEvent *self)
{
    return g_atomic_rc_box_acquire(self);
}

void smartcube_event_unref(SmartcubeEvent *self)
{
    g_atomic_rc_box_release(self);
}

static guint value_of(SmartcubeEvent *self, ScFrameType type)
{
    return self->frame.type == type ? self->frame.value : 0;
}

static const char *or_unknown(const char *name)
{
    return name ? name : "unknown";
}

#define GETTER(Type, function, value, fallback)                                                    \
    SC_GETTER(SmartcubeEvent, self, Type, function, fallback, value)

/* clang-format off */
GETTER(SmartcubeEventKind, smartcube_event_get_kind, self->frame.type, 0)
GETTER(SmartcubeEventFlags, smartcube_event_get_flags, self->frame.flags, 0)
GETTER(gint64, smartcube_event_get_time, self->frame.time_us, 0)
GETTER(gint64, smartcube_event_get_cube_time, self->frame.cube_time_us, 0)
GETTER(int, smartcube_event_get_clock_rate, self->frame.rate_ppm, 0)
GETTER(guint, smartcube_event_get_delay, value_of(self, SC_FRAME_MOVE), 0)
GETTER(guint, smartcube_event_get_move_count, self->frame.move_count, 0)
GETTER(guint, smartcube_event_get_result, value_of(self, SC_FRAME_TIMER), 0)
GETTER(guint, smartcube_event_get_dropped, value_of(self, SC_FRAME_OVERRUN), 0)
GETTER(const char *, smartcube_event_get_address,
       self->frame.type == SC_FRAME_OVERRUN ? NULL : self->address.text, NULL)
GETTER(const char *, smartcube_event_get_move,
       self->frame.type == SC_FRAME_MOVE ? sc_move_name(self->frame.move) : NULL, NULL)
GETTER(const char *, smartcube_event_get_facelets,
       self->has_cube ? self->facelets.text : NULL, NULL)
GETTER(const SmartcubeState *, smartcube_event_get_state,
       self->has_cube ? &self->state : NULL, NULL)
GETTER(int, smartcube_event_get_battery,
       self->frame.battery_percent <= 100 ? self->frame.battery_percent : -1, -1)
GETTER(const char *, smartcube_event_get_phase,
       self->frame.type == SC_FRAME_TIMER ? or_unknown(sc_phase_name(self->frame.move)) : NULL, NULL)
/* clang-format on */

gint64 smartcube_event_get_time_since(SmartcubeEvent *self, SmartcubeEvent *earlier)
{
    g_return_val_if_fail(self && earlier, 0);

    if (self->frame.type == SC_FRAME_MOVE && earlier->frame.type == SC_FRAME_MOVE &&
        self->connection == earlier->connection)
        return sc_cube_interval_us(earlier->frame.cube_time_us, &self->frame);
    return self->frame.time_us - earlier->frame.time_us;
}

gboolean smartcube_event_get_orientation(SmartcubeEvent *self, double *w, double *x, double *y,
                                         double *z)
{
    const gint16 *parts;
    gboolean known;

    g_return_val_if_fail(self && w && x && y && z, FALSE);

    parts = self->frame.orientation;
    known = parts[0] || parts[1] || parts[2] || parts[3];
    *w = known ? (double) parts[0] / SC_FRAME_QUAT_ONE : 1;
    *x = (double) parts[1] / SC_FRAME_QUAT_ONE;
    *y = (double) parts[2] / SC_FRAME_QUAT_ONE;
    *z = (double) parts[3] / SC_FRAME_QUAT_ONE;
    return known;
}

int smartcube_event_get_face_angle(SmartcubeEvent *self, const char *face)
{
    g_return_val_if_fail(self && face, 0);

    if (strlen(face) != 1 || !strchr(SC_FACE_LETTERS, *face))
        return 0;
    return sc_frame_get_angles(&self->frame).degrees[sc_face_from_letter(*face)];
}

const char *smartcube_event_get_reason(SmartcubeEvent *self)
{
    g_return_val_if_fail(self, NULL);

    if (self->frame.type == SC_FRAME_DISCONNECTED)
        return self->unseen ? "unseen" : or_unknown(sc_leave_reason_name(self->frame.value));
    if (self->frame.type == SC_FRAME_RESYNC)
        return or_unknown(sc_resync_reason_name(self->frame.value));
    return NULL;
}

SmartcubeReason smartcube_event_get_reason_code(SmartcubeEvent *self)
{
    g_return_val_if_fail(self, SMARTCUBE_REASON_UNKNOWN);

    if (sc_resync_reason_name(value_of(self, SC_FRAME_RESYNC)))
        return SC_RESYNC_REASONS + self->frame.value;
    if (sc_leave_reason_name(value_of(self, SC_FRAME_DISCONNECTED)))
        return self->frame.value;
    return self->unseen ? SMARTCUBE_REASON_UNSEEN : SMARTCUBE_REASON_UNKNOWN;
}

SmartcubePhase smartcube_event_get_phase_code(SmartcubeEvent *self)
{
    g_return_val_if_fail(self, SMARTCUBE_PHASE_UNKNOWN);
    return self->frame.type == SC_FRAME_TIMER && sc_phase_name(self->frame.move)
               ? self->frame.move
               : SMARTCUBE_PHASE_UNKNOWN;
}
