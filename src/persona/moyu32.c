/* SPDX-License-Identifier: MIT */
/* The persona of a MoYu32 cube. The first eight letters of its model's name are its model. */

#include <math.h>

#include "drivers/cipher.h"
#include "drivers/codes.h"
#include "persona/protocol.h"

#define SERVICE "0783b03e-7735-b5a0-1760-a305d2795cb0"
#define PACKET_SIZE 20
#define FACES "FBUDLR"
#define EMPTY_SLOT 31

enum {
    COMMANDS,
    EVENTS,
};

static const ScPersonaCharacteristic characteristics[] = {
    [COMMANDS] = { SERVICE, "0783b03e-7735-b5a0-1760-a305d2795cb2", SC_GATT_ANY_WRITE },
    [EVENTS] = { SERVICE, "0783b03e-7735-b5a0-1760-a305d2795cb1", SC_GATT_NOTIFY },
};

static const ScStickerLayout layout = { 3, FALSE, FACES, FACES, SC_SAME_CELLS("12346789") };

static ScCipher cipher_of(const ScPersona *persona)
{
    return sc_cipher_new_salted("15773a5c670e2d1f17672a139b675257",
                                "11232625862a2c3b55067f317e672157", &persona->setup.key);
}

static void advertise(const ScAddress *key, ScAdvert *advert)
{
    sc_persona_advertise_key(key, advert, 0x0000, 3);
}

static void send_message(ScPersona *persona, ScBuffer plain)
{
    ScCipher cipher = cipher_of(persona);

    sc_buffer_pad(&plain, PACKET_SIZE, 0);
    sc_encrypt_ends(&cipher, &plain);
    sc_persona_send(persona, EVENTS, &plain);
}

static guint code_of(const ScPersona *persona, guint age)
{
    ScMove move = sc_persona_past(persona, age)->move;

    return move == SC_MOVE_NONE ? EMPTY_SLOT : sc_move_encode(FACES, move);
}

static void written(ScPersona *persona, guint characteristic, ScBuffer *command)
{
    ScCipher cipher = cipher_of(persona);
    ScBuffer reply;

    if (command->length != PACKET_SIZE || !sc_decrypt_ends(&cipher, command))
        return;
    if (command->data[0] == 0xa2) {
        sc_persona_believe_stickers(persona, &layout, command, 1);
        return;
    }
    if (sc_get_be(command, 16, 4) != 0)
        return; /* noise, from a wrong key */

    reply = SC_BYTES(command->data[0]);
    switch (command->data[0]) {
    case 0xa1:
        sc_buffer_append(&reply, persona->model->name, 8);
        sc_put_be(&reply, 9, 4, 0x02010207);
        sc_put_bits(&reply, 105, 2, sc_persona_has_gyro(persona) ? 3 : 0);
        sc_put_bits(&reply, 109, 8, persona->serial);
        sc_put_bits(&reply, 117, 5, code_of(persona, 0));
        break;
    case 0xa3:
        sc_stickers_put(&layout, &reply, 1, &persona->state.cube);
        sc_put_byte(&reply, 19, persona->serial);
        break;
    case 0xa4:
        sc_put_byte(&reply, 1, persona->battery_percent);
        break;
    case 0xac:
        if (!sc_persona_has_gyro(persona))
            return;
        persona->streaming = command->data[2] == 1;
        reply = SC_BYTES(0xac, 1, persona->streaming);
        break;
    default:
        return;
    }
    send_message(persona, reply);
}

static void turned(ScPersona *persona, guint count)
{
    ScBuffer plain = SC_BYTES(0xa5);

    for (guint age = 0; age < 5; age++) {
        sc_put_be(&plain, 1 + 2 * age, 2, sc_persona_past(persona, age)->interval);
        sc_put_bits(&plain, 96 + 5 * age, 5, code_of(persona, age));
    }
    sc_put_byte(&plain, 11, persona->serial);
    sc_put_bits(&plain, 121 + code_of(persona, 0) / 2, 1, 1);
    send_message(persona, plain);
}

static void send_gyro(ScPersona *persona)
{
    ScQuat q = sc_quat_to_z_up(persona->orientation);
    const double parts[] = { q.w, q.x, q.y, q.z };
    ScBuffer plain = SC_BYTES(0xab);

    for (guint i = 0; i < G_N_ELEMENTS(parts); i++)
        sc_put_le(&plain, plain.length, 4, lround(parts[i] * (1 << 30)));
    send_message(persona, plain);
}

const ScPersonaProtocol sc_persona_moyu32 = {
    .address_prefix = 0xcf301600,
    .characteristics = characteristics,
    .n_characteristics = G_N_ELEMENTS(characteristics),
    .ticks_per_second = 1000,
    .turns_per_packet = 2,
    .gyro_period_us = 50000,
    .advertise = advertise,
    .write = written,
    .turned = turned,
    .send_gyro = send_gyro,
};
