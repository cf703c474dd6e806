/* SPDX-License-Identifier: MIT */
/* The persona of a Giiker cube. It masks its packets if its model's variant is not 0. */

#include <string.h>

#include "drivers/codes.h"
#include "drivers/giiker.h"
#include "persona/protocol.h"

static void advertise(const ScAddress *key, ScAdvert *advert)
{
    guint8 data[5 + SC_ADDRESS_SIZE] = { 0x30, 0x30, SC_GIIKER_XIAOMI_PRODUCT & 0xff,
                                         SC_GIIKER_XIAOMI_PRODUCT >> 8 };

    sc_address_to_wire(key, data + 5);
    if (advert->name[0])
        sc_advert_add_service(advert, SC_GIIKER_STATE_SERVICE);
    else
        sc_advert_set_service_data(advert, SC_GIIKER_XIAOMI_SERVICE, data, sizeof data);
}

static gboolean shows(const ScFacelets *facelets, guint place, guint home, guint orientation)
{
    for (guint sticker = 0; sticker < (place < SC_N_CORNERS ? 3 : 2); sticker++) {
        if (facelets->text[sc_giiker_facelet(place, sticker, orientation)] !=
            SC_FACELET_FACES[sc_giiker_facelet(home, sticker, 0) / 9])
            return FALSE;
    }
    return TRUE;
}

static void put_corner(const ScFacelets *facelets, guint place, ScBuffer *packet)
{
    for (guint guess = 0; guess < 3 * SC_N_CORNERS; guess++) {
        if (shows(facelets, place, guess / 3, guess % 3 + 1)) {
            sc_put_bits(packet, 4 * place, 4, guess / 3 + 1);
            sc_put_bits(packet, 32 + 4 * place, 4, guess % 3 + 1);
        }
    }
}

static void put_edge(const ScFacelets *facelets, guint edge, ScBuffer *packet)
{
    for (guint guess = 0; guess < 2 * SC_N_EDGES; guess++) {
        if (shows(facelets, SC_N_CORNERS + edge, SC_N_CORNERS + guess / 2, guess % 2)) {
            sc_put_bits(packet, 64 + 4 * edge, 4, guess / 2 + 1);
            sc_put_bits(packet, 112 + edge, 1, guess % 2);
        }
    }
}

static ScBuffer read_value(ScPersona *persona, guint characteristic)
{
    ScFacelets facelets = sc_facelets_from_cube(&persona->state.cube);
    ScBuffer packet = { 0 };

    for (guint corner = 0; corner < SC_N_CORNERS; corner++)
        put_corner(&facelets, corner, &packet);
    for (guint edge = 0; edge < SC_N_EDGES && persona->model->puzzle == SC_PUZZLE_3X3X3; edge++)
        put_edge(&facelets, edge, &packet);

    for (guint age = 0; age < 4; age++) {
        ScMove move = sc_persona_past(persona, age)->move;
        guint face = sc_face_encode(SC_GIIKER_FACES, sc_move_face(move)) + 1;

        sc_put_byte(&packet, SC_GIIKER_AT_MOVES + age,
                    move == SC_MOVE_NONE ? 0 : face << 4 | sc_move_turns(move));
    }
    if (persona->model->variant) {
        sc_put_byte(&packet, 18, SC_GIIKER_MASKED);
        sc_put_byte(&packet, 19, persona->serial * 73 + 55);
        sc_giiker_mask(&packet, -1);
    }
    return packet;
}

static void turned(ScPersona *persona, guint count)
{
    ScBuffer packet = read_value(persona, SC_GIIKER_CHANNEL_STATE);

    sc_persona_send(persona, SC_GIIKER_CHANNEL_STATE, &packet);
}

/* A subscriber gets the current packet, old moves and all. */
static void subscribed(ScPersona *persona, guint characteristic)
{
    if (characteristic == SC_GIIKER_CHANNEL_STATE)
        turned(persona, 0);
}

/* A reader would take the old moves for those that led here, and make up more to fit. */
static void state_changed(ScPersona *persona)
{
    memset(persona->log, 0, sizeof persona->log);
}

static void written(ScPersona *persona, guint characteristic, ScBuffer *command)
{
    guint8 type = sc_get_byte(command, 0);
    ScBuffer reply = type == SC_GIIKER_COMMAND_BATTERY ? SC_BYTES(type, persona->battery_percent, 3)
                                                       : SC_BYTES(type, 27);

    sc_buffer_pad(&reply, 14, 0);
    if (type == SC_GIIKER_COMMAND_RESET)
        sc_persona_believe(persona, &sc_cube_solved);
    else if (type == SC_GIIKER_COMMAND_BATTERY || type == SC_GIIKER_COMMAND_FIRMWARE)
        sc_persona_send(persona, SC_GIIKER_CHANNEL_REPLIES, &reply);
}

static const ScPersonaProtocol protocol = {
    .address_prefix = 0xfa5a7e00,
    .traits = { .make = "Giiker", .state_in_moves = TRUE },
    .channels = sc_giiker_channels,
    .n_channels = SC_GIIKER_N_CHANNELS,
    .advertise = advertise,
    .subscribed = subscribed,
    .write = written,
    .read = read_value,
    .turned = turned,
    .state_changed = state_changed,
};

/* A cube of another make is offered as the first, which older trainers need. */
const ScPersonaModel sc_models_giiker[] = {
    { "giiker-plain", "Giiker i3, with plain packets", "giiker", BASIC, &protocol, FALSE,
      .name = "GiCXXXX", .stems = { "Gi", "Mi Smart", "Hi-" } },
    { "giiker", "Giiker i3S, with masked packets", "giiker", BASIC, &protocol, TRUE,
      .name = "GiSXXXX", .stems = { "GiS", "Mi Smart" } },
    { "xiaomi", "Xiaomi Mi Smart Magic Cube, with no name", "giiker", BASIC, &protocol, TRUE,
      .name = "" },
    { "giiker-2x2", "a Giiker 2×2×2", "giiker", 0, &protocol, TRUE, .name = "Gi2XXXX",
      .puzzle = SC_PUZZLE_2X2X2, .stems = { "Gi2", "Hi-G-123XE" } },
    { 0 },
};
