/* SPDX-License-Identifier: MIT */
/* org.bluez.Device1: what an adapter knows of one device, and its link to it. */

#pragma once

#include "sim/bluez/context.h"

typedef struct ScStandInDevice ScStandInDevice;

/* What a device needs of its adapter. */
typedef struct {
    ScStandIn *stand_in;
    int index;
    gboolean powered;
    ScObject *object; /* NULL while unplugged, or while the service is down */
} ScStandInPort;

/* What bluetoothd keeps on disk of a device that is not temporary. */
typedef struct {
    ScAddress address;
    char name[SC_NAME_SIZE];
    gboolean trusted;
    gboolean linked; /* the kernel still has its link */
} ScStandInRecord;

/* How the discovery filters of all clients add up. */
typedef struct {
    gboolean filtered;   /* RSSI is signalled for every advertisement */
    gboolean duplicates; /* and so is ManufacturerData */
} ScStandInScan;

/* It is announced when it is first heard. */
ScStandInDevice *sc_stand_in_device_new(ScStandInPort *port, const ScAddress *address);
ScStandInDevice *sc_stand_in_device_restore(ScStandInPort *port, const ScStandInRecord *record);

/* A Connect that waits is never answered. */
void sc_stand_in_device_free(ScStandInDevice *device);

const ScAddress *sc_stand_in_device_address(const ScStandInDevice *device);
const char *sc_stand_in_device_path(const ScStandInDevice *device);

/* FALSE for a temporary device. */
gboolean sc_stand_in_device_record(const ScStandInDevice *device, ScStandInRecord *record);
gboolean sc_stand_in_device_has_expired(const ScStandInDevice *device, gint64 now_us);

void sc_stand_in_device_hear(ScStandInDevice *device, const ScAdvert *advert, int rssi_dbm,
                             ScStandInScan scan);
void sc_stand_in_device_end_discovery(ScStandInDevice *device);

/* As after a Service Changed indication: the link stays, and the subscriptions do not. */
void sc_stand_in_device_replace_services(ScStandInDevice *device);

/* Ends its link, or the attempt at one. */
void sc_stand_in_device_power_off(ScStandInDevice *device);
void sc_stand_in_device_client_left(ScStandInDevice *device, const char *name);
