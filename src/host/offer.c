/* SPDX-License-Identifier: MIT */
/* Which persona a page gets for a device, and under what name. */

#include "host/offer.h"

#include <string.h>

#include "base/error.h"
#include "drivers/driver.h"

#define BLANK "XXXX"
#define BASE_UUID_TAIL "-0000-1000-8000-00805f9b34fb"

/* The length of the longest of @stems that @name begins with, or -1. */
static int stem_length(const char *name, const char *const *stems)
{
    int longest = -1;

    for (; name && *stems; stems++) {
        if (g_ascii_strncasecmp(name, *stems, strlen(*stems)) == 0)
            longest = MAX(longest, (int) strlen(*stems));
    }
    return longest;
}

static gboolean begins_with_any(const char *name, const char *const *stems)
{
    return stem_length(name, stems) >= 0;
}

static gboolean is_on_offer(const ScPersonaModel *model)
{
    return model && model->stems[0] && model->capabilities & (SC_CAN_STATE | SC_CAN_TIMER);
}

/* Pages tell a cube's size by its name. */
static ScPuzzle puzzle_named(const char *name)
{
    SC_FOREACH_MODEL (model) {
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

gboolean sc_offer_has_protocol(const char *protocol)
{
    SC_FOREACH_MODEL (model) {
        if (is_on_offer(model) && g_str_equal(model->driver_id, protocol))
            return TRUE;
    }
    return FALSE;
}

gboolean sc_offer_check_make(const char *id, GError **error)
{
    const ScPersonaModel *named = sc_persona_model_find(id);
    g_autoptr(GString) choices = g_string_new(SC_MAKE_AUTOMATIC);

    if (g_str_equal(id, SC_MAKE_AUTOMATIC) || (named && sc_offer_has_protocol(named->driver_id)))
        return TRUE;

    SC_FOREACH_MODEL (model) {
        if (sc_offer_has_protocol(model->id))
            g_string_append_printf(choices, ", %s", model->id);
    }
    return sc_fail(error, SC_ERROR_INVALID_ARGUMENT,
                   "a site can get no such protocol; choose from %s", choices->str);
}

static void describe(const ScGrant *grant, ScPeer *peer)
{
    ScPersonaSetup setup;
    const ScPersonaModel *model = sc_offer_model(grant, &setup);

    sc_persona_describe(model, &setup, peer);
}

static gboolean speaks(const ScCriteria *criteria, const ScPersonaModel *model, gboolean *extras)
{
    ScPeer peer;

    sc_persona_describe(model, &(ScPersonaSetup){ 0 }, &peer);
    for (guint i = 0; i < peer.n_characteristics; i++) {
        const char *service = peer.characteristics[i].service;

        if (!sc_persona_needs(model, service))
            *extras = sc_criteria_lists(criteria, service);
        else if (!sc_criteria_lists(criteria, service))
            return FALSE;
    }
    return TRUE;
}

/* Whether @filter takes the persona. Completes its name. */
static gboolean fits(const ScCriteria *criteria, const ScFilter *filter, ScGrant *grant)
{
    ScPeer peer;

    describe(grant, &peer);
    for (guint i = 0; i < peer.n_characteristics; i++) {
        /* A filter on a service of the make's own can only mean this device. */
        if (!g_str_has_suffix(peer.characteristics[i].service, BASE_UUID_TAIL))
            sc_advert_add_service(&peer.advert, peer.characteristics[i].service);
    }
    g_strlcpy(grant->name, peer.advert.name, sizeof grant->name);
    return sc_criteria_accepts(criteria, filter, &peer.advert) &&
           puzzle_named(grant->name) == sc_persona_model_find(grant->persona)->puzzle;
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

static const char *name_in(const ScFilter *filter)
{
    return filter->name ? filter->name : filter->prefix;
}

/* Gives @grant a name of the same make as the model's own, for a filter that wants another. */
static gboolean rename_for(const ScFilter *filter, const ScPersonaModel *model, ScGrant *grant)
{
    const char *wanted = name_in(filter);

    if (!begins_with_any(wanted, model->stems) ||
        strlen(wanted) + sizeof "_" BLANK > sizeof grant->name)
        return FALSE;
    SC_FOREACH_MODEL (other) {
        if (other->protocol == model->protocol &&
            stem_length(wanted, other->stems) > stem_length(wanted, model->stems))
            return FALSE; /* it is that model's name */
    }

    if (filter->name) {
        g_strlcpy(grant->name, wanted, sizeof grant->name);
        take_number_from(wanted, grant);
        return TRUE;
    }
    for (const char *const *stem = model->stems; *stem; stem++) {
        if (g_str_has_prefix(*stem, wanted))
            wanted = *stem;
    }
    g_snprintf(grant->name, sizeof grant->name, "%s_" BLANK, wanted);
    return TRUE;
}

/* A page that speaks just two protocols of one name may take that name for the older. */
static gboolean is_ambiguous(const ScCriteria *criteria, const ScPersonaModel *model,
                             const char *name)
{
    const ScPersonaModel *rival = NULL;
    gboolean extras;

    SC_FOREACH_MODEL (other) {
        if (other->protocol == model->protocol || !is_on_offer(other) || !*other->stems[0] ||
            sc_persona_model_is_timer(other) || !begins_with_any(name, other->stems) ||
            !speaks(criteria, other, &extras))
            continue;
        if (rival && rival->protocol != other->protocol)
            return FALSE;
        rival = other;
    }
    return rival &&
           (sc_persona_traits(rival)->has_namesakes || sc_persona_traits(model)->has_namesakes);
}

/* The merits of a name, the greatest last. */
enum {
    NAME_FITS = 1 << 0,
    NAME_IS_MODELS = 1 << 1,
    NAME_IS_CLEAR = 1 << 2,
    NAME_IS_EVIDENCE = 1 << 3,
};

/* Finds the best name that a filter takes, and returns its merits. */
static guint find_name(const ScCriteria *criteria, const ScPersonaModel *model, gboolean chosen,
                       ScGrant *grant)
{
    const ScGrant blank = *grant;
    guint best = 0;

    for (guint i = 0; i < criteria->filters->len; i++) {
        const ScFilter *filter = criteria->filters->pdata[i];
        const char *wanted = name_in(filter);
        guint merits = NAME_FITS;
        ScGrant trial = blank;

        /* A page that takes any "GAN" would take a 2×2×2 for a 3×3×3. It must ask for one. */
        if (model->puzzle != SC_PUZZLE_3X3X3 && !chosen && !begins_with_any(wanted, model->stems))
            continue;
        if (fits(criteria, filter, &trial))
            merits |= NAME_IS_MODELS;
        else if (!rename_for(filter, model, &trial) || !fits(criteria, filter, &trial))
            continue;

        if (filter->makers->len > 0 || (wanted && strlen(wanted) > 1))
            merits |= NAME_IS_EVIDENCE;
        if ((merits | NAME_IS_CLEAR) > best &&
            !(wanted && is_ambiguous(criteria, model, trial.name)))
            merits |= NAME_IS_CLEAR;
        if (merits > best) {
            *grant = trial;
            best = merits;
        }
    }
    return best;
}

/* The merits of an offer, the greatest last. Of equals, the first model wins. */
enum {
    OFFER_FITS = 1 << 0,
    OFFER_IS_SAME_MODEL = 1 << 1, /* some pages read only masked Giikers, some only plain */
    OFFER_NOTIFIES = 1 << 2,
    OFFER_HAS_GYRO = 1 << 3,
    OFFER_HAS_CLEAR_NAME = 1 << 4,
    OFFER_HAS_CLOCK = 1 << 5,
    OFFER_IS_OWN_PROTOCOL = 1 << 6,
    OFFER_IS_MEANT = 1 << 7, /* several protocols have the service fff0, so it takes a name */
    OFFER_IS_CHOSEN_MODEL = 1 << 8,
    OFFER_IS_CHOSEN_PROTOCOL = 1 << 9,
};

/* Completes @grant and returns its merits; 0 if the page cannot have that model. */
static guint make_offer(const ScCriteria *criteria, const ScPersonaModel *model,
                        ScDeviceTraits kind, ScGrant *grant, gboolean *evident)
{
    const ScPersonaModel *choice = sc_persona_model_find(kind.choice);
    gboolean chosen = choice && choice->protocol == model->protocol, is_distinct = FALSE;
    gboolean is_own = kind.model && kind.model->protocol == model->protocol;
    ScAdvert services = { 0 };
    guint name;
    ScPeer peer;

    g_strlcpy(grant->persona, model->id, sizeof grant->persona);
    if (!is_on_offer(model) || !speaks(criteria, model, &grant->has_extras) ||
        !(name = find_name(criteria, model, chosen, grant)))
        return 0;

    describe(grant, &peer);
    for (guint i = 0; i < peer.n_characteristics; i++) {
        sc_advert_add_service(&services, peer.characteristics[i].service);
        is_distinct |= !g_str_has_suffix(peer.characteristics[i].service, BASE_UUID_TAIL);
    }
    *evident = name & NAME_IS_EVIDENCE || sc_drivers_recognize(&services) == SC_MATCH_YES;

    return OFFER_FITS | (sc_persona_traits(model)->moves_per_read ? 0 : OFFER_NOTIFIES) |
           (model == (chosen ? choice : kind.model) ? OFFER_IS_SAME_MODEL : 0) |
           (kind.has_gyro && model->capabilities & SC_CAN_ORIENTATION ? OFFER_HAS_GYRO : 0) |
           (name & NAME_IS_CLEAR ? OFFER_HAS_CLEAR_NAME : 0) |
           (model->capabilities & SC_CAN_CLOCK ? OFFER_HAS_CLOCK : 0) |
           (is_own ? OFFER_IS_OWN_PROTOCOL : 0) | (*evident || is_distinct ? OFFER_IS_MEANT : 0) |
           (choice == model && !sc_offer_has_protocol(model->id) ? OFFER_IS_CHOSEN_MODEL : 0) |
           (chosen ? OFFER_IS_CHOSEN_PROTOCOL : 0);
}

gboolean sc_offer_choose(const ScCriteria *criteria, ScDeviceTraits kind, ScGrant *grant)
{
    const ScGrant blank = { .address = grant->address, .number = grant->number };
    guint best = 0;

    SC_FOREACH_MODEL (model) {
        ScGrant trial = blank;
        gboolean evident;
        guint merits =
            sc_persona_model_is_timer(model) == kind.is_timer && model->puzzle == kind.puzzle
                ? make_offer(criteria, model, kind, &trial, &evident)
                : 0;

        if (merits > best) {
            *grant = trial;
            best = merits;
        }
    }
    return best > 0;
}

ScRequestFit sc_offer_fit(const ScCriteria *criteria)
{
    ScRequestFit fit = SC_FIT_NONE;

    SC_FOREACH_MODEL (model) {
        gboolean evident;

        if (make_offer(criteria, model, (ScDeviceTraits){ 0 }, &(ScGrant){ 0 }, &evident))
            fit = MAX(fit, evident ? SC_FIT_EVIDENT : SC_FIT_BY_CHANCE);
    }
    return fit;
}

gboolean sc_offer_is_doubtful(const ScCriteria *criteria, ScDeviceTraits kind)
{
    ScGrant grant = { 0 };

    /* A cube that has the timer's services proves nothing. */
    return kind.is_timer && sc_offer_choose(criteria, (ScDeviceTraits){ 0 }, &grant) &&
           !sc_persona_traits(sc_persona_model_find(grant.persona))->has_namesakes;
}
