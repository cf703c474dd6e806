/* SPDX-License-Identifier: MIT */
/* One of the daemon's devices: its methods. */

#include <gio/gunixfdlist.h>
#include <gio/gunixinputstream.h>

#include "client/private.h"

/* Long enough to type a password for polkit, and then for a connection to fail. */
#define CALL_TIMEOUT_MS 120000

typedef enum {
    ON_DEVICE,
    ON_CUBE,
} Target;

static void fail(GTask *task, GError *error)
{
    sc_error_publish(&error);
    g_task_return_error(task, error);
}

static void fail_gone(GTask *task)
{
    g_task_return_new_error(task, SMARTCUBE_ERROR, SMARTCUBE_ERROR_NOT_FOUND, "%s has gone",
                            smartcube_device_get_address(g_task_get_source_object(task)));
}

/* The task's result is the descriptors that came with the reply, if any. */
static void on_reply(GObject *connection, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) task = data;
    GUnixFDList *fds = NULL;
    GError *error = NULL;
    g_autoptr(GVariant) reply = g_dbus_connection_call_with_unix_fd_list_finish(
        G_DBUS_CONNECTION(connection), &fds, result, &error);

    if (reply)
        g_task_return_pointer(task, fds, fds ? g_object_unref : NULL);
    else
        fail(task, error);
}

static void call(SmartcubeDevice *self, Target target, const char *method, GVariant *arguments,
                 GCancellable *cancellable, GAsyncReadyCallback callback, gpointer data)
{
    g_autoptr(GTask) task = NULL;
    const ScDaemon *daemon;
    const char *interface;

    g_return_if_fail(SMARTCUBE_IS_DEVICE(self));

    task = g_task_new(self, cancellable, callback, data);
    daemon = sc_proxy_daemon(self);
    interface = target == ON_CUBE ? sc_proxy_cube_interface(self) : SC_DEVICE_INTERFACE;
    if (!daemon)
        fail_gone(task);
    else if (interface)
        g_dbus_connection_call_with_unix_fd_list(
            daemon->connection, daemon->name, sc_proxy_path(self), interface, method, arguments,
            NULL, G_DBUS_CALL_FLAGS_ALLOW_INTERACTIVE_AUTHORIZATION, CALL_TIMEOUT_MS, NULL,
            cancellable, on_reply, g_object_ref(task));
    else if (smartcube_device_get_kind(self) == SMARTCUBE_KIND_TIMER)
        g_task_return_new_error(task, SMARTCUBE_ERROR, SMARTCUBE_ERROR_NOT_SUPPORTED,
                                "%s is a timer, not a cube", smartcube_device_get_address(self));
    else
        g_task_return_new_error(task, SMARTCUBE_ERROR, SMARTCUBE_ERROR_NOT_READY,
                                "%s is not connected", smartcube_device_get_address(self));
}

static gboolean finish(SmartcubeDevice *self, GAsyncResult *result, GError **error)
{
    g_return_val_if_fail(g_task_is_valid(result, self), FALSE);

    if (!g_task_had_error(G_TASK(result)))
        return TRUE;
    g_task_propagate_pointer(G_TASK(result), error);
    return FALSE;
}

static void on_objects(GObject *connection, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) task = data;
    SmartcubeDevice *self = g_task_get_source_object(task);
    GError *error = NULL;
    g_autoptr(GVariant) reply =
        g_dbus_connection_call_finish(G_DBUS_CONNECTION(connection), result, &error);
    g_autoptr(GVariant) objects = reply ? g_variant_get_child_value(reply, 0) : NULL;
    g_autoptr(GVariant) interfaces =
        reply ? g_variant_lookup_value(objects, sc_proxy_path(self), NULL) : NULL;

    if (!reply) {
        fail(task, error);
    } else if (!interfaces || !sc_proxy_daemon(self)) {
        fail_gone(task);
    } else {
        sc_proxy_take_interfaces(self, interfaces);
        sc_proxy_announce(self);
        g_task_return_pointer(task, NULL, NULL);
    }
}

/* The object manager gives all of a device's interfaces as of one moment. */
void smartcube_device_refresh_async(SmartcubeDevice *self, GCancellable *cancellable,
                                    GAsyncReadyCallback callback, gpointer data)
{
    g_autoptr(GTask) task = NULL;
    const ScDaemon *daemon;

    g_return_if_fail(SMARTCUBE_IS_DEVICE(self));

    task = g_task_new(self, cancellable, callback, data);
    daemon = sc_proxy_daemon(self);
    if (daemon)
        g_dbus_connection_call(daemon->connection, daemon->name, SC_GATEWAY_PATH,
                               SC_OBJECTS_INTERFACE, "GetManagedObjects", NULL, SC_OBJECTS_TYPE,
                               G_DBUS_CALL_FLAGS_NONE, -1, cancellable, on_objects,
                               g_object_ref(task));
    else
        fail_gone(task);
}

#define DEFINE_ASYNC(function, target, method)                                                     \
    void function(SmartcubeDevice *self, GCancellable *cancellable, GAsyncReadyCallback callback,  \
                  gpointer data)                                                                   \
    {                                                                                              \
        call(self, target, method, NULL, cancellable, callback, data);                             \
    }

#define DEFINE_FINISH(function)                                                                    \
    gboolean function(SmartcubeDevice *self, GAsyncResult *result, GError **error)                 \
    {                                                                                              \
        return finish(self, result, error);                                                        \
    }

/* clang-format off */
DEFINE_ASYNC(smartcube_device_connect_async, ON_DEVICE, "Connect")
DEFINE_ASYNC(smartcube_device_disconnect_async, ON_DEVICE, "Disconnect")
DEFINE_ASYNC(smartcube_device_forget_async, ON_DEVICE, "Forget")
DEFINE_ASYNC(smartcube_device_mark_solved_async, ON_CUBE, "MarkSolved")
DEFINE_ASYNC(smartcube_device_reset_hardware_async, ON_CUBE, "ResetHardware")
DEFINE_ASYNC(smartcube_device_calibrate_async, ON_CUBE, "Calibrate")
DEFINE_ASYNC(smartcube_device_record_async, ON_DEVICE, "Record")
DEFINE_ASYNC(sc_device_listen_async, ON_DEVICE, "Listen")

DEFINE_FINISH(smartcube_device_refresh_finish)
DEFINE_FINISH(smartcube_device_connect_finish)
DEFINE_FINISH(smartcube_device_disconnect_finish)
DEFINE_FINISH(smartcube_device_forget_finish)
DEFINE_FINISH(smartcube_device_mark_solved_finish)
DEFINE_FINISH(smartcube_device_set_state_finish)
DEFINE_FINISH(smartcube_device_reset_hardware_finish)
DEFINE_FINISH(smartcube_device_calibrate_finish)
/* clang-format on */

void smartcube_device_set_state_async(SmartcubeDevice *self, const char *format, const char *state,
                                      GCancellable *cancellable, GAsyncReadyCallback callback,
                                      gpointer data)
{
    g_autoptr(GVariant) arguments = NULL;

    g_return_if_fail(format && state);

    arguments = g_variant_ref_sink(
        g_variant_new("(@s@s)", g_variant_new_take_string(g_utf8_make_valid(format, -1)),
                      g_variant_new_take_string(g_utf8_make_valid(state, -1))));
    call(self, ON_CUBE, "SetState", arguments, cancellable, callback, data);
}

GInputStream *smartcube_device_record_finish(SmartcubeDevice *self, GAsyncResult *result,
                                             GError **error)
{
    g_autoptr(GUnixFDList) fds = NULL;
    int fd = -1;

    if (finish(self, result, error)) {
        fds = g_task_propagate_pointer(G_TASK(result), NULL);
        fd = sc_daemon_take_fd(fds, error);
    }
    return fd >= 0 ? g_unix_input_stream_new(fd, TRUE) : sc_error_publish(error);
}
