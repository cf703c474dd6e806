/* SPDX-License-Identifier: MIT */
/* When to connect to a device, when to try again, and when to let it go. Owns its connection. */

#pragma once

#include "gateway/device-private.h"

/* Does whatever is due. */
void sc_life_cycle_review(ScDevice *device);

/* Whether it is still worth following, now that this is known of it. */
gboolean sc_life_cycle_wants(const ScDevice *device, const ScSighting *sighting);

void sc_life_cycle_sighted(ScDevice *device, const ScAdvert *news, const ScSighting *sighting);
void sc_life_cycle_bluetooth_back(ScDevice *device);
void sc_life_cycle_let_go(ScDevice *device, ScLeaveReason reason);

/* Frees its connection and its recorder, and tells nobody. */
void sc_life_cycle_end(ScDevice *device);

/* Whether we would connect to it unasked, while the radio is in use. */
gboolean sc_life_cycle_is_automatic(const ScDevice *device);

/* Whether a scan would help to get it. */
gboolean sc_life_cycle_is_sought(const ScDevice *device);

/* Whether nothing of value would go with it. */
gboolean sc_life_cycle_is_disposable(const ScDevice *device);
