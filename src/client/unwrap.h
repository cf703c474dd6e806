/* SPDX-License-Identifier: MIT */
/* The plain values inside the library's types, for this tree's pure code. Not exported. */

#pragma once

#include "client/smartcube.h"
#include "frame/frame.h"

/* Its type is the event's kind, for a cube of any size. */
const ScFrame *sc_unwrap_event(SmartcubeEvent *event);
const ScState *sc_unwrap_state(const SmartcubeState *state);

gboolean sc_device_is_timer(SmartcubeDevice *device);
