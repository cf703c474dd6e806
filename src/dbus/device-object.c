/* SPDX-License-Identifier: MIT */
/* One device on the bus: its properties and signals. */

#include "dbus/device-object.h"

#include <string.h>

#include "cube/facelets.h"

#define ANNOUNCEMENT_DELAY_US SC_MS(2)

/*
 * Statistics change with every packet and are seldom read. So this subclass works them out when
 * asked, where the generated skeleton would have to be told each time.
 */
G_DECLARE_FINAL_TYPE(ScLiveDevice1, sc_live_device1, SC, LIVE_DEVICE1, ScApiDevice1Skeleton)

struct _ScLiveDevice1 {
    ScApiDevice1Skeleton parent;
    const ScStatistics *statistics;
};

G_DEFINE_TYPE(ScLiveDevice1, sc_live_device1, SC_API_TYPE_DEVICE1_SKELETON)

static void get_statistics(GObject *self, guint id, GValue *value, GParamSpec *spec)
{
    const ScStatistics *counts = SC_LIVE_DEVICE1(self)->statistics;

    g_value_take_variant(value,
                         g_variant_new_parsed("{'packets': %t, 'bad-packets': %t, 'repeats': %t, "
                                              "'recovered': %t, 'inferred': %t, 'resyncs': %t, "
                                              "'reconnects': %t}",
                                              counts->packets, counts->bad_packets, counts->repeats,
                                              counts->recovered, counts->inferred, counts->resyncs,
                                              counts->reconnects));
}

static void set_statistics(GObject *self, guint id, const GValue *value, GParamSpec *spec)
{
    G_OBJECT_WARN_INVALID_PROPERTY_ID(self, id, spec);
}

static void sc_live_device1_class_init(ScLiveDevice1Class *class)
{
    G_OBJECT_CLASS(class)->get_property = get_statistics;
    G_OBJECT_CLASS(class)->set_property = set_statistics;
    g_object_class_override_property(G_OBJECT_CLASS(class), 1, "statistics");
}

static void sc_live_device1_init(ScLiveDevice1 *self)
{
}

char *sc_device_object_path(const ScDevice *device)
{
    ScAddressText address = sc_address_format(&device->advert.address);

    return g_strconcat("/org/smartcubed/device/", g_strdelimit(address.text, ":", '_'), NULL);
}

static void flush(gpointer interface)
{
    g_dbus_interface_skeleton_flush(interface);
}

static void publish_capabilities(ScDeviceObject *object)
{
    static const char *const names[] = {
        "moves", "state", "battery", "clock", "orientation", "reset", "history", "timer",
    };
    const char *present[G_N_ELEMENTS(names) + 1] = { NULL };
    guint count = 0;

    for (guint bit = 0; bit < G_N_ELEMENTS(names); bit++) {
        if (object->device->info.capabilities & 1U << bit)
            present[count++] = names[bit];
    }
    sc_api_device1_set_capabilities(object->device1, present);
}

static void publish_device(ScDeviceObject *object)
{
    static const char *const statuses[] = {
        [SC_STATUS_ABSENT] = "absent",           [SC_STATUS_AVAILABLE] = "available",
        [SC_STATUS_CONNECTING] = "connecting",   [SC_STATUS_READY] = "ready",
        [SC_STATUS_UNSUPPORTED] = "unsupported", [SC_STATUS_FAILED] = "failed",
    };
    const ScDevice *device = object->device;
    ScApiDevice1 *api = object->device1;

    sc_api_device1_set_address(api, sc_address_format(&device->advert.address).text);
    sc_api_device1_set_name(api, device->advert.name);
    sc_api_device1_set_protocol(api, device->protocol);
    sc_api_device1_set_model(api, device->info.model);
    sc_api_device1_set_firmware(api, device->info.firmware);
    sc_api_device1_set_status(api, statuses[device->status]);
    sc_api_device1_set_last_error(api, device->last_error ? device->last_error->message : "");
    sc_api_device1_set_known(api, device->known);
    sc_api_device1_set_battery(api, device->info.battery_percent);
    publish_capabilities(object);
}

static void publish_cube(ScDeviceObject *object)
{
    const ScReading *reading = &object->device->reading;
    ScApiCube1 *api = object->cube1;
    guint8 twizzle[SC_TWIZZLE_SIZE];

    object->published = reading->state;
    sc_twizzle_encode(&reading->state, SC_LAYOUT_FULL, twizzle);
    sc_api_cube1_set_twizzle(
        api, g_variant_new_fixed_array(G_VARIANT_TYPE_BYTE, twizzle, sizeof twizzle, 1));
    sc_api_cube1_set_facelets(api, sc_facelets_from_cube(&reading->state.cube).text);
    sc_api_cube1_set_solved(api, sc_cube_is_solved(&reading->state.cube));
    sc_api_cube1_set_move_count(api, reading->move_count);
    sc_api_cube1_set_clock_rate(api, reading->rate_ppm);
}

/*
 * Building PropertiesChanged would hold up a Move that GDBus's thread has yet to send. So after a
 * move the properties change at once, but are announced a moment later.
 */
static void hold_changes(ScDeviceObject *object)
{
    if (sc_alarm_is_set(object->announcement))
        return;

    g_object_freeze_notify(G_OBJECT(object->cube1));
    sc_alarm_set_in(object->announcement, ANNOUNCEMENT_DELAY_US);
}

static void announce_changes(void *data)
{
    ScDeviceObject *object = data;

    sc_alarm_set(object->announcement, SC_NEVER);
    g_object_thaw_notify(G_OBJECT(object->cube1));
    flush(object->cube1);
}

static void publish_timer(ScDeviceObject *object)
{
    sc_api_timer1_set_phase(object->timer1, sc_frame_phase_name(object->device->info.phase));
    sc_api_timer1_set_last_result(object->timer1, object->device->info.last_result_ms);
}

/* Before Status says "ready", so that whoever sees that finds the interface up to date. */
static void publish_kind(ScDeviceObject *object)
{
    gpointer added = NULL;

    if (sc_alarm_is_set(object->announcement))
        announce_changes(object);
    if (sc_device_is_ready_as(object->device, SC_KIND_CUBE)) {
        if (!object->cube1) {
            added = object->cube1 = sc_api_cube1_skeleton_new();
            sc_device_object_serve_cube1(object);
        }
        publish_cube(object);
        if (!added)
            flush(object->cube1);
    } else if (sc_device_is_ready_as(object->device, SC_KIND_TIMER)) {
        if (!object->timer1)
            added = object->timer1 = sc_api_timer1_skeleton_new();
        publish_timer(object);
        if (!added)
            flush(object->timer1);
    }

    if (added) {
        flush(added); /* to nobody: InterfacesAdded has it all */
        g_dbus_object_skeleton_add_interface(object->skeleton, added);
    }
}

static gboolean pose_has_changed(const ScDeviceObject *object)
{
    const ScState *now = &object->device->reading.state;

    return now->has_pose != object->published.has_pose ||
           memcmp(&now->pose, &object->published.pose, sizeof now->pose) != 0;
}

void sc_device_object_feed(ScDeviceObject *object, const ScEvent *event)
{
    const ScDevice *device = object->device;
    const ScReading *reading = &device->reading;

    switch (event->type) {
    case SC_EVENT_MOVE:
        sc_api_cube1_emit_move(object->cube1, sc_move_name(event->move), reading->move_count,
                               device->time_us, reading->cube_time_us, reading->rate_ppm,
                               sc_device_flags(device) | event->flags,
                               sc_facelets_from_cube(&reading->state.cube).text);
        hold_changes(object);
        publish_cube(object);
        break;
    case SC_EVENT_RESYNC:
        sc_api_cube1_emit_resync(object->cube1, sc_frame_resync_name(event->value),
                                 sc_facelets_from_cube(&reading->state.cube).text);
        publish_kind(object);
        break;
    case SC_EVENT_ORIENTATION:
        if (pose_has_changed(object))
            publish_cube(object);
        break;
    case SC_EVENT_TIMER:
        publish_kind(object);
        sc_api_timer1_emit_phase_changed(object->timer1, sc_frame_phase_name(device->info.phase),
                                         device->time_us, event->value);
        break;
    case SC_EVENT_CHANGED:
        publish_kind(object);
        publish_device(object);
        flush(object->device1);
        break;
    case SC_EVENT_CONNECT_DONE:
        sc_device_object_answer_all(&object->connects, event->error);
        break;
    case SC_EVENT_RESET_DONE:
        sc_device_object_answer_all(&object->resets, event->error);
        break;
    default:
        break;
    }
}

ScDeviceObject *sc_device_object_new(ScDevice *device, GDBusObjectManagerServer *manager,
                                     ScCallers *callers)
{
    ScDeviceObject *object = g_new0(ScDeviceObject, 1);
    ScLiveDevice1 *device1 = g_object_new(sc_live_device1_get_type(), NULL);
    g_autofree char *path = sc_device_object_path(device);

    device1->statistics = &device->statistics;
    object->device = device;
    object->callers = callers;
    object->manager = manager;
    object->skeleton = g_dbus_object_skeleton_new(path);
    object->device1 = SC_API_DEVICE1(device1);
    object->announcement = sc_alarm_new(announce_changes, object);

    sc_device_object_serve_device1(object);
    publish_device(object);
    flush(device1);
    g_dbus_object_skeleton_add_interface(object->skeleton, G_DBUS_INTERFACE_SKELETON(device1));
    publish_kind(object);
    g_dbus_object_manager_server_export(manager, object->skeleton);
    return object;
}

void sc_device_object_free(ScDeviceObject *object)
{
    g_autofree char *path = sc_device_object_path(object->device);

    sc_alarm_free(object->announcement);
    g_dbus_object_manager_server_unexport(object->manager, path);
    g_object_unref(object->skeleton);
    g_object_unref(object->device1);
    g_clear_object(&object->cube1);
    g_clear_object(&object->timer1);
    g_free(object);
}
