/* SPDX-License-Identifier: MIT */
/* What the second to fourth generations of GAN cubes have in common. */

#pragma once

#include "drivers/cipher.h"
#include "drivers/driver.h"

/* Each generation has these two channels. */
enum {
    SC_GAN_COMMANDS,
    SC_GAN_EVENTS,
};

typedef enum {
    SC_GAN_KEY_USUAL,
    SC_GAN_KEY_MOYU,  /* the MoYu AI 2023, a Gen2 cube */
    SC_GAN_KEY_2X2X2, /* the 251 ui, a Gen4 cube */
} ScGanKey;

/* What follows a reset command: the solved state. */
#define SC_GAN_SOLVED 0x05, 0x39, 0x77, 0x00, 0x00, 0x01, 0x23, 0x45, 0x67, 0x89, 0xab, 0x00, 0x00

#define SC_GAN_CAPABILITIES                                                                        \
    (SC_CAN_MOVES | SC_CAN_STATE | SC_CAN_BATTERY | SC_CAN_CLOCK | SC_CAN_RESET | SC_CAN_HISTORY)

ScCipher sc_gan_cipher(ScGanKey key, const ScAddress *address);

/* A name never tells the generation, so all of them answer to the same ones. */
ScMatch sc_gan_recognize(const ScAdvert *advert, const char *service);
guint sc_gan_list_keys(const ScAdvert *advert, ScAddress keys[SC_DRIVER_MAX_KEYS]);

/* Pads @command to @size, encrypts it and writes it. */
void sc_gan_send(const ScCipher *cipher, ScBuffer command, gsize size, ScSink *out);

/*
 * The state that starts at @bit; FALSE unless it is legal. It never has the last corner and edge,
 * and has their orientations only if @all_orientations.
 */
gboolean sc_gan_get_state(const ScBuffer *plain, gsize bit, gboolean all_orientations,
                          ScCube *cube);

/* Puts out the gyroscope sample that starts at @bit; FALSE if it is no rotation. */
gboolean sc_gan_feed_gyro(const ScBuffer *plain, gsize bit, ScSink *out);
