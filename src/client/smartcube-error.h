/* SPDX-License-Identifier: MIT */
/* The library's one error domain. */

#pragma once

#include <glib-object.h>

G_BEGIN_DECLS

/**
 * SmartcubeError:
 * @SMARTCUBE_ERROR_FAILED: anything else
 * @SMARTCUBE_ERROR_INVALID_ARGUMENT: an unknown mode, format or puzzle, or text that is malformed
 * @SMARTCUBE_ERROR_ILLEGAL_STATE: no turning leads to that state, or the format cannot hold it
 * @SMARTCUBE_ERROR_LIMIT_EXCEEDED: too many clients, devices or calls, or too long a text
 * @SMARTCUBE_ERROR_NOT_READY: the device is not connected
 * @SMARTCUBE_ERROR_NOT_SUPPORTED: the device cannot be followed, or lacks that capability
 * @SMARTCUBE_ERROR_NOT_AUTHORIZED: polkit or the bus refused
 * @SMARTCUBE_ERROR_NOT_FOUND: the device has gone
 * @SMARTCUBE_ERROR_NO_BLUETOOTH: see #SmartcubeClient:bluetooth
 * @SMARTCUBE_ERROR_LINK_FAILED: the connection to the device failed or broke
 * @SMARTCUBE_ERROR_NO_ANSWER: the device is asleep or out of range
 * @SMARTCUBE_ERROR_CANCELLED: someone disconnected the device, or the daemon is stopping
 * @SMARTCUBE_ERROR_NOT_SAVED: it was done, but could not be stored
 * @SMARTCUBE_ERROR_NO_DAEMON: smartcubed is not running, or cannot be reached
 *
 * Every error of the library, but for %G_IO_ERROR_CANCELLED from the caller's own #GCancellable.
 * The messages are worded for a person.
 */
typedef enum {
    SMARTCUBE_ERROR_FAILED,
    SMARTCUBE_ERROR_INVALID_ARGUMENT,
    SMARTCUBE_ERROR_ILLEGAL_STATE,
    SMARTCUBE_ERROR_LIMIT_EXCEEDED,
    SMARTCUBE_ERROR_NOT_READY,
    SMARTCUBE_ERROR_NOT_SUPPORTED,
    SMARTCUBE_ERROR_NOT_AUTHORIZED,
    SMARTCUBE_ERROR_NOT_FOUND,
    SMARTCUBE_ERROR_NO_BLUETOOTH,
    SMARTCUBE_ERROR_LINK_FAILED,
    SMARTCUBE_ERROR_NO_ANSWER,
    SMARTCUBE_ERROR_CANCELLED,
    SMARTCUBE_ERROR_NOT_SAVED,
    SMARTCUBE_ERROR_NO_DAEMON,
} SmartcubeError;

#define SMARTCUBE_ERROR (smartcube_error_quark())

/**
 * smartcube_error_quark:
 *
 * Returns: the domain of #SmartcubeError
 */
GQuark smartcube_error_quark(void);

G_END_DECLS
