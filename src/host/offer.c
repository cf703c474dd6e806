/* SPDX-License-Identifier: MIT */
/* Which persona a page gets for a device, and under what name. */

#include "host/offer.h"

#include <string.h>

#define BLANK "XXXX"
#define BASE_UUID_TAIL "-0000-1000-8000-00805f9b34fb"

static gboolean begins_with_any(const char *name, const char *const *stems)
{
    for (; name && *stems; stems++) {
        if (g_ascii_strncasecmp(name, *stems, strlen(*stems)) == 0)
            return TRUE;
    }
    return FALSE;
}

static gboolean is_on_offer(const ScPersonaModel *model)
{
    return model && model->stems[0] && model->capabilities & (SC_CAN_STATE | SC_CAN_TIMER);
}

/* Pages tell a cube's size by its name. */
static ScPuzzle puzzle_named(const char *name)
{
    const ScPersonaModel *model;

    for (guint i = 0; (model = sc_persona_model(i)); i++) {
        if (model->puzzle != SC_PUZZLE_3X3X3 && begins_with_any(name, model->stems))
            return model->puzzle;
    }
    return SC_PUZZLE_3X3X3;
}

const ScPersonaModel *sc_offer_model(const ScGrant *grant, ScPersonaSetup *setup)
{
    const ScPersonaModel *model = sc_persona_model_find(grant->persona);

    if (!is_on_offer(model))
        return NULL;
    *setup = sc_persona_default_setup(model, grant->number);
    g_strlcpy(setup->name, grant->name, sizeof setup->name);
    return model;
}

gboolean sc_offer_includes(const ScGrant *grant, const char *service)
{
    return grant->has_extras || sc_persona_needs(sc_persona_model_find(grant->persona), service);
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

        if (!sc_persona_needs(model, service))
            grant->has_extras = sc_criteria_lists(criteria, service);
        else if (!sc_criteria_lists(criteria, service))
            return FALSE;

        /* A filter on a service of the make's own can only mean this device. */
        if (!g_str_has_suffix(service, BASE_UUID_TAIL))
            sc_advert_add_service(&peer.advert, service);
    }
    g_strlcpy(grant->name, peer.advert.name, sizeof grant->name);
    return sc_criteria_accepts(criteria, filter, &peer.advert) &&
           puzzle_named(grant->name) == model->puzzle;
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
    const ScPersonaModel *model = sc_persona_model_find(grant->persona);
    gboolean is_ours = begins_with_any(wanted, model->stems);
    ScGrant natural = *grant;

    /* A page that takes any "GAN" would take a 2×2×2 for a 3×3×3. It must ask for one. */
    if (!is_ours && model->puzzle == SC_PUZZLE_2X2X2)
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
    if (!is_on_offer(model) || sc_persona_model_is_timer(model) != kind.is_timer ||
        model->puzzle != kind.puzzle)
        return 0;
    return 1 + 4 * !!(model->capabilities & SC_CAN_CLOCK) +
           2 * (kind.has_gyro && model->capabilities & SC_CAN_ORIENTATION) +
           !sc_persona_traits(model)->moves_per_read;
}

gboolean sc_offer_choose(const ScCriteria *criteria, ScDeviceTraits kind, ScGrant *grant)
{
    const ScGrant blank = { .address = grant->address, .number = grant->number };
    const ScPersonaModel *model;
    guint best = 0;

    for (guint i = 0; (model = sc_persona_model(i)); i++) {
        guint score = rank(model, kind);

        for (guint k = 0; k < criteria->filters->len && score > best; k++) {
            ScGrant trial = blank;

            g_strlcpy(trial.persona, model->id, sizeof trial.persona);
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

    /* A cube that has the timer's services proves nothing. */
    return kind.is_timer && sc_offer_choose(criteria, (ScDeviceTraits){ 0 }, &grant) &&
           !sc_persona_traits(sc_persona_model_find(grant.persona))->like_a_timer;
}
