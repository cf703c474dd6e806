/* SPDX-License-Identifier: MIT */
/*
 * What each client has been sent, and may not have read. dbus-daemon charges that to us, and past
 * its limits it stops reading from us altogether. A client that answers a ping has read all that
 * came before.
 */

#pragma once

#include <sys/types.h>

#include "bus/pump.h"

typedef struct ScBacklog ScBacklog;
typedef struct ScRecipient ScRecipient;

/* @answered tells that some client may be sent more than before. */
ScBacklog *sc_backlog_new(sd_bus *bus, void (*answered)(void *data), void *data);
void sc_backlog_free(ScBacklog *backlog);

/* @name must outlive it. */
ScRecipient *sc_recipient_new(ScBacklog *backlog, const char *name, uid_t user);
void sc_recipient_free(ScRecipient *recipient);

/* Whether a signal may be addressed to it. If so, it counts as sent, and must be at once. */
gboolean sc_recipient_takes_signal(ScRecipient *recipient);

/* Whether it may be sent a descriptor, as far as it, its user and all others are concerned. */
gboolean sc_recipient_takes_descriptor(ScRecipient *recipient, GError **error);

/* Answers @call with the socket @fd, and closes that here. */
void sc_recipient_hand_over(ScRecipient *recipient, sd_bus_message *call, int fd);
