/* SPDX-License-Identifier: MIT */
/* What the second to fourth generations of GAN cubes have in common. */

#include "drivers/gan.h"

#include <string.h>

#include "cube/rank.h"
#include "drivers/codes.h"
#include "drivers/identify.h"

ScCipher sc_gan_cipher(ScGanKey key, const ScAddress *address)
{
    static const struct {
        const char *key, *iv;
    } bases[] = {
        [SC_GAN_KEY_USUAL] = { "01024228319116072005185442111253",
                               "11033228210176272095781432120243" },
        [SC_GAN_KEY_MOYU] = { "05120245020129561278127681010803",
                              "01442806862122285105083182022106" },
        [SC_GAN_KEY_2X2X2] = { "589861fc1fecd7609f85d362be37172c",
                               "7f61d05275c13952082e541d8a78634d" },
    };

    return sc_cipher_new_salted(bases[key].key, bases[key].iv, address);
}

static gboolean is_gans(const ScManufacturerData *entry)
{
    return (entry->company & 0xff) == 0x01;
}

static int address_offset(const ScManufacturerData *entry)
{
    return entry->length >= 3 + SC_ADDRESS_SIZE ? 3 : -1;
}

ScMatch sc_gan_recognize(const ScAdvert *advert)
{
    if (sc_advert_has_service(advert, SC_GAN_GEN2_SERVICE) ||
        sc_advert_has_service(advert, SC_GAN_GEN3_SERVICE) ||
        sc_advert_has_service(advert, SC_GAN_GEN4_SERVICE) || sc_name_starts(advert, "GAN") ||
        sc_name_starts(advert, "AiCube"))
        return SC_MATCH_YES;

    /* Many gadgets send their address and little else, so the short form is only a hint. */
    for (guint i = 0; i < advert->n_manufacturers; i++) {
        const ScManufacturerData *entry = &advert->manufacturers[i];

        if (is_gans(entry) && sc_tells_own_address(advert, entry, address_offset(entry)))
            return address_offset(entry) < 0 ? SC_MATCH_MAYBE : SC_MATCH_YES;
    }
    if (g_str_has_prefix(advert->name, "MG") || g_str_has_prefix(advert->name, "XES"))
        return SC_MATCH_MAYBE;
    return SC_MATCH_NO;
}

static void add_advertised(ScKeyList *list, const ScManufacturerData *entry)
{
    sc_keys_add_advertised(list, entry, address_offset(entry));
}

guint sc_gan_list_keys(const ScAdvert *advert, ScAddress keys[SC_DRIVER_MAX_KEYS])
{
    const guint16 battery_company = 0x6162; /* the start of the text "bat:" */
    ScKeyList list = { keys, 0 };

    for (guint i = 0; i < advert->n_manufacturers; i++) {
        if (is_gans(&advert->manufacturers[i]))
            add_advertised(&list, &advert->manufacturers[i]);
    }
    sc_keys_add(&list, advert->address);
    for (guint i = 0; i < advert->n_manufacturers; i++) {
        if (advert->manufacturers[i].company != battery_company)
            add_advertised(&list, &advert->manufacturers[i]);
    }
    return list.count;
}

gboolean sc_gan_advertises_robot(const ScAdvert *advert)
{
    for (guint i = 0; i < advert->n_manufacturers; i++) {
        const ScManufacturerData *entry = &advert->manufacturers[i];

        /* With the company ID that GAN's timers have too, it spells GANRO. */
        if (entry->company == 0x4147 && entry->length >= 3 && !memcmp(entry->data, "NRO", 3))
            return TRUE;
    }
    return sc_name_starts(advert, "GANBOT");
}

gboolean sc_gan_is_robot(const ScPeer *peer)
{
    return sc_gan_advertises_robot(&peer->advert) ||
           sc_peer_find(peer, SC_UUID16("fff0"), SC_UUID16("fff8")) >= 0;
}

void sc_gan_send(const ScCipher *cipher, ScBuffer command, gsize size, ScSink *out)
{
    sc_buffer_pad(&command, size, 0);
    sc_encrypt_ends(cipher, &command);
    sc_sink_write(out, SC_GAN_COMMANDS, command.data, command.length);
}

/* Reads @count values and returns their sum. */
static guint get_values(const ScBuffer *plain, gsize *bit, guint width, guint8 *values, guint count)
{
    guint sum = 0;

    for (guint i = 0; i < count; i++, *bit += width) {
        values[i] = sc_get_bits(plain, *bit, width);
        sum += values[i];
    }
    return sum;
}

static void get_orbit(const ScBuffer *plain, gsize *bit, gboolean all_orientations, guint count,
                      guint8 *pieces, guint8 *orientations)
{
    gboolean corners = count == SC_N_CORNERS;
    guint last = count - 1;

    pieces[last] = count * last / 2 - get_values(plain, bit, corners ? 3 : 4, pieces, last);
    get_values(plain, bit, corners ? 2 : 1, orientations, all_orientations ? count : last);
    if (!all_orientations)
        orientations[last] = sc_digits_complement(orientations, last, corners ? 3 : 2);
}

gboolean sc_gan_get_state(const ScBuffer *plain, gsize bit, gboolean all_orientations,
                          ScPuzzle puzzle, ScCube *cube)
{
    *cube = sc_cube_solved;
    get_orbit(plain, &bit, all_orientations, SC_N_CORNERS, cube->cp, cube->co);
    if (puzzle == SC_PUZZLE_3X3X3)
        get_orbit(plain, &bit, all_orientations, SC_N_EDGES, cube->ep, cube->eo);
    return sc_pieces_take_as(puzzle, cube);
}

/* Sign and magnitude, not two's complement. */
static double get_component(const ScBuffer *plain, gsize bit)
{
    return sc_get_bits(plain, bit + 1, 15) / (sc_get_bits(plain, bit, 1) ? -32767.0 : 32767.0);
}

gboolean sc_gan_feed_gyro(const ScBuffer *plain, gsize bit, ScSink *out)
{
    ScQuat sample = { get_component(plain, bit), get_component(plain, bit + 16),
                      get_component(plain, bit + 32), get_component(plain, bit + 48) };

    return sc_sink_orientation(out, sc_quat_from_z_up(sample));
}
