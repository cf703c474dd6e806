/* SPDX-License-Identifier: MIT */
/* UUIDs and advertisements as the radio carries them. */

#pragma once

#include "drivers/buffer.h"

#define SC_ADVERT_PACKET_SIZE 31

/* Least significant byte first: 2 bytes where it has a short form, and otherwise 16. */
ScBuffer sc_uuid_to_wire(const char *uuid);

/* Fills the advertising data and the scan response. What fits in neither is left out. */
void sc_advert_pack(const ScAdvert *advert, ScBuffer packets[2]);
