/* SPDX-License-Identifier: MIT */
/* How a browser is built and packaged, which decides whether the extension can work in it. */

#pragma once

#include "ctl/browser/browsers.h"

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

/*
 * Whether the extension works there, once the host is registered. The first line of @advice, which
 * the caller frees, says what is so, and any others what to do.
 */
gboolean sc_edition_advise(const ScBrowser *browser, ScEdition edition, char **advice);
