/* SPDX-License-Identifier: MIT */
/* The browser's native port: standard input and output. */

#pragma once

#include <glib.h>

typedef enum {
    SC_TO_PAGE,
    SC_TO_EXTENSION
} ScAudience;

/* As from a ScMessageReader. */
typedef void (*ScPortReceive)(const char *text, gsize length, void *data);

/* Runs the main loop until the browser hangs up. */
void sc_port_serve(ScPortReceive receive, void *data);

/* These wait until the browser takes the message. Each consumes a floating dictionary. */
void sc_port_answer(guint id, GVariant *result); /* NULL for an empty one */
void sc_port_tell(ScAudience audience, GVariant *event);

/* The way of every move, and so without a JSON writer: the strings must need no escapes. */
void sc_port_tell_value(const char *device, const char *service, const char *characteristic,
                        const guint8 *data, gsize length);

/* @name is "TypeError" or that of a DOMException. */
void sc_port_fail(guint id, const char *name, const char *message);

/* An empty answer, or if there is an @error, a failure that is named by its code. */
void sc_port_conclude(guint id, const GError *error);
