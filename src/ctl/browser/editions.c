/* SPDX-License-Identifier: MIT */
/* How a browser is built and packaged, which decides whether the extension can work in it. */

#include "ctl/browser/browsers.h"

#include <stdlib.h>
#include <string.h>

#define MAX_SCRIPT_SIZE 65536

static gboolean holds(GMappedFile *file, const char *text)
{
    gsize size = file ? g_mapped_file_get_length(file) : 0;

    return size > 0 && memmem(g_mapped_file_get_contents(file), size, text, strlen(text));
}

/* Firefox's build options are in omni.ja, which is not compressed. */
static ScEdition find_firefox_edition(const char *program, const char *name)
{
    g_autofree char *folder = g_path_get_dirname(program);
    const char *const ways[][2] = { { ".", "." }, { "../lib", name }, { "../lib64", name } };

    for (gsize i = 0; i < G_N_ELEMENTS(ways); i++) {
        g_autofree char *path = g_build_filename(folder, ways[i][0], ways[i][1], "omni.ja", NULL);
        g_autoptr(GMappedFile) archive = g_mapped_file_new(path, FALSE, NULL);

        if (!holds(archive, "MOZ_REQUIRE_SIGNING"))
            continue;
        return holds(archive, "--with-unsigned-addon-scopes=app,system") &&
                       !holds(archive, "MOZ_ALLOW_ADDON_SIDELOAD: false")
                   ? SC_EDITION_USUAL
                   : SC_EDITION_SIGNED_ONLY;
    }
    return SC_EDITION_UNKNOWN;
}

static ScEdition find_edition(const ScBrowser *browser, const char *name)
{
    g_autofree char *path = g_find_program_in_path(name);
    g_autofree char *program = path ? realpath(path, NULL) : NULL;
    g_autoptr(GMappedFile) script = program ? g_mapped_file_new(program, FALSE, NULL) : NULL;

    if (!program)
        return 0;
    if (script && g_mapped_file_get_length(script) > MAX_SCRIPT_SIZE)
        g_clear_pointer(&script, g_mapped_file_unref);

    /* Ubuntu's packages of Firefox and Chromium are scripts that start the Snap. */
    if (strstr(path, "/snap/bin/") || g_str_has_suffix(program, "/snap") ||
        holds(script, "/snap/bin/") || holds(script, "snap run "))
        return SC_EDITION_SNAP;
    if (holds(script, "flatpak run "))
        return SC_EDITION_FLATPAK;
    return browser->is_firefox ? find_firefox_edition(program, name) : SC_EDITION_USUAL;
}

static gboolean has_flatpak(const char *folder, const char *id)
{
    g_autofree char *path = g_build_filename(folder, "app", id, NULL);

    return g_file_test(path, G_FILE_TEST_IS_DIR);
}

guint sc_browser_find_editions(const ScBrowser *browser)
{
    g_autofree char *users = g_build_filename(g_get_user_data_dir(), "flatpak", NULL);
    const char *systems = g_getenv("FLATPAK_SYSTEM_DIR");
    guint editions = 0;

    for (const char *const *name = browser->programs; *name; name++)
        editions |= find_edition(browser, *name);

    /* Debian's "firefox" is a script that starts firefox-esr. */
    if (editions != SC_EDITION_UNKNOWN)
        editions &= ~SC_EDITION_UNKNOWN;
    if (has_flatpak(users, browser->flatpak) ||
        has_flatpak(systems ? systems : "/var/lib/flatpak", browser->flatpak))
        editions |= SC_EDITION_FLATPAK;
    return editions;
}

gboolean sc_editions_reach_host(const ScBrowser *browser, guint editions)
{
    /* Firefox alone can ask a service outside its sandbox to start the host. */
    return browser->is_firefox ? editions != 0 : (editions & SC_EDITION_USUAL) != 0;
}
