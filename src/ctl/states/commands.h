/* SPDX-License-Identifier: MIT */
/* The commands that work on states, with or without a cube. */

#pragma once

#include "ctl/command.h"

extern const ScCommand sc_scramble_command, sc_solve_command, sc_convert_command,
    sc_kpuzzle_command;
