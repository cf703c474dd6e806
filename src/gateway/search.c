/* SPDX-License-Identifier: MIT */
/* When to scan for missing devices. */

#include "gateway/search.h"

#define STEADY_AFTER_US SC_MS(30000)

/* A scan hears several advertisements, and a rest leaves time to be ready within 6 s of waking. */
#define SCAN_US SC_MS(800)
#define REST_US SC_MS(3400)

gboolean sc_search_review(ScSearch *search, gboolean wanted, guint n_ready, gint64 now_us,
                          gint64 *next_us)
{
    gint64 steady_us, into_round_us;

    if (wanted != search->wanted || n_ready != search->n_ready)
        *search = (ScSearch){ wanted, n_ready, now_us };

    *next_us = SC_NEVER;
    if (!wanted || n_ready == 0)
        return wanted;

    steady_us = search->changed_us + STEADY_AFTER_US;
    if (now_us < steady_us) {
        *next_us = steady_us;
        return TRUE;
    }

    into_round_us = (now_us - steady_us) % (REST_US + SCAN_US);
    *next_us = now_us - into_round_us + (into_round_us < REST_US ? REST_US : REST_US + SCAN_US);
    return into_round_us >= REST_US;
}
