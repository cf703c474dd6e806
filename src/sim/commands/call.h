/* SPDX-License-Identifier: MIT */
/* A command, and one call of it. */

#pragma once

#include "base/error.h"
#include "sim/condition.h"

#define SC_ANY_NUMBER G_MAXUINT

/* A command takes a rate if its usage ends so. */
#define SC_USAGE_RATE " [rate=HZ]"

/* What a command leaves for its caller to do. */
typedef struct {
    GString *value; /* what follows "ok"; the caller provides it */
    gboolean quit;

    /* The answer is due when the condition holds, or without one when the time is up. */
    guint wait_us;
    ScCondition condition;
} ScOutcome;

/* What a command acts on. */
typedef enum {
    SC_ON_WORLD,
    SC_ON_EITHER,
    SC_ON_DEVICE,
    SC_ON_VIRTUAL,
    SC_ON_PUZZLE,
    SC_ON_TIMER,
    SC_ON_REPLAY,
} ScTarget;

typedef struct {
    ScWorld *world;
    ScWorldDevice *device;
    ScPeripheral *peripheral;
    char **args;
    double rate_hz; /* 0 if none was given */
    ScOutcome *outcome;
} ScSimCall;

typedef struct {
    const char *name;
    ScTarget target;
    guint min_args, max_args;
    gboolean (*run)(ScSimCall *call, GError **error);
    const char *usage;
    const char *summary;
} ScSimCommand;

/* The commands by job; each table ends with a NULL name. */
extern const ScSimCommand sc_sim_device_commands[];
extern const ScSimCommand sc_hand_commands[];
extern const ScSimCommand sc_trouble_commands[];
extern const ScSimCommand sc_script_commands[];

void sc_call_answer(ScSimCall *call, const char *word);

gboolean sc_call_get_count(ScSimCall *call, gint32 min, gint32 max, guint *count, GError **error);

/* The index of the optional second argument among two words; -1 after an error. */
int sc_call_get_manner(ScSimCall *call, const char *usual, const char *other, GError **error);
