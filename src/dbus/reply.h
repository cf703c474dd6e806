/* SPDX-License-Identifier: MIT */
/* Answers to method calls. */

#pragma once

#include <gio/gio.h>

/* An empty reply, or @error under its org.smartcubed.Error name. Takes @call over. */
void sc_reply(GDBusMethodInvocation *call, const GError *error);

/* Hands @fd to the caller and closes it here; or, if @fd is -1, replies with @error. */
void sc_reply_with_fd(GDBusMethodInvocation *call, int fd, const GError *error);
