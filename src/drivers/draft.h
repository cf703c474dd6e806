/* SPDX-License-Identifier: MIT */
/* What the driver and the persona of the standard protocol share. docs/draft.md defines it. */

#pragma once

#include "cube/state.h"
#include "drivers/buffer.h"
#include "drivers/driver.h"

#define SC_DRAFT_SERVICE "c00be001-0000-1000-8000-00805f9b34fb"
#define SC_DRAFT_TICKS_PER_SECOND 100

enum {
    SC_DRAFT_CHANNEL_CUBE,
    SC_DRAFT_CHANNEL_BATTERY,
    SC_DRAFT_N_CHANNELS,
};

extern const ScChannel sc_draft_channels[SC_DRAFT_N_CHANNELS];

typedef enum {
    SC_DRAFT_QUERY_RESPONSE,
    SC_DRAFT_MOVE,
    SC_DRAFT_STREAM_START,
    SC_DRAFT_STREAM_UPDATE,
    SC_DRAFT_STREAM_PAUSE,
} ScDraftType;

typedef struct {
    ScDraftType type;
    guint mode;
    ScState state; /* its pose is not written, but made from the orientation */
    guint16 ticks;
    ScMove latest, before;
    guint8 serial;
    gboolean battery_low;
    gboolean has_angles, has_orientation;
    ScAngles angles;
    ScQuat orientation;
} ScDraftMessage;

ScBuffer sc_draft_encode(const ScDraftMessage *message);

/* FALSE if it is damaged. Of a message of an unknown type, only the type is read. */
gboolean sc_draft_decode(const ScBuffer *value, ScDraftMessage *message);
