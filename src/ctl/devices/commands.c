/* SPDX-License-Identifier: MIT */
/* The commands that manage devices. */

#include "ctl/devices/commands.h"

static const ScCommand *const commands[] = {
    &sc_connect_command,    &sc_list_command,      &sc_status_command,
    &sc_disconnect_command, &sc_forget_command,    &sc_mark_solved_command,
    &sc_set_state_command,  &sc_calibrate_command, NULL,
};

const ScCommandGroup sc_device_commands = { "Devices", commands };
