/* SPDX-License-Identifier: MIT */
/* A Bluetooth controller, taken from the kernel and driven as an LE peripheral. */

#pragma once

#include "drivers/buffer.h"

typedef struct ScController ScController;

typedef struct {
    /* A host has connected to what was being advertised, and advertising has stopped. */
    void (*connected)(void *user, guint handle, const ScAddress *address);
    void (*disconnected)(void *user, guint handle);
    void (*received)(void *user, guint handle, const ScBuffer *att_pdu);
    void (*lost)(void *user); /* the controller has gone */
} ScControllerHandler;

/* Needs CAP_NET_ADMIN. Until it is freed, BlueZ does not see hci@index. */
ScController *sc_controller_new(int index, const ScControllerHandler *handler, void *user,
                                GError **error);
void sc_controller_free(ScController *controller);

/* Replaces the advertisement; NULL for none. Does nothing while the last change is under way. */
void sc_controller_advertise(ScController *controller, const ScAdvert *advert);

void sc_controller_send(ScController *controller, guint handle, const ScBuffer *att_pdu);

/* Once all that was sent has left. */
void sc_controller_disconnect(ScController *controller, guint handle);
