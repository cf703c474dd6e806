/* SPDX-License-Identifier: MIT */
/* Where browsers look for the extension, and for the manifest of its host. */

#pragma once

#include <glib.h>

typedef struct {
    const char *name;
    gboolean is_firefox;
    const char *programs[4];
    const char *flatpak;
    const char *user_folder; /* Firefox's is in $HOME, and the others' in $XDG_CONFIG_HOME */
    const char *system_manifests;
    const char *extensions[3]; /* a file that brings it the extension, or the folder of ID.json */
} ScBrowser;

/* Ended by a NULL name. The first is Chromium. */
extern const ScBrowser sc_browsers[];

gboolean sc_browser_has_extension(const ScBrowser *browser);

/* The caller frees each of these. @profile is NULL for the usual one. */
char *sc_browser_user_manifest(const ScBrowser *browser, const char *profile);
char *sc_browser_find_manifest(const ScBrowser *browser); /* the one in force, or NULL */

/* The path of the host, if the manifest lets our extension start it. */
char *sc_browser_read_manifest(const ScBrowser *browser, const char *path, GError **error);

/* The host that goes with this smartcubectl, installed or in its build tree. */
char *sc_browser_find_host(GError **error);

gboolean sc_browser_write_manifest(const ScBrowser *browser, const char *path, const char *host,
                                   GError **error);
