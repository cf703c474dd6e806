/* SPDX-License-Identifier: MIT */
/*
 * BlueZ signals a value that was read, like any notification, and replies straight after. So a
 * notification that comes during a read is held for a moment: it may be only the echo.
 */

#pragma once

#include "drivers/driver.h"

/* Zeros are all the set-up that it needs. */
typedef struct {
    gboolean is_held;
    ScPacket packet;
    guint8 value[SC_VALUE_MAX_SIZE];
} ScEcho;

/* FALSE for a packet that no read can have given. */
gboolean sc_echo_hold(ScEcho *echo, const ScPacket *packet);

/* A read has given this: what is held is dropped if it is the same. */
void sc_echo_cancel(ScEcho *echo, const guint8 *data, gsize length);

/* The packet that was held, until the next is; or NULL. */
const ScPacket *sc_echo_release(ScEcho *echo);

/* When to release it at the latest. */
gint64 sc_echo_deadline(const ScEcho *echo);
