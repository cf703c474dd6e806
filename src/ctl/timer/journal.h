/* SPDX-License-Identifier: MIT */
/* A solves file: JSON Lines, a solve to a line. */

#pragma once

#include "analysis/record.h"

typedef enum {
    SC_JOURNAL_WHOLE,
    SC_JOURNAL_END, /* some hundreds of solves */
} ScJournalPart;

typedef void (*ScRecordFunc)(const ScSolveRecord *record, gpointer data);

/* The caller frees it. */
char *sc_journal_default_path(ScDiscipline discipline);

/*
 * Calls @func for each solve of @discipline, oldest first; a missing file has none. Lines that are
 * torn, or are not solves of our version, are left alone and counted in @n_skipped.
 */
gboolean sc_journal_read(const char *path, ScDiscipline discipline, ScJournalPart part,
                         ScRecordFunc func, gpointer data, guint *n_skipped, GError **error);

/* Appends @line and waits for the disk. NULL only checks that this is possible. */
gboolean sc_journal_append(const char *path, const char *line, GError **error);

/*
 * Puts @line, or nothing if that is NULL, in place of the last line with the date, device and time
 * of @solve. A complete copy takes the file's place, so a crash leaves the old file or the new.
 */
gboolean sc_journal_replace(const char *path, const ScSolveRecord *solve, const char *line,
                            GError **error);
