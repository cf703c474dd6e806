/* SPDX-License-Identifier: MIT */
/* What the personas of GAN cubes of the second to fourth generations have in common. */

#pragma once

#include "drivers/gan.h"
#include "persona/protocol.h"

/* A model's variant is an ScGanKey, with any of these added. */
enum {
    SC_GAN_VARIANT_KEY = 0x0f,
    SC_GAN_VARIANT_STATE_AFTER_MOVES = 0x10, /* Gen2: unasked, once the turning stops */
    SC_GAN_VARIANT_REPLAYS_MOVES = 0x20,     /* Gen4: old ones, just after connecting */
};

/* The members of an ScPersonaProtocol that are the same for all three. */
#define SC_GAN_PERSONA                                                                             \
    .address_prefix = 0xab123400, .n_channels = SC_GAN_N_CHANNELS, .ticks_per_second = 1000,       \
    .advertise = sc_persona_gan_advertise

/* How often Gen3 and Gen4 cubes send their state unasked. */
#define SC_GAN_STATE_PERIOD_US G_USEC_PER_SEC

void sc_persona_gan_advertise(const ScAddress *key, ScAdvert *advert);

/* Pads @plain to @size, encrypts it and notifies. */
void sc_persona_gan_send(ScPersona *persona, ScBuffer plain, gsize size);

/* FALSE unless it is @size bytes that end in zeros, as a command under the right key does. */
gboolean sc_persona_gan_decrypt(const ScPersona *persona, ScBuffer *command, gsize size);

/* Obeys a reset command whose state starts at @offset, if that is the solved one. */
void sc_persona_gan_reset(ScPersona *persona, const ScBuffer *command, gsize offset);

void sc_persona_gan_put_state(const ScPersona *persona, ScBuffer *plain, gsize bit,
                              gboolean all_orientations);
void sc_persona_gan_put_gyro(const ScPersona *persona, ScBuffer *plain, gsize bit);

/* Gen3 and Gen4 records. */
ScBuffer sc_persona_gan_state_record(const ScPersona *persona, guint8 type);
ScBuffer sc_persona_gan_history_record(const ScPersona *persona, guint8 type,
                                       const ScBuffer *command, guint room);

/* @count moves that end @age moves ago; and if there is room, the news that they solved it. */
ScBuffer sc_persona_gan_move_records(const ScPersona *persona, guint age, guint count,
                                     guint8 solved_type);
