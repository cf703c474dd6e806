/* SPDX-License-Identifier: MIT */
/* A virtual HEYKUBE. */

#include "drivers/heykube.h"
#include "cube/rank.h"
#include "drivers/codes.h"
#include "sim/virtual/protocol.h"

#define SERVICE "b46a791a-8273-4fc1-9e67-94d3dc2aac1c"
#define EMPTY_SLOT 15

enum {
    STATE,
    BATTERY,
    FIRMWARE,
    MOVES,
};

static const ScVirtualCharacteristic characteristics[] = {
    [STATE] = { SERVICE, "a2f41a4e-0e31-4bbc-9389-4253475481fb",
                SC_GATT_READ | SC_GATT_NOTIFY | SC_GATT_ANY_WRITE },
    [BATTERY] = { SERVICE, "fd51b3ba-99c7-49c6-9f85-5644ff56a378", SC_GATT_READ },
    [FIRMWARE] = { SERVICE, "5b9009f6-03bf-41aa-87fc-582d8b2bd6b9", SC_GATT_READ },
    [MOVES] = { SERVICE, "f2ff5401-2bc0-415b-a2f1-6549d6ca0ad8", SC_GATT_READ },
};

static ScBuffer encode_state(const ScCube *ours)
{
    ScCube cube = sc_heykube_renumber(ours);
    ScBuffer value = { 0 };

    sc_put_bits_le(&value, 0, 29, sc_permutation_rank(cube.ep, SC_N_EDGES));
    sc_put_bits_le(&value, 29, 12, sc_digits_rank(cube.eo, SC_N_EDGES, 2));
    sc_put_bits_le(&value, 41, 16, sc_permutation_rank(cube.cp, SC_N_CORNERS));
    sc_put_bits_le(&value, 57, 13, sc_digits_rank(cube.co, SC_N_CORNERS, 3));
    sc_put_bits_le(&value, 75, 13, 1);
    return value;
}

/* The counter, as many moves as there is room for, and the time of the last. */
static void append_moves(const ScVirtual *device, ScBuffer *value)
{
    gsize first_nibble = 2 * (value->length + 1);

    sc_put_byte(value, value->length, device->serial);
    for (gsize nibble = first_nibble; nibble < 42; nibble++) {
        ScMove move = sc_virtual_past(device, 41 - nibble)->move;
        guint code = sc_move_encode("ULFRBD", move);

        sc_put_bits_le(value, 4 * nibble, 4,
                       move == SC_MOVE_NONE ? EMPTY_SLOT : code / 2 + code % 2 * 8);
    }
    sc_put_le(value, 21, 2, sc_virtual_past(device, 0)->ticks);
}

static ScBuffer read_value(ScVirtual *device, guint characteristic)
{
    ScBuffer value = { 0 };
    guint voltage = 3 * 512;

    if (characteristic == FIRMWARE)
        return SC_BYTES(4, 1, 0x02, 0);
    if (characteristic == BATTERY) {
        while (sc_heykube_battery_percent(voltage) < MIN(device->battery_percent, 100))
            voltage++;
        return SC_BYTES(voltage, voltage >> 8);
    }
    if (characteristic == STATE)
        value = encode_state(&device->state.cube);
    append_moves(device, &value);
    return value;
}

static void written(ScVirtual *device, guint characteristic, ScBuffer *value)
{
    ScBuffer solved = encode_state(&sc_cube_solved);

    if (sc_buffer_equal(value, &solved))
        sc_virtual_believe(device, &sc_cube_solved);
}

static void turned(ScVirtual *device, guint count)
{
    ScBuffer value = read_value(device, STATE);

    sc_virtual_send(device, STATE, &value);
}

const ScVirtualProtocol sc_virtual_heykube = {
    .address_prefix = 0xfcae7c00,
    .characteristics = characteristics,
    .n_characteristics = G_N_ELEMENTS(characteristics),
    .ticks_per_second = 512,
    .write = written,
    .read = read_value,
    .turned = turned,
};
