/* SPDX-License-Identifier: MIT */
/* What the daemon says about a device, for people and as JSON. */

#pragma once

#include "ctl/device.h"
#include "ctl/output.h"

/* The devices that @wanted names, or all; less the cubes that --puzzle rules out. */
GPtrArray *sc_report_list(SmartcubeClient *client, const ScCall *call, const char *wanted);

/* A cube's state is there only if @call takes its size. */
JsonArray *sc_report_to_json(GPtrArray *devices, const ScCall *call, gboolean named);
void sc_report_print(SmartcubeDevice *device);

/* Ends a command that did something to @device: "NAME (ADDRESS) @outcome.", or its JSON. */
void sc_report_done(SmartcubeDevice *device, gboolean json, const char *outcome);
