/* SPDX-License-Identifier: MIT */
/* Feeds commands to the simulator one at a time, and answers each with a line. */

#pragma once

#include "sim/world.h"

#define SC_CONSOLE_MAX_LINE_SIZE 65536
#define SC_CONSOLE_MAX_SCRIPT_SIZE ((gsize) 16 << 20)

typedef struct ScConsole ScConsole;

typedef struct {
    const char *script_name;
    const char *script; /* run first, and copied; its first error ends the simulator */
    gboolean reads_input;
    gboolean quits_at_end;
    gboolean quiet; /* a bare "ok", or any from the script, is not printed */
    void (*quit)(int status, void *user);
    void *user;
} ScConsoleSetup;

/* It starts with the main loop. */
ScConsole *sc_console_new(ScWorld *world, const ScConsoleSetup *setup);
void sc_console_free(ScConsole *console);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ScConsole, sc_console_free)
