/* SPDX-License-Identifier: MIT */
/* The ways in which devices use AES-128. */

#include "drivers/cipher.h"

#include <nettle/aes.h>
#include <nettle/memxor.h>

#include "base/hex.h"

ScCipher sc_cipher_new(const char *key, const char *iv)
{
    ScCipher cipher = { 0 };

    sc_hex_decode(key, cipher.key, sizeof cipher.key);
    if (iv)
        sc_hex_decode(iv, cipher.iv, sizeof cipher.iv);
    return cipher;
}

ScCipher sc_cipher_new_salted(const char *key, const char *iv, const ScAddress *address)
{
    ScCipher cipher = sc_cipher_new(key, iv);
    guint8 salt[SC_ADDRESS_SIZE];

    sc_address_to_wire(address, salt);
    for (guint i = 0; i < SC_ADDRESS_SIZE; i++) {
        /* 255, not 256: that is what the firmware does. */
        cipher.key[i] = (cipher.key[i] + salt[i]) % 255;
        cipher.iv[i] = (cipher.iv[i] + salt[i]) % 255;
    }
    return cipher;
}

static void encrypt_block(const ScCipher *cipher, guint8 *block)
{
    struct aes128_ctx aes;

    aes128_set_encrypt_key(&aes, cipher->key);
    memxor(block, cipher->iv, SC_BLOCK_SIZE);
    aes128_encrypt(&aes, SC_BLOCK_SIZE, block, block);
}

static void decrypt_block(const ScCipher *cipher, guint8 *block)
{
    struct aes128_ctx aes;

    aes128_set_decrypt_key(&aes, cipher->key);
    aes128_decrypt(&aes, SC_BLOCK_SIZE, block, block);
    memxor(block, cipher->iv, SC_BLOCK_SIZE);
}

void sc_encrypt_ends(const ScCipher *cipher, ScBuffer *buffer)
{
    sc_buffer_pad(buffer, SC_BLOCK_SIZE, 0);
    encrypt_block(cipher, buffer->data);
    if (buffer->length > SC_BLOCK_SIZE)
        encrypt_block(cipher, buffer->data + buffer->length - SC_BLOCK_SIZE);
}

gboolean sc_decrypt_ends(const ScCipher *cipher, ScBuffer *buffer)
{
    if (buffer->length < SC_BLOCK_SIZE)
        return FALSE;

    if (buffer->length > SC_BLOCK_SIZE)
        decrypt_block(cipher, buffer->data + buffer->length - SC_BLOCK_SIZE);
    decrypt_block(cipher, buffer->data);
    return TRUE;
}

void sc_encrypt_blocks(const ScCipher *cipher, ScBuffer *buffer, guint8 fill)
{
    sc_buffer_pad(buffer, sc_whole_blocks(buffer->length), fill);
    for (gsize at = 0; at < buffer->length; at += SC_BLOCK_SIZE)
        encrypt_block(cipher, buffer->data + at);
}

gboolean sc_decrypt_blocks(const ScCipher *cipher, ScBuffer *buffer)
{
    if (buffer->length == 0 || buffer->length % SC_BLOCK_SIZE)
        return FALSE;

    for (gsize at = 0; at < buffer->length; at += SC_BLOCK_SIZE)
        decrypt_block(cipher, buffer->data + at);
    return TRUE;
}
