/* SPDX-License-Identifier: MIT */
/* One line of the bindings file: a trigger and an action. */

#pragma once

#include "cube/move.h"

#define SC_BINDING_MAX_TURNS 64
#define SC_BINDING_MAX_KEYS 8

typedef enum {
    SC_TRIGGER_TURNS,
    SC_TRIGGER_SOLVED,
    SC_TRIGGER_CONNECTED,
    SC_TRIGGER_DISCONNECTED,
    SC_TRIGGER_LOW_BATTERY,
    SC_TRIGGER_TOP, /* plus the ScFace */
} ScTrigger;

typedef enum {
    SC_ACTION_RUN,
    SC_ACTION_KEY,
    SC_ACTION_HOLD,
    SC_ACTION_PAUSE,
} ScAction;

/* A face's move and SC_MOVE_NONE, or the two moves that a slice is to the sensors. */
typedef struct {
    ScMove moves[2];
} ScBindingStep;

typedef struct {
    ScTrigger trigger;
    ScAction action;
    guint n_turns, n_steps; /* a half turn is one step and two turns */
    ScBindingStep steps[SC_BINDING_MAX_TURNS];

    char *command;
    guint keys[SC_BINDING_MAX_KEYS], n_keys;
    guint hold_ms;

    guint line;
    char *device;                     /* as its section names it; NULL for every cube */
    char *trigger_text, *action_text; /* safe to print */
} ScBinding;
