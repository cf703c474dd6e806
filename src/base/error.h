/* SPDX-License-Identifier: MIT */
/* The one error domain. Each code is also a D-Bus error name. */

#pragma once

#include <glib.h>

#define SC_ERROR (sc_error_quark())

typedef enum {
    SC_ERROR_FAILED,
    SC_ERROR_INVALID_ARGUMENT,
    SC_ERROR_ILLEGAL_STATE, /* well formed, but no turning leads there */
    SC_ERROR_LIMIT_EXCEEDED,
    SC_ERROR_NOT_READY,
    SC_ERROR_NOT_SUPPORTED,
    SC_ERROR_NOT_AUTHORIZED,
    SC_ERROR_NOT_FOUND,
    SC_ERROR_NO_BLUETOOTH,
    SC_ERROR_LINK,
    SC_ERROR_NO_ANSWER,
    SC_ERROR_CANCELLED,
    SC_ERROR_STORAGE,
} ScError;

GQuark sc_error_quark(void);

/* Sets @error and returns FALSE, so that a check fails in one statement. */
gboolean sc_fail(GError **error, ScError code, const char *format, ...) G_GNUC_PRINTF(3, 4);
