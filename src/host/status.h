/* SPDX-License-Identifier: MIT */
/* What the extension's own windows show. No page sees any of it. */

#pragma once

#include "host/request.h"

/* The `status` event, floating. @request may be NULL. */
GVariant *sc_status_describe(SmartcubeClient *client, const ScConsent *consent,
                             const ScPageRequest *request);

/* Sends the `state` event of each ready cube. */
void sc_status_tell_states(SmartcubeClient *client);

/* Sends the `state`, `orientation` or `timer` events that @event calls for. */
void sc_status_tell_event(SmartcubeEvent *event);
