/* SPDX-License-Identifier: MIT */
/* The ways in which devices use AES-128. Their keys are public, so none of this is a secret. */

#pragma once

#include "drivers/buffer.h"

#define SC_BLOCK_SIZE 16

/* Every block is XORed with the same IV, and nothing chains. With an IV of zeros that is ECB. */
typedef struct {
    guint8 key[SC_BLOCK_SIZE], iv[SC_BLOCK_SIZE];
} ScCipher;

/* From 32 hexadecimal digits each. @iv may be NULL. */
ScCipher sc_cipher_new(const char *key, const char *iv);

/* The same with a device's address mixed into both, as GAN and MoYu do it. */
ScCipher sc_cipher_new_salted(const char *key, const char *iv, const ScAddress *address);

/*
 * The first 16 bytes and the last 16, which overlap. Encrypting pads to one block; decrypting
 * fails for less.
 */
void sc_encrypt_ends(const ScCipher *cipher, ScBuffer *buffer);
gboolean sc_decrypt_ends(const ScCipher *cipher, ScBuffer *buffer);

/* Block after block. Encrypting pads with @fill; decrypting fails unless the blocks are whole. */
void sc_encrypt_blocks(const ScCipher *cipher, ScBuffer *buffer, guint8 fill);
gboolean sc_decrypt_blocks(const ScCipher *cipher, ScBuffer *buffer);

static inline gsize sc_whole_blocks(gsize length)
{
    return (length + SC_BLOCK_SIZE - 1) / SC_BLOCK_SIZE * SC_BLOCK_SIZE;
}
