/* SPDX-License-Identifier: MIT */
/* Whom this host serves, and whether the user agrees. */

#include "host/consent.h"

void sc_consent_refresh(ScConsent *consent)
{
    g_autoptr(GError) error = NULL;

    g_clear_pointer(&consent->problem, g_free);
    if (!sc_sites_load(consent->sites, &error))
        consent->problem = g_utf8_make_valid(error->message, -1);
}

static void take_change(ScConsent *consent)
{
    sc_consent_refresh(consent);
    sc_alarm_set_in(consent->changed, 0);
}

static void watch_file(ScConsent *consent, const char *path)
{
    g_autoptr(GFile) file = g_file_new_for_path(path);
    g_autofree char *folder = g_path_get_dirname(path);

    /* GLib would look for a missing folder only every few seconds. */
    g_mkdir_with_parents(folder, 0700);
    consent->monitor = g_file_monitor_file(file, G_FILE_MONITOR_NONE, NULL, NULL);
    if (consent->monitor)
        g_signal_connect_swapped(consent->monitor, "changed", G_CALLBACK(take_change), consent);
}

ScConsent *sc_consent_new(const char *origin, gboolean is_private, ScAlarm *changed)
{
    g_autofree char *path = origin && is_private ? NULL : sc_sites_default_path();
    ScConsent *consent = g_new0(ScConsent, 1);

    consent->origin = g_strdup(origin);
    consent->sites = sc_sites_new(path);
    consent->changed = changed;
    if (path)
        watch_file(consent, path);
    sc_consent_refresh(consent);
    return consent;
}

void sc_consent_free(ScConsent *consent)
{
    g_clear_object(&consent->monitor);
    sc_sites_free(consent->sites);
    g_free(consent->origin);
    g_free(consent->problem);
    g_free(consent);
}

const ScSite *sc_consent_site(const ScConsent *consent)
{
    return sc_sites_find(consent->sites, consent->origin);
}

gboolean sc_consent_covers_radio(const ScConsent *consent)
{
    return !consent->origin || sc_consent_site(consent);
}

GVariant *sc_consent_describe(const ScConsent *consent, const ScGrant *grant)
{
    return g_variant_new_parsed("{'id': %s, 'name': %s}",
                                sc_site_grant_id(sc_consent_site(consent), grant).text,
                                grant->name);
}
