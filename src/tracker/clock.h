/* SPDX-License-Identifier: MIT */
/* Gives each move its times, from whatever clock the cube has. */

#pragma once

#include "drivers/report.h"
#include "tracker/fit.h"
#include "tracker/reading.h"

/* A move on its way to the clients. It is live unless it is flagged recovered or inferred. */
typedef struct {
    ScTurn turn;
    ScMoveFlags flags;
    gint64 arrival_us; /* of the packet that told of it */

    gint64 time_us, cube_time_us; /* set by sc_clock_stamp() */
} ScPendingMove;

typedef struct {
    ScClockSpec spec;
    ScFit fit;
    gint64 time_us, cube_time_us; /* the latest that were given out */
    gint64 moved_us;              /* the host time of the latest move */

    /* The chain: timed moves whose distances on the cube's clock are all known. */
    gboolean started, linked;
    gint64 origin_us;     /* the cube time of its first move */
    gint64 elapsed_ticks; /* from there to its last */
    guint32 last_ticks;
    gint64 last_arrival_us;
} ScClock;

void sc_clock_init(ScClock *clock, const ScClockSpec *spec, gint64 now_us);

/* Takes consecutive moves together, so that those without a time fall between the others. */
void sc_clock_stamp(ScClock *clock, ScPendingMove *steps, guint count);

/* Something other than a move happened at @time_us. */
void sc_clock_advance(ScClock *clock, gint64 time_us);

/* Moves have gone by unseen. */
void sc_clock_skip(ScClock *clock);

gint32 sc_clock_rate_ppm(const ScClock *clock);
