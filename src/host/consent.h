/* SPDX-License-Identifier: MIT */
/* Whom this host serves, and whether the user agrees, kept up to date. */

#pragma once

#include <gio/gio.h>

#include "host/sites.h"

typedef struct {
    char *origin; /* NULL for the popup */
    ScSites *sites;
    char *problem; /* why they cannot be read; may be NULL */

    /* Private. */
    GFileMonitor *monitor;
    void (*changed)(void *data);
    void *data;
} ScConsent;

/* A private window starts with no consent, and stores none. @changed is for others' changes. */
ScConsent *sc_consent_new(const char *origin, gboolean is_private, void (*changed)(void *data),
                          void *data);
void sc_consent_free(ScConsent *consent);

/* Reads the file now, without waiting for news of a change. */
void sc_consent_refresh(ScConsent *consent);

/* NULL without consent. It lasts until the main loop runs, or the sites change. */
const ScSite *sc_consent_site(const ScConsent *consent);

/* A site has consent, and the popup needs none. */
gboolean sc_consent_covers_radio(const ScConsent *consent);

/* What a page is told of a device: its ID and name. Floating. */
GVariant *sc_consent_describe(const ScConsent *consent, const ScGrant *grant);
