/* SPDX-License-Identifier: MIT */
/* What checks have found, printed as it comes or as JSON at the end. */

#pragma once

#include <json-glib/json-glib.h>

typedef enum {
    SC_FINDING_OK,
    SC_FINDING_NOTE,
    SC_FINDING_FAILED,
} ScFindingResult;

typedef struct {
    JsonArray *json; /* NULL for text */
    guint n_failed;
} ScFindings;

/* The first line says what is so, and any others what to do about it. */
void sc_findings_add(ScFindings *findings, const char *check, ScFindingResult result,
                     const char *format, ...) G_GNUC_PRINTF(4, 5);
