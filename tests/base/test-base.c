/* SPDX-License-Identifier: MIT */
/* Addresses, hexadecimal text, and text from outside. */

#include "base/alarm.h"
#include "base/hex.h"
#include "base/peer.h"
#include "base/text.h"
#include "lib/test.h"

static const struct {
    const char *text, *printed;
} addresses[] = {
    { "ab:12:34:5c:d0:f1", "AB:12:34:5C:D0:F1" },
    { "AB_12_34_5C_D0_F1", "AB:12:34:5C:D0:F1" },
    { "AB:12:34:5C:D0", NULL },
    { "AB:12:34:5C:D0:F1:", NULL },
    { "AB:12:34:5C:D0:FG", NULL },
    { "AB:12:34 5C:D0:F1", NULL },
};

START_TEST(address_is_parsed)
{
    ScAddress address;

    ck_assert_int_eq(sc_address_parse(addresses[_i].text, &address), !!addresses[_i].printed);
    if (addresses[_i].printed) {
        ScAddressText printed = sc_address_format(&address);

        ck_assert_str_eq(printed.text, addresses[_i].printed);
    }
}
END_TEST

START_TEST(hex_is_whole_bytes_that_fit)
{
    guint8 bytes[2];
    g_autofree char *text = NULL;

    ck_assert_int_eq(sc_hex_decode("0", bytes, sizeof bytes), -1);
    ck_assert_int_eq(sc_hex_decode("0x", bytes, sizeof bytes), -1);
    ck_assert_int_eq(sc_hex_decode("010203", bytes, sizeof bytes), -1);
    ck_assert_int_eq(sc_hex_decode("0aF1", bytes, sizeof bytes), 2);
    text = sc_hex_encode(bytes, sizeof bytes);
    ck_assert_str_eq(text, "0af1");
}
END_TEST

static const struct {
    const char *raw, *clean;
} names[] = {
    { "  QY-QYSC   ", "QY-QYSC" },
    { "GAN\x1b[2J", "GAN\uFFFD[2J" },
    { "a\nb\xff", "a\uFFFDb\uFFFD" },
    { "a\xc2\x9b"
      "b\xe2\x80\x8f",
      "a\uFFFDb\uFFFD" },
    { "魔方魔方魔方", "魔方魔方魔" },
};

START_TEST(radio_text_is_made_harmless)
{
    char out[17];

    sc_text_clean(out, sizeof out, names[_i].raw, -1);
    ck_assert_str_eq(out, names[_i].clean);
}
END_TEST

static const struct {
    const char *hex, *text;
} files[] = {
    { "", "" },
    { "efbbbf520d0a550d", "R\nU\n" },
    { "fffe520019200d000a00", "R’\n" },
    { "feff00522019", "R’" },
    { "52005500", "RU" },
    { "5292", "R’" },
    { "c3a95292", "éR’" },
    { "52520052", NULL },
};

START_TEST(saved_text_is_decoded)
{
    guint8 bytes[16];
    gssize length = sc_hex_decode(files[_i].hex, bytes, sizeof bytes);
    g_autofree char *text = sc_text_decode(bytes, length, NULL);

    ck_assert_pstr_eq(text, files[_i].text);
}
END_TEST

START_TEST(advert_keeps_the_newest_manufacturers)
{
    ScAdvert advert = { 0 };
    const guint8 data[64] = { 1 };

    for (guint company = 0; company <= SC_ADVERT_MAX_MANUFACTURERS; company++)
        ck_assert(sc_advert_set_manufacturer(&advert, company, data, sizeof data));
    ck_assert(!sc_advert_set_manufacturer(&advert, 1, data, sizeof data));
    ck_assert_uint_eq(advert.n_manufacturers, SC_ADVERT_MAX_MANUFACTURERS);
    ck_assert_uint_eq(advert.manufacturers[0].company, 1);
    ck_assert_uint_eq(advert.manufacturers[0].length, SC_MANUFACTURER_DATA_SIZE);
}
END_TEST

typedef struct {
    ScAlarm *alarms[2];
    guint n_rings;
} Rivals;

static void silence_both(void *data)
{
    Rivals *rivals = data;

    rivals->n_rings++;
    sc_alarm_set(rivals->alarms[0], SC_NEVER);
    sc_alarm_set(rivals->alarms[1], SC_NEVER);
}

START_TEST(alarm_that_is_switched_off_when_due_does_not_ring)
{
    Rivals rivals = { 0 };

    for (guint i = 0; i < 2; i++) {
        rivals.alarms[i] = sc_alarm_new(silence_both, &rivals);
        sc_alarm_set(rivals.alarms[i], 0);
    }
    while (g_main_context_iteration(NULL, FALSE))
        continue;
    ck_assert_uint_eq(rivals.n_rings, 1);
    sc_alarm_free(rivals.alarms[0]);
    sc_alarm_free(rivals.alarms[1]);
}
END_TEST

void sc_test_register(TCase *tests)
{
    tcase_add_test(tests, alarm_that_is_switched_off_when_due_does_not_ring);
    sc_test_add_table(tests, address_is_parsed, addresses);
    tcase_add_test(tests, hex_is_whole_bytes_that_fit);
    sc_test_add_table(tests, radio_text_is_made_harmless, names);
    sc_test_add_table(tests, saved_text_is_decoded, files);
    tcase_add_test(tests, advert_keeps_the_newest_manufacturers);
}
