/* SPDX-License-Identifier: MIT */
/* Sends the log to the journal, with its fields, or else to standard error. */

#pragma once

#include <glib.h>

void sc_log_init(gboolean verbose);
