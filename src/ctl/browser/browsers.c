/* SPDX-License-Identifier: MIT */
/* Where browsers look for the extension, and for the manifest of its host. */

#include "ctl/browser/browsers.h"

#include <errno.h>

#include "base/error.h"
#include "base/text.h"
#include "formats/json.h"

#define HOST_NAME "org.smartcubed.host"
#define HOST_PROGRAM "smartcube-host"
#define UNPACKED_ORIGIN "chrome-extension://emmopilbmfolhnhmkobklifcjaallhji/"
#define FIREFOX_APP "{ec8030f7-c20a-464f-9b0e-13a3a9e97384}"
#define FIREFOX_ID "extension@smartcubed.org"
#define MAX_MANIFEST_SIZE 65536

/* These agree with smartcube-browsers.in, which writes the files. */
#define PACKED_ID_FILE LOCALSTATEDIR "/lib/smartcube-browsers/id"
#define CHROMIUM_MANIFESTS "/etc/chromium/native-messaging-hosts"
#define CHROME_MANIFESTS "/etc/opt/chrome/native-messaging-hosts"

const ScBrowser sc_browsers[] = {
    { .name = "Chromium",
      .programs = { "chromium", "chromium-browser" },
      .flatpak = "org.chromium.Chromium",
      .user_folder = "chromium",
      .system_manifests = CHROMIUM_MANIFESTS,
      .extensions = { "/usr/lib/chromium/extensions/", "/usr/share/chromium/extensions/" } },
    { .name = "Firefox",
      .is_firefox = TRUE,
      .programs = { "firefox-esr", "firefox", "firefox-developer-edition" },
      .flatpak = "org.mozilla.firefox",
      .user_folder = ".mozilla",
      .system_manifests = "/usr/lib/mozilla/native-messaging-hosts",
      .extensions = { "/usr/share/mozilla/extensions/" FIREFOX_APP "/" FIREFOX_ID } },
    { .name = "Google Chrome",
      .programs = { "google-chrome", "google-chrome-stable" },
      .flatpak = "com.google.Chrome",
      .user_folder = "google-chrome",
      .system_manifests = CHROME_MANIFESTS,
      .extensions = { "/usr/share/google-chrome/extensions/" } },
    { .name = "Brave",
      .programs = { "brave-browser", "brave" },
      .flatpak = "com.brave.Browser",
      .user_folder = "BraveSoftware/Brave-Browser",
      .system_manifests = CHROME_MANIFESTS,
      .extensions = { "/etc/brave/policies/managed/00-smartcubed.json" } },
    { .name = "Microsoft Edge",
      .programs = { "microsoft-edge", "microsoft-edge-stable" },
      .flatpak = "com.microsoft.Edge",
      .user_folder = "microsoft-edge",
      .system_manifests = "/etc/opt/edge/native-messaging-hosts",
      .extensions = { "/usr/share/microsoft-edge/extensions/" } },
    { .name = "Vivaldi",
      .programs = { "vivaldi", "vivaldi-stable", "vivaldi.vivaldi-stable" },
      .flatpak = "com.vivaldi.Vivaldi",
      .user_folder = "vivaldi",
      .system_manifests = CHROMIUM_MANIFESTS,
      .extensions = { "/opt/vivaldi/extensions/" } },
    { 0 },
};

/* The ID that this machine's key gives the extension, or NULL before "browser install". */
static char *read_packed_id(void)
{
    char *id = sc_text_read_file(PACKED_ID_FILE, MAX_MANIFEST_SIZE, NULL);

    return id ? g_strstrip(id) : NULL;
}

gboolean sc_browser_has_extension(const ScBrowser *browser)
{
    g_autofree char *id = read_packed_id();

    for (const char *const *place = browser->extensions; *place; place++) {
        g_autofree char *path =
            g_strconcat(*place, g_str_has_suffix(*place, "/") ? id : NULL, ".json", NULL);

        if ((id || browser->is_firefox) && g_file_test(path, G_FILE_TEST_EXISTS))
            return TRUE;
    }
    return FALSE;
}

static char *user_manifest(const ScBrowser *browser, const char *profile)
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
    g_autofree char *path = user_manifest(browser, NULL);
    const char *system = browser->system_manifests;

    /* Fedora's and openSUSE's Firefox. On Arch, lib64 is a link to lib. */
    if (browser->is_firefox && g_file_test("/usr/lib64/firefox", G_FILE_TEST_IS_DIR))
        system = "/usr/lib64/mozilla/native-messaging-hosts";
    if (!g_file_test(path, G_FILE_TEST_EXISTS)) {
        g_free(path);
        path = g_build_filename(system, HOST_NAME ".json", NULL);
    }
    return g_file_test(path, G_FILE_TEST_EXISTS) ? g_steal_pointer(&path) : NULL;
}

static const char *callers_key(const ScBrowser *browser)
{
    return browser->is_firefox ? "allowed_extensions" : "allowed_origins";
}

/* The names under which the extension may ask for the host. */
static GStrv our_callers(const ScBrowser *browser)
{
    g_autofree char *id = browser->is_firefox ? NULL : read_packed_id();
    GStrv callers = g_new0(char *, 3);

    callers[0] = g_strdup(browser->is_firefox ? FIREFOX_ID : UNPACKED_ORIGIN);
    callers[1] = id ? g_strdup_printf("chrome-extension://%s/", id) : NULL;
    return callers;
}

static gboolean holds_string(JsonArray *list, const char *wanted)
{
    for (guint i = 0; list && i < json_array_get_length(list); i++) {
        if (g_strcmp0(sc_json_as_string(json_array_get_element(list, i)), wanted) == 0)
            return TRUE;
    }
    return FALSE;
}

char *sc_browser_read_manifest(const ScBrowser *browser, const char *path, GError **error)
{
    g_autofree char *text = sc_text_read_file(path, MAX_MANIFEST_SIZE, error);
    g_autoptr(JsonObject) manifest = text ? sc_json_parse(text, error) : NULL;
    g_auto(GStrv) ours = our_callers(browser);
    const char *host = NULL;

    if (manifest) {
        ScJsonPath callers = sc_json_top(manifest, callers_key(browser));
        ScJsonPath member = sc_json_top(manifest, "path");
        char **missing = ours;

        while (*missing && holds_string(sc_json_as_array(callers.node), *missing))
            missing++;
        if (!*missing || sc_json_fail(&callers, error, "lacks %s", *missing))
            host = sc_json_get_string(&member, error);
    }
    if (text && !host)
        g_prefix_error(error, "%s: ", path);
    return g_strdup(host);
}

/* The host that goes with this smartcubectl: in its build tree, or else installed. */
static char *find_host(void)
{
    g_autofree char *self = g_file_read_link("/proc/self/exe", NULL);
    g_autofree char *folder = g_path_get_dirname(self ? self : "/");
    g_autofree char *beside = g_build_filename(folder, HOST_PROGRAM, NULL);

    return g_strdup(g_file_test(beside, G_FILE_TEST_IS_EXECUTABLE) ? beside
                                                                   : LIBEXECDIR "/" HOST_PROGRAM);
}

static gboolean write_manifest(const ScBrowser *browser, const char *path, const char *host,
                               GError **error)
{
    g_autofree char *folder = g_path_get_dirname(path);
    g_auto(GStrv) callers = our_callers(browser);
    g_autofree char *text = NULL;

    if (!g_file_test(host, G_FILE_TEST_IS_EXECUTABLE))
        return sc_fail(error, SC_ERROR_NOT_FOUND, "%s is not installed", host);
    if (!g_utf8_validate(host, -1, NULL))
        return sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "the path %s is not UTF-8", host);
    if (g_mkdir_with_parents(folder, 0700) < 0)
        return sc_fail(error, SC_ERROR_STORAGE, "cannot make %s: %s", folder, g_strerror(errno));

    text = sc_json_from_variant(
        g_variant_new_parsed("{'name': <%s>, 'description': <'Smart cubes through smartcubed'>,"
                             " 'path': <%s>, 'type': <'stdio'>, %s: <%^as>}",
                             HOST_NAME, host, callers_key(browser), callers),
        TRUE);
    return g_file_set_contents(path, text, -1, error);
}

char *sc_browser_register_host(const ScBrowser *browser, const char *profile, GError **error)
{
    g_autofree char *host = find_host();
    g_autofree char *in_force = profile ? NULL : sc_browser_find_manifest(browser);
    g_autofree char *current = in_force ? sc_browser_read_manifest(browser, in_force, NULL) : NULL;
    g_autofree char *own = user_manifest(browser, profile);

    if (g_strcmp0(current, host) == 0)
        return g_steal_pointer(&in_force);
    return write_manifest(browser, own, host, error) ? g_steal_pointer(&own) : NULL;
}
