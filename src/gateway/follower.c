/* SPDX-License-Identifier: MIT */
/* Runs one client's streaming mode, for each cube apart. */

#include "gateway/follower.h"

typedef struct {
    ScStream stream;
    gboolean has_orientation;
    gint64 time_us; /* of the last stream frame */
} Subject;

struct ScFollower {
    ScGateway *gateway;
    ScFollowerFunc show;
    void *data;
    ScMode mode;
    GHashTable *subjects; /* ready ScDevice → Subject; with the alarm, made when first needed */
    ScAlarm *alarm;
    gint64 alarm_us;
};

static ScPosture posture_of(const ScDevice *device)
{
    const ScReading *reading = &device->reading;

    return (ScPosture){ reading->has_orientation ? reading->orientation : SC_QUAT_IDENTITY,
                        reading->angles };
}

static void restart(ScFollower *follower, const ScDevice *device)
{
    Subject *subject = g_hash_table_lookup(follower->subjects, device);

    if (!subject) {
        subject = g_new0(Subject, 1);
        g_hash_table_insert(follower->subjects, (gpointer) device, subject);
    }
    subject->has_orientation = device->reading.has_orientation;
    sc_stream_init(&subject->stream, &follower->mode, posture_of(device));
}

/* The alarm is only ever brought forward: ringing too early costs less than setting it often. */
static void act(ScFollower *follower, const ScDevice *device, Subject *subject,
                ScStreamAction action)
{
    gint64 deadline_us = sc_stream_deadline(&subject->stream);

    if (action != SC_STREAM_NOTHING) {
        subject->time_us = MAX(subject->time_us, MAX(device->time_us, device->orientation_time_us));
        follower->show(device, action, subject->time_us, follower->data);
    }
    if (deadline_us != SC_NEVER && deadline_us < follower->alarm_us) {
        follower->alarm_us = deadline_us;
        sc_alarm_set(follower->alarm, deadline_us);
    }
}

static void on_alarm(void *data)
{
    ScFollower *follower = data;
    gint64 now_us = g_get_monotonic_time();
    GHashTableIter iter;
    gpointer device, subject;

    follower->alarm_us = G_MAXINT64;
    g_hash_table_iter_init(&iter, follower->subjects);
    while (g_hash_table_iter_next(&iter, &device, &subject))
        act(follower, device, subject, sc_stream_wake(&((Subject *) subject)->stream, now_us));
}

ScFollower *sc_follower_new(ScGateway *gateway, ScFollowerFunc show, void *data)
{
    ScFollower *follower = g_new(ScFollower, 1);

    *follower =
        (ScFollower){ .gateway = gateway, .show = show, .data = data, .alarm_us = G_MAXINT64 };
    return follower;
}

void sc_follower_free(ScFollower *follower)
{
    sc_gateway_change_mode(follower->gateway, sc_mode_covering(&follower->mode), SC_MODE_MOVES);
    g_clear_pointer(&follower->subjects, g_hash_table_unref);
    g_clear_pointer(&follower->alarm, sc_alarm_free);
    g_free(follower);
}

void sc_follower_set_mode(ScFollower *follower, const ScMode *mode)
{
    const GPtrArray *devices = sc_gateway_devices(follower->gateway);

    sc_gateway_change_mode(follower->gateway, sc_mode_covering(&follower->mode),
                           sc_mode_covering(mode));
    follower->mode = *mode;
    if (!follower->subjects) {
        if (mode->id == SC_MODE_MOVES)
            return;
        follower->subjects = g_hash_table_new_full(NULL, NULL, NULL, g_free);
        follower->alarm = sc_alarm_new(on_alarm, follower);
    }
    for (guint i = 0; i < devices->len; i++) {
        if (sc_device_is_ready_as(devices->pdata[i], SC_KIND_CUBE))
            restart(follower, devices->pdata[i]);
    }
}

void sc_follower_feed(ScFollower *follower, const ScEvent *event)
{
    const ScDevice *device = event->device;
    Subject *subject;

    if (!follower->subjects)
        return;

    subject = g_hash_table_lookup(follower->subjects, device);
    if (event->type == SC_EVENT_CONNECTED) {
        restart(follower, device);
    } else if (event->type == SC_EVENT_DISCONNECTED) {
        g_hash_table_remove(follower->subjects, device);
    } else if (event->type == SC_EVENT_MOVE) {
        act(follower, device, subject,
            sc_stream_turned(&subject->stream, posture_of(device), g_get_monotonic_time()));
    } else if (event->type == SC_EVENT_ORIENTATION) {
        if (device->reading.has_orientation && !subject->has_orientation)
            sc_stream_orient(&subject->stream, device->reading.orientation);
        subject->has_orientation = device->reading.has_orientation;
        act(follower, device, subject,
            sc_stream_moved(&subject->stream, posture_of(device), device->orientation_time_us));
    }
}

gint64 sc_follower_date_frame(ScFollower *follower, const ScDevice *device)
{
    Subject *subject = follower->subjects ? g_hash_table_lookup(follower->subjects, device) : NULL;

    if (!subject)
        return device->time_us;

    sc_stream_shown(&subject->stream);
    return MAX(device->time_us, subject->time_us);
}
