/* SPDX-License-Identifier: MIT */
/* Which persona a page gets for a device, and under what name. */

#pragma once

#include "host/criteria.h"
#include "host/sites.h"
#include "persona/persona.h"

/* What matters about the real device. */
typedef struct {
    gboolean is_timer, has_gyro;
    ScPuzzle puzzle;
} ScDeviceTraits;

/* Fills in the persona, name and extras of @grant, and may change its number. */
gboolean sc_offer_choose(const ScCriteria *criteria, ScDeviceTraits kind, ScGrant *grant);

/* Whether a device of any kind would get one. */
gboolean sc_offer_exists(const ScCriteria *criteria);

/* GAN's timer has the name and service of a GAN cube, so it fits many a request for a cube. */
gboolean sc_offer_is_doubtful(const ScCriteria *criteria, ScDeviceTraits kind);

/* What a grant stands for. NULL for a persona that is not on offer. */
const ScPersonaModel *sc_offer_model(const ScGrant *grant, ScPersonaSetup *setup);
gboolean sc_offer_includes(const ScGrant *grant, const char *service);
