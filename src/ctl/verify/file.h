/* SPDX-License-Identifier: MIT */
/* The trace that verify saves. It is gathered in memory, since its header tells how it ended. */

#pragma once

#include <stdio.h>

#include "ctl/verify/verification.h"

typedef struct {
    char *path;
    FILE *stream;
    JsonObject *header; /* NULL until a connection has been made */
    GString *steps;
    GArray *arrivals_us; /* of each notification, on the trace's clock */
    gint64 origin_us;    /* the trace's time 0 on the host's clock */
    gint64 offset_us;    /* of the present connection in the trace */
} ScVerifyFile;

/* Never opens a file that exists. Without @path it finds a free name in the current folder. */
gboolean sc_verify_file_create(ScVerifyFile *file, const char *path, GError **error);

/* For an ScRecording. A second connection is put behind the first. */
gboolean sc_verify_file_take(const char *line, void *data, GError **error);

/* Adds the asks and checks to @expected, and the versions of BlueZ and the kernel to @versions. */
gboolean sc_verify_file_write(ScVerifyFile *file, const ScVerification *verification,
                              JsonObject *expected, JsonObject *versions, GError **error);

/* Removes the file if nothing was written. */
void sc_verify_file_clear(ScVerifyFile *file);
