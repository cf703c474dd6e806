/* SPDX-License-Identifier: MIT */
/* What the second to fourth generations of GAN cubes have in common. */

#pragma once

#include "drivers/cipher.h"
#include "drivers/driver.h"

#define SC_GAN_GEN2_SERVICE "6e400001-b5a3-f393-e0a9-e50e24dc4179"
#define SC_GAN_GEN3_SERVICE "8653000a-43e6-47b7-9cb0-5fc21d4ae340"
#define SC_GAN_GEN4_SERVICE "00000010-0000-fff7-fff6-fff5fff4fff0"

/* Each generation has these two channels. */
enum {
    SC_GAN_COMMANDS,
    SC_GAN_EVENTS,
    SC_GAN_N_CHANNELS,
};

typedef enum {
    SC_GAN_KEY_USUAL,
    SC_GAN_KEY_MOYU,  /* the MoYu AI 2023, a Gen2 cube */
    SC_GAN_KEY_2X2X2, /* the 251 ui, a Gen4 cube */
} ScGanKey;

/* What follows a reset command: the solved state. */
#define SC_GAN_SOLVED 0x05, 0x39, 0x77, 0x00, 0x00, 0x01, 0x23, 0x45, 0x67, 0x89, 0xab, 0x00, 0x00

/* The members of an ScDriver that are the same for all three. */
#define SC_GAN_DRIVER                                                                              \
    .capabilities = SC_CAN_MOVES | SC_CAN_STATE | SC_CAN_BATTERY | SC_CAN_CLOCK | SC_CAN_RESET |   \
                    SC_CAN_HISTORY,                                                                \
    .order = SC_ORDER_SERIAL, .n_channels = SC_GAN_N_CHANNELS, .recognize = sc_gan_recognize,      \
    .list_keys = sc_gan_list_keys

ScCipher sc_gan_cipher(ScGanKey key, const ScAddress *address);

/* A name never tells the generation, so all of them answer to the same ones. */
ScMatch sc_gan_recognize(const ScAdvert *advert);
guint sc_gan_list_keys(const ScAdvert *advert, ScAddress keys[SC_DRIVER_MAX_KEYS]);

/* The robot has all that a Gen1 cube or a timer is known by, and a write sets it turning. */
gboolean sc_gan_advertises_robot(const ScAdvert *advert);
gboolean sc_gan_is_robot(const ScPeer *peer);

/* Pads @command to @size, encrypts it and writes it. */
void sc_gan_send(const ScCipher *cipher, ScBuffer command, gsize size, ScSink *out);

/*
 * The state that starts at @bit; FALSE unless it is legal. It never has the last corner and edge,
 * and has their orientations only if @all_orientations.
 */
gboolean sc_gan_get_state(const ScBuffer *plain, gsize bit, gboolean all_orientations,
                          ScPuzzle puzzle, ScCube *cube);

/* Puts out the gyroscope sample that starts at @bit; FALSE if it is no rotation. */
gboolean sc_gan_feed_gyro(const ScBuffer *plain, gsize bit, ScSink *out);
