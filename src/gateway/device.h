/* SPDX-License-Identifier: MIT */
/* One cube or timer, known or nearby, and the events that it causes. */

#pragma once

#include "base/alarm.h"
#include "bluez/bluez.h"
#include "frame/frame.h"
#include "gateway/recorder.h"
#include "gateway/store.h"

typedef struct ScGateway ScGateway;
typedef struct ScConnection ScConnection;

typedef enum {
    SC_RECORD_WITH_DRIVER,
    SC_RECORD_LISTENING, /* as sc_session_listen() */
} ScRecordMode;

typedef struct {
    /* For anyone to read. What a connection told stays after it has ended. */
    ScAdvert advert;
    ScStatus status;
    GError *last_error;
    gboolean known;
    gboolean doubtful; /* only weak evidence says that it is a cube or timer */
    char protocol[SC_PROTOCOL_SIZE];
    ScSessionInfo info;
    ScStatistics statistics;
    ScReading reading;
    gint64 time_us; /* of its last event but ORIENTATION; never runs backwards */
    gint64 orientation_time_us;

    /* For this folder alone. */
    ScGateway *gateway;
    ScPresence presence;
    gboolean link_is_ours;     /* while it is connected: we made that link */
    gboolean trusted, expires; /* as in its sighting */
    gboolean unlikely;         /* nothing says that it is a cube or timer */
    ScConnection *connection;
    ScRecorder *recorder;
    ScRecordMode record_mode; /* while there is a recorder */
    ScAlarm *alarm;
    gboolean ready, was_ready;
    gboolean stay_away, unsupported, failed;
    gboolean try_unheard; /* worth an attempt even with no new advertisement */
    gboolean asleep;      /* it has said so, and has not been ready since */
    guint n_failures;
    gint64 retry_us;
    struct {
        gboolean open, adopts;
        gint64 deadline_us, patience_us;
    } request;
    struct {
        gint64 since_us;
        guint count;
    } log;
} ScDevice;

typedef enum {
    SC_EVENT_GATEWAY_CHANGED, /* the only one without a device */
    SC_EVENT_ADDED,
    SC_EVENT_REMOVED,
    SC_EVENT_CHANGED,         /* its status or its details */
    SC_EVENT_CONNECT_DONE,    /* with an error, or ready */
    SC_EVENT_CORRECTION_DONE, /* setting the state, or a reset */
    SC_EVENT_TIMER,

    /* Of cubes alone. */
    SC_EVENT_CONNECTED,
    SC_EVENT_DISCONNECTED,
    SC_EVENT_MOVE,
    SC_EVENT_RESYNC,
    SC_EVENT_ORIENTATION,
    SC_EVENT_BATTERY,
} ScEventType;

/* The device already shows what the event has done to it. */
typedef struct {
    ScEventType type;
    ScDevice *device;
    ScMove move;
    ScMoveFlags flags;
    guint32 value; /* as in the frame of the same name */
    const GError *error;
} ScEvent;

/* It follows from the protocol, which is remembered once it has been proven. */
ScKind sc_device_kind(const ScDevice *device);
gboolean sc_device_is_ready_as(const ScDevice *device, ScKind kind);

/* The flags of a frame about it. */
ScFrameFlags sc_device_flags(const ScDevice *device);

/* Ends in SC_EVENT_CONNECT_DONE, which may come before this returns. */
void sc_device_connect(ScDevice *device);

/* These take effect even when they fail to save. */
gboolean sc_device_disconnect(ScDevice *device, GError **error);
gboolean sc_device_forget(ScDevice *device, GError **error);

/* The reading end of a trace of its next connection, which this brings about; or -1. */
int sc_device_record(ScDevice *device, ScRecordMode mode, GError **error);

gboolean sc_device_check_ready(const ScDevice *device, GError **error);
gboolean sc_device_calibrate(ScDevice *device, GError **error);

/*
 * If these succeed, they end in SC_EVENT_DISCONNECTED or SC_EVENT_CORRECTION_DONE, which may come
 * before they return. @shown must be legal, and of the cube's size.
 */
gboolean sc_device_set_state(ScDevice *device, const ScState *shown, GError **error);
gboolean sc_device_reset_hardware(ScDevice *device, GError **error);
