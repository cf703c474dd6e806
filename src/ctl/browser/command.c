/* SPDX-License-Identifier: MIT */
/* smartcubectl browser: which sites may use cubes, and how browsers find the host. */

#include <stdio.h>
#include <unistd.h>

#include "ctl/browser/browsers.h"
#include "ctl/command.h"
#include "ctl/output.h"
#include "host/offer.h"
#include "host/origin.h"
#include "host/sites.h"

static gboolean set_consent(const ScCall *call, ScSites *sites, const char *make, GError **error)
{
    gboolean allow = g_str_equal(call->arguments[0], "allow");
    g_autoptr(JsonObject) report = json_object_new();
    g_autofree char *origin = NULL;

    if (call->n_arguments < 2)
        return sc_fail_usage(error, "name a site, such as https://cstimer.net");
    origin = sc_origin_parse(call->arguments[1], error);
    if (!origin || !(allow ? sc_sites_allow_as(sites, origin, make, error)
                           : sc_sites_revoke(sites, origin, error)))
        return FALSE;

    sc_json_set_text(report, "origin", origin);
    json_object_set_boolean_member(report, "allowed", allow);
    if (make)
        sc_json_set_text(report, "as", make);
    if (call->json)
        sc_json_print(report);
    else if (make && !g_str_equal(make, SC_MAKE_AUTOMATIC))
        printf("%s may now use your cubes, and sees them as %s from its next connection.\n", origin,
               make);
    else
        printf("%s may %s use your cubes.\n", origin, allow ? "now" : "no longer");
    return TRUE;
}

static gboolean list_sites(const ScCall *call, ScSites *sites, GError **error)
{
    g_autoptr(JsonObject) report = json_object_new();
    JsonArray *origins = sc_json_add_array(report, "sites");
    g_autoptr(JsonObject) makes = json_object_new();

    if (!sc_sites_load(sites, error))
        return FALSE;

    for (guint i = 0; i < sc_sites_list(sites)->len; i++) {
        const ScSite *site = sc_sites_list(sites)->pdata[i];

        json_array_add_string_element(origins, site->origin);
        if (site->make)
            sc_json_set_text(makes, site->origin, site->make);
        if (!call->json && site->make && isatty(STDOUT_FILENO)) /* scripts read a plain list */
            printf("%s  as %s\n", site->origin, site->make);
        else if (!call->json)
            puts(site->origin);
    }
    if (json_object_get_size(makes) > 0)
        json_object_set_object_member(report, "as", g_steal_pointer(&makes));
    if (call->json)
        sc_json_print(report);
    else if (sc_sites_list(sites)->len == 0)
        fputs("No site is allowed yet.\n", stderr);
    return TRUE;
}

static gboolean set_up(const ScCall *call, const char *profile, GError **error)
{
    g_autoptr(JsonObject) report = json_object_new();
    JsonObject *manifests = json_object_new();
    ScFindings findings = { .json = call->json ? sc_json_add_array(report, "checks") : NULL };

    json_object_set_object_member(report, "manifests", manifests);
    for (const ScBrowser *browser = sc_browsers; browser->name; browser++) {
        guint editions = profile ? 0 : sc_browser_find_editions(browser);
        /* Chromium and Firefox may be anywhere, so they are served even if we do not find them. */
        gboolean presumed = browser == sc_browsers || (browser->is_firefox && !profile);
        g_autofree char *manifest = NULL;

        if (editions ? !sc_editions_reach_host(browser, editions) : !presumed)
            continue;
        manifest = sc_browser_register_host(browser, profile, error);
        if (!manifest)
            return FALSE;
        sc_json_set_text(manifests, browser->name, manifest);
        if (!call->json)
            printf("The host is registered for %s in %s\n", browser->name, manifest);
    }
    if (!profile)
        sc_check_browsers(&findings);
    if (call->json)
        sc_json_print(report);
    return TRUE;
}

/* @action is "install" or "uninstall". */
static gboolean change_system(const ScCall *call, const char *action, GError **error)
{
    const char *command[] = { LIBEXECDIR "/smartcube-browsers", action, NULL };
    g_autoptr(JsonObject) report = json_object_new();
    gboolean installed = g_str_equal(action, "install");
    g_autofree char *complaint = NULL;
    int status;

    if (!g_spawn_sync(NULL, (char **) command, NULL, 0, NULL, NULL, NULL, &complaint, &status,
                      error))
        return FALSE;
    if (status != 0)
        return sc_fail(error, SC_ERROR_FAILED, "cannot %s: %s", action, g_strchomp(complaint));

    json_object_set_boolean_member(report, "installed", installed);
    if (call->json)
        sc_json_print(report);
    else
        printf("Chromium, Chrome, Edge, Brave and Vivaldi %s the extension when they next start.\n",
               installed ? "get" : "drop");
    return TRUE;
}

static gboolean run(ScCall *call, GError **error)
{
    g_autofree char *path = sc_sites_default_path();
    g_autoptr(ScSites) sites = sc_sites_new(path);
    g_autofree char *profile = NULL;
    g_autofree char *make = NULL;
    g_autoptr(GError) mistake = NULL;
    const GOptionEntry options[] = {
        { "as", 0, 0, G_OPTION_ARG_FILENAME, &make,
          "Have the allowed site see this make of cube; auto undoes that", "PROTOCOL" },
        { "profile", 0, 0, G_OPTION_ARG_FILENAME, &profile,
          "Set up only the Chromium that runs with this --user-data-dir", "DIR" },
        G_OPTION_ENTRY_NULL,
    };
    const char *action;

    if (!sc_call_parse(call, options, 2, error))
        return FALSE;

    action = call->n_arguments ? call->arguments[0] : "list";
    if (profile && !g_str_equal(action, "setup"))
        return sc_fail_usage(error, "--profile goes with setup");
    if (make && !g_str_equal(action, "allow"))
        return sc_fail_usage(error, "--as goes with allow");
    if (make && !sc_offer_check_make(make, &mistake))
        return sc_fail_usage(error, "%s", mistake->message);
    if (g_str_equal(action, "allow") || g_str_equal(action, "revoke"))
        return set_consent(call, sites, make, error);
    if (!g_strv_contains((const char *[]){ "list", "setup", "install", "uninstall", NULL }, action))
        return sc_fail_usage(error, "'%s' is not allow, revoke, list, setup, install or uninstall",
                             action);
    if (call->n_arguments > 1)
        return sc_fail_usage(error, "unexpected argument '%s'", call->arguments[1]);
    if (g_str_has_suffix(action, "install"))
        return change_system(call, action, error);
    return g_str_equal(action, "list") ? list_sites(call, sites, error)
                                       : set_up(call, profile, error);
}

const ScCommand sc_browser_command = {
    .name = "browser",
    .usage = "allow ORIGIN | revoke ORIGIN | list | setup | install | uninstall",
    .summary = "Let web sites use your cubes, through the extension",
    .details = "Actions:\n"
               "  allow ORIGIN   Let a site, such as https://cstimer.net, connect unasked\n"
               "  revoke ORIGIN  Take that away, and end its connections\n"
               "  list           Print the allowed sites\n"
               "  setup          Register the host with your browsers, and say what each needs\n"
               "  install        As root, give the extension to Chromium and its relatives\n"
               "  uninstall      As root, take it away from them",
    .run = run,
};
