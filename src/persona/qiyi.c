/* SPDX-License-Identifier: MIT */
/* The persona of a QiYi cube. */

#include <math.h>

#include "drivers/identify.h"
#include "drivers/qiyi.h"
#include "persona/protocol.h"

#define MOST_HISTORY 9

typedef struct {
    gboolean greeted; /* until then it sends and answers nothing */
    guint n_moves;
    guint8 gyro_sequence;
} Link;

static void advertise(const ScAddress *key, ScAdvert *advert)
{
    sc_persona_advertise_key(key, advert, SC_COMPANY_QIYI, 0);
}

static void send_frame(ScPersona *persona, ScBuffer frame)
{
    sc_qiyi_seal(&frame);
    sc_persona_send(persona, 0, &frame);
}

static guint8 encode_move(ScMove move)
{
    return (sc_move_encode(SC_QIYI_FACES, move) ^ 1) + 1;
}

static ScBuffer start_message(const ScPersona *persona, guint8 type, guint64 ticks)
{
    ScBuffer frame = SC_BYTES(SC_QIYI_MESSAGE, 0, type);

    sc_put_be(&frame, SC_QIYI_AT_TIME, 4, ticks);
    sc_stickers_put(&sc_qiyi_layout, &frame, SC_QIYI_AT_STATE, &persona->state.cube);
    sc_put_byte(&frame, SC_QIYI_AT_BATTERY, persona->battery_percent);
    return frame;
}

static void written(ScPersona *persona, guint characteristic, ScBuffer *frame)
{
    Link *link = persona->link;
    guint8 type;

    if (!sc_qiyi_open(frame) || frame->data[0] != SC_QIYI_MESSAGE)
        return;

    type = sc_get_byte(frame, SC_QIYI_AT_TYPE);
    if (type == 0 && sc_persona_is_key(persona, frame, 13)) {
        link->greeted = persona->streaming = TRUE;
        type = SC_QIYI_TYPE_HELLO;
    } else if (!link->greeted || (type != SC_QIYI_TYPE_SET_STATE && type != SC_QIYI_TYPE_STATE)) {
        return; /* acknowledgements among them */
    }
    if (type == SC_QIYI_TYPE_SET_STATE)
        sc_persona_believe_stickers(persona, &sc_qiyi_layout, frame, SC_QIYI_AT_STATE);
    send_frame(persona, start_message(persona, type, sc_persona_stamp(persona, persona->now_us)));
}

/* An app that has the answer to a hello may never send one. */
static void greet(ScPersona *persona)
{
    Link *link = persona->link;

    if (link->greeted)
        return;
    link->greeted = persona->streaming = TRUE;
    send_frame(persona, start_message(persona, SC_QIYI_TYPE_HELLO,
                                      sc_persona_stamp(persona, persona->now_us)));
}

static void turned(ScPersona *persona, guint count)
{
    Link *link = persona->link;
    const ScPersonaMove *newest = sc_persona_past(persona, 0);
    ScBuffer frame = start_message(persona, SC_QIYI_TYPE_MOVE, newest->ticks);

    if (!link->greeted)
        return;

    sc_put_byte(&frame, SC_QIYI_AT_MOVE, encode_move(newest->move));
    sc_buffer_pad(&frame,
                  SC_QIYI_AT_HISTORY +
                      SC_QIYI_HISTORY_SLOT_SIZE * (SC_QIYI_N_HISTORY_SLOTS - link->n_moves),
                  0xff);
    for (guint age = link->n_moves; age > 0; age--) {
        sc_put_be(&frame, frame.length, 4, sc_persona_past(persona, age)->ticks);
        sc_put_byte(&frame, frame.length, encode_move(sc_persona_past(persona, age)->move));
    }
    sc_put_byte(&frame, SC_QIYI_AT_SOLVED, sc_cube_is_solved(&persona->state.cube));
    link->n_moves = MIN(link->n_moves + 1, MOST_HISTORY);
    send_frame(persona, frame);
}

static void send_gyro(ScPersona *persona)
{
    Link *link = persona->link;
    ScQuat q = sc_quat_multiply(sc_quat_from_axis(1, 0, 0, G_PI / 2), persona->orientation);
    const double parts[] = { q.x, q.y, q.z, q.w };
    ScBuffer frame = SC_BYTES(SC_QIYI_GYRO, 0, link->gyro_sequence);

    link->gyro_sequence = (link->gyro_sequence + 1) % 100;
    sc_put_be(&frame, 3, 2, persona->now_us / 625);
    sc_put_byte(&frame, 5, persona->battery_percent);
    for (guint i = 0; i < G_N_ELEMENTS(parts); i++)
        sc_put_be(&frame, frame.length, 2, lround(parts[i] * 1000));
    send_frame(persona, frame);
}

static void leave(ScPersona *persona)
{
    *(Link *) persona->link = (Link){ 0 };
}

static const ScPersonaProtocol protocol = {
    .address_prefix = 0xcca30000,
    .traits = { .make = "QiYi", .state_in_moves = TRUE },
    .channels = sc_qiyi_channels,
    .n_channels = SC_QIYI_N_CHANNELS,
    .link_size = sizeof(Link),
    .ticks_per_second = 1600,
    .gyro_period_us = 60000,
    .advertise = advertise,
    .greet = greet,
    .write = written,
    .turned = turned,
    .send_gyro = send_gyro,
    .leave = leave,
};

const ScPersonaModel sc_models_qiyi[] = {
    { "qiyi", "QiYi Smart Cube", "qiyi", TIMED, &protocol, .name = "QY-QYSC-S-XXXX       ",
      .stems = { "QY-QYSC" } },
    { "tornado-v4", "X-Man Tornado V4 AI", "qiyi", TIMED | GYRO, &protocol,
      .name = "XMD-TornadoV4-i-XXXX ", .stems = { "XMD-Tornado" } },
    { 0 },
};
