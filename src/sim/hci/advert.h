/* SPDX-License-Identifier: MIT */
/* An advertisement as the radio carries it. */

#pragma once

#include "drivers/buffer.h"

#define SC_ADVERT_PACKET_SIZE 31

/* Fills the advertising data and the scan response. What fits in neither is left out. */
void sc_advert_pack(const ScAdvert *advert, ScBuffer packets[2]);
