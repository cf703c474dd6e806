/* SPDX-License-Identifier: MIT */
/* The socket's text commands. */

#include "socket/command.h"

#include <string.h>

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

static ScSocketCommand invalid(ScReply error)
{
    return (ScSocketCommand){ .type = SC_COMMAND_INVALID, .error = error };
}

static ScSocketCommand parse(const char *verb, const char *argument)
{
    ScSocketCommand command;
    gboolean valid;

    if (g_ascii_strcasecmp(verb, "query") == 0) {
        command.type = SC_COMMAND_QUERY;
        valid = *argument == '\0';
    } else if (g_ascii_strcasecmp(verb, "layout") == 0) {
        command.type = SC_COMMAND_LAYOUT;
        valid = sc_layout_from_name(argument, &command.layout);
    } else if (g_ascii_strcasecmp(verb, "device") == 0) {
        gboolean all = g_ascii_strcasecmp(argument, "all") == 0;

        command.type = all ? SC_COMMAND_ALL_DEVICES : SC_COMMAND_DEVICE;
        valid = all || sc_address_parse(argument, &command.device);
    } else if (g_ascii_strcasecmp(verb, "mode") == 0) {
        command.type = SC_COMMAND_MODE;
        valid = sc_mode_parse(argument, &command.mode, NULL);
    } else {
        return invalid(SC_REPLY_UNKNOWN_COMMAND);
    }
    return valid ? command : invalid(SC_REPLY_BAD_ARGUMENT);
}

static gboolean parse_line(char *line, gsize length, ScSocketCommand *command)
{
    char *argument;

    if (memchr(line, '\0', length)) {
        *command = invalid(SC_REPLY_UNKNOWN_COMMAND);
        return TRUE;
    }

    line[length] = '\0';
    if (g_str_has_prefix(line, BYTE_ORDER_MARK))
        line += strlen(BYTE_ORDER_MARK);
    if (*g_strstrip(line) == '\0')
        return FALSE;

    argument = line + strcspn(line, " \t");
    if (*argument)
        *argument++ = '\0';
    *command = parse(line, g_strchug(argument));
    return TRUE;
}

gboolean sc_command_reader_push(ScCommandReader *reader, guint8 byte, ScSocketCommand *command)
{
    gsize length = reader->length;

    if (byte == '\n') {
        reader->length = 0;
        reader->skipping = FALSE;
        return parse_line(reader->line, length, command);
    }
    if (reader->skipping)
        return FALSE;

    if (length < SC_COMMAND_MAX_LINE || (length == SC_COMMAND_MAX_LINE && byte == '\r')) {
        reader->line[reader->length++] = (char) byte;
        return FALSE;
    }
    reader->length = 0;
    reader->skipping = TRUE;
    *command = invalid(SC_REPLY_LINE_TOO_LONG);
    return TRUE;
}
