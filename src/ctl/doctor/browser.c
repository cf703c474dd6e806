/* SPDX-License-Identifier: MIT */
/* Checks of the way to a web page: manifest, host, extension and consent. */

#include <gio/gio.h>

#include "base/error.h"
#include "ctl/browser/browsers.h"
#include "ctl/doctor/checks.h"
#include "host/sites.h"

#define SET_UP "smartcubectl browser setup"

static gboolean try_host(const char *path, GError **error)
{
    g_autofree char *version = NULL;
    g_autoptr(GSubprocess) host =
        g_subprocess_new(G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_SILENCE, error,
                         path, "--version", NULL);

    if (!host || !g_subprocess_communicate_utf8(host, NULL, NULL, &version, NULL, error))
        return FALSE;
    return g_strcmp0(version, "smartcube-host " PACKAGE_VERSION "\n") == 0 ||
           sc_fail(error, SC_ERROR_FAILED, "%s is not the host of version " PACKAGE_VERSION, path);
}

static void check_browser(ScFindings *findings, const ScBrowser *browser)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *manifest = sc_browser_find_manifest(browser);
    g_autofree char *host = manifest ? sc_browser_read_manifest(browser, manifest, &error) : NULL;

    if (!manifest)
        sc_findings_add(findings, "browser", SC_FINDING_NOTE,
                        "%s does not know the host\nTo use cubes on web sites: " SET_UP,
                        browser->name);
    else if (!host || !try_host(host, &error))
        sc_findings_add(findings, "browser", SC_FINDING_FAILED,
                        "%s cannot start the host: %s\nRegister it afresh: " SET_UP, browser->name,
                        error->message);
    else if (sc_browser_has_extension(browser))
        sc_findings_add(findings, "browser", SC_FINDING_OK, "%s finds the host and the extension",
                        browser->name);
    else
        sc_findings_add(findings, "browser", SC_FINDING_NOTE,
                        "%s finds the host; the extension is for you to load\n"
                        "If you have not, '" SET_UP "' says how.",
                        browser->name);
}

void sc_check_browsers(ScFindings *findings)
{
    g_autofree char *path = sc_sites_default_path();
    g_autoptr(ScSites) sites = sc_sites_new(path);
    g_autoptr(GError) error = NULL;

    for (const ScBrowser *browser = sc_browsers; browser->name; browser++) {
        if (sc_browser_is_installed(browser))
            check_browser(findings, browser);
    }

    if (!sc_sites_load(sites, &error))
        sc_findings_add(findings, "sites", SC_FINDING_FAILED, "%s\nUntil then no site is allowed.",
                        error->message);
    else if (sc_sites_list(sites)->len > 0)
        sc_findings_add(findings, "sites", SC_FINDING_OK, "%u allowed", sc_sites_list(sites)->len);
}
