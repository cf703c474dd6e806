/* SPDX-License-Identifier: MIT */
/* What apps need of a persona, though our own drivers do not. */

#include "drivers/gan.h"
#include "lib/test.h"
#include "persona/persona.h"

static ScCipher cipher;

static void note_first_record(guint characteristic, const guint8 *data, gsize length, void *types)
{
    ScBuffer packet = sc_buffer_new(data, length);

    ck_assert(sc_decrypt_ends(&cipher, &packet));
    g_string_append_printf(types, " %02x", packet.data[0]);
}

START_TEST(test_each_hardware_record_of_gen4_begins_a_packet)
{
    const ScPersonaModel *model = sc_persona_model_find("gan-gen4");
    ScPersonaSetup setup = sc_persona_default_setup(model, 1);
    g_autoptr(GString) types = g_string_new(NULL);
    g_autoptr(ScPersona) persona = sc_persona_new(model, &setup, 0, note_first_record, types);
    ScBuffer command = SC_BYTES(0xdf, 3);

    cipher = sc_gan_cipher(model->variant, &setup.key);
    sc_buffer_pad(&command, 20, 0);
    sc_encrypt_ends(&cipher, &command);
    sc_persona_subscribe(persona, SC_GAN_EVENTS, TRUE, 0);
    sc_persona_write(persona, SC_GAN_COMMANDS, command.data, command.length, 0);
    ck_assert_str_eq(types->str, " fe fd fc fa");
}
END_TEST

void sc_test_register(TCase *tests)
{
    tcase_add_test(tests, test_each_hardware_record_of_gen4_begins_a_packet);
}
