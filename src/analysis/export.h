/* SPDX-License-Identifier: MIT */
/* Solves as other programs read them. Each step appends to a text, so none needs them all. */

#pragma once

#include "analysis/record.h"

typedef struct ScExport ScExport;

/* @format is "cstimer" or "csv". @method is as for sc_record_splits(). */
ScExport *sc_export_new(const char *format, ScDiscipline discipline, ScMethod method,
                        GError **error);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ScExport, g_free)

void sc_export_add(ScExport *export, const ScSolveRecord *record, GString *out);
void sc_export_finish(ScExport *export, GString *out);
