/* SPDX-License-Identifier: MIT */
/* The text commands. */

#pragma once

#include "sim/commands/call.h"

/* @words is not empty. */
gboolean sc_command_run(ScWorld *world, char **words, ScOutcome *outcome, GError **error);

/* A line for each command, for the caller to free. */
char *sc_commands_describe(void);
