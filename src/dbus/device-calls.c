/* SPDX-License-Identifier: MIT */
/* The methods of Device1 and Cube1. */

#include "cube/legality.h"
#include "dbus/device-object.h"
#include "dbus/reply.h"
#include "formats/format.h"

#define MAX_WAITING_CALLS 64

static gboolean enqueue(GQueue *calls, sd_bus_message *call)
{
    if (calls->length == MAX_WAITING_CALLS) {
        sc_refuse(call, SC_ERROR_LIMIT_EXCEEDED, "too many calls are waiting for this device");
        return FALSE;
    }
    g_queue_push_tail(calls, sd_bus_message_ref(call));
    return TRUE;
}

void sc_device_object_answer_all(GQueue *calls, const GError *error)
{
    while (calls->length) {
        g_autoptr(sd_bus_message) call = g_queue_pop_head(calls);

        sc_reply(call, error);
    }
}

static void run_connect(sd_bus_message *call, const ScCaller *caller, void *data)
{
    ScDeviceObject *object = data;

    if (enqueue(&object->connects, call))
        sc_device_connect(object->device);
}

static int open_trace(const ScCaller *caller, void *data, GError **error)
{
    return sc_device_record(((ScDeviceObject *) data)->device, SC_RECORD_WITH_DRIVER, error);
}

static int open_bare_trace(const ScCaller *caller, void *data, GError **error)
{
    return sc_device_record(((ScDeviceObject *) data)->device, SC_RECORD_LISTENING, error);
}

static void act(sd_bus_message *call, ScDeviceObject *object,
                gboolean (*action)(ScDevice *device, GError **error))
{
    g_autoptr(GError) error = NULL;

    action(object->device, &error);
    sc_reply(call, error);
}

static void run_disconnect(sd_bus_message *call, const ScCaller *caller, void *data)
{
    act(call, data, sc_device_disconnect);
}

static void run_forget(sd_bus_message *call, const ScCaller *caller, void *data)
{
    act(call, data, sc_device_forget);
}

/* @shown is NULL for the cube's own reset. */
static void correct(sd_bus_message *call, ScDeviceObject *object, const ScState *shown)
{
    g_autoptr(GError) error = NULL;

    if (!enqueue(&object->corrections, call) ||
        (shown ? sc_device_set_state(object->device, shown, &error)
               : sc_device_reset_hardware(object->device, &error)))
        return;
    sc_reply(call, error);
    sd_bus_message_unref(g_queue_pop_tail(&object->corrections));
}

static void run_reset_hardware(sd_bus_message *call, const ScCaller *caller, void *data)
{
    correct(call, data, NULL);
}

static void run_mark_solved(sd_bus_message *call, const ScCaller *caller, void *data)
{
    ScDeviceObject *object = data;

    correct(call, object,
            &(ScState){ .cube = sc_cube_new(object->device->info.puzzle), .has_centers = TRUE });
}

static void run_set_state(sd_bus_message *call, const ScCaller *caller, void *data)
{
    ScDeviceObject *object = data;
    const ScDevice *device = object->device;
    g_autoptr(GError) error = NULL;
    const char *format = "", *text = "";
    ScState shown;

    sd_bus_message_read(call, "ss", &format, &text);
    if (sc_device_check_ready(device, &error) &&
        sc_format_read_as(device->info.puzzle, format, text, &shown, &error) &&
        sc_cube_check_naming_pieces(&shown.cube, &device->reading.state.cube, &error))
        correct(call, object, &shown);
    else
        sc_reply(call, error);
}

static void run_calibrate(sd_bus_message *call, const ScCaller *caller, void *data)
{
    act(call, data, sc_device_calibrate);
}

static void run_get_state(sd_bus_message *call, const ScCaller *caller, void *data)
{
    ScDeviceObject *object = data;
    g_autoptr(GError) error = NULL;
    g_autofree char *state = NULL;
    const char *format = "";

    sd_bus_message_read(call, "s", &format);
    if (sc_device_check_ready(object->device, &error))
        state = sc_format_write(format, &object->device->reading.state, &error);

    if (state)
        sd_bus_reply_method_return(call, "s", state);
    else
        sc_reply(call, error);
}

const ScBusMethod sc_device1_methods[] = {
    { "Connect", SC_RIGHT_MANAGE, .run = run_connect },
    { "Disconnect", SC_RIGHT_MANAGE, .run = run_disconnect },
    { "Forget", SC_RIGHT_MANAGE, .run = run_forget },
    { "Record", SC_RIGHT_MANAGE, .open = open_trace },
    { "Listen", SC_RIGHT_MANAGE, .open = open_bare_trace },
    { 0 },
};

const ScBusMethod sc_cube1_methods[] = {
    { "GetState", SC_RIGHT_WATCH, .run = run_get_state },
    { "MarkSolved", SC_RIGHT_MANAGE, .run = run_mark_solved },
    { "SetState", SC_RIGHT_MANAGE, .run = run_set_state },
    { "ResetHardware", SC_RIGHT_MANAGE, .run = run_reset_hardware },
    { "Calibrate", SC_RIGHT_MANAGE, .run = run_calibrate },
    { 0 },
};
