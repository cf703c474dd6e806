/* SPDX-License-Identifier: MIT */
/* An event as text and as JSON. */

#pragma once

#include <json-glib/json-glib.h>

#include "client/smartcube.h"

/* As monitor prints it. */
JsonObject *sc_event_to_json(SmartcubeEvent *event);
char *sc_event_describe(SmartcubeEvent *event);
