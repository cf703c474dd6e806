/* SPDX-License-Identifier: MIT */
/* Takes the ciphers and checksums out of the way, through the linker's --wrap. */

#include "drivers/checksum.h"
#include "drivers/cipher.h"
#include "fuzz/fuzz.h"

gboolean fuzz_in_plain_text;

#define WRAP(type, name, parameters, arguments, plain)                                             \
    type __real_##name parameters;                                                                 \
    type __wrap_##name parameters;                                                                 \
    type __wrap_##name parameters                                                                  \
    {                                                                                              \
        return fuzz_in_plain_text ? (plain) : __real_##name arguments;                             \
    }

WRAP(void, sc_encrypt_ends, (const ScCipher *cipher, ScBuffer *buffer), (cipher, buffer),
     sc_buffer_pad(buffer, SC_BLOCK_SIZE, 0))
WRAP(gboolean, sc_decrypt_ends, (const ScCipher *cipher, ScBuffer *buffer), (cipher, buffer),
     buffer->length >= SC_BLOCK_SIZE)
WRAP(void, sc_encrypt_blocks, (const ScCipher *cipher, ScBuffer *buffer, guint8 fill),
     (cipher, buffer, fill), sc_buffer_pad(buffer, sc_whole_blocks(buffer->length), fill))
WRAP(gboolean, sc_decrypt_blocks, (const ScCipher *cipher, ScBuffer *buffer), (cipher, buffer),
     buffer->length > 0 && buffer->length % SC_BLOCK_SIZE == 0)
WRAP(guint16, sc_crc_ccitt, (const ScBuffer *buffer, gsize at, gsize length), (buffer, at, length),
     0)
WRAP(guint16, sc_crc_modbus, (const ScBuffer *buffer, gsize at, gsize length), (buffer, at, length),
     0)
WRAP(guint8, sc_byte_sum, (const ScBuffer *buffer, gsize at, gsize length), (buffer, at, length), 0)
