/* SPDX-License-Identifier: MIT */
/* The methods of Device1 and Cube1. */

#include "base/error.h"
#include "dbus/device-object.h"
#include "dbus/reply.h"
#include "formats/format.h"

#define MAX_WAITING_CALLS 64

static gboolean enqueue(GQueue *calls, GDBusMethodInvocation *call)
{
    g_autoptr(GError) error = NULL;

    if (calls->length < MAX_WAITING_CALLS) {
        g_queue_push_tail(calls, call);
        return TRUE;
    }
    sc_fail(&error, SC_ERROR_LIMIT_EXCEEDED, "too many calls are waiting for this device");
    sc_reply(call, error);
    return FALSE;
}

void sc_device_object_answer_all(GQueue *calls, const GError *error)
{
    while (calls->length)
        sc_reply(g_queue_pop_head(calls), error);
}

static void run_connect(GDBusMethodInvocation *call, uid_t user, void *data)
{
    ScDeviceObject *object = data;

    if (enqueue(&object->connects, call))
        sc_device_connect(object->device);
}

static void run_reset_hardware(GDBusMethodInvocation *call, uid_t user, void *data)
{
    ScDeviceObject *object = data;
    g_autoptr(GError) error = NULL;

    if (enqueue(&object->resets, call) && !sc_device_reset_hardware(object->device, &error))
        sc_device_object_answer_all(&object->resets, error);
}

static void run_record(GDBusMethodInvocation *call, uid_t user, void *data)
{
    g_autoptr(GError) error = NULL;
    int fd = sc_device_record(((ScDeviceObject *) data)->device, &error);

    sc_reply_with_fd(call, fd, error);
}

static void act(GDBusMethodInvocation *call, ScDeviceObject *object,
                gboolean (*action)(ScDevice *device, GError **error))
{
    g_autoptr(GError) error = NULL;

    action(object->device, &error);
    sc_reply(call, error);
}

static void run_disconnect(GDBusMethodInvocation *call, uid_t user, void *data)
{
    act(call, data, sc_device_disconnect);
}

static void run_forget(GDBusMethodInvocation *call, uid_t user, void *data)
{
    act(call, data, sc_device_forget);
}

static void run_mark_solved(GDBusMethodInvocation *call, uid_t user, void *data)
{
    act(call, data, sc_device_mark_solved);
}

static void run_calibrate(GDBusMethodInvocation *call, uid_t user, void *data)
{
    act(call, data, sc_device_calibrate);
}

static void run_get_state(GDBusMethodInvocation *call, uid_t user, void *data)
{
    ScDeviceObject *object = data;
    g_autoptr(GError) error = NULL;
    g_autofree char *state = NULL;
    const char *format;

    g_variant_get(g_dbus_method_invocation_get_parameters(call), "(&s)", &format);
    if (sc_device_check_ready(object->device, &error))
        state = sc_format_write(format, &object->device->reading.state, &error);

    if (state)
        sc_api_cube1_complete_get_state(object->cube1, call, state);
    else
        sc_reply(call, error);
}

void sc_device_object_serve_device1(ScDeviceObject *object)
{
    static const ScMethod methods[] = {
        { "handle-connect", SC_RIGHT_MANAGE, run_connect },
        { "handle-disconnect", SC_RIGHT_MANAGE, run_disconnect },
        { "handle-forget", SC_RIGHT_MANAGE, run_forget },
        { "handle-record", SC_RIGHT_MANAGE, run_record },
        { 0 },
    };

    sc_callers_serve(object->callers, object->device1, methods, object);
}

void sc_device_object_serve_cube1(ScDeviceObject *object)
{
    static const ScMethod methods[] = {
        { "handle-get-state", SC_RIGHT_WATCH, run_get_state },
        { "handle-mark-solved", SC_RIGHT_MANAGE, run_mark_solved },
        { "handle-reset-hardware", SC_RIGHT_MANAGE, run_reset_hardware },
        { "handle-calibrate", SC_RIGHT_MANAGE, run_calibrate },
        { 0 },
    };

    sc_callers_serve(object->callers, object->cube1, methods, object);
}
