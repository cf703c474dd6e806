/* SPDX-License-Identifier: MIT */
/* The commands that manage devices. */

#pragma once

#include "ctl/command.h"

extern const ScCommand sc_list_command, sc_status_command, sc_connect_command,
    sc_disconnect_command, sc_forget_command, sc_mark_solved_command, sc_set_state_command,
    sc_calibrate_command;
