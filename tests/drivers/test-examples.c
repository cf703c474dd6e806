/* SPDX-License-Identifier: MIT */
/*
 * Worked examples of each protocol, which owe nothing to our virtual devices. The packets of real
 * cubes are from the recordings of smartcube-web-bluetooth, by poliva (MIT).
 */

#include "drivers/example.h"

#define POCKET_SOLVED "UUUURRRRFFFFDDDDLLLLBBBB"
#define AFTER_R "UUFUUFUUFRRRRRRRRRFFDFFDFFDDDBDDBDDBLLLLLLLLLUBBUBBUBB"
#define AFTER_R_U "UUUUUUFFFUBBRRRRRRRRRFFDFFDDDBDDBDDBFFDLLLLLLLLLUBBUBB"

static const ScExample examples[] = {
    /* clang-format off */
    { "gan-gen1", "GAN-D0F1", NULL, {
        { "read 0 010102", "firmware 1.1.2;" },
        { "read 1 F1D05C3412AB", "read 2;" },
        { "read 2 8A030DFFBC6918DBF0E5932FE71B083B7D4988", "#16 " SOLVED },
        { "read 3 1EE07BD3E624377AE630C46A837FDDFBD5D5D3", "orientation 71 0 71 0;" },
        { "read 3 1EE07BD3E624377AE630C46A837FDDFBD5D5D3", "read 4;" },
        { "read 3 1EE07BD3E624377AE630C46A837FDDFBD5D5D3", "U' F' #18;" },
        { "ask reset", "write 2 00002400499224496d92dbb64992b6246ddb;" } } },
    { "gan-gen2", "GAN12uiFp-753", "F7:09:2E:CB:57:53", {
        { "ask state", "write 0 d67d17de5b3d91dcd302d722ac158e79ea7d3662;" },
        { "notify 1 280A841EAF526A2A5A5F8F006E9A36AE4085D972", "#6 " SOLVED },
        { "notify 1 436FB53AE28C82BD9B1D3C8E2C25394DAC07537F", " U@182 #8;" } } },
    { "gan-gen2", "AiCube_D0F1", "AB:12:34:5C:D0:F1", {
        { "notify 1 EA579691FEF5F93BB9BDADE48DDB266AE1A9748C", "battery 75;" } } },
    { "gan-gen3", "GANicV2S", "AB:12:34:5C:D0:F1", {
        { "notify 1 13A9F95A35A693F6640C3766ECBED904A2242B", "report R@123456 #41;" },
        { "ask history 40 43", "write 0 214029a1b9b65fad450c10832c3df83e;" },
        { "notify 1 0CE7877D0AF33DF2F3FE5A08592EB6D776AA4C", "report U R R' U' #43;" } } },
    { "gan-gen4", "GANi4_A26E", "0C:3D:5E:BD:A2:6E", {
        { "notify 1 609D48389ABE3137A444BDA5B0CB8C62C833C319", "report F'@21272 #35;" },
        { "notify 1 B3517FF2361BA7E3CFEA09FC239365B670148883", "#7 " AFTER_R_U },
        { "notify 1 3781CC22AAC6732EDDAF712C019BBE9D9BC734E8", "orientation 97 -25 -4 6;" },
        { "notify 1 3781CC22AAC6732EDDAF712C019BBE9D9BC734E9", "refused" } } },
    { "gan-gen4", "GAN251ui_FA06", "E4:66:E5:04:FA:06", {
        { "notify 1 6B69400FAD144C2175C2774084A6AE98B126776B", "#1 " POCKET_SOLVED ";" },
        { "notify 1 DFDE663A7639A716859523F7E81469A80D71481D", "report F@25109 #2;" },
        { "notify 1 D3CAC0F5BC4EDFE56FF34728C907F91E57CA4467", "#2 UULLURURFFFFRRDDLDLDBBBB;" } } },
    { "moyu32", "WCU_MY22_1037", "CF:30:16:01:10:37", {
        { "notify 1 6B8EDCA3099321E64BB186394FD944B351060A71", "" },
        { "notify 1 AFC4E88552A868359DD1C489C22ACA831621C200", "firmware 2.1;" },
        { "notify 1 6B8EDCA3099321E64BB186394FD944B351060A71", "#232 " POCKET_SOLVED ";" },
        { "notify 1 19B4454DCE2225247100A2C09866670B40B9FA11",
          "report U@378 U'@65535 U@721 U'@32037 U@769 R@1099 #235;" } } },
    { "moyu32", "WCU_MY32_A388", "CF:30:16:00:A3:88", {
        { "ask greeting", "write 0 2f28f2443217ff17e9441e6208aeb36b0293003b;" },
        { "notify 1 3F868AC18653A991616C1E6AE9E32B92A92A04F4", "U@409 R@7363 U@158 #10;" } } },
    { "moyu-mhc", "MHC-0001", NULL, {
        { "ask battery", "write 0 0010230000000000000000000000000000000000;" },
        { "notify 1 00205A0000000010111111112222222232333333", "" },
        { "notify 1 012133444444445455555555004000", SOLVED ";angles 0 0 0 40 0 0;" },
        { "notify 2 010A0000800324", "report R@688128 #0;angles 0 0 0 -40 0 0;" },
        { "ask reset", "write 0 01205a0000000010111111112222222232333333;" } } },
    { "qiyi", "XMD-TornadoV4-i-034C ", "CC:A6:00:00:03:4C", {
        { "ask greeting", "write 0 875645036e710313a144d257847f7fa4e296d2558345d42d6882f6b9d32d9be5;" },
        { "notify 0 2CD322E4C813863EAAC4182B687EC590", "orientation -83 1 -55 5;" } } },
    { "gocube", "GoCube_1", NULL, {
        { "notify 1 2A4002000200000000000202010101030303010101020202020201010102030000000303030303"
          "040404040404040404050505050505050505030006000606080D0A", AFTER_R },
        { "notify 1 2A060108063F0D0A", "report R " },
        { "notify 1 2A060108063E0D0A", "refused" } } },
    { "gocube", "GoCube2x2_1", NULL, {
        { "ask greeting", "" },
        { "notify 1 2A060108063F0D0A", "report R " },
        { "notify 1 2A060109033D0D0A", "report R' " },
        { "notify 1 2A4002000200000000000202010101030303010101020202020201010102030000000303030303"
          "040404040404040404050505050505050505030006000606080D0A", "" } } },
    { "giiker", "GiS00001", NULL, {
        { "notify 0 1234567833333333123456789ABC000043414341", SOLVED },
        { "notify 0 FAB8BFCAF93B79DC230517F64C0608BC4079A737", "report U' R #0 " AFTER_R },
        { "notify 2 B55503", "battery 85;" } } },
    { "heykube", "HEYKUBE-28F1", NULL, {
        { "notify 0 E8E2890100CA9E1828080001FFFFFFFFFFFFFFFF3F0005", "report R@1280 #1 " AFTER_R },
        { "read 1 0018", "battery 90;" },
        { "ask reset", "write 0 0000000000000000000800;" } } },
    { "draft", "Home-made", NULL, {
        { "read 0 00000007c000000000000000000001003fff0000", "report #0 " SOLVED ";angles 0 0 0 0 0 0;" },
        { "notify 0 00000007c000000000000004ce482b003fff0032", "report #0 " SOLVED ";angles 0 0 0 30 0 0;" },
        { "notify 0 0c4f1747d51d4f6500000004d2503d683fff0112", "report R@1234 #1 " AFTER_R ";angles 0 0 0 -42 0 0;" },
        { "notify 0 3a29c347c71d43ad00000004ec00011b7fff0210", "report R U'@1260 #2 " },
        { "notify 0 3a29c347c71d43ad00100004ec00011b7fff0210", "refused" },
        { "notify 0 ffffffffffffffffffffffffffffffffffffff50", "" },
        { "read 1 55", "battery 85;" } } },
    { "gan-timer", "GAN-Timer", NULL, {
        { "notify 0 FE0401035D1E", "phase 3 0;" },
        { "notify 0 FE08010401025901647E", "phase 4 62345;" },
        { "notify 0 FE08010401025902647E", "refused" } } },
    { "qiyi-timer", "QY-Timer-V003-1A2B", "CC:A1:00:00:1A:2B", {
        { "ask greeting", "write 0 00214000b184ec1dd45d0cc825b158664e350c03;"
                          "write 0 011ab61c371a1974e1346c492b098704dc;" },
        { "notify 1 0019400055A2033A9017C1289A5DE740D08D3514", "" },
        { "notify 1 01A078FEBECDAC6D83AAE437AB5FF56FEF", "phase 3 0;" },
        { "notify 1 0020400058C5E0C54C1671D2287D62C08B714F40", "" },
        { "notify 1 0170B1EB45705E806934C81A459B1D009F",
          "phase 4 12345;write 0 001140005b23c8006a74c1a5d41b6e515475aafd;" } } },
    /* clang-format on */
};

START_TEST(example_gives_its_meaning)
{
    sc_example_check(&examples[_i]);
}
END_TEST

START_TEST(every_driver_has_an_example)
{
    for (const ScDriver *const *driver = sc_drivers; *driver; driver++)
        ck_assert_msg(sc_examples_cover(examples, G_N_ELEMENTS(examples), *driver), "%s",
                      (*driver)->id);
}
END_TEST

void sc_test_register(TCase *tests)
{
    sc_test_add_table(tests, example_gives_its_meaning, examples);
    tcase_add_test(tests, every_driver_has_an_example);
}
