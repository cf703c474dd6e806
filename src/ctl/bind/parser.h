/* SPDX-License-Identifier: MIT */
/* The text of the bindings file. */

#pragma once

#include "ctl/bind/binding.h"

#define SC_BINDINGS_MAX_SIZE (256 * 1024)

/* The ScBindings in @text, which is UTF-8, in order. An error has a line for each bad line. */
GPtrArray *sc_bindings_parse(const char *text, GError **error);
