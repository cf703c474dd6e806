/* SPDX-License-Identifier: MIT */
/* The commands that follow a cube as it is turned. */

#pragma once

#include "ctl/command.h"

extern const ScCommand sc_monitor_command, sc_watch_command, sc_timer_command, sc_record_command;
extern const ScCommand sc_share_command, sc_bind_command;
