/* SPDX-License-Identifier: MIT */
/* Checks of the way to a web page: manifest, host, extension and consent. */

#include <gio/gio.h>

#include "base/error.h"
#include "ctl/browser/browsers.h"
#include "host/sites.h"

#define SET_UP "smartcubectl browser setup"
#define INSTALL "sudo smartcubectl browser install"
#define VERSION_PREFIX "smartcube-host "
#define MANUAL "the manual's browser-setup.md"
#define SIGNED_ONLY                                                                                \
    "keeps only signed extensions\nHave Mozilla sign ours, in the few steps of " MANUAL ".\n"

/* Of SC_EDITION_USUAL, these are told only where the extension is missing. */
static const struct {
    ScEdition edition;
    const char *of_firefox, *of_others;
} obstacles[] = {
    { SC_EDITION_USUAL,
      "finds the host, but not the extension\n"
      "Install with the prefix /usr or /usr/local, or load it for one session in\n"
      "about:debugging, from " PKGDATADIR "/extension",
      "finds the host, but not the extension\nRun: " INSTALL " && " SET_UP "\n"
      "Without root, switch on developer mode in chrome://extensions,\n"
      "and load " PKGDATADIR "/extension" },
    { SC_EDITION_SIGNED_ONLY, SIGNED_ONLY "Until then, about:debugging loads it for one session.",
      NULL },
    { SC_EDITION_UNKNOWN,
      "may keep only signed extensions; its build does not tell\n"
      "If about:addons does not list smartcubed, see " MANUAL ".",
      NULL },
    { SC_EDITION_SNAP,
      "is a Snap, which " SIGNED_ONLY "It then asks you once whether the host may start.",
      "is a Snap, whose sandbox keeps the extension from its host\n"
      "Use Chrome, Edge, Brave or Vivaldi from its maker's own package." },
    { SC_EDITION_FLATPAK,
      "is a Flatpak, which " SIGNED_ONLY "It also needs xdg-native-messaging-proxy for the host.",
      "is a Flatpak, whose sandbox keeps the extension from its host\n"
      "Use a browser from your system's packages, or from its maker's." },
};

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
                        "%s does not know the host\nTo use cubes on web sites: %s", browser->name,
                        browser->is_firefox ? SET_UP : INSTALL);
    return FALSE;
}

static void check_browser(ScFindings *findings, const ScBrowser *browser)
{
    guint editions = sc_browser_find_editions(browser);

    if (sc_editions_reach_host(browser, editions) && !check_host(findings, browser))
        editions &= ~SC_EDITION_USUAL;

    for (gsize i = 0; i < G_N_ELEMENTS(obstacles); i++) {
        ScEdition edition = editions & obstacles[i].edition;

        if (edition == SC_EDITION_USUAL && sc_browser_has_extension(browser))
            sc_findings_add(findings, "browser", SC_FINDING_OK,
                            "%s finds the host and the extension", browser->name);
        else if (edition)
            sc_findings_add(findings, "browser", SC_FINDING_NOTE, "%s %s", browser->name,
                            browser->is_firefox ? obstacles[i].of_firefox : obstacles[i].of_others);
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
