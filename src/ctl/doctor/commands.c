/* SPDX-License-Identifier: MIT */
/* The commands that find out what is wrong. */

#include "ctl/command.h"

static const ScCommand *const commands[] = {
    NULL,
};

const ScCommandGroup sc_doctor_commands = { "Troubleshooting", commands };
