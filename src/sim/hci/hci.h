/* SPDX-License-Identifier: MIT */
/* The radio that serves the peripherals on a Bluetooth controller. */

#pragma once

#include "sim/radio.h"

ScRadio *sc_hci_radio_new(int index, ScAir *air, void (*lost)(void *user), void *user,
                          GError **error);
