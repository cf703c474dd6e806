/* SPDX-License-Identifier: MIT */
/* Which persona a page gets for a device, and under what name. */

#pragma once

#include "host/criteria.h"
#include "host/sites.h"
#include "persona/persona.h"

/* What matters about the real device, and what the user wants it taken for. */
typedef struct {
    gboolean is_timer, has_gyro;
    ScPuzzle puzzle;
    const ScPersonaModel *model; /* the likeliest of its own protocol; may be NULL */
    const char *choice;          /* a model's ID; may be NULL */
} ScDeviceTraits;

/* Fills in the persona, name and extras of @grant, and may change its number. */
gboolean sc_offer_choose(const ScCriteria *criteria, ScDeviceTraits kind, ScGrant *grant);

typedef enum {
    SC_FIT_NONE,
    SC_FIT_BY_CHANCE, /* as a serial terminal's request fits a GoCube */
    SC_FIT_EVIDENT,   /* by a make's name or manufacturer data, or a service of cubes alone */
} ScRequestFit;

/* How well the request suits a device of any kind. */
ScRequestFit sc_offer_fit(const ScCriteria *criteria);

/* GAN's timer has the name and service of a GAN cube, so it fits many a request for a cube. */
gboolean sc_offer_is_doubtful(const ScCriteria *criteria, ScDeviceTraits kind);

/* What a grant stands for. NULL for a persona that is not on offer. */
const ScPersonaModel *sc_offer_model(const ScGrant *grant, ScPersonaSetup *setup);
gboolean sc_offer_includes(const ScGrant *grant, const char *service);

/* Whether pages can get a device of that protocol. */
gboolean sc_offer_has_protocol(const char *protocol);

/* Whether a user can choose that model, or "auto", for a site. The error lists what they can. */
gboolean sc_offer_check_make(const char *id, GError **error);
