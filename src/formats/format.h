/* SPDX-License-Identifier: MIT */
/* States as text, by the name of the format. */

#pragma once

#include "cube/state.h"

/*
 * One line, without a line feed, for the caller to free. An unknown @format gives
 * SC_ERROR_INVALID_ARGUMENT, and a message that lists the known ones.
 */
char *sc_format_write(const char *format, const ScState *state, GError **error);
