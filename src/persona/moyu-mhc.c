/* SPDX-License-Identifier: MIT */
/* The persona of a MoYu MHC cube. */

#include "drivers/moyu-mhc.h"
#include "persona/protocol.h"

#define SERVICE SC_UUID16("1000")

enum {
    REQUESTS,
    REPLIES,
    TURNS,
    GYRO,
};

typedef struct {
    ScMhcAssembly request;
    guint8 n_frames_sent;
} Link;

static const ScPersonaCharacteristic characteristics[] = {
    [REQUESTS] = { SERVICE, SC_UUID16("1001"), SC_GATT_ANY_WRITE },
    [REPLIES] = { SERVICE, SC_UUID16("1002"), SC_GATT_NOTIFY },
    [TURNS] = { SERVICE, SC_UUID16("1003"), SC_GATT_NOTIFY },
    [GYRO] = { SERVICE, SC_UUID16("1004"), SC_GATT_NOTIFY },
};

static void advertise(const ScAddress *key, ScAdvert *advert)
{
    sc_advert_add_service(advert, SERVICE);
}

static void subscribed(ScPersona *persona, guint characteristic)
{
    persona->streaming |= characteristic == GYRO;
}

static ScBuffer answer(ScPersona *persona, const ScBuffer *request)
{
    guint8 header = request->data[0];
    ScBuffer reply = SC_BYTES(header | 0x10);

    switch (header & 0x1f) {
    case 0x02:
        sc_put_le(&reply, 1 + 20, 4, 0x00030201);
        break;
    case 0x03:
        sc_put_le(&reply, 1 + 2, 2, persona->battery_percent);
        sc_put_le(&reply, 1 + 4, 4, 3900);
        break;
    case 0x0a:
        sc_stickers_put(&sc_mhc_layout, &reply, 1, &persona->state.cube);
        sc_buffer_pad(&reply, 1 + SC_MHC_STATE_SIZE, 0);
        break;
    case 0x1a:
        sc_persona_believe_stickers(persona, &sc_mhc_layout, request, 1);
        break;
    default:
        return SC_BYTES(header & ~0x10);
    }
    return reply;
}

static void written(ScPersona *persona, guint characteristic, ScBuffer *frame)
{
    Link *link = persona->link;
    gboolean complete;
    ScBuffer reply;

    if (!sc_mhc_assemble(&link->request, frame, &complete) || !complete)
        return;

    reply = answer(persona, &link->request.message);
    for (guint piece = 0; piece < sc_mhc_count_frames(&reply); piece++) {
        ScBuffer part = sc_mhc_frame(&reply, piece, link->n_frames_sent++);

        sc_persona_send(persona, REPLIES, &part);
    }
}

/* A quarter turn is nine steps of 36, here in three records. */
static void turned(ScPersona *persona, guint count)
{
    const ScPersonaMove *past = sc_persona_past(persona, 0);
    guint code = sc_move_encode(SC_MHC_FACES, past->move);
    ScBuffer value = SC_BYTES(3);

    for (guint record = 0; record < 3; record++) {
        sc_put_le(&value, value.length, 2, past->ticks >> 16);
        sc_put_le(&value, value.length, 2, past->ticks);
        sc_put_byte(&value, value.length, code / 2);
        sc_put_byte(&value, value.length, code % 2 ? -3 * 36 : 3 * 36);
    }
    sc_persona_send(persona, TURNS, &value);
}

static void send_gyro(ScPersona *persona)
{
    ScQuat q = sc_quat_to_z_up(persona->orientation);
    const union {
        float numbers[4];
        guint32 bits[4];
    } parts = { { q.w, q.x, -q.y, q.z } };
    ScBuffer value = { 0 };

    for (guint i = 0; i < G_N_ELEMENTS(parts.bits); i++)
        sc_put_le(&value, 4 + 4 * i, 4, parts.bits[i]);
    sc_persona_send(persona, GYRO, &value);
}

const ScPersonaProtocol sc_persona_moyu_mhc = {
    .address_prefix = 0xd4361900,
    .characteristics = characteristics,
    .n_characteristics = G_N_ELEMENTS(characteristics),
    .link_size = sizeof(Link),
    .ticks_per_second = 65536,
    .gyro_period_us = 50000,
    .advertise = advertise,
    .subscribed = subscribed,
    .write = written,
    .turned = turned,
    .send_gyro = send_gyro,
};
