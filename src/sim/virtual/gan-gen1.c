/* SPDX-License-Identifier: MIT */
/* A virtual GAN Gen1 cube. Its variant is its firmware version, a byte for each part. */

#include <math.h>

#include "drivers/cipher.h"
#include "drivers/codes.h"
#include "sim/virtual/protocol.h"

#define SERVICE SC_UUID16("fff0")
#define FACES "URFDLB"

enum {
    FIRMWARE,
    SYSTEM_ID,
    FACELETS,
    MOVES,
    INTERVALS,
    BATTERY,
};

static const ScVirtualCharacteristic characteristics[] = {
    [FIRMWARE] = { SC_UUID16("180a"), SC_UUID16("2a28"), SC_GATT_READ },
    [SYSTEM_ID] = { SC_UUID16("180a"), SC_UUID16("2a23"), SC_GATT_READ },
    [FACELETS] = { SERVICE, SC_UUID16("fff2"), SC_GATT_READ | SC_GATT_WRITE },
    [MOVES] = { SERVICE, SC_UUID16("fff5"), SC_GATT_READ },
    [INTERVALS] = { SERVICE, SC_UUID16("fff6"), SC_GATT_READ },
    [BATTERY] = { SERVICE, SC_UUID16("fff7"), SC_GATT_READ },
};

static const ScStickerLayout layout = { 3, FALSE, FACES, FACES, SC_SAME_CELLS("12346789") };

static void encrypt_value(const ScVirtual *device, ScBuffer *value)
{
    guint version = device->model->variant;
    ScCipher cipher = sc_cipher_new(version >= 0x010100 ? "43e25bd67ddc78d80760a3da823c01f1"
                                                        : "c6ca15df4f6e13b6770de6593aafbaa2",
                                    NULL);

    for (guint i = 0; i < SC_ADDRESS_SIZE; i++)
        cipher.key[i] += device->setup.key.bytes[i];
    if (version > 0x010007)
        sc_encrypt_ends(&cipher, value);
}

static void put_moves(const ScVirtual *device, ScBuffer *value)
{
    ScQuat q = sc_quat_to_z_up(device->orientation);
    double scale = q.w < 0 ? -16384 : 16384; /* w is not sent, and is taken to be positive */

    sc_put_le(value, 0, 2, lround(q.y * scale));
    sc_put_le(value, 2, 2, lround(-q.x * scale));
    sc_put_le(value, 4, 2, lround(q.z * scale));
    sc_put_byte(value, 12, device->serial);
    for (guint age = 0; age < 6; age++) {
        guint code = sc_move_encode(FACES, sc_virtual_past(device, age)->move);

        sc_put_byte(value, 18 - age, code / 2 * 3 + code % 2 * 2);
    }
}

static ScBuffer read_value(ScVirtual *device, guint characteristic)
{
    ScBuffer value = { 0 };

    switch (characteristic) {
    case FIRMWARE:
        sc_put_be(&value, 0, 3, device->model->variant);
        return value;
    case SYSTEM_ID:
        sc_virtual_put_key(device, &value);
        return value;
    case FACELETS:
        sc_stickers_put(&layout, &value, 0, &device->state.cube);
        sc_buffer_swap_pairs(&value);
        sc_put_byte(&value, 18, device->serial);
        break;
    case MOVES:
        put_moves(device, &value);
        break;
    case INTERVALS:
        sc_put_byte(&value, 0, device->serial);
        for (guint age = 0; age < 9; age++)
            sc_put_le(&value, 17 - 2 * age, 2, sc_virtual_past(device, age)->interval);
        break;
    default:
        sc_put_byte(&value, 7, device->battery_percent);
        sc_buffer_pad(&value, 18, 0);
        break;
    }
    encrypt_value(device, &value);
    return value;
}

static void written(ScVirtual *device, guint characteristic, ScBuffer *value)
{
    sc_buffer_swap_pairs(value);
    sc_virtual_believe_stickers(device, &layout, value, 0);
}

const ScVirtualProtocol sc_virtual_gan_gen1 = {
    .address_prefix = 0x4c249800,
    .characteristics = characteristics,
    .n_characteristics = G_N_ELEMENTS(characteristics),
    .ticks_per_second = 1000,
    .write = written,
    .read = read_value,
};
