/* SPDX-License-Identifier: MIT */
/* A bad radio link: packets go in, and come out lost, doubled, corrupted or late. Pure. */

#pragma once

#include "base/peer.h"

#define SC_FAULTS_MAX_QUEUED 4096 /* packets on their way; more are lost */
#define SC_FAULTS_DEFAULT_DELAY_US 30000

/* All zeros make a perfect link. Chances run from 0 to 1. */
typedef struct {
    double lose;
    double duplicate;
    double corrupt; /* one bit is flipped */
    double late;
    double ignore;     /* of requests to the device */
    guint delay_us;    /* of a late packet; 0 for one interval, or without one the default */
    guint interval_us; /* packets leave only at multiples of this; 0 for at once */
} ScFaultSetup;

typedef struct {
    gint64 due_us;
    guint characteristic;
    gsize length;
    guint8 data[SC_VALUE_MAX_SIZE];
} ScFaultPacket;

typedef struct ScFaults ScFaults;

ScFaults *sc_faults_new(const ScFaultSetup *setup, guint32 seed);
void sc_faults_free(ScFaults *faults);

/* Packets that are on their way keep their fate. */
void sc_faults_configure(ScFaults *faults, const ScFaultSetup *setup);

/* Exactly the next @count, whatever the chances say. */
void sc_faults_lose_next(ScFaults *faults, guint count);
void sc_faults_ignore_next(ScFaults *faults, guint count);

/* The device sends a packet. */
void sc_faults_push(ScFaults *faults, guint characteristic, const guint8 *data, gsize length,
                    gint64 now_us);

/* Takes the next packet that has arrived by @now_us. A late one holds up those behind it. */
gboolean sc_faults_pop(ScFaults *faults, gint64 now_us, ScFaultPacket *packet);

/* When the next packet arrives; -1 if none is on its way. */
gint64 sc_faults_deadline(const ScFaults *faults);

/* The link is down: what was on its way is gone. */
void sc_faults_clear(ScFaults *faults);

/* Ask once for each request: whether the device is to ignore it. */
gboolean sc_faults_ignores_request(ScFaults *faults);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ScFaults, sc_faults_free)
