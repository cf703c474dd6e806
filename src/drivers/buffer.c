/* SPDX-License-Identifier: MIT */
/* The bytes of one packet, with field readers and writers that cannot leave them. */

#include "drivers/buffer.h"

#include <string.h>

ScBuffer sc_buffer_new(const void *data, gsize length)
{
    ScBuffer buffer = { 0 };

    sc_buffer_append(&buffer, data, length);
    return buffer;
}

ScBuffer sc_buffer_slice(const ScBuffer *buffer, gsize offset, gsize length)
{
    offset = MIN(offset, buffer->length);
    return sc_buffer_new(buffer->data + offset, MIN(length, buffer->length - offset));
}

void sc_buffer_append(ScBuffer *buffer, const void *data, gsize length)
{
    length = MIN(length, sizeof buffer->data - buffer->length);
    if (length)
        memcpy(buffer->data + buffer->length, data, length);
    buffer->length += length;
}

void sc_buffer_pad(ScBuffer *buffer, gsize length, guint8 fill)
{
    while (buffer->length < MIN(length, sizeof buffer->data))
        buffer->data[buffer->length++] = fill;
}

void sc_buffer_swap_pairs(ScBuffer *buffer)
{
    for (gsize at = 0; at + 2 <= buffer->length; at += 2)
        sc_put_le(buffer, at, 2, sc_get_be(buffer, at, 2));
}

gboolean sc_buffer_equal(const ScBuffer *a, const ScBuffer *b)
{
    return a->length == b->length && memcmp(a->data, b->data, a->length) == 0;
}

guint8 sc_get_byte(const ScBuffer *buffer, gsize offset)
{
    return offset < buffer->length ? buffer->data[offset] : 0;
}

void sc_put_byte(ScBuffer *buffer, gsize offset, guint8 value)
{
    sc_buffer_pad(buffer, offset + 1, 0);
    if (offset < buffer->length)
        buffer->data[offset] = value;
}

static void put_bit(ScBuffer *buffer, gsize offset, guint shift, guint32 value)
{
    sc_put_byte(buffer, offset,
                (sc_get_byte(buffer, offset) & ~(1U << shift)) | (value & 1) << shift);
}

guint32 sc_get_bits(const ScBuffer *buffer, gsize bit, guint width)
{
    guint32 value = 0;

    for (gsize at = bit; at < bit + width; at++)
        value = value << 1 | (sc_get_byte(buffer, at / 8) >> (7 - at % 8) & 1);
    return value;
}

guint32 sc_get_bits_le(const ScBuffer *buffer, gsize bit, guint width)
{
    guint32 value = 0;

    for (gsize at = bit + width; at-- > bit;)
        value = value << 1 | (sc_get_byte(buffer, at / 8) >> at % 8 & 1);
    return value;
}

void sc_put_bits(ScBuffer *buffer, gsize bit, guint width, guint32 value)
{
    for (gsize at = bit + width; at-- > bit; value >>= 1)
        put_bit(buffer, at / 8, 7 - at % 8, value);
}

void sc_put_bits_le(ScBuffer *buffer, gsize bit, guint width, guint32 value)
{
    for (gsize at = bit; at < bit + width; at++, value >>= 1)
        put_bit(buffer, at / 8, at % 8, value);
}

guint32 sc_get_be(const ScBuffer *buffer, gsize offset, guint size)
{
    return sc_get_bits(buffer, 8 * offset, 8 * size);
}

guint32 sc_get_le(const ScBuffer *buffer, gsize offset, guint size)
{
    return sc_get_bits_le(buffer, 8 * offset, 8 * size);
}

void sc_put_be(ScBuffer *buffer, gsize offset, guint size, guint32 value)
{
    sc_put_bits(buffer, 8 * offset, 8 * size, value);
}

void sc_put_le(ScBuffer *buffer, gsize offset, guint size, guint32 value)
{
    sc_put_bits_le(buffer, 8 * offset, 8 * size, value);
}

gboolean sc_buffer_has_text(const ScBuffer *buffer, gsize offset, gsize size)
{
    gsize at = offset;

    while (at < offset + size && g_ascii_isprint(sc_get_byte(buffer, at)))
        at++;
    if (at == offset)
        return FALSE;
    while (at < offset + size && sc_get_byte(buffer, at) == 0)
        at++;
    return at == offset + size;
}
