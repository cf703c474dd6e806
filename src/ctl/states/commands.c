/* SPDX-License-Identifier: MIT */
/* The commands that work on states, with or without a cube. */

#include "ctl/command.h"

static const ScCommand *const commands[] = {
    NULL,
};

const ScCommandGroup sc_state_commands = { "States and solving", commands };
