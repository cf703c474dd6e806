/* SPDX-License-Identifier: MIT */
/* Whom this host serves, and whether the user agrees. */

#include "host/consent.h"

#include "base/monitor.h"

#define MAX_MONITORS 64

static void load(ScConsent *consent, gboolean patient)
{
    g_autoptr(ScSites) sites = sc_sites_new(consent->path);
    g_autoptr(GError) error = NULL;

    sc_sites_load(sites, &error);
    if (patient && !sc_sites_is_whole(sites) && sc_sites_is_whole(consent->sites)) {
        if (!sc_alarm_is_set(consent->patience))
            sc_alarm_set_in(consent->patience, SC_SITES_SAVING_US);
        return;
    }
    sc_alarm_set(consent->patience, SC_NEVER);
    sc_sites_free(consent->sites);
    consent->sites = g_steal_pointer(&sites);
    g_free(consent->problem);
    consent->problem = error ? g_utf8_make_valid(error->message, -1) : NULL;
}

void sc_consent_refresh(ScConsent *consent)
{
    if (consent->path)
        load(consent, TRUE);
}

static void lose_patience(void *data)
{
    ScConsent *consent = data;

    load(consent, FALSE);
    sc_alarm_set_in(consent->changed, 0);
}

static void take_news_soon(ScConsent *consent)
{
    sc_alarm_set_in(consent->news, 0);
}

/* Any folder or symlink on the way to the file can be moved, or made to lead elsewhere. */
static void watch(ScConsent *consent, const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path), *target = NULL;
    g_autoptr(GFile) file = g_file_new_for_path(path);
    GFileMonitor *monitor;

    if (g_str_equal(folder, path) || consent->monitors->len == MAX_MONITORS ||
        !(monitor = g_file_monitor_file(file, G_FILE_MONITOR_NONE, NULL, NULL)))
        return;

    g_file_monitor_set_rate_limit(monitor, 0);
    g_signal_connect_swapped(monitor, "changed", G_CALLBACK(take_news_soon), consent);
    g_ptr_array_add(consent->monitors, monitor);
    watch(consent, folder);
    target = sc_sites_follow_link(path);
    if (target)
        watch(consent, target);
}

static void take_news(void *data)
{
    ScConsent *consent = data;

    g_ptr_array_set_size(consent->monitors, 0);
    watch(consent, consent->path);
    sc_consent_refresh(consent);
    sc_alarm_set_in(consent->changed, 0);
}

ScConsent *sc_consent_new(const char *origin, gboolean is_private, ScAlarm *changed)
{
    ScConsent *consent = g_new0(ScConsent, 1);

    consent->origin = g_strdup(origin);
    consent->path = origin && is_private ? NULL : sc_sites_default_path();
    consent->sites = sc_sites_new(consent->path);
    consent->changed = changed;
    consent->monitors = g_ptr_array_new_with_free_func(sc_file_monitor_free);
    consent->news = sc_alarm_new(take_news, consent);
    consent->patience = sc_alarm_new(lose_patience, consent);
    if (consent->path)
        take_news(consent);
    return consent;
}

void sc_consent_free(ScConsent *consent)
{
    g_ptr_array_unref(consent->monitors);
    sc_alarm_free(consent->news);
    sc_alarm_free(consent->patience);
    sc_sites_free(consent->sites);
    g_free(consent->path);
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
