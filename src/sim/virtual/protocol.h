/* SPDX-License-Identifier: MIT */
/* What a virtual protocol implements, and what the common part of every device offers it. */

#pragma once

#include "drivers/codes.h"
#include "sim/virtual/virtual.h"

typedef struct {
    ScMove move; /* SC_MOVE_NONE if it is from before the cube woke */
    guint64 ticks;
    guint16 interval; /* ticks since the move before, saturated */
} ScVirtualMove;

struct ScVirtual {
    const ScVirtualModel *model;
    ScVirtualSetup setup;
    ScPeer peer;
    ScState state;
    ScQuat orientation;
    guint battery_percent;
    guint8 serial;
    ScVirtualMove log[256]; /* by serial */
    ScTimerPhase phase;
    guint32 result_ms;

    gint64 now_us;
    gint64 alarm_us;    /* when to call the protocol's alarm(); -1 for never */
    gboolean streaming; /* whether the gyroscope, if it has one, is on */
    void *link;         /* the protocol's own; zeroed for each connection */

    /* Private to the common part. */
    gint64 clock_set_us, clock_then_us, gyro_due_us;
    guint64 last_stamp, subscriptions;
    ScVirtualNotify notify;
    void *user;
};

typedef struct {
    const char *service, *uuid;
    ScGattFlags flags;
} ScVirtualCharacteristic;

#define SC_GATT_ANY_WRITE (SC_GATT_WRITE | SC_GATT_WRITE_WITHOUT_RESPONSE)

/* Every function is optional. */
struct ScVirtualProtocol {
    guint32 address_prefix;
    const ScVirtualCharacteristic *characteristics;
    guint n_characteristics;
    gsize link_size;
    guint ticks_per_second;
    guint turns_per_packet; /* 0 for 1 */
    guint gyro_period_us;

    /* Adds services and manufacturer data to the advertisement. */
    void (*advertise)(const ScVirtual *device, ScAdvert *advert);
    void (*subscribed)(ScVirtual *device, guint characteristic);
    void (*write)(ScVirtual *device, guint characteristic, ScBuffer *value);
    ScBuffer (*read)(ScVirtual *device, guint characteristic);

    /* The last @count quarter turns are in the state and the log, and are yet to be told. */
    void (*turned)(ScVirtual *device, guint count);
    void (*send_gyro)(ScVirtual *device);
    void (*battery_changed)(ScVirtual *device);
    void (*phase_changed)(ScVirtual *device, ScTimerPhase before);
    void (*alarm)(ScVirtual *device);
    void (*leave)(ScVirtual *device);
};

/* Notifies, if the host has subscribed. */
void sc_virtual_send(ScVirtual *device, guint characteristic, const ScBuffer *value);

/* The move before the last @age moves. */
const ScVirtualMove *sc_virtual_past(const ScVirtual *device, guint age);

/* The device's clock in its own ticks; later than any stamp before it. */
guint64 sc_virtual_stamp(ScVirtual *device);

/* What a reset command does: the cube believes that it is in this state. */
void sc_virtual_believe(ScVirtual *device, const ScCube *cube);

/* The same for the stickers at @offset of a command, if they show a legal cube. */
void sc_virtual_believe_stickers(ScVirtual *device, const ScStickerLayout *layout,
                                 const ScBuffer *command, gsize offset);

/* These append the key address and compare it, least significant byte first. */
void sc_virtual_put_key(const ScVirtual *device, ScBuffer *value);
gboolean sc_virtual_is_key(const ScVirtual *device, const ScBuffer *value, gsize offset);

/* Advertises it after @offset zeros. */
void sc_virtual_advertise_key(const ScVirtual *device, ScAdvert *advert, guint16 company,
                              gsize offset);

static inline gboolean sc_virtual_has_gyro(const ScVirtual *device)
{
    return (device->model->capabilities & SC_CAN_ORIENTATION) != 0;
}
