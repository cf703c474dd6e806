/* SPDX-License-Identifier: MIT */
/* Streaming modes: the presets, and reading one from text. */

#include "terms/mode.h"

#include <string.h>

#include "base/error.h"

#define MAX_THRESHOLD 4
#define MAX_TIMEOUT_MS 3600000
#define MAX_RATE_HZ 1000

static const struct {
    const char *name;
    ScMode mode;
} presets[] = {
    { "moves", { SC_MODE_MOVES, 0, 0, 0, 0 } },
    { "efficient", { SC_MODE_EFFICIENT, 0.25, 0.25, 250, 10 } },
    { "performance", { SC_MODE_PERFORMANCE, 0.25, 0.125, 1000, 60 } },
    { "extreme", { SC_MODE_EXTREME, 0, 0, 0, 120 } },
};

/* "0.25" or "1/4". */
static gboolean parse_threshold(const char *word, const char *name, double *value, GError **error)
{
    char *end = NULL;
    gboolean plain = word[strspn(word, "0123456789./")] == '\0';

    *value = g_ascii_strtod(word, &end);
    if (end != word && end[0] == '/' && end[1] != '\0') {
        double divisor = g_ascii_strtod(end + 1, &end);

        *value = divisor > 0 ? *value / divisor : -1;
    }
    if (!plain || *end != '\0' || !(*value >= 0 && *value <= MAX_THRESHOLD))
        return sc_fail(error, SC_ERROR_INVALID_ARGUMENT,
                       "%s must be from 0 to %d quarter turns, such as 0.25 or 1/4", name,
                       MAX_THRESHOLD);
    return TRUE;
}

static gboolean parse_count(const char *word, const char *name, guint min, guint max, guint *value,
                            GError **error)
{
    guint64 number;

    if (!g_ascii_string_to_unsigned(word, 10, min, max, &number, NULL))
        return sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "%s must be a whole number from %u to %u",
                       name, min, max);
    *value = number;
    return TRUE;
}

gboolean sc_mode_parse(const char *text, ScMode *mode, GError **error)
{
    g_auto(GStrv) pieces = g_strsplit_set(text, " \t", -1);
    ScMode custom = { .id = SC_MODE_CUSTOM };
    const char *words[6];
    guint count = 0;

    for (char **piece = pieces; *piece && count < G_N_ELEMENTS(words); piece++) {
        if (**piece)
            words[count++] = *piece;
    }

    for (guint i = 0; count == 1 && i < G_N_ELEMENTS(presets); i++) {
        if (g_ascii_strcasecmp(words[0], presets[i].name) == 0) {
            *mode = presets[i].mode;
            return TRUE;
        }
    }

    if (count != 5 || g_ascii_strcasecmp(words[0], "custom") != 0)
        return sc_fail(error, SC_ERROR_INVALID_ARGUMENT,
                       "the mode must be moves, efficient, performance, extreme, "
                       "or custom START PAUSE TIMEOUT_MS HZ");

    if (!parse_threshold(words[1], "START", &custom.start, error) ||
        !parse_threshold(words[2], "PAUSE", &custom.pause, error) ||
        !parse_count(words[3], "TIMEOUT_MS", 0, MAX_TIMEOUT_MS, &custom.timeout_ms, error) ||
        !parse_count(words[4], "HZ", 1, MAX_RATE_HZ, &custom.rate_hz, error))
        return FALSE;

    *mode = custom;
    return TRUE;
}

const ScMode *sc_mode_preset(ScModeId id)
{
    return &presets[id].mode;
}

static gboolean covers(const ScMode *preset, const ScMode *mode)
{
    return preset->start <= mode->start && preset->pause <= mode->pause &&
           preset->timeout_ms >= mode->timeout_ms && preset->rate_hz >= mode->rate_hz;
}

ScModeId sc_mode_covering(const ScMode *mode)
{
    ScModeId id = SC_MODE_EFFICIENT;

    if (mode->id != SC_MODE_CUSTOM)
        return mode->id;
    while (id < SC_MODE_EXTREME && !covers(sc_mode_preset(id), mode))
        id++;
    return id;
}
