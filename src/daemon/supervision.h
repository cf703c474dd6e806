/* SPDX-License-Identifier: MIT */
/* What we tell systemd: that we are ready, alive, and how things stand. */

#pragma once

#include "gateway/gateway.h"

typedef struct ScSupervision ScSupervision;

/* Says READY. Does nothing at all when systemd has not started us. */
ScSupervision *sc_supervision_new(ScGateway *gateway);

/* The gateway must have been stopped. */
void sc_supervision_free(ScSupervision *supervision);
