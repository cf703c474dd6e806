/* SPDX-License-Identifier: MIT */
/* Finding the device that the user means. */

#pragma once

#include "client/unwrap.h"
#include "ctl/client.h"
#include "ctl/command.h"
#include "cube/state.h"

/* Which devices a command could mean when none is named. */
typedef gboolean (*ScDeviceFilter)(SmartcubeDevice *device);

/*
 * The devices, by address, that @wanted names, or if that is NULL those that @filter passes, or
 * all. @wanted is an address, a name in any letter case, or the start of one.
 */
GPtrArray *sc_device_list(SmartcubeClient *client, const char *wanted, ScDeviceFilter filter);

/* A reference to the only entry of that list. If it is empty, the error is SC_ERROR_NOT_FOUND. */
SmartcubeDevice *sc_device_pick(SmartcubeClient *client, const char *wanted, ScDeviceFilter filter,
                                GError **error);

/*
 * The same for a cube that is ready, and of a size that @call takes. Makes @client live, and waits
 * a little for a known cube.
 */
SmartcubeDevice *sc_device_pick_live_cube(SmartcubeClient *client, const ScCall *call,
                                          const char *wanted, GError **error);

/* The state of that cube, in one call. @wanted may be NULL. */
gboolean sc_live_cube_state(const ScCall *call, const char *wanted, ScState *state, GError **error);

/* Fails, and says how to ask for it, if @device is a cube of a size that @call does not take. */
gboolean sc_device_check_puzzle(SmartcubeDevice *device, const ScCall *call, gboolean named,
                                GError **error);

/* Removes those that fail that check. */
void sc_device_list_keep_puzzle(GPtrArray *devices, const ScCall *call, gboolean named);

/* Sets the error that lists @devices to choose from, and returns FALSE. */
gboolean sc_fail_ambiguous(GPtrArray *devices, GError **error);

/* Its name, or else its address. */
const char *sc_device_label(SmartcubeDevice *device);

gboolean sc_device_is_ready(SmartcubeDevice *device);
