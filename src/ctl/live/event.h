/* SPDX-License-Identifier: MIT */
/* A frame, with its state decoded. Pure. */

#pragma once

#include <json-glib/json-glib.h>

#include "frame/frame.h"

typedef struct {
    ScFrame frame;
    gboolean has_cube; /* FALSE for a frame about a timer, or about no device */
    ScCube cube;
} ScEvent;

gboolean sc_event_decode(const guint8 data[SC_FRAME_SIZE], ScEvent *event, GError **error);

/* Why a device left, or why its state was replaced; NULL for other frames. */
const char *sc_event_reason(const ScEvent *event);

/* As monitor prints it. The frame must be of a known type. */
JsonObject *sc_event_to_json(const ScEvent *event);
char *sc_event_describe(const ScEvent *event);
