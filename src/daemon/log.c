/* SPDX-License-Identifier: MIT */
/* Sends the log to the journal, with its fields, or else to standard error. */

#include "daemon/log.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define MAX_FIELDS 15

static const char *find_text(const GLogField *fields, gsize n_fields, const char *key)
{
    for (gsize i = 0; i < n_fields; i++) {
        if (g_str_equal(fields[i].key, key) && fields[i].length < 0)
            return fields[i].value;
    }
    return NULL;
}

static GLogWriterOutput write_to_journal(GLogLevelFlags level, const GLogField *fields,
                                         gsize n_fields)
{
    GLogField all[MAX_FIELDS + 1] = { { "SYSLOG_IDENTIFIER", PACKAGE_NAME, -1 } };

    n_fields = MIN(n_fields, MAX_FIELDS);
    memcpy(all + 1, fields, n_fields * sizeof *fields);
    return g_log_writer_journald(level, all, n_fields + 1, NULL);
}

static GLogWriterOutput write_entry(GLogLevelFlags level, const GLogField *fields, gsize n_fields,
                                    gpointer verbose)
{
    const char *message = find_text(fields, n_fields, "MESSAGE");
    gboolean ours = !find_text(fields, n_fields, "GLIB_DOMAIN");

    if (level & (G_LOG_LEVEL_DEBUG | G_LOG_LEVEL_INFO) && !(ours && verbose))
        return G_LOG_WRITER_HANDLED;

    if (!g_log_writer_is_journald(STDERR_FILENO) ||
        write_to_journal(level, fields, n_fields) != G_LOG_WRITER_HANDLED)
        fprintf(stderr, PACKAGE_NAME ": %s\n", message ? message : "");
    return G_LOG_WRITER_HANDLED;
}

void sc_log_init(gboolean verbose)
{
    g_log_set_writer_func(write_entry, GINT_TO_POINTER(verbose), NULL);
}
