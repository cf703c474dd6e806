/* SPDX-License-Identifier: MIT */
/* Everything that a driver can put out, collected for its caller to act on. */

#pragma once

#include "cube/angles.h"
#include "cube/quat.h"
#include "drivers/report.h"
#include "terms/terms.h"

#define SC_SINK_MAX_OUTPUTS 32
#define SC_SINK_MAX_WRITE 64
#define SC_DETAIL_SIZE 48

typedef enum {
    SC_CAN_MOVES = 1 << 0,
    SC_CAN_STATE = 1 << 1,
    SC_CAN_BATTERY = 1 << 2,
    SC_CAN_CLOCK = 1 << 3,
    SC_CAN_ORIENTATION = 1 << 4,
    SC_CAN_RESET = 1 << 5,
    SC_CAN_HISTORY = 1 << 6,
    SC_CAN_TIMER = 1 << 7,
    SC_CAN_ANGLES = 1 << 8,
} ScCapabilities;

typedef enum {
    SC_OUTPUT_WRITE, /* writes and reads are done one at a time, in order */
    SC_OUTPUT_READ,
    SC_OUTPUT_WAKE, /* replaces any earlier time */
    SC_OUTPUT_REPORT,
    SC_OUTPUT_ORIENTATION, /* on the axes of cube/quat.h; the heading may be anything */
    SC_OUTPUT_ANGLES,      /* from the state after all the moves that were reported before it */
    SC_OUTPUT_BATTERY,
    SC_OUTPUT_BATTERY_LOW, /* counts where no percentage is told */
    SC_OUTPUT_MODEL,
    SC_OUTPUT_FIRMWARE,
    SC_OUTPUT_TIMER,
    SC_OUTPUT_PROVEN,         /* a timer has shown itself; a cube does so by reporting a state */
    SC_OUTPUT_LACKS,          /* this model lacks some of its driver's capabilities */
    SC_OUTPUT_TURNS_SUFFICE,  /* from init: a cube that tells no state is proven by a turn */
    SC_OUTPUT_SILENT_AT_REST, /* from init: the timer cannot be proven until it is touched */
    SC_OUTPUT_REPEAT,         /* the driver dropped a packet that it had seen before */
    SC_OUTPUT_LEAVING,        /* the device is going to sleep */
    SC_OUTPUT_DECLINE,        /* this is some other protocol: try the next driver */
    SC_OUTPUT_UNSUPPORTED,    /* this protocol, but nothing that we can follow */
} ScOutputType;

typedef struct {
    ScOutputType type;
    union {
        struct {
            guint channel;
            gboolean prefers_no_reply;
            gsize length;
            guint8 data[SC_SINK_MAX_WRITE];
        } io;
        gint64 wake_us;
        ScReport report;
        ScQuat orientation;
        ScAngles angles;
        guint battery_percent;
        gboolean battery_low;
        ScCapabilities lacks;
        ScPuzzle puzzle; /* of a cube that tells only its turns */
        char detail[SC_DETAIL_SIZE];
        const char *reason; /* static, and worded for the user */
        struct {
            ScTimerPhase phase;
            guint32 result_ms;
        } timer;
    };
} ScOutput;

/* Setting n_outputs to 0 is all the set-up that it needs. */
typedef struct {
    guint n_outputs;
    ScOutput outputs[SC_SINK_MAX_OUTPUTS];
} ScSink;

void sc_sink_write(ScSink *sink, guint channel, const guint8 *data, gsize length);

/* The writes so far go without a response, where the device offers that. */
void sc_sink_hurry(ScSink *sink);

void sc_sink_read(ScSink *sink, guint channel);
void sc_sink_wake(ScSink *sink, gint64 time_us);
void sc_sink_report(ScSink *sink, const ScReport *report);
void sc_sink_angles(ScSink *sink, ScAngles angles);
void sc_sink_battery(ScSink *sink, guint percent);
void sc_sink_battery_low(ScSink *sink, gboolean is_low);
void sc_sink_timer(ScSink *sink, ScTimerPhase phase, guint32 result_ms);
void sc_sink_proven(ScSink *sink);
void sc_sink_lacks(ScSink *sink, ScCapabilities capabilities);
void sc_sink_turns_suffice(ScSink *sink, ScPuzzle puzzle);
void sc_sink_silent_at_rest(ScSink *sink);
void sc_sink_repeat(ScSink *sink);
void sc_sink_leaving(ScSink *sink);
void sc_sink_decline(ScSink *sink);
void sc_sink_unsupported(ScSink *sink, const char *reason);

/* Normalises it; FALSE if it is no rotation. */
gboolean sc_sink_orientation(ScSink *sink, ScQuat orientation);

/* @length may be -1. The text is cleaned here, so it can come straight from a packet. */
void sc_sink_model(ScSink *sink, const char *model, gssize length);
void sc_sink_firmware(ScSink *sink, const char *format, ...) G_GNUC_PRINTF(2, 3);
