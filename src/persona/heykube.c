/* SPDX-License-Identifier: MIT */
/* The persona of a HEYKUBE. */

#include "drivers/heykube.h"
#include "cube/rank.h"
#include "drivers/codes.h"
#include "persona/protocol.h"

#define EMPTY_SLOT 15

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
static void append_moves(const ScPersona *persona, ScBuffer *value)
{
    gsize first_nibble = 2 * (value->length + 1);

    sc_put_byte(value, value->length, persona->serial);
    for (gsize nibble = first_nibble; nibble < 2 * (gsize) SC_HEYKUBE_AT_TIME; nibble++) {
        ScMove move = sc_persona_past(persona, 2 * SC_HEYKUBE_AT_TIME - 1 - nibble)->move;
        guint code = sc_move_encode(SC_FACE_LETTERS, move);

        sc_put_bits_le(value, 4 * nibble, 4,
                       move == SC_MOVE_NONE ? EMPTY_SLOT : code / 2 + code % 2 * 8);
    }
    sc_put_le(value, SC_HEYKUBE_AT_TIME, 2, sc_persona_past(persona, 0)->ticks);
}

static ScBuffer read_value(ScPersona *persona, guint characteristic)
{
    ScBuffer value = { 0 };
    guint voltage = 3 * 512;

    if (characteristic == SC_HEYKUBE_CHANNEL_VERSION)
        return SC_BYTES(4, 1, 0x02, 0);
    if (characteristic == SC_HEYKUBE_CHANNEL_BATTERY) {
        while (sc_heykube_battery_percent(voltage) < MIN(persona->battery_percent, 100))
            voltage++;
        return SC_BYTES(voltage, voltage >> 8);
    }
    if (characteristic == SC_HEYKUBE_CHANNEL_STATE)
        value = encode_state(&persona->state.cube);
    append_moves(persona, &value);
    return value;
}

static void written(ScPersona *persona, guint characteristic, ScBuffer *value)
{
    ScBuffer solved = encode_state(&sc_cube_solved);

    if (sc_buffer_equal(value, &solved))
        sc_persona_believe(persona, &sc_cube_solved);
}

static void turned(ScPersona *persona, guint count)
{
    ScBuffer value = read_value(persona, SC_HEYKUBE_CHANNEL_STATE);

    sc_persona_send(persona, SC_HEYKUBE_CHANNEL_STATE, &value);
}

static const ScPersonaProtocol protocol = {
    .address_prefix = 0xfcae7c00,
    .traits = { .make = "HEYKUBE", .state_in_moves = TRUE },
    .channels = sc_heykube_channels,
    .n_channels = SC_HEYKUBE_N_CHANNELS,
    .ticks_per_second = 512,
    .write = written,
    .read = read_value,
    .turned = turned,
};

const ScPersonaModel sc_models_heykube[] = {
    { "heykube", "HEYKUBE", "heykube", TIMED | SC_CAN_HISTORY, &protocol, .name = "HEYKUBE-XXXX",
      .stems = { "HEYKUBE" } },
    { 0 },
};
