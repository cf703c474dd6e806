/* SPDX-License-Identifier: MIT */
/* The daemon's devices, and finding the one that the user means. */

#pragma once

#include "base/peer.h"
#include "ctl/client.h"
#include "cube/state.h"

#define SC_DEVICE_TEXT_SIZE 256

/* A device at one moment. Its text is safe to print. */
typedef struct {
    char path[sizeof SC_GATEWAY_PATH "/device/AA_BB_CC_DD_EE_FF"];
    char address[sizeof(ScAddressText)];
    char name[SC_DEVICE_TEXT_SIZE], model[SC_DEVICE_TEXT_SIZE], firmware[SC_DEVICE_TEXT_SIZE];
    char protocol[SC_NAME_SIZE], status[SC_NAME_SIZE];
    char last_error[2 * SC_DEVICE_TEXT_SIZE];
    int battery_percent; /* -1 if unknown */
    gboolean known, ready;
    gboolean is_cube, is_timer; /* neither until it has been ready once */
} ScDevice;

/* Which devices a command could mean when none is named. */
typedef gboolean (*ScDeviceFilter)(const ScDevice *device);

/*
 * An array of ScDevice, by address: those that @wanted names, or if that is NULL those that
 * @filter passes, or all. @wanted is an address, a name in any letter case, or the start of one.
 */
GArray *sc_device_list(ScClient *client, const char *wanted, ScDeviceFilter filter);

/* The only entry of that list. If it is empty, the error is SC_ERROR_NOT_FOUND. */
gboolean sc_device_pick(ScClient *client, const char *wanted, ScDeviceFilter filter,
                        ScDevice *device, GError **error);

/* The same for a cube that is ready. Claims the radio, and waits a little for a known cube. */
gboolean sc_device_pick_live_cube(ScClient *client, const char *wanted, ScDevice *device,
                                  GError **error);

/* The state of that cube, in one call. @wanted may be NULL. */
gboolean sc_live_cube_state(GBusType bus, const char *wanted, ScState *state, GError **error);

/* Sets the error that lists @devices to choose from, and returns FALSE. */
gboolean sc_fail_ambiguous(GArray *devices, GError **error);

/* Its name, or else its address. */
const char *sc_device_label(const ScDevice *device);

gboolean sc_device_is_ready(const ScDevice *device);
gboolean sc_device_is_known(const ScDevice *device);
