/* SPDX-License-Identifier: MIT */
/* How a peripheral is to be made, and the settings that say so. */

#pragma once

#include "sim/faults.h"
#include "sim/settings.h"
#include "sim/virtual.h"

#define SC_ANY_ADAPTER (-1)

/* What can go wrong. All zeros: nothing does. */
typedef struct {
    ScFaultSetup packets;
    guint refusals;       /* of the connections to come */
    gboolean hangs;       /* reads, write requests and subscriptions get no response */
    gboolean fails;       /* reads and writes get an error */
    guint drop_after_us;  /* of connection */
    guint sleep_after_us; /* without a turn */
} ScTrouble;

/* A part of the advertisement. */
typedef struct {
    gboolean missing;
    guint delay_us; /* from when a scanner first hears the device */
} ScAdvertPart;

typedef struct {
    ScPersonaSetup persona; /* of a replay, only the address counts */
    gint32 skew_ppm;
    double speed;  /* of a replay; 0 for as fast as possible */
    gboolean held; /* a replay waits to be told to play */
    guint32 seed;

    char name[SC_NAME_SIZE]; /* "" for its own, as in the next two */
    char gap_name[SC_NAME_SIZE];
    char without[SC_UUID_SIZE]; /* a characteristic to leave out */
    ScAdvertPart name_part, services_part, data_part;
    gboolean advertises_services;
    int company; /* -1 for its own */
    int rssi_dbm;
    guint mtu; /* 0 for its own */
    int adapter;
    gboolean asleep;
    gboolean paired;
    guint device_class; /* 0 for none, as on LE */
    ScTrouble trouble;
} ScSetup;

#define SC_SETUP_DEFAULTS                                                                          \
    ((ScSetup){ .speed = 1, .seed = 1, .company = -1, .rssi_dbm = -55, .adapter = SC_ANY_ADAPTER })

/* Each fills an ScSetup. The last two include the first. */
extern const ScSetting sc_trouble_settings[];
extern const ScSetting sc_virtual_settings[];
extern const ScSetting sc_replay_settings[];
