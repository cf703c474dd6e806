/* SPDX-License-Identifier: MIT */
/* The commands that follow a cube as it is turned. */

#include "ctl/command.h"

static const ScCommand *const commands[] = {
    NULL,
};

const ScCommandGroup sc_live_commands = { "Live", commands };
