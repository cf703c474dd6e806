/* SPDX-License-Identifier: MIT */
/* The radio that serves the peripherals on a Bluetooth controller. */

#pragma once

#include "sim/air.h"

typedef struct ScHci ScHci;

ScHci *sc_hci_new(int index, ScAir *air, ScRadioLostFunc lost, void *user, GError **error);

/* Ends its links; the peripherals outlive it. */
void sc_hci_free(ScHci *hci);
