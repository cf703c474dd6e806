/* SPDX-License-Identifier: MIT */
/* What Bluetooth tells us about a device, as plain values of fixed size. */

#pragma once

#include "base/address.h"

#define SC_NAME_SIZE 64
#define SC_UUID_SIZE 37
#define SC_UUID16(hex) "0000" hex "-0000-1000-8000-00805f9b34fb"

#define SC_ADVERT_MAX_SERVICES 8
#define SC_ADVERT_MAX_MANUFACTURERS 4
#define SC_MANUFACTURER_DATA_SIZE 32
#define SC_SERVICE_DATA_SIZE 32
#define SC_PEER_MAX_CHARACTERISTICS 48
#define SC_VALUE_MAX_SIZE 512 /* ATT's own limit */

typedef struct {
    guint16 company;
    guint8 length;
    guint8 data[SC_MANUFACTURER_DATA_SIZE];
} ScManufacturerData;

typedef struct {
    char uuid[SC_UUID_SIZE];
    guint8 length;
    guint8 data[SC_SERVICE_DATA_SIZE];
} ScServiceData;

/* Known before connecting. Any part but the address may be missing, or come later. */
typedef struct {
    ScAddress address;
    char name[SC_NAME_SIZE];
    guint n_services;
    char services[SC_ADVERT_MAX_SERVICES][SC_UUID_SIZE];
    guint n_manufacturers;
    ScManufacturerData manufacturers[SC_ADVERT_MAX_MANUFACTURERS];
    ScServiceData service_data; /* the latest alone: no cube has two. Without a UUID if none */
} ScAdvert;

typedef enum {
    SC_GATT_READ = 1 << 0,
    SC_GATT_WRITE = 1 << 1,
    SC_GATT_WRITE_WITHOUT_RESPONSE = 1 << 2,
    SC_GATT_NOTIFY = 1 << 3,
    SC_GATT_INDICATE = 1 << 4,
} ScGattFlags;

#define SC_GATT_N_FLAGS 5

typedef struct {
    const char *list[SC_GATT_N_FLAGS + 1]; /* ended by NULL */
} ScGattFlagNames;

/* UUIDs are in full and in lower case. */
typedef struct {
    char service[SC_UUID_SIZE];
    char uuid[SC_UUID_SIZE];
    ScGattFlags flags;
} ScCharacteristic;

/* Known once connected. */
typedef struct {
    ScAdvert advert;
    gboolean
        vouched; /* the user has given its address, or it has proven itself: any name will do */
    guint mtu;   /* 0 if unknown */
    guint n_characteristics;
    ScCharacteristic characteristics[SC_PEER_MAX_CHARACTERISTICS];
} ScPeer;

typedef enum {
    SC_GATT_OP_SUBSCRIBE,
    SC_GATT_OP_READ,
    SC_GATT_OP_WRITE,
    SC_GATT_OP_WRITE_WITHOUT_RESPONSE,
} ScGattOpType;

/* Something to do on a link. */
typedef struct {
    ScGattOpType type;
    guint characteristic; /* its index in the ScPeer */
    const guint8 *data;
    gsize length;
} ScGattOp;

/* Flags go by BlueZ's names, such as "write-without-response". An unknown name gives 0. */
ScGattFlags sc_gatt_flag_from_name(const char *name);
ScGattFlagNames sc_gatt_flag_names(ScGattFlags flags);

gboolean sc_advert_has_service(const ScAdvert *advert, const char *uuid);

/* Both return whether anything changed. When the table is full, its oldest entry goes. */
gboolean sc_advert_add_service(ScAdvert *advert, const char *uuid);
gboolean sc_advert_set_manufacturer(ScAdvert *advert, guint16 company, const guint8 *data,
                                    gsize length);

void sc_advert_set_service_data(ScAdvert *advert, const char *uuid, const guint8 *data,
                                gsize length);

/* Takes the manufacturer and service data of @news. Returns whether the former has changed. */
gboolean sc_advert_take_data(ScAdvert *advert, const ScAdvert *news);

/* The new characteristic's index, or -1 if there is no room. */
int sc_peer_add(ScPeer *peer, const char *service, const char *uuid, ScGattFlags flags);

/* A characteristic's index, or -1. A NULL @service or @uuid matches any. */
int sc_peer_find(const ScPeer *peer, const char *service, const char *uuid);
