/* SPDX-License-Identifier: MIT */
/* Where browsers look for the extension, and for the manifest of its host. */

#include "ctl/browser/browsers.h"

#include <errno.h>

#include "base/error.h"
#include "base/text.h"
#include "formats/json.h"

#define HOST_NAME "org.smartcubed.host"
#define HOST_PROGRAM "smartcube-host"
#define CHROMIUM_ORIGIN "chrome-extension://emmopilbmfolhnhmkobklifcjaallhji/"
#define FIREFOX_ID "extension@smartcubed.org"
#define MAX_MANIFEST_SIZE 65536

const ScBrowser sc_browsers[] = {
    { "Chromium",
      FALSE,
      { "chromium", "chromium-browser" },
      "chromium",
      "/etc/chromium/native-messaging-hosts",
      "/usr/share/chromium/extensions/smartcubed" },
    { "Firefox",
      TRUE,
      { "firefox-esr", "firefox" },
      ".mozilla",
      "/usr/lib/mozilla/native-messaging-hosts",
      "/usr/share/mozilla/extensions/{ec8030f7-c20a-464f-9b0e-13a3a9e97384}/" FIREFOX_ID },
    { "Google Chrome",
      FALSE,
      { "google-chrome" },
      "google-chrome",
      "/etc/opt/chrome/native-messaging-hosts",
      NULL },
    { "Brave", FALSE, { "brave-browser" }, "BraveSoftware/Brave-Browser", NULL, NULL },
    { "Microsoft Edge", FALSE, { "microsoft-edge" }, "microsoft-edge", NULL, NULL },
    { "Vivaldi", FALSE, { "vivaldi" }, "vivaldi", NULL, NULL },
    { 0 },
};

gboolean sc_browser_is_installed(const ScBrowser *browser)
{
    for (const char *const *program = browser->programs; *program; program++) {
        g_autofree char *path = g_find_program_in_path(*program);

        if (path)
            return TRUE;
    }
    return FALSE;
}

gboolean sc_browser_has_extension(const ScBrowser *browser)
{
    return browser->system_extension && g_file_test(browser->system_extension, G_FILE_TEST_IS_DIR);
}

char *sc_browser_user_manifest(const ScBrowser *browser, const char *profile)
{
    g_autofree char *usual =
        g_build_filename(browser->is_firefox ? g_get_home_dir() : g_get_user_config_dir(),
                         browser->user_folder, NULL);

    return g_build_filename(profile ? profile : usual,
                            browser->is_firefox ? "native-messaging-hosts" : "NativeMessagingHosts",
                            HOST_NAME ".json", NULL);
}

char *sc_browser_find_manifest(const ScBrowser *browser)
{
    g_autofree char *path = sc_browser_user_manifest(browser, NULL);

    if (!g_file_test(path, G_FILE_TEST_EXISTS) && browser->system_manifests) {
        g_free(path);
        path = g_build_filename(browser->system_manifests, HOST_NAME ".json", NULL);
    }
    return g_file_test(path, G_FILE_TEST_EXISTS) ? g_steal_pointer(&path) : NULL;
}

static const char *callers_key(const ScBrowser *browser)
{
    return browser->is_firefox ? "allowed_extensions" : "allowed_origins";
}

static const char *our_caller(const ScBrowser *browser)
{
    return browser->is_firefox ? FIREFOX_ID : CHROMIUM_ORIGIN;
}

static gboolean admits_us(const ScBrowser *browser, JsonObject *manifest, GError **error)
{
    ScJsonPath callers = sc_json_top(manifest, callers_key(browser));
    JsonArray *list = sc_json_get_array(&callers, error);

    for (guint i = 0; list && i < json_array_get_length(list); i++) {
        ScJsonPath caller = sc_json_element(&callers, i);

        if (g_strcmp0(sc_json_get_string(&caller, NULL), our_caller(browser)) == 0)
            return TRUE;
    }
    return list && sc_json_fail(&callers, error, "lacks %s", our_caller(browser));
}

char *sc_browser_read_manifest(const ScBrowser *browser, const char *path, GError **error)
{
    g_autofree char *text = sc_text_read_file(path, MAX_MANIFEST_SIZE, error);
    g_autoptr(JsonObject) manifest = text ? sc_json_parse(text, error) : NULL;
    const char *host = NULL;

    if (manifest && admits_us(browser, manifest, error)) {
        ScJsonPath member = sc_json_top(manifest, "path");

        host = sc_json_get_string(&member, error);
    }
    if (text && !host)
        g_prefix_error(error, "%s: ", path);
    return g_strdup(host);
}

char *sc_browser_find_host(GError **error)
{
    g_autofree char *self = g_file_read_link("/proc/self/exe", NULL);
    g_autofree char *folder = g_path_get_dirname(self ? self : "/");
    g_autofree char *beside = g_build_filename(folder, HOST_PROGRAM, NULL);
    const char *installed = LIBEXECDIR "/" HOST_PROGRAM;

    if (g_file_test(beside, G_FILE_TEST_IS_EXECUTABLE))
        return g_steal_pointer(&beside);
    if (g_file_test(installed, G_FILE_TEST_IS_EXECUTABLE))
        return g_strdup(installed);
    sc_fail(error, SC_ERROR_NOT_FOUND, "%s is not installed", installed);
    return NULL;
}

gboolean sc_browser_write_manifest(const ScBrowser *browser, const char *path, const char *host,
                                   GError **error)
{
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *text = NULL;

    if (!g_utf8_validate(host, -1, NULL))
        return sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "the path %s is not UTF-8", host);
    if (g_mkdir_with_parents(folder, 0700) < 0)
        return sc_fail(error, SC_ERROR_STORAGE, "cannot make %s: %s", folder, g_strerror(errno));

    text = sc_json_from_variant(
        g_variant_new_parsed("{'name': <%s>, 'description': <'Smart cubes through smartcubed'>,"
                             " 'path': <%s>, 'type': <'stdio'>, %s: <[%s]>}",
                             HOST_NAME, host, callers_key(browser), our_caller(browser)),
        TRUE);
    return g_file_set_contents(path, text, -1, error);
}
