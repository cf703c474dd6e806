/* SPDX-License-Identifier: MIT */
/* The origins that can have consent: https, and http on loopback. */

#pragma once

#include <glib.h>

#define SC_ORIGIN_MAX_LENGTH 300

/*
 * The origin as browsers write it, for the caller to free. @text may be what a person types or
 * pastes: a whole address, or a bare host name.
 */
char *sc_origin_parse(const char *text, GError **error);
