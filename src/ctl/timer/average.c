/* SPDX-License-Identifier: MIT */
/* The latest results, and their averages. */

#include "ctl/timer/average.h"

void sc_results_add(ScResults *results, gint64 result_ms)
{
    memmove(&results->results_ms[1], &results->results_ms[0],
            (SC_MAX_RESULTS - 1) * sizeof results->results_ms[0]);
    results->results_ms[0] = result_ms;
    results->count = MIN(results->count + 1, SC_MAX_RESULTS);
}

gint64 sc_results_average_ms(const ScResults *results, guint count)
{
    gint64 sum = 0, best = G_MAXINT64, worst = 0, counting = count - 2;
    guint dnfs = 0;

    g_assert(count >= 3);
    if (results->count < count)
        return SC_NO_AVERAGE;

    for (guint i = 0; i < count; i++) {
        gint64 result = results->results_ms[i];

        if (result == SC_DNF) {
            dnfs++;
            continue;
        }
        sum += result;
        best = MIN(best, result);
        worst = MAX(worst, result);
    }
    if (dnfs > 1)
        return SC_DNF;
    return (sum - best - (dnfs ? 0 : worst) + counting / 2) / counting;
}

ScTimeText sc_time_format(gint64 time_ms)
{
    int minutes = (int) (time_ms / 60000), seconds = (int) (time_ms / 1000 % 60);
    int rest_ms = (int) (time_ms % 1000);
    ScTimeText out;

    if (time_ms < 0)
        g_strlcpy(out.text, time_ms == SC_DNF ? "DNF" : "-", sizeof out.text);
    else if (minutes)
        g_snprintf(out.text, sizeof out.text, "%d:%02d.%03d", minutes, seconds, rest_ms);
    else
        g_snprintf(out.text, sizeof out.text, "%d.%03d", seconds, rest_ms);
    return out;
}
