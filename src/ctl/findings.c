/* SPDX-License-Identifier: MIT */
/* What checks have found, printed as it comes or as JSON at the end. */

#include "ctl/findings.h"

#include <stdio.h>

#include "base/text.h"
#include "ctl/output.h"

#define MAX_LINE 1024

static const char *const result_names[] = { "ok", "note", "failed" };

static void add_json(JsonArray *list, const char *check, ScFindingResult result, char **lines)
{
    JsonObject *finding = json_object_new();
    g_autofree char *advice = g_strjoinv("\n", lines + 1);

    sc_json_set_text(finding, "check", check);
    sc_json_set_text(finding, "result", result_names[result]);
    sc_json_set_text(finding, "message", lines[0]);
    sc_json_set_text(finding, "advice", advice);
    json_array_add_object_element(list, finding);
}

void sc_findings_add(ScFindings *findings, const char *check, ScFindingResult result,
                     const char *format, ...)
{
    g_autofree char *text = NULL;
    g_auto(GStrv) lines = NULL;
    va_list values;

    va_start(values, format);
    text = g_strdup_vprintf(format, values);
    va_end(values);

    lines = g_strsplit(text, "\n", -1);
    for (char **line = lines; *line; line++) {
        char *clean = g_malloc(MAX_LINE);

        sc_text_clean(clean, MAX_LINE, *line, -1);
        g_free(*line);
        *line = clean;
    }

    findings->n_failed += result == SC_FINDING_FAILED;
    if (findings->json) {
        add_json(findings->json, check, result, lines);
        return;
    }
    printf("%-7s %-11s %s\n", result_names[result], check, lines[0]);
    for (char **line = lines + 1; *line; line++)
        printf("%20s%s\n", "", *line);
}
