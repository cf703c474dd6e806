/* SPDX-License-Identifier: MIT */
/* A virtual device or a replay, with its advertising, link and faults, for any radio to serve. */

#pragma once

#include "base/alarm.h"
#include "sim/replay.h"
#include "sim/setup.h"

/* The radio's end of a link. Neither function may call back into the peripheral. */
typedef struct {
    void (*notify)(void *user, guint characteristic, const guint8 *data, gsize length);
    void (*lost)(void *user); /* the peripheral ended the link */
} ScLinkHandler;

typedef struct {
    gboolean connected;
    gboolean awake;
    gboolean foreign;
    guint subscriptions;
    guint64 attempts; /* the radio counts these, as the host begins to look for it */
    guint64 connections, writes, reads, notifications;
} ScPeripheralStatus;

typedef struct {
    const ScPersonaModel *model; /* with a persona; or both are NULL, and it has a replay */
    ScPersona *persona;
    ScReplay *replay;
    ScSetup setup;
    ScPeer peer; /* as the host finds it in the end; the functions below take its indexes */
    ScFaults *faults;
    ScPeripheralStatus status;

    /* private */
    guint left_out; /* the device's own index of a characteristic that the peer lacks, if any */
    ScAlarm *alarm;
    const ScLinkHandler *handler;
    void *user;
    gboolean subscribed[SC_PEER_MAX_CHARACTERISTICS];
    gint64 connected_us, touched_us;
    gint64 first_sent_us; /* since it was last set to SC_NEVER */
    ScFaultPacket last_packet;
} ScPeripheral;

ScPeripheral *sc_peripheral_new_virtual(const ScPersonaModel *model, const ScSetup *setup,
                                        GError **error);
/* Takes over @trace. */
ScPeripheral *sc_peripheral_new_replay(ScTrace *trace, const ScSetup *setup, GError **error);
void sc_peripheral_free(ScPeripheral *peripheral);

/* For the radio. */

gboolean sc_peripheral_is_advertising(const ScPeripheral *peripheral, int adapter);
ScAdvert sc_peripheral_advert(const ScPeripheral *peripheral, gint64 heard_for_us);

/* Only while it advertises. FALSE if it refuses. */
gboolean sc_peripheral_connect(ScPeripheral *peripheral, const ScLinkHandler *handler, void *user);
void sc_peripheral_disconnect(ScPeripheral *peripheral);
void sc_peripheral_subscribe(ScPeripheral *peripheral, guint characteristic, gboolean on);
void sc_peripheral_write(ScPeripheral *peripheral, guint characteristic, const guint8 *data,
                         gsize length);
gsize sc_peripheral_read(ScPeripheral *peripheral, guint characteristic,
                         guint8 out[SC_VALUE_MAX_SIZE]);

/* For the user. */

/* After acting on its persona, its replay or its faults. */
void sc_peripheral_update(ScPeripheral *peripheral);

/* Wakes it too. Returns when its first notification left; if none has yet, when it was turned. */
gint64 sc_peripheral_turn(ScPeripheral *peripheral, const ScMove *moves, guint count);

/* Sends any bytes on the first subscribed characteristic; with NULL, the last packet again. */
void sc_peripheral_inject(ScPeripheral *peripheral, const guint8 *data, gsize length);

/* Whether no late packet is on its way. */
gboolean sc_peripheral_is_drained(const ScPeripheral *peripheral);

void sc_peripheral_set_trouble(ScPeripheral *peripheral, const ScTrouble *trouble);
void sc_peripheral_drop_link(ScPeripheral *peripheral);
void sc_peripheral_set_awake(ScPeripheral *peripheral, gboolean awake);

/* Another host takes the device, from ours if need be, or lets it go. */
void sc_peripheral_set_foreign(ScPeripheral *peripheral, gboolean foreign);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ScPeripheral, sc_peripheral_free)
