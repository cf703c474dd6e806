/* SPDX-License-Identifier: MIT */
/* The plain values inside the library's types, for this tree's pure code. Not exported. */

#pragma once

#include "client/smartcube.h"
#include "frame/frame.h"

/* Its type is the event's kind, for a cube of any size. */
const ScFrame *sc_unwrap_event(SmartcubeEvent *event);
const ScState *sc_unwrap_state(const SmartcubeState *state);

/* The last event of the cube at @address, or NULL while it is away. Borrowed. */
SmartcubeEvent *sc_unwrap_latest(SmartcubeClient *client, const char *address);

/* Device1.Listen. It ends with smartcube_device_record_finish(). */
void sc_device_listen_async(SmartcubeDevice *self, GCancellable *cancellable,
                            GAsyncReadyCallback callback, gpointer data);
