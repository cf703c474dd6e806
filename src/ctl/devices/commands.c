/* SPDX-License-Identifier: MIT */
/* The commands that manage devices. */

#include "ctl/command.h"

static const ScCommand *const commands[] = {
    NULL,
};

const ScCommandGroup sc_device_commands = { "Devices", commands };
