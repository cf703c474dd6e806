/* SPDX-License-Identifier: MIT */
/* Which persona a page gets for a device, and under what name. */

#include "host/offer.h"

#include <string.h>

#define BLANK "XXXX"
#define BASE_UUID_TAIL "-0000-1000-8000-00805f9b34fb"

typedef struct {
    const char *persona;
    const char *stems[4]; /* how the names of its make begin, in any letter case */
    const char *extra;    /* a service that a page can do without */
} Candidate;

/*
 * Of equals the first wins, so a cube without a gyroscope gets a persona without one. MoYu's MHC is
 * left out because csTimer misses its anticlockwise turns. GAN's first generation is unencrypted
 * because cubing.js cannot read the state of an encrypted one.
 */
static const Candidate candidates[] = {
    { "draft", { "" }, SC_UUID16("180f") },
    { "gan-i-carry", { "GAN", "MG" }, NULL },
    { "gan-gen2", { "GAN", "MG" }, NULL },
    { "gan-gen3", { "GAN", "MG" }, NULL },
    { "gan-gen4", { "GAN", "MG" }, NULL },
    { "moyu-ai-2023", { "AiCube" }, NULL },
    { "moyu32", { "WCU_MY3" }, NULL },
    { "qiyi", { "QY-QYSC" }, NULL },
    { "tornado-v4", { "XMD-Tornado" }, NULL },
    { "heykube", { "HEYKUBE" }, NULL },
    { "gan-gen1-plain", { "GAN" }, NULL },
    { "gocube", { "GoCube", "Rubik" }, NULL },
    { "giiker-plain", { "Gi", "Mi Smart", "Hi-" }, SC_UUID16("aaaa") },
    { "gan-timer", { "GAN" }, SC_UUID16("180a") },
    { "qiyi-timer", { "QY-Timer", "QY-Adapter" }, NULL },
    { "moyu-2x2", { "WCU_MY2" }, NULL },
    { "gan-251", { "GAN251", "GANic251" }, NULL },
};

/* Pages tell a cube's size by its name. */
static const char *const pocket_stems[] = {
    "WCU_MY2", "GAN251", "GANic251", "GoCube2x2", "Gi2", "Hi-G-123XE", NULL,
};

static gboolean begins_with_any(const char *name, const char *const *stems)
{
    for (; name && *stems; stems++) {
        if (g_ascii_strncasecmp(name, *stems, strlen(*stems)) == 0)
            return TRUE;
    }
    return FALSE;
}

static const Candidate *find_candidate(const ScGrant *grant)
{
    for (guint i = 0; i < G_N_ELEMENTS(candidates); i++) {
        if (g_str_equal(candidates[i].persona, grant->persona))
            return &candidates[i];
    }
    return NULL;
}

const ScPersonaModel *sc_offer_model(const ScGrant *grant, ScPersonaSetup *setup)
{
    const ScPersonaModel *model = sc_persona_model_find(grant->persona);

    if (!model || !model->capabilities || !find_candidate(grant))
        return NULL;
    *setup = sc_persona_default_setup(model, grant->number);
    g_strlcpy(setup->name, grant->name, sizeof setup->name);
    return model;
}

gboolean sc_offer_includes(const ScGrant *grant, const char *service)
{
    return grant->has_extras || g_strcmp0(service, find_candidate(grant)->extra) != 0;
}

/* Whether the page speaks the persona's protocol, and @filter takes it. Completes its name. */
static gboolean fits(const ScCriteria *criteria, const ScFilter *filter, ScGrant *grant)
{
    ScPersonaSetup setup;
    const ScPersonaModel *model = sc_offer_model(grant, &setup);
    ScPeer peer;

    sc_persona_describe(model, &setup, &peer);
    for (guint i = 0; i < peer.n_characteristics; i++) {
        const char *service = peer.characteristics[i].service;

        if (sc_offer_includes(grant, service) && !sc_criteria_lists(criteria, service))
            return FALSE;

        /* A filter on a service of the make's own can only mean this device. */
        if (!g_str_has_suffix(service, BASE_UUID_TAIL))
            sc_advert_add_service(&peer.advert, service);
    }
    g_strlcpy(grant->name, peer.advert.name, sizeof grant->name);
    return sc_criteria_accepts(criteria, filter, &peer.advert) &&
           begins_with_any(grant->name, pocket_stems) == (model->puzzle == SC_PUZZLE_2X2X2);
}

/* Some pages derive the key from the end of the name. */
static void take_number_from(const char *name, ScGrant *grant)
{
    g_autofree char *trimmed = g_strchomp(g_strdup(name));
    const char *tail = trimmed + MAX(strlen(trimmed), strlen(BLANK)) - strlen(BLANK);
    guint64 number;

    if (g_ascii_string_to_unsigned(tail, 16, 0, G_MAXUINT16, &number, NULL))
        grant->number = number;
}

static gboolean name_for_filter(const ScCriteria *criteria, const ScFilter *filter, ScGrant *grant)
{
    const char *wanted = filter->name ? filter->name : filter->prefix;
    gboolean is_ours = begins_with_any(wanted, find_candidate(grant)->stems);
    ScGrant natural = *grant;

    /* A page that takes any "GAN" would take a 2×2×2 for a 3×3×3. It must ask for one. */
    if (!is_ours && sc_persona_model_find(grant->persona)->puzzle == SC_PUZZLE_2X2X2)
        return FALSE;
    if (fits(criteria, filter, &natural)) {
        *grant = natural;
        return TRUE;
    }
    if (!is_ours || strlen(wanted) + sizeof "_" BLANK > sizeof grant->name)
        return FALSE;

    g_snprintf(grant->name, sizeof grant->name, filter->name ? "%s" : "%s_" BLANK, wanted);
    if (filter->name)
        take_number_from(filter->name, grant);
    return fits(criteria, filter, grant);
}

/* Higher is better; 0 if it cannot stand for such a device. */
static guint rank(const ScPersonaModel *model, ScDeviceTraits kind)
{
    if (!model || !model->capabilities || sc_persona_model_is_timer(model) != kind.is_timer ||
        model->puzzle != kind.puzzle)
        return 0;
    return 1 + 4 * !!(model->capabilities & SC_CAN_CLOCK) +
           2 * (kind.has_gyro && model->capabilities & SC_CAN_ORIENTATION) +
           !(sc_persona_model_traits(model) & SC_PERSONA_POLLED);
}

gboolean sc_offer_choose(const ScCriteria *criteria, ScDeviceTraits kind, ScGrant *grant)
{
    const ScGrant blank = { .address = grant->address, .number = grant->number };
    guint best = 0;

    for (guint i = 0; i < G_N_ELEMENTS(candidates); i++) {
        const Candidate *candidate = &candidates[i];
        guint score = rank(sc_persona_model_find(candidate->persona), kind);

        for (guint k = 0; k < criteria->filters->len && score > best; k++) {
            ScGrant trial = blank;

            g_strlcpy(trial.persona, candidate->persona, sizeof trial.persona);
            trial.has_extras = candidate->extra && sc_criteria_lists(criteria, candidate->extra);
            if (name_for_filter(criteria, criteria->filters->pdata[k], &trial)) {
                *grant = trial;
                best = score;
            }
        }
    }
    return best > 0;
}

static gboolean suits_a_cube(const ScCriteria *criteria)
{
    ScGrant grant = { 0 };

    return sc_offer_choose(criteria, (ScDeviceTraits){ .puzzle = SC_PUZZLE_3X3X3 }, &grant) ||
           sc_offer_choose(criteria, (ScDeviceTraits){ .puzzle = SC_PUZZLE_2X2X2 }, &grant);
}

gboolean sc_offer_exists(const ScCriteria *criteria)
{
    ScGrant grant = { 0 };

    return suits_a_cube(criteria) ||
           sc_offer_choose(criteria, (ScDeviceTraits){ .is_timer = TRUE }, &grant);
}

gboolean sc_offer_is_doubtful(const ScCriteria *criteria, ScDeviceTraits kind)
{
    ScGrant grant = { 0 };

    /* The timer has both services of the first generation, so that one proves nothing. */
    return kind.is_timer && sc_offer_choose(criteria, (ScDeviceTraits){ 0 }, &grant) &&
           !g_str_equal(sc_persona_model_find(grant.persona)->driver_id, "gan-gen1");
}
