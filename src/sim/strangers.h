/* SPDX-License-Identifier: MIT */
/* Virtual devices that are no cubes, but share a name or a service with one. */

#pragma once

#include "persona/persona.h"

/* Ended by a NULL id. */
extern const ScPersonaModel sc_strangers[];
