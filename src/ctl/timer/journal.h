/* SPDX-License-Identifier: MIT */
/* A solves file: JSON Lines, only ever appended to. */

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
