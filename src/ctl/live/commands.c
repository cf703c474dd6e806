/* SPDX-License-Identifier: MIT */
/* The commands that follow a cube as it is turned. */

#include "ctl/live/commands.h"

static const ScCommand *const commands[] = {
    &sc_watch_command,
    &sc_timer_command,
    &sc_monitor_command,
    &sc_record_command,
    &sc_share_command,
    &sc_bind_command,
    NULL,
};

const ScCommandGroup sc_live_commands = { "Live", commands };
