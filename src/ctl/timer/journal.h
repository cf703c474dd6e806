/* SPDX-License-Identifier: MIT */
/* The solves file: JSON Lines, only ever appended to. */

#pragma once

#include "ctl/timer/average.h"

/* The caller frees it. */
char *sc_journal_default_path(void);

/*
 * Adds the file's latest results to @results; a missing file has none. Lines that are torn, or are
 * not solves of our version, are left alone and counted in @n_skipped.
 */
gboolean sc_journal_read(const char *path, ScResults *results, guint *n_skipped, GError **error);

/* Appends @line and waits for the disk. NULL only checks that this is possible. */
gboolean sc_journal_append(const char *path, const char *line, GError **error);
