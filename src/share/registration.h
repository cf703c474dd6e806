/* SPDX-License-Identifier: MIT */
/* Keeps an application registered on one adapter, while that and bluetoothd come and go. */

#pragma once

#include "bluez/bus.h"
#include "share/application.h"

typedef struct ScRegistration ScRegistration;

/* None may free the registration. */
typedef struct {
    /* Once: the registration keeps to the adapter with this address, whatever its name becomes. */
    void (*adapter_chosen)(const ScAddress *address, void *data);

    /* Returns the objects to register. They are the registration's until @withdrawn. */
    ScApplication *(*make_application)(ScBus *bus, void *data);
    void (*withdrawn)(void *data);

    /* It is on the air through @adapter, such as "hci0"; or it is not, and keeps trying. */
    void (*serving)(const char *adapter, const char *alias, void *data);
    void (*failed)(const GError *error, void *data);

    /* The link of the Device1 at @path, on our adapter, came or went. It may be for any purpose. */
    void (*link_changed)(const char *path, gboolean connected, void *data);
} ScRegistrationHandlers;

/* @adapter is such as "hci0", or NULL for the first that can advertise. */
ScRegistration *sc_registration_new(const char *adapter, const ScRegistrationHandlers *handlers,
                                    void *data);
void sc_registration_free(ScRegistration *registration);

/* Registers a new application in place of any other, which ends every subscription to that. */
void sc_registration_start(ScRegistration *registration);
