/* SPDX-License-Identifier: MIT */
/* What a real device is, as far as its name and its protocol tell. */

#pragma once

#include "client/smartcube.h"
#include "persona/persona.h"

/* The model of its name, or else the one that its protocol is called after. NULL until proven. */
const ScPersonaModel *sc_identity_model(SmartcubeDevice *device);

/* A gyroscope shows only with its first sample, which comes after the cube is ready. */
gboolean sc_identity_may_have_gyro(SmartcubeDevice *device);

/* Its make and model in plain words, for the caller to free. */
char *sc_identity_title(SmartcubeDevice *device);
