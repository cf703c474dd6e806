/* SPDX-License-Identifier: MIT */
/* Streaming modes: how much a client is told of what happens between moves. */

#pragma once

#include <glib.h>

/* The numbers are public: frames carry them. */
typedef enum {
    SC_MODE_MOVES,
    SC_MODE_EFFICIENT,
    SC_MODE_PERFORMANCE,
    SC_MODE_EXTREME,
    SC_MODE_CUSTOM,
} ScModeId;

/* All zeros is the mode "moves". */
typedef struct {
    ScModeId id;
    double start, pause; /* in quarter turns */
    guint timeout_ms, rate_hz;
} ScMode;

/* A mode's name, or "custom START PAUSE TIMEOUT_MS HZ", in any letter case. */
gboolean sc_mode_parse(const char *text, ScMode *mode, GError **error);

/* Any but SC_MODE_CUSTOM. */
const ScMode *sc_mode_preset(ScModeId id);

/* The lowest preset that tells all that @mode would. */
ScModeId sc_mode_covering(const ScMode *mode);
