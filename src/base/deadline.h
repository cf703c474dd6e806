/* SPDX-License-Identifier: MIT */
/* Times at which something is due. */

#pragma once

#include <glib.h>

#define SC_NEVER ((gint64) -1)
#define SC_MS(ms) (G_TIME_SPAN_MILLISECOND * (gint64) (ms))

static inline gint64 sc_earliest(gint64 a_us, gint64 b_us)
{
    if (a_us == SC_NEVER || b_us == SC_NEVER)
        return MAX(a_us, b_us);
    return MIN(a_us, b_us);
}

static inline gboolean sc_is_due(gint64 deadline_us, gint64 now_us)
{
    return deadline_us != SC_NEVER && deadline_us <= now_us;
}
