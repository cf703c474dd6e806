/* SPDX-License-Identifier: MIT */
/* All that a radio can hear: our peripherals, and a crowd of unrelated devices. */

#pragma once

#include "sim/peripheral.h"

#define SC_AIR_MAX_PERIPHERALS 1024
#define SC_AIR_MAX_CROWD 10000

typedef struct {
    GPtrArray *peripherals;
    guint crowd_size;       /* each of them advertises once a second */
    gboolean crowd_passing; /* under a new address each time */
    guint32 crowd_adverts;  /* so far */
} ScAir;

/* What a radio depends on has gone: @what is "bus" or "controller". */
typedef void (*ScRadioLostFunc)(const char *what, void *user);

/* NULL if there is none. */
ScPeripheral *sc_air_find(const ScAir *air, const ScAddress *address);

/* The crowd's next advertisement. There must be a crowd. */
ScAdvert sc_air_next_stranger(ScAir *air, int *rssi_dbm);
