/* SPDX-License-Identifier: MIT */
/* The persona of a MoYu MHC cube. */

#include "drivers/moyu-mhc.h"
#include "persona/protocol.h"

typedef struct {
    ScMhcAssembly request;
    guint8 n_frames_sent;
} Link;

static void advertise(const ScAddress *key, ScAdvert *advert)
{
    sc_advert_add_service(advert, SC_MHC_SERVICE);
}

static void subscribed(ScPersona *persona, guint characteristic)
{
    persona->streaming |= characteristic == SC_MHC_CHANNEL_GYRO;
}

static ScBuffer answer(ScPersona *persona, const ScBuffer *request)
{
    guint8 header = request->data[0];
    ScBuffer reply = SC_BYTES(header | SC_MHC_HEADER_FLAG);

    switch (header & 0x1f) {
    case SC_MHC_COMMAND_HARDWARE:
        sc_put_le(&reply, 1 + 20, 4, 0x00030201);
        break;
    case SC_MHC_COMMAND_BATTERY:
        sc_put_le(&reply, 1 + 2, 2, persona->battery_percent);
        sc_put_le(&reply, 1 + 4, 4, 3900);
        break;
    case SC_MHC_COMMAND_STATE:
        sc_stickers_put(&sc_mhc_layout, &reply, 1, &persona->state.cube);
        sc_buffer_pad(&reply, 1 + SC_MHC_STATE_SIZE, 0);
        break;
    case SC_MHC_COMMAND_STATE | SC_MHC_HEADER_FLAG:
        sc_persona_believe_stickers(persona, &sc_mhc_layout, request, 1);
        break;
    default:
        return SC_BYTES(header & ~SC_MHC_HEADER_FLAG);
    }
    return reply;
}

static void written(ScPersona *persona, guint characteristic, ScBuffer *frame)
{
    Link *link = persona->link;
    gboolean complete;
    ScBuffer reply;

    if (!(persona->model->capabilities & SC_CAN_STATE) ||
        !sc_mhc_assemble(&link->request, frame, &complete) || !complete)
        return;

    reply = answer(persona, &link->request.message);
    for (guint piece = 0; piece < sc_mhc_count_frames(&reply); piece++) {
        ScBuffer part = sc_mhc_frame(&reply, piece, link->n_frames_sent++);

        sc_persona_send(persona, SC_MHC_CHANNEL_REPLIES, &part);
    }
}

/* A quarter turn, in three records. */
static void turned(ScPersona *persona, guint count)
{
    const ScPersonaMove *past = sc_persona_past(persona, 0);
    guint code = sc_move_encode(SC_MHC_FACES, past->move);
    ScBuffer value = SC_BYTES(3);

    for (guint record = 0; record < 3; record++) {
        sc_put_le(&value, value.length, 2, past->ticks >> 16);
        sc_put_le(&value, value.length, 2, past->ticks);
        sc_put_byte(&value, value.length, code / 2);
        sc_put_byte(&value, value.length,
                    (code % 2 ? -1 : 1) * SC_MHC_STEPS_PER_TURN / 3 * SC_MHC_UNITS_PER_STEP);
    }
    sc_persona_send(persona, SC_MHC_CHANNEL_TURNS, &value);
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
    sc_persona_send(persona, SC_MHC_CHANNEL_GYRO, &value);
}

const ScPersonaProtocol sc_persona_moyu_mhc = {
    .address_prefix = 0xd4361900,
    .channels = sc_mhc_channels,
    .n_channels = SC_MHC_N_CHANNELS,
    .link_size = sizeof(Link),
    .ticks_per_second = 65536,
    .gyro_period_us = 50000,
    .advertise = advertise,
    .subscribed = subscribed,
    .write = written,
    .turned = turned,
    .send_gyro = send_gyro,
};
