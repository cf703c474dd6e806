/* SPDX-License-Identifier: MIT */
/* The persona of a MoYu MHC cube. */

#include <math.h>

#include "drivers/moyu-mhc.h"
#include "persona/protocol.h"

#define RECORDS_PER_PACKET 3
#define STEPS_PER_RECORD 3

typedef struct {
    ScMhcAssembly request;
    guint8 n_frames_sent;
} Link;

static void subscribed(ScPersona *persona, guint characteristic)
{
    persona->streaming |= characteristic == SC_MHC_CHANNEL_GYRO;
}

/* How far the face with this number is from its place, short of halfway. */
static int count_steps(ScAngles angles, guint number)
{
    gint8 degrees = angles.degrees[sc_face_from_letter(SC_MHC_FACES[number])];
    int steps = (int) lround(degrees * SC_MHC_STEPS_PER_TURN / 90.0);

    return CLAMP(steps, -SC_MHC_STEPS_PER_TURN / 2, SC_MHC_STEPS_PER_TURN / 2);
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
        for (guint face = 0; face < SC_N_FACES; face++)
            sc_put_bits_le(&reply, 8 + 4 * (SC_N_FACELETS + face), 4,
                           (count_steps(persona->angles, face) + SC_MHC_STEPS_PER_TURN) %
                               SC_MHC_STEPS_PER_TURN);
        break;
    case SC_MHC_COMMAND_STATE | SC_MHC_HEADER_FLAG:
        sc_persona_believe_stickers(persona, &sc_mhc_layout, request, 1);
        break;
    default:
        return SC_BYTES(header & ~SC_MHC_HEADER_FLAG);
    }
    return reply;
}

static void reply_to(ScPersona *persona, ScBuffer request)
{
    Link *link = persona->link;
    ScBuffer reply = answer(persona, &request);

    for (guint piece = 0; piece < sc_mhc_count_frames(&reply); piece++) {
        ScBuffer part = sc_mhc_frame(&reply, piece, link->n_frames_sent++);

        sc_persona_send(persona, SC_MHC_CHANNEL_REPLIES, &part);
    }
}

static void greet(ScPersona *persona)
{
    reply_to(persona, SC_BYTES(SC_MHC_COMMAND_STATE));
}

static void written(ScPersona *persona, guint characteristic, ScBuffer *frame)
{
    Link *link = persona->link;
    gboolean complete;

    if (sc_persona_can(persona, SC_CAN_STATE) &&
        sc_mhc_assemble(&link->request, frame, &complete) && complete)
        reply_to(persona, link->request.message);
}

/* The way from the angles before to those now, through @move if it is one. */
static void send_steps(ScPersona *persona, ScMove move, guint32 ticks)
{
    guint code = sc_move_encode(SC_MHC_FACES, move);

    for (guint face = 0; face < SC_N_FACES; face++) {
        int left = count_steps(persona->angles, face) - count_steps(persona->angles_before, face);

        if (move != SC_MOVE_NONE && face == code / 2)
            left += code % 2 ? -SC_MHC_STEPS_PER_TURN : SC_MHC_STEPS_PER_TURN;

        while (left != 0) {
            ScBuffer value = SC_BYTES(0);

            for (; left != 0 && value.data[0] < RECORDS_PER_PACKET; value.data[0]++) {
                int steps = CLAMP(left, -STEPS_PER_RECORD, STEPS_PER_RECORD);

                sc_put_le(&value, value.length, 2, ticks >> 16);
                sc_put_le(&value, value.length, 2, ticks);
                sc_put_byte(&value, value.length, face);
                sc_put_byte(&value, value.length, steps * SC_MHC_UNITS_PER_STEP);
                left -= steps;
            }
            sc_persona_send(persona, SC_MHC_CHANNEL_TURNS, &value);
        }
    }
}

static void turned(ScPersona *persona, guint count)
{
    send_steps(persona, sc_persona_past(persona, 0)->move, sc_persona_past(persona, 0)->ticks);
}

static void angled(ScPersona *persona)
{
    send_steps(persona, SC_MOVE_NONE, sc_persona_ticks(persona, persona->now_us));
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

static const ScPersonaProtocol protocol = {
    .address_prefix = 0xd4361900,
    .traits.make = "MoYu MHC",
    .channels = sc_mhc_channels,
    .n_channels = SC_MHC_N_CHANNELS,
    .link_size = sizeof(Link),
    .ticks_per_second = 65536,
    .gyro_period_us = 50000,
    .advertised_service = SC_MHC_SERVICE,
    .subscribed = subscribed,
    .greet = greet,
    .write = written,
    .turned = turned,
    .angled = angled,
    .send_gyro = send_gyro,
};

/* No page gets one, since csTimer misses its anticlockwise turns. */
const ScPersonaModel sc_models_moyu_mhc[] = {
    { "moyu-mhc", "MoYu WeiLong AI", "moyu-mhc", TIMED | GYRO | SC_CAN_ANGLES, &protocol,
      .name = "MHC-XXXX" },
    { "moyu-mhc-mute", "MoYu WeiLong AI that answers no request", "moyu-mhc",
      SC_CAN_MOVES | SC_CAN_CLOCK | GYRO | SC_CAN_ANGLES, &protocol, .name = "MHC-XXXX" },
    { 0 },
};
