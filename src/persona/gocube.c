/* SPDX-License-Identifier: MIT */
/* The persona of a GoCube. */

#include <math.h>
#include <string.h>

#include "drivers/checksum.h"
#include "drivers/gocube.h"
#include "persona/protocol.h"

typedef struct {
    guint8
        layers[SC_N_FACES]; /* their quarter turns, counted here since a state may lack centres */
} Link;

static void send_frame(ScPersona *persona, guint8 type, ScBuffer payload)
{
    ScBuffer frame = SC_BYTES(SC_GOCUBE_FRAME_START, payload.length + 4, type);

    sc_buffer_append(&frame, payload.data, payload.length);
    sc_put_byte(&frame, frame.length, sc_byte_sum(&frame, 0, frame.length));
    sc_buffer_append(&frame, "\r\n", 2);
    sc_persona_send(persona, SC_GOCUBE_CHANNEL_EVENTS, &frame);
}

/* As on a clock, from a zero that differs between faces. */
static guint8 center_hour(const ScPersona *persona, ScFace face)
{
    const Link *link = persona->link;

    return SC_GOCUBE_HOURS_PER_TURN * (link->layers[face] + face) % 12;
}

static void send_state(ScPersona *persona)
{
    ScBuffer payload = { 0 };

    sc_stickers_put(&sc_gocube_layout, &payload, 0, &persona->state.cube);
    for (const char *face = SC_GOCUBE_FACES; *face; face++)
        sc_put_byte(&payload, payload.length, center_hour(persona, sc_face_from_letter(*face)));
    send_frame(persona, SC_GOCUBE_TYPE_STATE, payload);
}

static void subscribed(ScPersona *persona, guint characteristic)
{
    persona->streaming = TRUE;
}

static void written(ScPersona *persona, guint characteristic, ScBuffer *command)
{
    switch (sc_get_byte(command, 0)) {
    case SC_GOCUBE_COMMAND_BATTERY:
        send_frame(persona, SC_GOCUBE_TYPE_BATTERY, SC_BYTES(persona->battery_percent));
        break;
    case SC_GOCUBE_COMMAND_STATE:
        if (persona->model->capabilities & SC_CAN_STATE)
            send_state(persona);
        break;
    case SC_GOCUBE_COMMAND_RESET:
        sc_persona_believe(persona, &sc_cube_solved);
        break;
    case SC_GOCUBE_COMMAND_GYRO_OFF:
    case SC_GOCUBE_COMMAND_GYRO_ON:
        persona->streaming = command->data[0] == SC_GOCUBE_COMMAND_GYRO_ON;
        break;
    }
}

static void turned(ScPersona *persona, guint count)
{
    ScMove move = sc_persona_past(persona, 0)->move;
    Link *link = persona->link;

    link->layers[sc_move_face(move)] += sc_move_turns(move);
    send_frame(
        persona, SC_GOCUBE_TYPE_MOVES,
        SC_BYTES(sc_move_encode(SC_GOCUBE_FACES, move), center_hour(persona, sc_move_face(move))));
}

static void send_gyro(ScPersona *persona)
{
    ScQuat q = sc_quat_to_z_up(persona->orientation);
    g_autofree char *text =
        g_strdup_printf("%ld#%ld#%ld#%ld", lround(q.x * 16384), lround(-q.z * 16384),
                        lround(-q.y * 16384), lround(q.w * 16384));

    send_frame(persona, SC_GOCUBE_TYPE_ORIENTATION, sc_buffer_new(text, strlen(text)));
}

/* It tells no state unasked: cubing.js would read that as an orientation, and never recover. */
static const ScPersonaProtocol protocol = {
    .address_prefix = 0xe8c1d700,
    .traits.make = "GoCube",
    .channels = sc_gocube_channels,
    .n_channels = SC_GOCUBE_N_CHANNELS,
    .link_size = sizeof(Link),
    .gyro_period_us = 68000,
    .advertised_service = SC_GOCUBE_SERVICE,
    .subscribed = subscribed,
    .write = written,
    .turned = turned,
    .send_gyro = send_gyro,
};

const ScPersonaModel sc_models_gocube[] = {
    { "gocube", "GoCube", "gocube", BASIC | GYRO, &protocol, .name = "GoCube_XXXX",
      .stems = { "GoCube", "Rubik" } },
    { "gocube-x", "GoCube X", "gocube", BASIC, &protocol, .name = "GoCubeX_XXXX" },
    { "rubiks-connected", "Rubik's Connected", "gocube", BASIC, &protocol, .name = "Rubiks_XXXX" },
    { "gocube-2x2", "GoCube 2x2, which tells only its turns", "gocube",
      SC_CAN_MOVES | SC_CAN_BATTERY, &protocol, .name = "GoCube2x2_XXXX", .puzzle = SC_PUZZLE_2X2X2,
      .stems = { "GoCube2x2" } },
    { 0 },
};
