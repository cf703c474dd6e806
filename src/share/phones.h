/* SPDX-License-Identifier: MIT */
/* The settings of BlueZ that trouble iPhones. */

#pragma once

#include <glib.h>

/*
 * What to change, as a list of paragraphs for the caller to free. @settings is the path of
 * main.conf, @alias the adapter's, and @name the one that we advertise.
 */
GStrv sc_phones_list_warnings(const char *settings, const char *alias, const char *name);
