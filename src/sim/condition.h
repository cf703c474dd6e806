/* SPDX-License-Identifier: MIT */
/* What a script can wait for. */

#pragma once

#include "sim/world.h"

typedef struct {
    const char *name; /* NULL for no condition */
    guint kind;
    ScStandIn *stand_in;
    ScWorldDevice *device;
} ScCondition;

/* @device may be NULL, for a condition that is about none. */
gboolean sc_condition_parse(ScWorld *world, ScWorldDevice *device, const char *name,
                            ScCondition *condition, GError **error);
gboolean sc_condition_holds(const ScCondition *condition);
