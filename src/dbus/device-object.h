/* SPDX-License-Identifier: MIT */
/* One device on the bus: its Device1, and its Cube1 or Timer1. */

#pragma once

#include "dbus/callers.h"
#include "dbus/generated.h"
#include "gateway/gateway.h"

typedef struct {
    ScDevice *device;
    ScCallers *callers;
    GDBusObjectManagerServer *manager;
    GDBusObjectSkeleton *skeleton;
    ScApiDevice1 *device1;
    ScApiCube1 *cube1;
    ScApiTimer1 *timer1;
    ScState published;
    ScAlarm *announcement;   /* set while the cube's changes are held back */
    GQueue connects, resets; /* calls that wait for the device */
} ScDeviceObject;

/* The caller frees it. */
char *sc_device_object_path(const ScDevice *device);

/* Exports it. */
ScDeviceObject *sc_device_object_new(ScDevice *device, GDBusObjectManagerServer *manager,
                                     ScCallers *callers);
void sc_device_object_free(ScDeviceObject *object);

void sc_device_object_feed(ScDeviceObject *object, const ScEvent *event);

/* device-calls.c */
void sc_device_object_serve_device1(ScDeviceObject *object);
void sc_device_object_serve_cube1(ScDeviceObject *object);
void sc_device_object_answer_all(GQueue *calls, const GError *error);
