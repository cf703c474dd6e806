/* SPDX-License-Identifier: MIT */
/* What the personas of GAN cubes of the second to fourth generations have in common. */

#include "persona/gan.h"

#include <math.h>

#include "drivers/codes.h"
#include "drivers/gan-records.h"

static ScGanKey key_of(const ScPersona *persona)
{
    return persona->model->variant & SC_GAN_VARIANT_KEY;
}

void sc_persona_gan_advertise(const ScAddress *key, ScAdvert *advert)
{
    sc_persona_advertise_key(key, advert, 0x0001, 3);
}

void sc_persona_gan_send(ScPersona *persona, ScBuffer plain, gsize size)
{
    ScCipher cipher = sc_gan_cipher(key_of(persona), &persona->setup.key);

    sc_buffer_pad(&plain, size, 0);
    sc_encrypt_ends(&cipher, &plain);
    sc_persona_send(persona, SC_GAN_EVENTS, &plain);
}

gboolean sc_persona_gan_decrypt(const ScPersona *persona, ScBuffer *command, gsize size)
{
    ScCipher cipher = sc_gan_cipher(key_of(persona), &persona->setup.key);

    return command->length == size && sc_decrypt_ends(&cipher, command) &&
           sc_get_be(command, size - 3, 3) == 0;
}

void sc_persona_gan_reset(ScPersona *persona, const ScBuffer *command, gsize offset)
{
    ScBuffer solved = SC_BYTES(SC_GAN_SOLVED);
    ScBuffer body = sc_buffer_slice(command, offset, solved.length);

    if (sc_buffer_equal(&body, &solved))
        sc_persona_believe(persona, &sc_cube_solved);
}

static void put_values(ScBuffer *plain, gsize *bit, guint width, const guint8 *values, guint count)
{
    for (guint i = 0; i < count; i++, *bit += width)
        sc_put_bits(plain, *bit, width, values[i]);
}

void sc_persona_gan_put_state(const ScPersona *persona, ScBuffer *plain, gsize bit,
                              gboolean all_orientations)
{
    const ScCube cube = persona->state.cube;

    put_values(plain, &bit, 3, cube.cp, 7);
    put_values(plain, &bit, 2, cube.co, all_orientations ? 8 : 7);
    put_values(plain, &bit, 4, cube.ep, 11);
    put_values(plain, &bit, 1, cube.eo, all_orientations ? 12 : 11);
}

void sc_persona_gan_put_gyro(const ScPersona *persona, ScBuffer *plain, gsize bit)
{
    ScQuat q = sc_quat_to_z_up(persona->orientation);
    const double parts[] = { q.w, q.x, q.y, q.z };

    for (guint i = 0; i < G_N_ELEMENTS(parts); i++, bit += 16) {
        sc_put_bits(plain, bit, 1, parts[i] < 0);
        sc_put_bits(plain, bit + 1, 15, lround(fabs(parts[i]) * 32767));
    }
    sc_put_bits(plain, bit, 12, 0); /* the angular velocity */
}

ScBuffer sc_persona_gan_state_record(const ScPersona *persona, guint8 type)
{
    ScBuffer record = SC_BYTES(type, 14, persona->serial, 0);

    sc_persona_gan_put_state(persona, &record, 32, TRUE);
    return record;
}

ScBuffer sc_persona_gan_history_record(const ScPersona *persona, guint8 type,
                                       const ScBuffer *command, guint room)
{
    guint top = sc_get_byte(command, 2) | 1;
    guint count = MIN(sc_get_le(command, 4, 2), room) & ~1U;
    ScBuffer record = SC_BYTES(type, 1 + count / 2, top);

    /* Like the real cube, it reads its log blindly, and gives zeros past the wrap. */
    for (guint age = 0; age < count; age++) {
        ScMove move = age <= top ? persona->log[top - age].move : SC_MOVE_NONE;

        sc_put_bits(&record, 24 + 4 * age, 4, sc_move_encode(SC_GAN_RECORD_FACES, move));
    }
    return record;
}

ScBuffer sc_persona_gan_move_records(const ScPersona *persona, guint age, guint count,
                                     guint8 solved_type)
{
    ScBuffer records = { 0 };

    for (guint i = age + count; i-- > age;) {
        const ScPersonaMove *past = sc_persona_past(persona, i);
        guint code = sc_move_encode(SC_GAN_RECORD_FACES, past->move);

        sc_put_be(&records, records.length, 2, 0x0107);
        sc_put_le(&records, records.length, 4, past->ticks);
        sc_put_le(&records, records.length, 2, (guint8) (persona->serial - i));
        sc_put_byte(&records, records.length, 1U << code / 2 | (code % 2 ? 0x40 : 0));
    }
    if (age == 0 && count == 1 && sc_cube_is_solved(&persona->state.cube)) {
        sc_put_be(&records, records.length, 2, solved_type << 8 | 4);
        sc_put_le(&records, records.length, 4, sc_persona_past(persona, 0)->ticks);
    }
    return records;
}
