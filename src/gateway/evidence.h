/* SPDX-License-Identifier: MIT */
/* Whether a device that has yet to prove itself may be a cube or timer. */

#pragma once

#include "bluez/sighting.h"
#include "session/session.h"

/*
 * Weighs the drivers' verdict on its advertisement against all else that is known of it. That a
 * user has @named its address counts as a weak match.
 */
ScMatch sc_evidence_weigh(const ScSighting *sighting, gboolean named);
