/* SPDX-License-Identifier: MIT */
/* One device on the bus: its Device1, and its Cube1 or Timer1. */

#pragma once

#include "dbus/interface.h"
#include "gateway/gateway.h"

typedef struct {
    ScDevice *device;
    ScClientBus *client_bus;
    ScCallers *callers;
    char *path;
    ScInterface *device1, *cube1, *timer1;
    ScState published;
    ScAlarm *announcement;        /* set while the cube's changes are held back */
    gboolean owes_resync;         /* a stalled bus has cost its clients their place */
    GQueue connects, corrections; /* calls that wait for the device */
} ScDeviceObject;

/* Exports it. */
ScDeviceObject *sc_device_object_new(ScDevice *device, ScClientBus *client_bus, ScCallers *callers);
void sc_device_object_free(ScDeviceObject *object);

void sc_device_object_feed(ScDeviceObject *object, const ScEvent *event);

/* Makes up for the signals that a stalled bus could not take. */
void sc_device_object_catch_up(ScDeviceObject *object);

/* Appends its entry to the reply of GetManagedObjects. */
void sc_device_object_describe(ScDeviceObject *object, sd_bus_message *reply);

/* device-calls.c */
extern const ScBusMethod sc_device1_methods[], sc_cube1_methods[];
void sc_device_object_answer_all(GQueue *calls, const GError *error);
