/* SPDX-License-Identifier: MIT */
/* Which persona a page gets, and which origins can have consent. */

#include "host/offer.h"
#include "host/origin.h"
#include "lib/test.h"

#define SHORT(hex) "'" SC_UUID16(hex) "'"
#define GEN1 SHORT("fff0") "," SHORT("180a")
#define GEN2 "'6e400001-b5a3-f393-e0a9-e50e24dc4179'"
#define GEN3 "'8653000a-43e6-47b7-9cb0-5fc21d4ae340'"
#define GEN4 "'00000010-0000-fff7-fff6-fff5fff4fff0'"
#define MOYU "'0783b03e-7735-b5a0-1760-a305d2795cb0'"
#define UART "'6e400001-b5a3-f393-e0a9-e50e24dcca9e'"
#define PREFIX(text) "{'namePrefix':'" text "'}"
#define CRITERIA(filters, services) "'filters':[" filters "],'optionalServices':[" services "]"

typedef struct {
    ScDeviceTraits traits;
    const char *own; /* the ID of its model */
} Device;

static const Device plain = { 0 }, gyro = { .traits.has_gyro = TRUE },
                    timer = { .traits.is_timer = TRUE },
                    pocket = { .traits.puzzle = SC_PUZZLE_2X2X2 };

#define OWN(id)                                                                                    \
    &(const Device)                                                                                \
    {                                                                                              \
        .own = (id)                                                                                \
    }
#define CHOSEN(id)                                                                                 \
    &(const Device)                                                                                \
    {                                                                                              \
        .own = "qiyi", .traits.choice = (id)                                                       \
    }
#define MANY                                                                                       \
    CRITERIA(PREFIX("MG") "," PREFIX("GAN") "," PREFIX("QY") "," PREFIX("XMD") "," PREFIX("Gi"),   \
             GEN1 "," GEN2 "," GEN3 "," GEN4 "," SHORT("aadb"))
#define ANY(services) "'acceptAllDevices':true,'optionalServices':[" services "]"

static const struct {
    const char *options;
    const Device *device;
    const char *offer; /* its persona, name and number */
} offers[] = {
    /* The user's choice, then the cube's own protocol. */
    { MANY, CHOSEN("gan-gen3"), "gan-gen3 GANicV2S_1234 1234" },
    { MANY, CHOSEN("gan-gen1"), "gan-gen1-plain GAN-1234 1234" },
    { MANY, CHOSEN("tornado-v4"), "tornado-v4 XMD-TornadoV4-i-1234  1234" },
    { MANY, CHOSEN("moyu32"), "qiyi QY-QYSC-S-1234        1234" },
    { MANY, CHOSEN("from-a-later-version"), "qiyi QY-QYSC-S-1234        1234" },
    { MANY, CHOSEN("giiker"), "giiker GiS1234 1234" },
    { MANY, CHOSEN("giiker-plain"), "giiker-plain GiC1234 1234" },
    { MANY, OWN("giiker"), "giiker GiS1234 1234" },
    { MANY, OWN("giiker-plain"), "giiker-plain GiC1234 1234" },
    { MANY, OWN("gan-gen4"), "gan-gen4 GANi4_1234 1234" },
    { MANY, OWN("gan-12-maglev"), "gan-12-maglev GAN12uiM_1234 1234" },
    { MANY, OWN("moyu32"), "gan-i-carry GANic1234 1234" },
    { CRITERIA(PREFIX("MHC") "," PREFIX("GAN"), SHORT("1000") "," GEN3), OWN("moyu-mhc"),
      "gan-gen3 GANicV2S_1234 1234" },
    { ANY(GEN2 "," UART), OWN("gocube"), "gocube GoCube_1234 1234" },
    { ANY(GEN1 "," GEN2), OWN("qiyi"), "gan-i-carry GANic1234 1234" },
    { CRITERIA(PREFIX("GAN"), GEN4),
      &(const Device){ .traits = { .puzzle = SC_PUZZLE_2X2X2, .choice = "gan-gen4" } },
      "gan-251 GAN251ui_1234 1234" },

    /* A page that speaks two protocols may tell them apart by name. */
    { CRITERIA(PREFIX("GAN") "," PREFIX("MG"), GEN1 "," GEN2), &gyro,
      "gan-i-carry MG3i_1234 1234" },
    { CRITERIA(PREFIX("GAN") "," PREFIX("MG"), GEN1 "," GEN2), OWN("gan-gen1"),
      "gan-gen1-plain GAN-1234 1234" },
    { CRITERIA(PREFIX("GAN") "," PREFIX("MG"), GEN1 "," GEN2),
      &(const Device){ .traits = { .has_gyro = TRUE, .choice = "gan-gen2" } },
      "gan-i-carry MG3i_1234 1234" },
    { CRITERIA(PREFIX("GAN") "," PREFIX("MG") "," PREFIX("AiCube"), GEN2 "," GEN3), &gyro,
      "gan-gen2 GAN12uiFp-1234 1234" },
    { MANY, &gyro, "gan-gen2 GAN12uiFp-1234 1234" },

    /* A clock, then a gyroscope, then notifications. */
    { CRITERIA(PREFIX("GoCube") "," PREFIX("QY"), UART "," SHORT("fff0")), &gyro,
      "qiyi QY-QYSC-S-1234        1234" },
    { CRITERIA(PREFIX("GAN") "," PREFIX("QY"), GEN1), &gyro, "gan-gen1-plain GAN-1234 1234" },
    { CRITERIA(PREFIX("GAN") "," PREFIX("QY"), GEN1), &plain, "qiyi QY-QYSC-S-1234        1234" },
    { CRITERIA(PREFIX("GAN"), GEN1 "," GEN3 "," GEN4), &gyro, "gan-gen4 GANi4_1234 1234" },
    { CRITERIA(PREFIX("GAN"), GEN2 "," GEN4), &gyro, "gan-gen2 GAN12uiFp-1234 1234" },
    { CRITERIA(PREFIX("GAN"), GEN2 "," GEN4), &plain, "gan-i-carry GANic1234 1234" },

    /* Names. */
    { CRITERIA(PREFIX("MG"), GEN2), &gyro, "gan-gen2 MG_1234 1234" },
    { CRITERIA(PREFIX("MG3i"), GEN2), &gyro, "gan-i-carry MG3i_1234 1234" },
    { CRITERIA(PREFIX("AiCube"), GEN2), &gyro, "moyu-ai-2023 AiCube_1234 1234" },
    { CRITERIA(PREFIX("GiC"), SHORT("aadb")), &gyro, "giiker-plain GiC1234 1234" },
    { CRITERIA(PREFIX("Rubik"), UART), &gyro, "gocube Rubik_1234 1234" },
    { CRITERIA(PREFIX("Hi-"), SHORT("aadb")), &gyro, "giiker-plain Hi-_1234 1234" },
    { CRITERIA(PREFIX("gan"), SHORT("fff0")), &timer, "gan-timer gan_1234 1234" },
    { CRITERIA(PREFIX("Rubiks"), UART), &gyro, "gocube Rubiks_1234 1234" },
    { CRITERIA("{'name':'WCU_MY32_BEEF'}", MOYU), &gyro, "moyu32 WCU_MY32_BEEF beef" },
    { CRITERIA("{'name':'Mi Smart Magic Cube'}", SHORT("aadb")), &gyro,
      "giiker-plain Mi Smart Magic Cube 1234" },

    /* Other kinds of filter. */
    { CRITERIA("{'services':[" SHORT("aadb") "]}", ""), &gyro, "giiker-plain GiC1234 1234" },
    { CRITERIA("{'services':[" GEN3 "]}", ""), &gyro, "gan-gen3 GANicV2S_1234 1234" },
    { "'acceptAllDevices':true,'optionalServices':[" MOYU "]", &gyro, "moyu32 WCU_MY32_1234 1234" },
    { CRITERIA("{'manufacturerData':[{'companyIdentifier':1,'dataPrefix':'0f','mask':'f0'}]}",
               GEN3),
      &gyro, "gan-gen3 GANicV2S_1234 1234" },
    { CRITERIA("{'manufacturerData':[{'companyIdentifier':1,'dataPrefix':'0f'}]}", GEN3), &gyro,
      NULL },
    { CRITERIA("{'namePrefix':'GAN','serviceData':[{}]}", GEN3), &gyro, NULL },
    { CRITERIA(PREFIX("GAN"), GEN3 "," GEN4) ",'exclusionFilters':[" PREFIX("GANi4") "," PREFIX(
          "GAN12") "," PREFIX("GAN_") "]",
      &gyro, "gan-gen3 GANicV2S_1234 1234" },

    /* Timers. */
    { CRITERIA(PREFIX("GAN"), SHORT("fff0")), &timer, "gan-timer GAN-Timer-1234 1234" },
    { CRITERIA(PREFIX("QY-Adapter"), SHORT("fd50")), &timer, "qiyi-timer QY-Adapter_1234 1234" },
    { CRITERIA(PREFIX("GAN"), SHORT("fff0")), &gyro, NULL },
    { CRITERIA(PREFIX("GAN"), GEN2), &timer, NULL },

    /* A 2×2×2 goes only to a page that names one. */
    { CRITERIA(PREFIX("GAN") "," PREFIX("GANic251"), GEN4), &pocket, "gan-251 GANic251_1234 1234" },
    { CRITERIA(PREFIX("WCU_MY2"), MOYU), &pocket, "moyu-2x2 WCU_MY22_1234 1234" },
    { CRITERIA(PREFIX("GAN") "," PREFIX("WCU_MY"), GEN4 "," MOYU), &pocket, NULL },

    /* What is not ours. */
    { CRITERIA(PREFIX("GAN"), ""), &gyro, NULL },
    { CRITERIA(PREFIX("Thermometer"), UART), &gyro, NULL },
    { CRITERIA("{'services':[" SHORT("fff0") "]}", ""), &gyro, NULL },
    { CRITERIA(PREFIX("MHC"), SHORT("1000")), &gyro, NULL },
    { CRITERIA(PREFIX("GAN251"), GEN4), &gyro, NULL },
    { CRITERIA(PREFIX("Gi2"), SHORT("aadb")), &gyro, NULL },
};

static ScCriteria *parse(const char *members)
{
    g_autofree char *text = g_strdup_printf("{'options':{%s}}", members);
    g_autoptr(JsonObject) top = sc_json_parse(g_strdelimit(text, "'", '"'), NULL);
    ScJsonPath options = sc_json_top(top, "options");

    return sc_criteria_parse(&options, NULL);
}

START_TEST(test_offer)
{
    g_autoptr(ScCriteria) criteria = parse(offers[_i].options);
    ScDeviceTraits traits = offers[_i].device->traits;
    ScGrant grant = { .number = 0x1234 };
    g_autofree char *offer = NULL;

    ck_assert_ptr_nonnull(criteria);
    traits.model = sc_persona_model_find(offers[_i].device->own);
    if (sc_offer_choose(criteria, traits, &grant))
        offer = g_strdup_printf("%s %s %04x", grant.persona, grant.name, grant.number);
    ck_assert_pstr_eq(offer, offers[_i].offer);
}
END_TEST

static const struct {
    const char *options;
    ScRequestFit fit;
} requests[] = {
    { CRITERIA(PREFIX("GoCube"), UART), SC_FIT_EVIDENT },
    { CRITERIA(PREFIX("GAN"), SHORT("fff0")), SC_FIT_EVIDENT },
    { CRITERIA(PREFIX("QY"), SHORT("fd50")), SC_FIT_EVIDENT },
    { CRITERIA("{'manufacturerData':[{'companyIdentifier':1284}]}", SHORT("fff0")),
      SC_FIT_EVIDENT },
    { CRITERIA("{'services':[" UART "]}," PREFIX("Rubik"), ""), SC_FIT_EVIDENT },
    { CRITERIA("{'services':[" SHORT("aadb") "]}", ""), SC_FIT_EVIDENT },
    { ANY("'c00be001-0000-1000-8000-00805f9b34fb'"), SC_FIT_EVIDENT },
    { ANY(MOYU), SC_FIT_EVIDENT },

    /* Terminals, smartwatch loaders, OBD dongles and printers. */
    { CRITERIA("{'services':[" UART "]}", ""), SC_FIT_BY_CHANCE },
    { CRITERIA(PREFIX("Bangle") ",{'services':[" UART "]}", UART), SC_FIT_BY_CHANCE },
    { CRITERIA(PREFIX("G"), UART), SC_FIT_BY_CHANCE },
    { CRITERIA("{'services':[" SHORT("fff0") "]}", ""), SC_FIT_BY_CHANCE },
    { ANY(UART), SC_FIT_BY_CHANCE },
    { ANY(GEN1 "," SHORT("180f")), SC_FIT_BY_CHANCE },
    { ANY(SHORT("fd50")), SC_FIT_BY_CHANCE },
    { CRITERIA(PREFIX("OBD"), GEN1), SC_FIT_NONE },
    { ANY(SHORT("180f")), SC_FIT_NONE },
};

START_TEST(test_evidence)
{
    g_autoptr(ScCriteria) criteria = parse(requests[_i].options);

    ck_assert_int_eq(sc_offer_fit(criteria), requests[_i].fit);
}
END_TEST

static const struct {
    const char *text, *origin;
} origins[] = {
    { "https://timer.example", "https://timer.example" },
    { " HTTPS://Timer.Example:443/a b/%?c#d\n", "https://timer.example" },
    { "“timer.example/solve”", "https://timer.example" },
    { "timer.example:8443", "https://timer.example:8443" },
    { "https://würfel.example", "https://xn--wrfel-kva.example" },
    { "localhost:8000", "http://localhost:8000" },
    { "https://localhost", "https://localhost" },
    { "http://app.localhost:80", "http://app.localhost" },
    { "http://127.0.0.9:443", "http://127.0.0.9:443" },
    { "http://[0:0::1]:8000/", "http://[::1]:8000" },
    { "http://timer.example", NULL },
    { "http://localhost.example", NULL },
    { "http://notlocalhost", NULL },
    { "http://127.0.0.1.example", NULL },
    { "http://192.168.1.2", NULL },
    { "http://localhost@timer.example", NULL },
    { "https://*.example", NULL },
    { "https://timer.example:70000", NULL },
    { "ftp://localhost", NULL },
    { "file:///tmp/timer.html", NULL },
    { "https://", NULL },
    { "null", NULL },
    { "", NULL },
};

START_TEST(test_origin)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *origin = sc_origin_parse(origins[_i].text, &error);

    ck_assert_pstr_eq(origin, origins[_i].origin);
    ck_assert(!origin != !error);
}
END_TEST

void sc_test_register(TCase *tests)
{
    sc_test_add_table(tests, test_offer, offers);
    sc_test_add_table(tests, test_evidence, requests);
    sc_test_add_table(tests, test_origin, origins);
}
