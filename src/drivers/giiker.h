/* SPDX-License-Identifier: MIT */
/* How Giiker cubes number their pieces and mask their packets. */

#pragma once

#include "drivers/buffer.h"

#define SC_GIIKER_FACES "BDLURF"
#define SC_GIIKER_PACKET_SIZE 20
#define SC_GIIKER_MASKED 0xa7 /* in byte 18, where no plain packet has it */
#define SC_GIIKER_N_PLACES 20 /* the corners, then the edges */

/* Where the piece in a place shows its sticker, as an index into a facelet string. */
guint sc_giiker_facelet(guint place, guint sticker, guint orientation);

/* Adds the mask that byte 19 chooses to the first 18 bytes, @sign times: 1 takes it off. */
void sc_giiker_mask(ScBuffer *packet, int sign);
