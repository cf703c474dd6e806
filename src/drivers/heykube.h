/* SPDX-License-Identifier: MIT */
/* How a HEYKUBE numbers its pieces and measures its battery. */

#pragma once

#include "cube/cube.h"

/* From its numbering to ours, and equally from ours to its. */
ScCube sc_heykube_renumber(const ScCube *cube);

/* @voltage is in 1/512 V. */
guint sc_heykube_battery_percent(guint voltage);
