/* SPDX-License-Identifier: MIT */
/*
 * U R F D L B U' R' F' D' L' B' in each protocol, and the state that it leads to. A driver and its
 * persona share their tables, so they agree even when those are wrong. These packets were worked
 * out from the descriptions of the protocols, with none of our code.
 */

#include "drivers/example.h"

#define ALL_TURNED "FUULURFFUFBFDRFRDDDLLFFLUUDBRBLDBLDLRBLFLUUURRBDRBDBRB"

static const ScExample examples[] = {
    /* clang-format off */
    { "gan-gen1", "GAN-D0F1", NULL, {
        { "read 0 010007", "firmware 1.0.7;" },
        { "read 2 00002400499224496D92DBB64992B6246DDB00", "#0 " SOLVED },
        { "read 3 00000000000000000000000006000306090C0F", "read 4;" },
        { "read 4 06640064006400640064006400640064006400",
          "report U@100 R@100 F@100 D@100 L@100 B@100 #6;" },
        { "read 3 0000000000000000000000000C0205080B0E11", "read 4;" },
        { "read 4 0C640064006400640064006400640064006400",
          "report U'@100 R'@100 F'@100 D'@100 L'@100 B'@100 #12;" },
        { "read 2 424055905B342872A6031CCB203635014D970C", "#12 " ALL_TURNED } } },
    { "gan-gen2", "GAN12uiFp-753", "F7:09:2E:CB:57:53", {
        { "notify 1 9DC987A50644E132E3FB5E72860A46AE85E37771",
          "report U@100 R@100 F@100 D@100 L@100 B@100 U'@100 #7;" },
        { "notify 1 D018C50C72C980AD9749545DFD23D1837D889BB4",
          "report B@100 U'@100 R'@100 F'@100 D'@100 L'@100 B'@100 #12;" },
        { "notify 1 37065AEC49A0DC780768C40832FB4341E841B1F2", "#12 " ALL_TURNED } } },
    { "gan-gen3", "GANicV2S", "AB:12:34:5C:D0:F1", {
        { "notify 1 34DC515727D71991B3EE2A9E625474A8C4F67E", "report U@200 #2;" },
        { "notify 1 01E470F4BCCC2DFA10EBBBDA71D9BBA8C9AB5A", "report R@300 #3;" },
        { "notify 1 04E5C95C8193FC5AA9B71D9FFA42F41DEF94D0", "report F@400 #4;" },
        { "notify 1 A358F1C7B62220BC80087D5C5FBACEBE23C941", "report D@500 #5;" },
        { "notify 1 2A3341B4BBA7FE6943E18620C14277CD4F9CF1", "report L@600 #6;" },
        { "notify 1 C7D634A89F66FE3C8ADE5F9ED7810843CB059E", "report B@700 #7;" },
        { "notify 1 B26A5B9D8F88AD0C3A53DE112CFC29E03A5BEB", "report U'@800 #8;" },
        { "notify 1 BEBC56D8BBB25D2224154649E9E45E33351DE4", "report R'@900 #9;" },
        { "notify 1 C1F1C86D6B8239034208A5C8D770701592F8ED", "report F'@1000 #10;" },
        { "notify 1 20C7552778AF745655B35D0FFE042EA8CA4DCC", "report D'@1100 #11;" },
        { "notify 1 432B933303B559300C7E3BCBABCF46FEA9EEE4", "report L'@1200 #12;" },
        { "notify 1 50B715C328C0BB2A5CE59917D3BF645FE70DC5", "report B'@1300 #13;" },
        { "notify 1 B1AA84D1D11E180C839732A798967A6D72358A",
          "report U R F D L B U' R' F' D' L' B' #13;" },
        { "notify 1 63742C15F277062F584FB9A631683891F3CACA", "#13 " ALL_TURNED } } },
    { "gan-gen4", "GANi4_A26E", "0C:3D:5E:BD:A2:6E", {
        { "notify 1 D46A6F1FA7196F070FD1F8EF57420856D2820B10", "report U@200 #2;" },
        { "notify 1 FF5D9FE927C0F25A7B83786515FCF05520205478", "report R@300 #3;" },
        { "notify 1 F366E48F153FEAAA17AB2269B2F424DCFB398EFD", "report F@400 #4;" },
        { "notify 1 230886922C7CAB0271A18E45365E3C5E745D114C", "report D@500 #5;" },
        { "notify 1 E430B34495071A01540720A546152E821C1200A1", "report L@600 #6;" },
        { "notify 1 0AE3A2E4FE9162F75E4238CD14D725C67C4CD546", "report B@700 #7;" },
        { "notify 1 445A4405E112C494439682D4012BB475151DB66B", "report U'@800 #8;" },
        { "notify 1 D08F4D604F6C408A49C638793EFC529C9F29D40C", "report R'@900 #9;" },
        { "notify 1 EED329AA88F2DF8B919590006039706F869F5817", "report F'@1000 #10;" },
        { "notify 1 9D01CA25C34F6531BA29DF5ED62E5AA33231BED7", "report D'@1100 #11;" },
        { "notify 1 39261D39324BEA3D198668BDAFBA8D246DB77ECA", "report L'@1200 #12;" },
        { "notify 1 FD21BB24FAAA05318193FFDB07B4EA1AB43C9F4F", "report B'@1300 #13;" },
        { "notify 1 5A26D0DD1DCDC99F0FE6758C61AD1CB711136949",
          "report U R F D L B U' R' F' D' L' B' #13;" },
        { "notify 1 EA9C86118ED07CD263947119BB7FC04B1C93975E", "#13 " ALL_TURNED } } },
    { "moyu32", "WCU_MY32_A388", "CF:30:16:00:A3:88", {
        { "notify 1 182BCCC42022A4663312FCB798D5AA2A3B5426AE",
          "report U@100 R@100 F@100 D@100 L@100 #5;" },
        { "notify 1 83A8FF4F828358D4C8257C78F684AE5872BE6BED",
          "report B@100 U'@100 R'@100 F'@100 D'@100 #10;" },
        { "notify 1 6330B5C2EA0DAB9C1D0B8EBE06C58E0E4C2A7968",
          "report R'@100 F'@100 D'@100 L'@100 B'@100 #12;" },
        { "notify 1 69AA095677FDB35C83DF9CADCFD2950AAB35428E", "#12 " ALL_TURNED } } },
    /* A 2×2×2 tells only of U, R and F, and this one has codes of its own for them. */
    { "moyu32", "WCU_MY22_1037", "CF:30:16:01:10:37", {
        { "notify 1 AFC4E88552A868359DD1C489C22ACA831621C200", "firmware 2.1;" },
        { "notify 1 00521D96E024D5CE7A7E73D4BEEDABE281DA3D18",
          "report U@100 R@100 F@100 U'@100 R'@100 F'@100 #6;" },
        { "notify 1 746FA668E56BAEBB2D0679D7EA2E1A0D606F2736", "#6 RURFDBRFFLFDLBDDUULULBRB;" } } },
    /* Each turn is three records of three steps. */
    { "moyu-mhc", "MHC-0001", NULL, {
        { "notify 1 00205A0000000010111111112222222232333333", "" },
        { "notify 1 012133444444445455555555000000", SOLVED ";" },
        { "notify 2 0301000000056C01000000056C01000000056C", "report U@65536 #0;" },
        { "notify 2 0302000000036C02000000036C02000000036C", "report R@131072 #0;" },
        { "notify 2 0303000000046C03000000046C03000000046C", "report F@196608 #0;" },
        { "notify 2 0304000000006C04000000006C04000000006C", "report D@262144 #0;" },
        { "notify 2 0305000000016C05000000016C05000000016C", "report L@327680 #0;" },
        { "notify 2 0306000000026C06000000026C06000000026C", "report B@393216 #0;" },
        { "notify 2 03070000000594070000000594070000000594", "report U'@458752 #0;" },
        { "notify 2 03080000000394080000000394080000000394", "report R'@524288 #0;" },
        { "notify 2 03090000000494090000000494090000000494", "report F'@589824 #0;" },
        { "notify 2 030A00000000940A00000000940A0000000094", "report D'@655360 #0;" },
        { "notify 2 030B00000001940B00000001940B0000000194", "report L'@720896 #0;" },
        { "notify 2 030C00000002940C00000002940C0000000294", "report B'@786432 #0;" },
        { "notify 1 02205A3212200131551514323202322003303440", "" },
        { "notify 1 032142501544114055514354000000", ALL_TURNED ";" } } },
    { "qiyi", "QY-QYSC-S-034C", "CC:A3:00:00:03:4C", {
        { "notify 0 007AD496DB3300DFF7194FD7AEB069D1433653BB159F4A7D210F4405C044A6C8312FBFB7A6F"
          "C4CA60698E2E0E1D65F37AADD489DE230471C6D8B42A8CD6CEDDD47B77466B4F17CDD0E1621FD28B5DA9"
          "BDFEA31163C15D08192445E8C66507F36", "report U@160 R@320 F@480 D@640 L@800 B@960 #0 " },
        { "notify 0 5699D89A1CA7F87436CBDB430FD6EB871816723B7AEE8A7A27160C8A1721BFDC8F483082DD5"
          "6155CC8BF1771898ECFADAADD489DE230471C6D8B42A8CD6CEDDD40F1388EF1D8DE7FCC9E08B4243643C"
          "9D2F1BC08D6C4BB9AAA94F93B8A5728A6",
          "report U'@1120 R'@1280 F'@1440 D'@1600 L'@1760 B'@1920 #0 " ALL_TURNED } } },
    { "gocube", "GoCube_1", NULL, {
        { "notify 1 2A06010403380D0A", "report U #0;" },
        { "notify 1 2A060108033C0D0A", "report R #0;" },
        { "notify 1 2A06010203360D0A", "report F #0;" },
        { "notify 1 2A060106033A0D0A", "report D #0;" },
        { "notify 1 2A06010A033E0D0A", "report L #0;" },
        { "notify 1 2A06010003340D0A", "report B #0;" },
        { "notify 1 2A06010500360D0A", "report U' #0;" },
        { "notify 1 2A060109003A0D0A", "report R' #0;" },
        { "notify 1 2A06010300340D0A", "report F' #0;" },
        { "notify 1 2A06010700380D0A", "report D' #0;" },
        { "notify 1 2A06010B003C0D0A", "report L' #0;" },
        { "notify 1 2A06010100320D0A", "report B' #0;" },
        { "notify 1 2A4002000400030300040004010305050503020201020105010202040201030000050305050"
          "004040100010103030403050400050204020201000000000000F30D0A", "#0 " ALL_TURNED } } },
    { "giiker", "GiC00001", NULL, {
        { "notify 0 1234567833333333123456789ABC000043414341", SOLVED },
        { "notify 0 524816373132322386415239AB7CCBE021615141", "report U R F D #0 " },
        { "notify 0 326458171311132284C36AB19527FCF053431131", "report L B U' R' #0 " },
        { "notify 0 534682171211321368439AC752B167D013332363",
          "report F' D' L' B' #0 " ALL_TURNED } } },
    { "heykube", "HEYKUBE-28F1", NULL, {
        { "notify 0 7D336CD7BB8478D60408000CFFFFFF305241B8DAC90005",
          "report U R F D L B U' R' F' D' L' B'@1280 #12 " ALL_TURNED } } },
    { "draft", "Home-made", NULL, {
        { "notify 0 1F7F1F47D51D529500000000140001687FFF0210", "report U R@20 #2 " },
        { "notify 0 B9ADF457CCDF00BE84C00000280001AA7FFF0410", "report F D@40 #4 " },
        { "notify 0 B9A9BC7FCB92089CA7B000003C0001897FFF0610", "report L B@60 #6 " },
        { "notify 0 E41CF89FC0E20F8057B0000050000178FFFF0810", "report U' R'@80 #8 " },
        { "notify 0 BC4DD78FC0BD4A9E5FF00000640001BAFFFF0A10", "report F' D'@100 #10 " },
        { "notify 0 BB619BEFC2853C425DE0000078000199FFFF0C10",
          "report L' B'@120 #12 " ALL_TURNED } } },
    /* clang-format on */
};

START_TEST(every_face_turns_both_ways)
{
    sc_example_check(&examples[_i]);
}
END_TEST

START_TEST(every_driver_of_cubes_has_them)
{
    for (const ScDriver *const *driver = sc_drivers; *driver; driver++)
        ck_assert_msg((*driver)->kind != SC_KIND_CUBE ||
                          sc_examples_cover(examples, G_N_ELEMENTS(examples), *driver),
                      "%s", (*driver)->id);
}
END_TEST

void sc_test_register(TCase *tests)
{
    sc_test_add_table(tests, every_face_turns_both_ways, examples);
    tcase_add_test(tests, every_driver_of_cubes_has_them);
}
