/* SPDX-License-Identifier: MIT */
/* The socket's text commands. Pure. */

#pragma once

#include "frame/frame.h"
#include "terms/mode.h"

#define SC_COMMAND_MAX_LINE 256

typedef enum {
    SC_COMMAND_INVALID,
    SC_COMMAND_QUERY,
    SC_COMMAND_LAYOUT,
    SC_COMMAND_DEVICE,
    SC_COMMAND_ALL_DEVICES,
    SC_COMMAND_MODE,
} ScCommandType;

typedef struct {
    ScCommandType type;
    union {
        ScReply error;
        ScLayout layout;
        ScAddress device;
        ScMode mode;
    };
} ScSocketCommand;

/* All zeros to begin with. */
typedef struct {
    char line[SC_COMMAND_MAX_LINE + sizeof "\r"];
    gsize length;
    gboolean skipping; /* the rest of a line that was refused for its length */
} ScCommandReader;

/* Takes the next byte. TRUE if that completes a command, good or bad; a blank line is none. */
gboolean sc_command_reader_push(ScCommandReader *reader, guint8 byte, ScSocketCommand *command);
