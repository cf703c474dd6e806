/* SPDX-License-Identifier: MIT */
/* The commands that work on states, with or without a cube. */

#include "ctl/states/commands.h"

static const ScCommand *const commands[] = {
    &sc_scramble_command, &sc_solve_command, &sc_convert_command, &sc_kpuzzle_command, NULL,
};

const ScCommandGroup sc_state_commands = { "States and solving", commands };
