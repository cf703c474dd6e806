/* SPDX-License-Identifier: MIT */
/* GAN Gen3 and Gen4 packets: records of type, length and value, with the same moves and states. */

#pragma once

#include "drivers/gan.h"

/* The faces by the bit that a live move sets, from the lowest; and by a history nibble. */
#define SC_GAN_RECORD_FACES "DUBFLR"

typedef struct {
    guint8 move, state, history, leaving; /* record types */
    guint8 history_command[2];
    gsize command_size;

    /* For any other type. FALSE if the record is malformed. */
    gboolean (*feed_other)(guint8 type, const ScBuffer *value, ScSink *out);
} ScGanDialect;

typedef struct {
    const ScGanDialect *dialect;
    ScCipher cipher;
    ScPuzzle puzzle;
    gboolean has_state;
    guint8 newest;           /* the serial last heard of */
    gboolean newest_is_live; /* by its move, rather than by a state alone */
} ScGanRecords;

/* The length of the whole records at the start of @bytes that their CRC follows; else 0. */
gsize sc_gan_records_find_crc(const ScBuffer *bytes);

/* The records end with the buffer or at type 0. On FALSE, @self is unchanged. */
gboolean sc_gan_records_feed(ScGanRecords *self, const ScBuffer *records, ScSink *out);

void sc_gan_records_send(const ScGanRecords *self, ScBuffer command, ScSink *out);
void sc_gan_records_request_history(const ScGanRecords *self, guint8 first, guint8 last,
                                    ScSink *out);
