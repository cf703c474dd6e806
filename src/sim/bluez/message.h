/* SPDX-License-Identifier: MIT */
/* The stand-in's messages: values, replies and BlueZ's errors. */

#pragma once

#include "bus/pump.h"

GVariant *sc_variant_new_bytes(const guint8 *data, gsize length);

/* Takes the types that BlueZ's properties have. Returns as sd-bus does. */
int sc_message_append(sd_bus_message *message, GVariant *value);

/*
 * Blocks until the bus has the message. A flood then needs no queue here, and whatever a command
 * causes is on the bus before the command is answered.
 */
void sc_message_send(sd_bus_message *message);

/* @value is floating, or NULL for an empty reply. */
void sc_reply_value(sd_bus_message *call, GVariant *value);

/* @name is what follows "org.bluez.Error.". */
void sc_reply_error(sd_bus_message *call, const char *name, const char *text);

/*
 * Steps through an a{sv}: gives each key with its variant to @read, which may leave it unread.
 * If that or the call is at fault, answers the call and returns FALSE.
 */
gboolean sc_message_read_options(sd_bus_message *call,
                                 gboolean (*read)(sd_bus_message *call, const char *key,
                                                  void *user),
                                 void *user);
