/* SPDX-License-Identifier: MIT */
/* The persona of a GoCube. */

#include <math.h>
#include <string.h>

#include "drivers/checksum.h"
#include "drivers/codes.h"
#include "persona/protocol.h"

#define SERVICE "6e400001-b5a3-f393-e0a9-e50e24dcca9e"
#define FACES "BFUDRL"

enum {
    COMMANDS,
    EVENTS,
};

static const ScPersonaCharacteristic characteristics[] = {
    [COMMANDS] = { SERVICE, "6e400002-b5a3-f393-e0a9-e50e24dcca9e", SC_GATT_ANY_WRITE },
    [EVENTS] = { SERVICE, "6e400003-b5a3-f393-e0a9-e50e24dcca9e", SC_GATT_NOTIFY },
};

static const ScStickerLayout layout = {
    .width = 8,
    .colors = FACES,
    .faces = FACES,
    .cells = { "512369874", "512369874", "574123698", "536987412", "512369874", "512369874" },
};

static void advertise(const ScAddress *key, ScAdvert *advert)
{
    sc_advert_add_service(advert, SERVICE);
}

static void send_frame(ScPersona *persona, guint8 type, ScBuffer payload)
{
    ScBuffer frame = SC_BYTES(0x2a, payload.length + 4, type);

    sc_buffer_append(&frame, payload.data, payload.length);
    sc_put_byte(&frame, frame.length, sc_byte_sum(&frame, 0, frame.length));
    sc_buffer_append(&frame, "\r\n", 2);
    sc_persona_send(persona, EVENTS, &frame);
}

/* As on a clock, from a zero that differs between faces. */
static guint8 center_hour(const ScPersona *persona, ScFace face)
{
    return 3 * (persona->state.centers[face] + face) % 12;
}

static void send_state(ScPersona *persona)
{
    ScBuffer payload = { 0 };

    sc_stickers_put(&layout, &payload, 0, &persona->state.cube);
    for (const char *face = FACES; *face; face++)
        sc_put_byte(&payload, payload.length, center_hour(persona, sc_face_from_letter(*face)));
    send_frame(persona, 2, payload);
}

static void subscribed(ScPersona *persona, guint characteristic)
{
    persona->streaming = TRUE;
}

static void written(ScPersona *persona, guint characteristic, ScBuffer *command)
{
    switch (sc_get_byte(command, 0)) {
    case 0x32:
        send_frame(persona, 5, SC_BYTES(persona->battery_percent));
        break;
    case 0x33:
        send_state(persona);
        break;
    case 0x35:
        sc_persona_believe(persona, &sc_cube_solved);
        break;
    case 0x37:
    case 0x38:
        persona->streaming = command->data[0] == 0x38;
        break;
    }
}

static void turned(ScPersona *persona, guint count)
{
    ScMove move = sc_persona_past(persona, 0)->move;

    send_frame(persona, 1,
               SC_BYTES(sc_move_encode(FACES, move), center_hour(persona, sc_move_face(move))));
}

static void send_gyro(ScPersona *persona)
{
    ScQuat q = sc_quat_to_z_up(persona->orientation);
    g_autofree char *text =
        g_strdup_printf("%ld#%ld#%ld#%ld", lround(q.x * 16384), lround(-q.z * 16384),
                        lround(-q.y * 16384), lround(q.w * 16384));

    send_frame(persona, 3, sc_buffer_new(text, strlen(text)));
}

const ScPersonaProtocol sc_persona_gocube = {
    .address_prefix = 0xe8c1d700,
    .characteristics = characteristics,
    .n_characteristics = G_N_ELEMENTS(characteristics),
    .gyro_period_us = 68000,
    .advertise = advertise,
    .subscribed = subscribed,
    .write = written,
    .turned = turned,
    .send_gyro = send_gyro,
};
