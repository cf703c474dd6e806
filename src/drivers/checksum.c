/* SPDX-License-Identifier: MIT */
/* The checksums that the protocols use. */

#include "drivers/checksum.h"

guint16 sc_crc_ccitt(const ScBuffer *buffer, gsize offset, gsize length)
{
    guint16 crc = 0xffff;

    for (gsize i = 0; i < length; i++) {
        crc ^= sc_get_byte(buffer, offset + i) << 8;
        for (guint bit = 0; bit < 8; bit++)
            crc = crc << 1 ^ (crc & 0x8000 ? 0x1021 : 0);
    }
    return crc;
}

guint16 sc_crc_modbus(const ScBuffer *buffer, gsize offset, gsize length)
{
    guint16 crc = 0xffff;

    for (gsize i = 0; i < length; i++) {
        crc ^= sc_get_byte(buffer, offset + i);
        for (guint bit = 0; bit < 8; bit++)
            crc = crc >> 1 ^ (crc & 1 ? 0xa001 : 0);
    }
    return crc;
}

guint8 sc_byte_sum(const ScBuffer *buffer, gsize offset, gsize length)
{
    guint8 sum = 0;

    for (gsize i = 0; i < length; i++)
        sum += sc_get_byte(buffer, offset + i);
    return sum;
}
