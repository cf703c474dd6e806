/* SPDX-License-Identifier: MIT */
/* The one error domain. */

#include "base/error.h"

GQuark sc_error_quark(void)
{
    return g_quark_from_static_string("sc-error");
}

gboolean sc_fail(GError **error, ScError code, const char *format, ...)
{
    va_list arguments;

    if (!error)
        return FALSE;

    va_start(arguments, format);
    g_propagate_error(error, g_error_new_valist(SC_ERROR, code, format, arguments));
    va_end(arguments);
    return FALSE;
}
