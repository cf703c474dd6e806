/* SPDX-License-Identifier: MIT */
/* What the tracker knows of a cube, and what it has counted. */

#pragma once

#include "cube/angles.h"
#include "cube/quat.h"
#include "cube/state.h"
#include "terms/terms.h"

/* A cube as of its latest move or resync, with its latest orientation and angles. */
typedef struct {
    ScState state;
    guint32 move_count;
    gint64 time_us;      /* on the host's clock; never later than the packet's arrival */
    gint64 cube_time_us; /* unwrapped and uncorrected; time_us without a cube clock */
    gint32 rate_ppm;     /* true interval = cube interval × (1 + rate / 10⁶) */
    gboolean has_clock;
    gboolean is_assumed; /* the cube told no state, and nobody has said which it is in */
    gboolean has_orientation;
    ScQuat orientation;
    ScAngles angles;
} ScReading;

typedef struct {
    guint64 packets, bad_packets, repeats, recovered, inferred, resyncs, reconnects, states;
} ScStatistics;
