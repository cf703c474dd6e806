/* SPDX-License-Identifier: MIT */
/* libFuzzer's entry. SC_FUZZ_TARGET names a parser or a model; without it, they are listed. */

#include <stdio.h>
#include <stdlib.h>

#include "drivers/driver.h"
#include "fuzz/fuzz.h"

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const guint8 *data, size_t size);

static const char *target;

static GLogWriterOutput log_only_bugs(GLogLevelFlags level, const GLogField *fields, gsize n_fields,
                                      gpointer data)
{
    if (level & (G_LOG_LEVEL_ERROR | G_LOG_LEVEL_CRITICAL)) {
        g_log_writer_standard_streams(level, fields, n_fields, data);
        abort();
    }
    return G_LOG_WRITER_HANDLED;
}

int LLVMFuzzerInitialize(int *argc, char ***argv) // NOLINT(readability-non-const-parameter)
{
    g_log_set_writer_func(log_only_bugs, NULL, NULL);
    target = g_getenv("SC_FUZZ_TARGET");
    if (target)
        return 0;

    list_parsers();
    for (const ScDriver *const *driver = sc_drivers; *driver; driver++)
        puts((*driver)->id);
    puts("gan-251\ngocube-2x2\nmoyu-2x2\nmoyu-mhc-mute"); /* these take other ways through theirs */
    exit(EXIT_SUCCESS);
}

int LLVMFuzzerTestOneInput(const guint8 *data, size_t size)
{
    if (!fuzz_parser(target, data, size))
        fuzz_device(target, data, size);
    return 0;
}
