/* SPDX-License-Identifier: MIT */
/* The text commands. */

#pragma once

#include "sim/condition.h"

/* What a command leaves for its caller to do. */
typedef struct {
    GString *value; /* what follows "ok"; the caller provides it */
    gboolean quit;

    /* The answer is due when the condition holds, or without one when the time is up. */
    guint wait_us;
    ScCondition condition;
} ScOutcome;

/* @words is not empty. */
gboolean sc_command_run(ScWorld *world, char **words, ScOutcome *outcome, GError **error);

/* A line for each command, for the caller to free. */
char *sc_commands_describe(void);
