/* SPDX-License-Identifier: MIT */
/* The checksums that the protocols use, each over @length bytes from @offset. */

#pragma once

#include "drivers/buffer.h"

/* CRC-16/CCITT-FALSE. */
guint16 sc_crc_ccitt(const ScBuffer *buffer, gsize offset, gsize length);
guint16 sc_crc_modbus(const ScBuffer *buffer, gsize offset, gsize length);
guint8 sc_byte_sum(const ScBuffer *buffer, gsize offset, gsize length);
