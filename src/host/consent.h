/* SPDX-License-Identifier: MIT */
/* Whom this host serves, and whether the user agrees, kept up to date. */

#pragma once

#include <gio/gio.h>

#include "base/alarm.h"
#include "host/sites.h"

typedef struct {
    char *origin; /* NULL for the popup */
    ScSites *sites;
    char *problem; /* why they cannot be read; may be NULL */
    ScAlarm *changed;

    /* Private. */
    char *path; /* NULL in a private window */
    GPtrArray *monitors;
    ScAlarm *news, *patience;
} ScConsent;

/* A private window starts with no consent, and stores none. Others' changes set off @changed. */
ScConsent *sc_consent_new(const char *origin, gboolean is_private, ScAlarm *changed);
void sc_consent_free(ScConsent *consent);

/* Reads the file now, without waiting for news of a change. One that an editor may be saving is
 * passed over. */
void sc_consent_refresh(ScConsent *consent);

/* NULL without consent. It lasts until the main loop runs, or the sites change. */
const ScSite *sc_consent_site(const ScConsent *consent);

/* A site has consent, and the popup needs none. */
gboolean sc_consent_covers_radio(const ScConsent *consent);

/* What a page is told of a device: its ID and name. Floating. */
GVariant *sc_consent_describe(const ScConsent *consent, const ScGrant *grant);
