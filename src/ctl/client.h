/* SPDX-License-Identifier: MIT */
/* libsmartcube never waits, and a command has nothing else to do. These wait for it. */

#pragma once

#include "base/error.h"
#include "client/smartcube.h"

/*
 * A passive client for every size of cube, once it has found the daemon on @bus. Where there is
 * none, the error is SMARTCUBE_ERROR_NO_DAEMON and says how to start it.
 */
SmartcubeClient *sc_client_open(GBusType bus, GError **error);

/* Makes @client live, so that known devices are connected. */
gboolean sc_client_go_live(SmartcubeClient *client, GError **error);

/* "session" or "system". */
const char *sc_client_bus_name(SmartcubeClient *client);

/* Fails with SC_ERROR_NO_BLUETOOTH, and says what to do, unless the daemon can use a radio. */
gboolean sc_client_check_bluetooth(SmartcubeClient *client, GError **error);

/* Fails if the daemon has left the bus. */
gboolean sc_client_check_daemon(SmartcubeClient *client, GError **error);

/*
 * Sleeps until there is news from the daemon, and takes it in. FALSE once @deadline_us, on the
 * monotonic clock, has passed or the daemon is gone.
 */
gboolean sc_client_wait(SmartcubeClient *client, gint64 deadline_us);

/* One turn of the main context, which blocks for at most @timeout_ms (-1: no limit). */
void sc_main_context_wait(int timeout_ms);

typedef void (*ScMethodStart)(SmartcubeDevice *device, GCancellable *cancellable,
                              GAsyncReadyCallback callback, gpointer data);
typedef gboolean (*ScMethodFinish)(SmartcubeDevice *device, GAsyncResult *result, GError **error);

/* Runs a method of @device to its end. The first returns what to finish, for the caller to free. */
GAsyncResult *sc_await(SmartcubeDevice *device, ScMethodStart start);
gboolean sc_await_done(SmartcubeDevice *device, ScMethodStart start, ScMethodFinish finish,
                       GError **error);

/* For a method with arguments: the callback, whose data points to a NULL result, and the wait. */
void sc_keep_result(GObject *source, GAsyncResult *result, gpointer data);
GAsyncResult *sc_await_kept(GAsyncResult **result);
