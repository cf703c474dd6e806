/* SPDX-License-Identifier: MIT */
/* What the driver and the persona of a HEYKUBE have in common. */

#pragma once

#include "drivers/driver.h"

#define SC_HEYKUBE_AT_TIME 21

enum {
    SC_HEYKUBE_CHANNEL_STATE,
    SC_HEYKUBE_CHANNEL_BATTERY,
    SC_HEYKUBE_CHANNEL_VERSION,
    SC_HEYKUBE_CHANNEL_MOVES,
    SC_HEYKUBE_N_CHANNELS,
};

extern const ScChannel sc_heykube_channels[SC_HEYKUBE_N_CHANNELS];

/* From its numbering to ours, and equally from ours to its. */
ScCube sc_heykube_renumber(const ScCube *cube);

/* @voltage is in 1/512 V. */
guint sc_heykube_battery_percent(guint voltage);
