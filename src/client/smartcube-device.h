/* SPDX-License-Identifier: MIT */
/* One of the daemon's devices. */

#pragma once

#include <gio/gio.h>

#include "smartcube-event.h"

G_BEGIN_DECLS

/**
 * SmartcubeKind:
 * @SMARTCUBE_KIND_UNKNOWN: it has never been connected
 * @SMARTCUBE_KIND_CUBE: a cube of any size
 * @SMARTCUBE_KIND_TIMER: a smart timer
 *
 * What a device has proven to be.
 */
typedef enum {
    SMARTCUBE_KIND_UNKNOWN,
    SMARTCUBE_KIND_CUBE,
    SMARTCUBE_KIND_TIMER,
} SmartcubeKind;

#define SMARTCUBE_TYPE_KIND (smartcube_kind_get_type())
GType smartcube_kind_get_type(void);

/**
 * SmartcubeStatus:
 * @SMARTCUBE_STATUS_ABSENT: asleep or out of range
 * @SMARTCUBE_STATUS_AVAILABLE: nearby, and not connected
 * @SMARTCUBE_STATUS_CONNECTING: being connected
 * @SMARTCUBE_STATUS_READY: connected, and followed
 * @SMARTCUBE_STATUS_UNSUPPORTED: it speaks no protocol that the daemon knows
 * @SMARTCUBE_STATUS_FAILED: see #SmartcubeDevice:last-error
 *
 * How far a device is from being of use.
 */
typedef enum {
    SMARTCUBE_STATUS_ABSENT,
    SMARTCUBE_STATUS_AVAILABLE,
    SMARTCUBE_STATUS_CONNECTING,
    SMARTCUBE_STATUS_READY,
    SMARTCUBE_STATUS_UNSUPPORTED,
    SMARTCUBE_STATUS_FAILED,
} SmartcubeStatus;

#define SMARTCUBE_TYPE_STATUS (smartcube_status_get_type())
GType smartcube_status_get_type(void);

/**
 * SmartcubeDevice:
 *
 * A cube or timer that is known or nearby. Each getter is also a property, with `notify`. Text is
 * safe to print. Once its client has removed it, it is `absent` for good.
 *
 * On the system bus, all methods but smartcube_device_refresh_async() need polkit's consent, and
 * may ask the user for a password.
 */
#define SMARTCUBE_TYPE_DEVICE (smartcube_device_get_type())
G_DECLARE_FINAL_TYPE(SmartcubeDevice, smartcube_device, SMARTCUBE, DEVICE, GObject)

/**
 * smartcube_device_get_address:
 *
 * Returns: its Bluetooth address, such as `AB:12:34:5C:D0:F1`
 */
const char *smartcube_device_get_address(SmartcubeDevice *self);

/**
 * smartcube_device_get_name:
 *
 * Returns: the name that it advertises, which may be empty
 */
const char *smartcube_device_get_name(SmartcubeDevice *self);

/**
 * smartcube_device_get_protocol:
 *
 * Returns: its protocol, such as `gan-gen2`; empty until it has been proven
 */
const char *smartcube_device_get_protocol(SmartcubeDevice *self);

/**
 * smartcube_device_get_kind:
 *
 * Returns: whether it is a cube or a timer, which is remembered while it is away
 */
SmartcubeKind smartcube_device_get_kind(SmartcubeDevice *self);

/**
 * smartcube_device_get_model:
 *
 * Returns: the model as the device tells it, which may be empty
 */
const char *smartcube_device_get_model(SmartcubeDevice *self);

/**
 * smartcube_device_get_firmware:
 *
 * Returns: the firmware's version, which may be empty
 */
const char *smartcube_device_get_firmware(SmartcubeDevice *self);

/**
 * smartcube_device_get_puzzle:
 *
 * Returns: `3x3x3` or `2x2x2`; empty for a timer, or until it has been proven
 */
const char *smartcube_device_get_puzzle(SmartcubeDevice *self);

/**
 * smartcube_device_get_status:
 *
 * Returns: the name of its #SmartcubeStatus, such as `ready`
 */
const char *smartcube_device_get_status(SmartcubeDevice *self);

/**
 * smartcube_device_get_status_code:
 *
 * Returns: its status
 */
SmartcubeStatus smartcube_device_get_status_code(SmartcubeDevice *self);

/**
 * smartcube_device_get_last_error:
 *
 * Returns: why the last attempt to connect failed, worded for a person; empty once it is ready
 */
const char *smartcube_device_get_last_error(SmartcubeDevice *self);

/**
 * smartcube_device_get_known:
 *
 * Returns: whether it is remembered, and so connected whenever it appears
 */
gboolean smartcube_device_get_known(SmartcubeDevice *self);

/**
 * smartcube_device_get_doubtful:
 *
 * When choosing for the user, wait for a device that is not doubtful.
 *
 * Returns: whether only weak evidence, such as the start of its name, says it is a cube or timer
 */
gboolean smartcube_device_get_doubtful(SmartcubeDevice *self);

/**
 * smartcube_device_get_battery:
 *
 * Returns: the level in percent, or -1 if it is unknown
 */
int smartcube_device_get_battery(SmartcubeDevice *self);

/**
 * smartcube_device_get_capabilities:
 *
 * Returns: (transfer none) (array zero-terminated=1): what it can do, such as `moves`, `state`,
 *   `battery`, `clock`, `orientation`, `angles`, `reset`, `history` and `timer`
 */
const char *const *smartcube_device_get_capabilities(SmartcubeDevice *self);

/**
 * smartcube_device_get_statistics:
 *
 * Returns: (transfer none): counts by name, as `a{st}`, as of the last refresh
 */
GVariant *smartcube_device_get_statistics(SmartcubeDevice *self);

/**
 * smartcube_device_get_state:
 *
 * A 2x2x2 has a state only with #SmartcubeClient:any-puzzle. Copy the state to keep it.
 *
 * Returns: (transfer none) (nullable): the latest state; %NULL until it has been ready as a cube
 */
const SmartcubeState *smartcube_device_get_state(SmartcubeDevice *self);

/**
 * smartcube_device_get_move_count:
 *
 * Returns: moves since the cube connected
 */
guint smartcube_device_get_move_count(SmartcubeDevice *self);

/**
 * smartcube_device_get_clock_rate:
 *
 * Returns: the error of the cube's clock, in parts per million
 */
int smartcube_device_get_clock_rate(SmartcubeDevice *self);

/**
 * smartcube_device_get_phase:
 *
 * Returns: as smartcube_event_get_phase(); empty until it has been ready as a timer
 */
const char *smartcube_device_get_phase(SmartcubeDevice *self);

/**
 * smartcube_device_get_phase_code:
 *
 * Returns: a timer's phase
 */
SmartcubePhase smartcube_device_get_phase_code(SmartcubeDevice *self);

/**
 * smartcube_device_get_last_result:
 *
 * Returns: a timer's last result in milliseconds; 0 before the first
 */
guint smartcube_device_get_last_result(SmartcubeDevice *self);

/**
 * smartcube_device_refresh_async:
 * @cancellable: (nullable): ends the wait
 * @callback: (scope async): gets the result
 * @data: for @callback
 *
 * Reads all properties afresh. The statistics change in no other way.
 */
void smartcube_device_refresh_async(SmartcubeDevice *self, GCancellable *cancellable,
                                    GAsyncReadyCallback callback, gpointer data);

/**
 * smartcube_device_refresh_finish:
 * @result: what the callback got
 *
 * Returns: whether it was done
 */
gboolean smartcube_device_refresh_finish(SmartcubeDevice *self, GAsyncResult *result,
                                         GError **error);

/**
 * smartcube_device_connect_async:
 * @cancellable: (nullable): ends the wait
 * @callback: (scope async): gets the result
 * @data: for @callback
 *
 * Connects, and ends when the device is ready or has failed. From then on it is known.
 */
void smartcube_device_connect_async(SmartcubeDevice *self, GCancellable *cancellable,
                                    GAsyncReadyCallback callback, gpointer data);

/**
 * smartcube_device_connect_finish:
 * @result: what the callback got
 *
 * Returns: whether it was done
 */
gboolean smartcube_device_connect_finish(SmartcubeDevice *self, GAsyncResult *result,
                                         GError **error);

/**
 * smartcube_device_disconnect_async:
 * @cancellable: (nullable): ends the wait
 * @callback: (scope async): gets the result
 * @data: for @callback
 *
 * Lets the device go until it is next told to connect, so that a phone can have it.
 */
void smartcube_device_disconnect_async(SmartcubeDevice *self, GCancellable *cancellable,
                                       GAsyncReadyCallback callback, gpointer data);

/**
 * smartcube_device_disconnect_finish:
 * @result: what the callback got
 *
 * Returns: whether it was done
 */
gboolean smartcube_device_disconnect_finish(SmartcubeDevice *self, GAsyncResult *result,
                                            GError **error);

/**
 * smartcube_device_forget_async:
 * @cancellable: (nullable): ends the wait
 * @callback: (scope async): gets the result
 * @data: for @callback
 *
 * Disconnects, and deletes all that is stored about the device.
 */
void smartcube_device_forget_async(SmartcubeDevice *self, GCancellable *cancellable,
                                   GAsyncReadyCallback callback, gpointer data);

/**
 * smartcube_device_forget_finish:
 * @result: what the callback got
 *
 * Returns: whether it was done
 */
gboolean smartcube_device_forget_finish(SmartcubeDevice *self, GAsyncResult *result,
                                        GError **error);

/**
 * smartcube_device_mark_solved_async:
 * @cancellable: (nullable): ends the wait
 * @callback: (scope async): gets the result
 * @data: for @callback
 *
 * Says that the cube is solved, whatever it believes. Nothing in the cube is changed.
 */
void smartcube_device_mark_solved_async(SmartcubeDevice *self, GCancellable *cancellable,
                                        GAsyncReadyCallback callback, gpointer data);

/**
 * smartcube_device_mark_solved_finish:
 * @result: what the callback got
 *
 * Returns: whether it was done
 */
gboolean smartcube_device_mark_solved_finish(SmartcubeDevice *self, GAsyncResult *result,
                                             GError **error);

/**
 * smartcube_device_set_state_async:
 * @format: as for smartcube_state_to_string(), such as `facelets` or `moves`
 * @state: what the stickers really show, in @format
 * @cancellable: (nullable): ends the wait
 * @callback: (scope async): gets the result
 * @data: for @callback
 *
 * As smartcube_device_mark_solved_async(), for any state. One that no turning leads to fails with
 * %SMARTCUBE_ERROR_ILLEGAL_STATE, and the message gives the cause.
 */
void smartcube_device_set_state_async(SmartcubeDevice *self, const char *format, const char *state,
                                      GCancellable *cancellable, GAsyncReadyCallback callback,
                                      gpointer data);

/**
 * smartcube_device_set_state_finish:
 * @result: what the callback got
 *
 * Returns: whether it was done
 */
gboolean smartcube_device_set_state_finish(SmartcubeDevice *self, GAsyncResult *result,
                                           GError **error);

/**
 * smartcube_device_reset_hardware_async:
 * @cancellable: (nullable): ends the wait
 * @callback: (scope async): gets the result
 * @data: for @callback
 *
 * Has the cube itself believe that it is solved, so that other apps agree.
 */
void smartcube_device_reset_hardware_async(SmartcubeDevice *self, GCancellable *cancellable,
                                           GAsyncReadyCallback callback, gpointer data);

/**
 * smartcube_device_reset_hardware_finish:
 * @result: what the callback got
 *
 * Returns: whether it was done
 */
gboolean smartcube_device_reset_hardware_finish(SmartcubeDevice *self, GAsyncResult *result,
                                                GError **error);

/**
 * smartcube_device_calibrate_async:
 * @cancellable: (nullable): ends the wait
 * @callback: (scope async): gets the result
 * @data: for @callback
 *
 * Says that white is up and green is in front now. It holds until the cube disconnects.
 */
void smartcube_device_calibrate_async(SmartcubeDevice *self, GCancellable *cancellable,
                                      GAsyncReadyCallback callback, gpointer data);

/**
 * smartcube_device_calibrate_finish:
 * @result: what the callback got
 *
 * Returns: whether it was done
 */
gboolean smartcube_device_calibrate_finish(SmartcubeDevice *self, GAsyncResult *result,
                                           GError **error);

/**
 * smartcube_device_record_async:
 * @cancellable: (nullable): ends the wait
 * @callback: (scope async): gets the result
 * @data: for @callback
 *
 * Connects afresh, and traces that one connection.
 */
void smartcube_device_record_async(SmartcubeDevice *self, GCancellable *cancellable,
                                   GAsyncReadyCallback callback, gpointer data);

/**
 * smartcube_device_record_finish:
 * @result: what the callback got
 *
 * Returns: (transfer full): the trace's lines; closing the stream ends the recording
 */
GInputStream *smartcube_device_record_finish(SmartcubeDevice *self, GAsyncResult *result,
                                             GError **error);

G_END_DECLS
