/* SPDX-License-Identifier: MIT */
/* Holds a notification that may be only the echo of a read. */

#include "session/echo.h"

#include <string.h>

#include "base/deadline.h"

#define WAIT_US SC_MS(25)

gboolean sc_echo_hold(ScEcho *echo, const ScPacket *packet)
{
    if (packet->length == 0 || packet->length > sizeof echo->value)
        return FALSE;

    echo->is_held = TRUE;
    echo->packet = *packet;
    echo->packet.data = memcpy(echo->value, packet->data, packet->length);
    return TRUE;
}

void sc_echo_cancel(ScEcho *echo, const guint8 *data, gsize length)
{
    if (echo->is_held && echo->packet.length == length && memcmp(echo->value, data, length) == 0)
        echo->is_held = FALSE;
}

const ScPacket *sc_echo_release(ScEcho *echo)
{
    if (!echo->is_held)
        return NULL;

    echo->is_held = FALSE;
    return &echo->packet;
}

gint64 sc_echo_deadline(const ScEcho *echo)
{
    return echo->is_held ? echo->packet.time_us + WAIT_US : SC_NEVER;
}
