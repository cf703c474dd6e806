/* SPDX-License-Identifier: MIT */
/* Checks of the way to a web page: manifest, host, extension and consent. */

#include <gio/gio.h>

#include "base/error.h"
#include "ctl/browser/editions.h"
#include "ctl/doctor/checks.h"
#include "host/sites.h"

#define SET_UP "smartcubectl browser setup"
#define VERSION_PREFIX "smartcube-host "

static gboolean try_host(const char *path, GError **error)
{
    g_autofree char *version = NULL;
    g_autoptr(GSubprocess) host =
        g_subprocess_new(G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_SILENCE, error,
                         path, "--version", NULL);

    if (!host || !g_subprocess_communicate_utf8(host, NULL, NULL, &version, NULL, error))
        return FALSE;
    if (!g_str_has_prefix(g_strchomp(version), VERSION_PREFIX))
        return sc_fail(error, SC_ERROR_FAILED, "%s is not the host", path);
    return g_str_equal(version, VERSION_PREFIX PACKAGE_VERSION) ||
           sc_fail(error, SC_ERROR_FAILED, "%s is of version %s, not " PACKAGE_VERSION, path,
                   version + strlen(VERSION_PREFIX));
}

static gboolean check_host(ScFindings *findings, const ScBrowser *browser)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *manifest = sc_browser_find_manifest(browser);
    g_autofree char *host = manifest ? sc_browser_read_manifest(browser, manifest, &error) : NULL;

    if (host && try_host(host, &error))
        return TRUE;
    if (manifest)
        sc_findings_add(findings, "browser", SC_FINDING_FAILED,
                        "%s cannot start the host: %s\nRegister it afresh: " SET_UP, browser->name,
                        error->message);
    else
        sc_findings_add(findings, "browser", SC_FINDING_NOTE,
                        "%s does not know the host\nTo use cubes on web sites: " SET_UP,
                        browser->name);
    return FALSE;
}

static void check_browser(ScFindings *findings, const ScBrowser *browser)
{
    guint editions = sc_browser_find_editions(browser);

    if (sc_editions_reach_host(browser, editions) && !check_host(findings, browser))
        editions &= ~SC_EDITION_USUAL;

    for (ScEdition edition = 1; edition <= editions; edition <<= 1) {
        g_autofree char *advice = NULL;
        gboolean ok;

        if (!(editions & edition))
            continue;
        ok = sc_edition_advise(browser, edition, &advice);
        sc_findings_add(findings, "browser", ok ? SC_FINDING_OK : SC_FINDING_NOTE, "%s", advice);
    }
}

void sc_check_browsers(ScFindings *findings)
{
    g_autofree char *path = sc_sites_default_path();
    g_autoptr(ScSites) sites = sc_sites_new(path);
    g_autoptr(GError) error = NULL;

    for (const ScBrowser *browser = sc_browsers; browser->name; browser++)
        check_browser(findings, browser);

    if (!sc_sites_load(sites, &error))
        sc_findings_add(findings, "sites", SC_FINDING_FAILED, "%s\nUntil then no site is allowed.",
                        error->message);
    else if (sc_sites_list(sites)->len > 0)
        sc_findings_add(findings, "sites", SC_FINDING_OK, "%u allowed", sc_sites_list(sites)->len);
}
