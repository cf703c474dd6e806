/* SPDX-License-Identifier: MIT */
/* The bytes of one packet, with field readers and writers that cannot leave them. */

#pragma once

#include "base/peer.h"

typedef struct {
    gsize length;
    guint8 data[SC_VALUE_MAX_SIZE];
} ScBuffer;

#define SC_BYTES(...)                                                                              \
    sc_buffer_new((const guint8[]){ __VA_ARGS__ }, sizeof((const guint8[]){ __VA_ARGS__ }))

/* Here and below, what does not fit is left out. */
ScBuffer sc_buffer_new(const void *data, gsize length);
ScBuffer sc_buffer_slice(const ScBuffer *buffer, gsize offset, gsize length);
void sc_buffer_append(ScBuffer *buffer, const void *data, gsize length);

/* Grows it to at least @length. */
void sc_buffer_pad(ScBuffer *buffer, gsize length, guint8 fill);

/* Exchanges byte 0 with 1, 2 with 3, and so on. */
void sc_buffer_swap_pairs(ScBuffer *buffer);

gboolean sc_buffer_equal(const ScBuffer *a, const ScBuffer *b);

/*
 * Fields of up to 32 bits. Past the end, reading gives zeros and writing grows the buffer.
 * Plain bits count from the top of byte 0, and _le bits from its bottom.
 */
guint32 sc_get_bits(const ScBuffer *buffer, gsize bit, guint width);
guint32 sc_get_bits_le(const ScBuffer *buffer, gsize bit, guint width);
void sc_put_bits(ScBuffer *buffer, gsize bit, guint width, guint32 value);
void sc_put_bits_le(ScBuffer *buffer, gsize bit, guint width, guint32 value);

/* The same, counted in bytes. */
guint8 sc_get_byte(const ScBuffer *buffer, gsize offset);
guint32 sc_get_be(const ScBuffer *buffer, gsize offset, guint size);
guint32 sc_get_le(const ScBuffer *buffer, gsize offset, guint size);
void sc_put_byte(ScBuffer *buffer, gsize offset, guint8 value);
void sc_put_be(ScBuffer *buffer, gsize offset, guint size, guint32 value);
void sc_put_le(ScBuffer *buffer, gsize offset, guint size, guint32 value);

/* Whether the field is printable ASCII, not empty, with nothing but zeros after it. */
gboolean sc_buffer_has_text(const ScBuffer *buffer, gsize offset, gsize size);
