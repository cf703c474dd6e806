/* SPDX-License-Identifier: MIT */
/* When to scan for missing devices. A scan can disturb mice, audio and Wi-Fi, so it has rests. */

#pragma once

#include "base/deadline.h"

typedef struct {
    gboolean wanted;
    guint n_ready;
    gint64 changed_us;
} ScSearch;

/* Whether to scan now. Ask again after any change, and at @next_us, which may be SC_NEVER. */
gboolean sc_search_review(ScSearch *search, gboolean wanted, guint n_ready, gint64 now_us,
                          gint64 *next_us);
