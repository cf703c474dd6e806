/* SPDX-License-Identifier: MIT */
/* Feeds commands to the simulator one at a time, and answers each with a line. */

#pragma once

#include "sim/options.h"
#include "sim/world.h"

#define SC_CONSOLE_MAX_LINE_SIZE 65536

typedef struct ScConsole ScConsole;

/* It starts with the main loop, with the script, whose first error ends the simulator. */
ScConsole *sc_console_new(ScWorld *world, const ScOptions *options,
                          void (*quit)(int status, void *user), void *user);
void sc_console_free(ScConsole *console);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ScConsole, sc_console_free)
