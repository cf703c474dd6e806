/* SPDX-License-Identifier: MIT */
/* Averages and records. */

#include "analysis/statistics.h"

#include <stdlib.h>
#include <string.h>

#define WHOLE_SECONDS_FROM_MS (10 * 60 * 1000)

/* A DNF, as something that sorts last and can be added up. */
#define WORST ((gint64) 1 << 48)

static gint64 wca_single_ms(gint64 time_ms)
{
    return time_ms < WHOLE_SECONDS_FROM_MS ? time_ms / 10 * 10 : (time_ms + 500) / 1000 * 1000;
}

static gint64 result_at(const GArray *results_ms, guint index, ScPrecision precision)
{
    gint64 result_ms = g_array_index(results_ms, gint64, index);

    if (result_ms == SC_DNF)
        return WORST;
    return precision == SC_PRECISION_WCA ? wca_single_ms(result_ms) : result_ms;
}

/* The latest results, sorted. */
typedef struct {
    gint64 sorted[SC_MAX_AVERAGE], sum;
    guint count;
} Window;

static gint64 *place_of(Window *window, gint64 value)
{
    gint64 *place = window->sorted;

    for (guint left = window->count; left > 0; left /= 2)
        place += place[left / 2] < value ? left - left / 2 : 0;
    return place;
}

static void add(Window *window, gint64 value)
{
    gint64 *place = place_of(window, value);

    memmove(place + 1, place, (window->sorted + window->count++ - place) * sizeof *place);
    *place = value;
    window->sum += value;
}

static void drop(Window *window, gint64 value)
{
    gint64 *place = place_of(window, value);

    memmove(place, place + 1, (window->sorted + --window->count - place) * sizeof *place);
    window->sum -= value;
}

static gint64 trimmed_mean(const Window *window, ScPrecision precision)
{
    guint trim = window->count < 5 ? 0 : (window->count + 19) / 20;
    gint64 sum = window->sum, counting = window->count - 2 * trim, unit = 1;

    for (guint i = 0; i < trim; i++)
        sum -= window->sorted[i] + window->sorted[window->count - 1 - i];
    if (sum >= WORST)
        return WORST;
    if (precision == SC_PRECISION_WCA)
        unit = sum < WHOLE_SECONDS_FROM_MS * counting ? 10 : 1000;
    return (sum + counting * unit / 2) / (counting * unit) * unit;
}

ScAverage sc_average(const GArray *results_ms, guint count, ScPrecision precision)
{
    gint64 latest = WORST, best = WORST;
    Window window = { .count = 0 };

    g_assert(count >= 1 && count <= SC_MAX_AVERAGE);
    if (results_ms->len < count)
        return (ScAverage){ SC_NO_AVERAGE, SC_NO_AVERAGE };

    for (guint i = 0; i < results_ms->len; i++) {
        if (i >= count)
            drop(&window, result_at(results_ms, i - count, precision));
        add(&window, result_at(results_ms, i, precision));
        if (window.count == count) {
            latest = trimmed_mean(&window, precision);
            best = MIN(best, latest);
        }
    }
    return (ScAverage){ latest == WORST ? SC_DNF : latest, best == WORST ? SC_DNF : best };
}

static int compare_times(const void *a, const void *b)
{
    gint64 first = *(const gint64 *) a, second = *(const gint64 *) b;

    return (first > second) - (first < second);
}

guint sc_trend(const GArray *results_ms, gint64 *medians_ms, guint n_parts)
{
    g_autofree gint64 *run = g_new(gint64, results_ms->len / n_parts + 1);
    guint next = 0;

    n_parts = MIN(n_parts, results_ms->len);
    for (guint part = 0; part < n_parts; part++) {
        guint end = (guint64) results_ms->len * (part + 1) / n_parts, count = 0;

        for (; next < end; next++) {
            run[count] = g_array_index(results_ms, gint64, next);
            count += run[count] != SC_DNF;
        }
        qsort(run, count, sizeof *run, compare_times);
        medians_ms[part] = count ? (run[(count - 1) / 2] + run[count / 2]) / 2 : SC_DNF;
    }
    return n_parts;
}

ScTimeText sc_time_format(gint64 time_ms)
{
    gint64 shown_ms = wca_single_ms(time_ms);
    int minutes = (int) (shown_ms / 60000), seconds = (int) (shown_ms / 1000 % 60);
    int hundredths = (int) (shown_ms % 1000 / 10);
    ScTimeText out;

    if (time_ms < 0)
        g_strlcpy(out.text, time_ms == SC_DNF ? "DNF" : "-", sizeof out.text);
    else if (shown_ms >= WHOLE_SECONDS_FROM_MS)
        g_snprintf(out.text, sizeof out.text, "%d:%02d", minutes, seconds);
    else if (minutes)
        g_snprintf(out.text, sizeof out.text, "%d:%02d.%02d", minutes, seconds, hundredths);
    else
        g_snprintf(out.text, sizeof out.text, "%d.%02d", seconds, hundredths);
    return out;
}
