/* SPDX-License-Identifier: MIT */
/* Joins a BlueZ link to a session: gives the pure protocol code its radio and its clock. */

#pragma once

#include "gateway/device-private.h"

/* The turning points. All else that the session tells goes straight into the device. */
typedef struct {
    void (*ready)(ScDevice *device);

    /* @attempt is NULL if the link, not the session, has ended it. No error: it went to sleep. */
    void (*ended)(ScDevice *device, const GError *error, const ScSessionInfo *attempt);

    /* Always the last. Free the connection here. */
    void (*closed)(ScDevice *device);
} ScConnectionHandlers;

struct ScConnection {
    ScLink *link;
    gboolean closing;

    /* private */
    ScDevice *device;
    const ScConnectionHandlers *handlers;
    ScSession *session;
    ScAlarm *alarm;
    ScGattOp op; /* the one under way, without its data */
};

/* NULL if no adapter lists the device. */
ScConnection *sc_connection_open(ScDevice *device, const ScConnectionHandlers *handlers);

/* From here on, only closed() is called. */
void sc_connection_close(ScConnection *connection);
void sc_connection_free(ScConnection *connection);

/* The device is taken to be asleep, and the link will come up if it wakes. */
gboolean sc_connection_is_waiting(const ScConnection *connection);

/* As sc_session_awaits_turn(). */
gboolean sc_connection_awaits_turn(const ScConnection *connection);

void sc_connection_update_advert(ScConnection *connection);

/* Asks the cube for the mode that clients want. */
void sc_connection_update_mode(ScConnection *connection);
