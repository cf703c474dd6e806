/* SPDX-License-Identifier: MIT */
/* org.bluez.Device1: what an adapter knows of one device, and its link to it. */

#pragma once

#include "sim/bluez/gatt.h"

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

typedef enum {
    SC_STAND_IN_NONE,
    SC_STAND_IN_CONNECTING,
    SC_STAND_IN_RESOLVING,
    SC_STAND_IN_ANNOUNCING, /* resolved, with the characteristics' signals still to come */
    SC_STAND_IN_READY,
    SC_STAND_IN_STALE, /* from before a crash */
} ScStandInLink;

typedef struct {
    ScObject *object;
    ScAdvert known;
    gint64 first_heard_us;

    /* private */
    ScStandInPort *port;
    int rssi_dbm; /* 0 for none */
    gboolean trusted;
    gboolean kept; /* since a Connect */
    gint64 expiry_us;

    ScStandInLink state;
    ScAlarm *step; /* to the next state */
    sd_bus_message *connect_call;
    gint64 give_up_us;
    GQueue disconnect_calls;
    ScAlarm *hang_up;
    ScPeripheral *peripheral; /* while linked */
    ScStandInGatt *gatt;
} ScStandInDevice;

/* It is announced when it is first heard. */
ScStandInDevice *sc_stand_in_device_new(ScStandInPort *port, const ScAddress *address);
ScStandInDevice *sc_stand_in_device_restore(ScStandInPort *port, const ScStandInRecord *record);

/* A Connect that waits is never answered. */
void sc_stand_in_device_free(ScStandInDevice *device);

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
