/* SPDX-License-Identifier: MIT */
/* What the driver and the persona of Giiker cubes have in common. */

#pragma once

#include "drivers/buffer.h"
#include "drivers/driver.h"

#define SC_GIIKER_FACES "BDLURF"
#define SC_GIIKER_PACKET_SIZE 20
#define SC_GIIKER_MASKED 0xa7 /* in byte 18, where no plain packet has it */
#define SC_GIIKER_N_PLACES 20 /* the corners, then the edges */
#define SC_GIIKER_STATE_SERVICE SC_UUID16("aadb")
#define SC_GIIKER_XIAOMI_SERVICE SC_UUID16("fe95")
#define SC_GIIKER_XIAOMI_PRODUCT 0x04e1
#define SC_GIIKER_AT_MOVES 16

enum {
    SC_GIIKER_CHANNEL_STATE,
    SC_GIIKER_CHANNEL_COMMANDS,
    SC_GIIKER_CHANNEL_REPLIES,
    SC_GIIKER_N_CHANNELS,
};

enum {
    SC_GIIKER_COMMAND_RESET = 0xa1,
    SC_GIIKER_COMMAND_BATTERY = 0xb5,
    SC_GIIKER_COMMAND_FIRMWARE = 0xb7,
};

extern const ScChannel sc_giiker_channels[SC_GIIKER_N_CHANNELS];

/* Where the piece in a place shows its sticker, as an index into a facelet string. */
guint sc_giiker_facelet(guint place, guint sticker, guint orientation);

/* Adds the mask that byte 19 chooses to the first 18 bytes, @sign times: 1 takes it off. */
void sc_giiker_mask(ScBuffer *packet, int sign);

/* As sc_drivers_rule_out(). */
const char *sc_giiker_rule_out(const ScAdvert *advert);
