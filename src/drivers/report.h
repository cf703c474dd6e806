/* SPDX-License-Identifier: MIT */
/* What a packet says about the pieces, in terms that fit every protocol. */

#pragma once

#include "cube/cube.h"

#define SC_REPORT_MAX_TURNS 40

/* How a protocol tells a new move from one that it has told before. */
typedef enum {
    SC_ORDER_SERIAL,  /* a counter, modulo 256, on moves and on states */
    SC_ORDER_TIME,    /* only its clock: a move no later than the last one is a repeat */
    SC_ORDER_STATE,   /* only the state that comes with each move */
    SC_ORDER_ARRIVAL, /* nothing: each move is told once */
} ScOrder;

typedef enum {
    SC_CLOCK_NONE,
    SC_CLOCK_COUNTER,  /* a free-running count that wraps */
    SC_CLOCK_INTERVAL, /* the time since the move before, which saturates */
} ScClockType;

typedef struct {
    ScClockType type;
    guint ticks_per_second;
    guint bits;
} ScClockSpec;

typedef struct {
    ScMove move;
    gboolean timed;
    guint32 ticks; /* as sent, saturated or not */
} ScTurn;

typedef struct {
    /* Consecutive moves, oldest first, including any that the packet repeats. */
    guint n_turns;
    ScTurn turns[SC_REPORT_MAX_TURNS];
    gboolean from_history; /* asked for afterwards, so not even the last one is live */
    gboolean is_doubtful;  /* history that counts only once a state bears it out */

    /* SC_ORDER_SERIAL: of the last of the turns, or else of the last move in the state. */
    guint8 serial;

    /* After the last of the turns. Always legal. */
    gboolean has_state;
    ScCube state;
    guint32 state_ticks;  /* SC_ORDER_TIME, no turns: when the cube was in it; 0 if not told */
    gboolean has_centers; /* only where the zero is known */
    guint8 centers[SC_N_FACES];

    /* SC_ORDER_TIME and _ARRIVAL: the driver sees that moves were lost before these turns. */
    gboolean after_gap;
} ScReport;
