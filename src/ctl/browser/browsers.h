/* SPDX-License-Identifier: MIT */
/* Where browsers look for the extension, and for the manifest of its host. */

#pragma once

#include "ctl/findings.h"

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

/* How a browser is built and packaged, which decides whether the extension can work in it. */
typedef enum {
    SC_EDITION_USUAL = 1 << 0,
    SC_EDITION_SIGNED_ONLY = 1 << 1, /* a Firefox that ignores our unsigned copy */
    SC_EDITION_UNKNOWN = 1 << 2,     /* a Firefox that may */
    SC_EDITION_SNAP = 1 << 3,
    SC_EDITION_FLATPAK = 1 << 4,
} ScEdition;

/* Those that are installed, as a mask. */
guint sc_browser_find_editions(const ScBrowser *browser);
gboolean sc_editions_reach_host(const ScBrowser *browser, guint editions);

gboolean sc_browser_has_extension(const ScBrowser *browser);

/* The caller frees each of these three. */
char *sc_browser_find_manifest(const ScBrowser *browser); /* the one in force, or NULL */

/* The path of the host, if the manifest lets our extension start it. */
char *sc_browser_read_manifest(const ScBrowser *browser, const char *path, GError **error);

/*
 * The manifest that now leads the browser to the host of this smartcubectl. One that does so
 * already is left alone. @profile is NULL for the usual one.
 */
char *sc_browser_register_host(const ScBrowser *browser, const char *profile, GError **error);

/* Each installed browser's way to the host, and the file of sites. */
void sc_check_browsers(ScFindings *findings);
