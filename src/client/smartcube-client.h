/* SPDX-License-Identifier: MIT */
/* The daemon, its devices and their events. */

#pragma once

#include "smartcube-device.h"

G_BEGIN_DECLS

/**
 * SmartcubeClient:
 *
 * Finds smartcubed, and finds it again whenever it has been away. It never blocks. It does nothing
 * until the thread-default main context of its making runs, so there is time to set it up. It keeps
 * that context for life: use it and its devices only in the thread that runs it.
 *
 * The signals `move` and `event` give an event; `device-added`, `device-removed` and
 * `ready-changed` give a device. Each getter and setter is also a property, with `notify`.
 */
#define SMARTCUBE_TYPE_CLIENT (smartcube_client_get_type())
G_DECLARE_FINAL_TYPE(SmartcubeClient, smartcube_client, SMARTCUBE, CLIENT, GObject)

/**
 * smartcube_client_new:
 *
 * Looks on the session bus, then on the system bus, which may start the daemon. Known cubes are
 * connected for as long as the client lives.
 *
 * Returns: (transfer full): a client
 */
SmartcubeClient *smartcube_client_new(void);

/**
 * smartcube_client_new_for_bus:
 * @bus_type: the only bus to look on, or %G_BUS_TYPE_NONE for both
 *
 * Returns: (transfer full): a client
 */
SmartcubeClient *smartcube_client_new_for_bus(GBusType bus_type);

/**
 * smartcube_client_new_for_socket:
 * @path: (type filename): a frame socket
 *
 * Uses no bus, so it has events but lists no devices.
 *
 * Returns: (transfer full): a client
 */
SmartcubeClient *smartcube_client_new_for_socket(const char *path);

/**
 * smartcube_client_set_passive:
 * @passive: %TRUE to list devices only
 *
 * A passive client wakes no radio and gets no events.
 */
void smartcube_client_set_passive(SmartcubeClient *self, gboolean passive);

/**
 * smartcube_client_set_any_puzzle:
 * @any_puzzle: %TRUE if the program handles every size of cube
 *
 * Without this, a client has the events and states of 3x3x3 cubes alone. With it, check
 * smartcube_state_get_puzzle().
 */
void smartcube_client_set_any_puzzle(SmartcubeClient *self, gboolean any_puzzle);

/**
 * smartcube_client_set_scanning:
 * @scanning: %TRUE to look for devices nearby
 *
 * They are added with the status `available`.
 */
void smartcube_client_set_scanning(SmartcubeClient *self, gboolean scanning);

/**
 * smartcube_client_look_for:
 * @address: such as `AB:12:34:5C:D0:F1`
 *
 * Starts scanning. Until that is switched off, the device at @address is listed even if nothing
 * shows it to be a cube, as when it has been renamed.
 *
 * Returns: whether @address is one
 */
gboolean smartcube_client_look_for(SmartcubeClient *self, const char *address);

/**
 * smartcube_client_set_mode:
 * @mode: `moves`, `efficient`, `performance`, `extreme` or `custom START PAUSE TIMEOUT_MS HZ`
 * @error: set if that is not a mode
 *
 * Sets the pace of stream events, which tell of orientation and of faces in mid-turn. There are
 * none in `moves`, the default.
 *
 * Returns: whether @mode is valid
 */
gboolean smartcube_client_set_mode(SmartcubeClient *self, const char *mode, GError **error);

/**
 * smartcube_client_query:
 *
 * Asks for a snapshot event of each connected cube, if the client is live. That tells how a cube
 * lies that has not moved since its gyroscope started.
 */
void smartcube_client_query(SmartcubeClient *self);

/**
 * smartcube_client_get_connected:
 *
 * Returns: whether the daemon is there and its devices are listed
 */
gboolean smartcube_client_get_connected(SmartcubeClient *self);

/**
 * smartcube_client_get_live:
 *
 * Returns: whether events are arriving; it turns %TRUE after the opening snapshots
 */
gboolean smartcube_client_get_live(SmartcubeClient *self);

/**
 * smartcube_client_get_error:
 *
 * The client keeps trying by itself.
 *
 * Returns: (transfer none) (nullable): why it is not connected, or not live though it should be;
 *   %NULL if all is well, and during the first search
 */
const GError *smartcube_client_get_error(SmartcubeClient *self);

/**
 * smartcube_client_get_devices:
 *
 * Returns: (transfer container) (element-type SmartcubeDevice): the devices, by address
 */
GPtrArray *smartcube_client_get_devices(SmartcubeClient *self);

/**
 * smartcube_client_find_device:
 * @address: as from smartcube_event_get_address(), in any letter case
 *
 * Returns: (transfer none) (nullable): the device, if it is listed
 */
SmartcubeDevice *smartcube_client_find_device(SmartcubeClient *self, const char *address);

/**
 * smartcube_client_get_bluetooth:
 *
 * Returns: `ready`, `off`, `no-adapter` or `no-service`; empty without a daemon on a bus
 */
const char *smartcube_client_get_bluetooth(SmartcubeClient *self);

/**
 * smartcube_client_get_discovering:
 *
 * Returns: whether the daemon is scanning, for whatever reason
 */
gboolean smartcube_client_get_discovering(SmartcubeClient *self);

/**
 * smartcube_client_get_daemon_version:
 *
 * Returns: the daemon's version; empty without a daemon on a bus
 */
const char *smartcube_client_get_daemon_version(SmartcubeClient *self);

/**
 * smartcube_client_get_bus_type:
 *
 * Returns: the bus that the daemon is on; without a daemon, the one that was asked for
 */
GBusType smartcube_client_get_bus_type(SmartcubeClient *self);

/**
 * smartcube_client_get_socket_path:
 *
 * Returns: (type filename) (nullable): the daemon's frame socket, or the one that was asked for
 */
const char *smartcube_client_get_socket_path(SmartcubeClient *self);

G_END_DECLS
