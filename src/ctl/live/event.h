/* SPDX-License-Identifier: MIT */
/* An event as a plain value, as text and as JSON. */

#pragma once

#include <json-glib/json-glib.h>

#include "client/smartcube.h"
#include "frame/frame.h"

typedef struct {
    ScFrame frame;
    gboolean has_cube; /* FALSE for a frame about a timer, or about no device */
    ScCube cube;
} ScLiveEvent;

ScLiveEvent sc_event_from(SmartcubeEvent *event);

/* Why a cube's state was replaced; NULL for other frames. */
const char *sc_event_reason(const ScLiveEvent *event);

/* As monitor prints it. */
JsonObject *sc_event_to_json(SmartcubeEvent *event);
char *sc_event_describe(SmartcubeEvent *event);
