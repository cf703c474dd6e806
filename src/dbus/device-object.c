/* SPDX-License-Identifier: MIT */
/* One device on the bus: its properties and signals. */

#include "dbus/device-object.h"

#include <string.h>

#include "base/error.h"
#include "cube/facelets.h"

#define ANNOUNCEMENT_DELAY_US SC_MS(2)

/* Statistics change with every packet and are seldom read, so they are worked out when asked. */
static int get_statistics(sd_bus *bus, const char *path, const char *name, const char *property,
                          sd_bus_message *reply, void *interface, sd_bus_error *unused)
{
    const ScDeviceObject *object = sc_interface_data(interface);
    const ScStatistics *counts = &object->device->statistics;

    return sd_bus_message_append(
        reply, "a{st}", 8, "packets", counts->packets, "bad-packets", counts->bad_packets,
        "repeats", counts->repeats, "recovered", counts->recovered, "inferred", counts->inferred,
        "resyncs", counts->resyncs, "reconnects", counts->reconnects, "states", counts->states);
}

static const sd_bus_vtable device_members[] = {
    SD_BUS_VTABLE_START(0),
    SC_METHOD("Connect", "", "", "", ""),
    SC_METHOD("Disconnect", "", "", "", ""),
    SC_METHOD("Forget", "", "", "", ""),
    SC_METHOD("Record", "", "", "h", "trace\0"),
    SC_METHOD("Listen", "", "", "h", "trace\0"),
    SC_PROPERTY("Address", "s"),
    SC_PROPERTY("Name", "s"),
    SC_PROPERTY("Protocol", "s"),
    SC_PROPERTY("Kind", "s"),
    SC_PROPERTY("Puzzle", "s"),
    SC_PROPERTY("Model", "s"),
    SC_PROPERTY("Firmware", "s"),
    SC_PROPERTY("Status", "s"),
    SC_PROPERTY("LastError", "s"),
    SC_PROPERTY("Known", "b"),
    SC_PROPERTY("Doubtful", "b"),
    SC_PROPERTY("Battery", "i"),
    SC_PROPERTY("Capabilities", "as"),
    SD_BUS_PROPERTY("Statistics", "a{st}", get_statistics, 0, 0),
    SD_BUS_VTABLE_END,
};

static const sd_bus_vtable cube_members[] = {
    SD_BUS_VTABLE_START(0),
    SC_METHOD("GetState", "s", "format\0", "s", "state\0"),
    SC_METHOD("MarkSolved", "", "", "", ""),
    SC_METHOD("SetState", "ss", "format\0state\0", "", ""),
    SC_METHOD("ResetHardware", "", "", "", ""),
    SC_METHOD("Calibrate", "", "", "", ""),
    SD_BUS_SIGNAL_WITH_NAMES("Move", "suttius",
                             "move\0count\0time\0cube_time\0rate\0flags\0facelets\0", 0),
    SD_BUS_SIGNAL_WITH_NAMES("Resync", "ss", "reason\0facelets\0", 0),
    SD_BUS_SIGNAL_WITH_NAMES("Orientation", "t(dddd)", "time\0wxyz\0", 0),
    SD_BUS_SIGNAL_WITH_NAMES("Angles", "tus(ii)", "time\0count\0faces\0degrees\0", 0),
    SC_PROPERTY("Facelets", "s"),
    SC_PROPERTY("Twizzle", "ay"),
    SC_PROPERTY("Solved", "b"),
    SC_PROPERTY("MoveCount", "u"),
    SC_PROPERTY("ClockRate", "i"),
    SD_BUS_VTABLE_END,
};

static const sd_bus_vtable timer_members[] = {
    SD_BUS_VTABLE_START(0),
    SD_BUS_SIGNAL_WITH_NAMES("PhaseChanged", "stu", "phase\0time\0result_ms\0", 0),
    SC_PROPERTY("Phase", "s"),
    SC_PROPERTY("LastResult", "u"),
    SD_BUS_VTABLE_END,
};

static const ScInterfaceInfo device1_info = { "org.smartcubed.Device1", device_members,
                                              sc_device1_methods };
static const ScInterfaceInfo cube1_infos[SC_N_PUZZLES] = {
    [SC_PUZZLE_3X3X3] = { "org.smartcubed.Cube1", cube_members, sc_cube1_methods },
    [SC_PUZZLE_2X2X2] = { "org.smartcubed.PocketCube1", cube_members, sc_cube1_methods },
};
static const ScInterfaceInfo timer1_info = { "org.smartcubed.Timer1", timer_members, NULL };

/* Some may be NULL. Device1 is the first. */
#define INTERFACES_OF(object)                                                                      \
    {                                                                                              \
        (object)->device1, (object)->cube1, (object)->timer1                                       \
    }

static ScInterface *export(ScDeviceObject *object, const ScInterfaceInfo *info)
{
    return sc_interface_new(object->client_bus, object->callers, object->path, info, object);
}

static void publish_capabilities(ScDeviceObject *object)
{
    static const char *const names[] = {
        "moves", "state", "battery", "clock", "orientation", "reset", "history", "timer", "angles",
    };
    g_autoptr(GString) present = g_string_new(NULL);

    for (guint bit = 0; bit < G_N_ELEMENTS(names); bit++) {
        if (object->device->info.capabilities & 1U << bit)
            g_string_append_printf(present, "%s%s", present->len ? " " : "", names[bit]);
    }
    sc_interface_set_text(object->device1, "Capabilities", present->str);
}

static void publish_device(ScDeviceObject *object)
{
    const ScDevice *device = object->device;
    ScInterface *api = object->device1;

    sc_interface_set_text(api, "Address", sc_address_format(&device->advert.address).text);
    sc_interface_set_text(api, "Name", device->advert.name);
    sc_interface_set_text(api, "Protocol", device->protocol);
    sc_interface_set_text(api, "Kind", sc_kind_names[sc_device_kind(device)]);
    sc_interface_set_text(api, "Puzzle",
                          device->info.has_puzzle ? sc_puzzle_name(device->info.puzzle) : "");
    sc_interface_set_text(api, "Model", device->info.model);
    sc_interface_set_text(api, "Firmware", device->info.firmware);
    sc_interface_set_text(api, "Status", sc_status_names[device->status]);
    sc_interface_set_text(api, "LastError", device->last_error ? device->last_error->message : "");
    sc_interface_set_number(api, "Known", device->known);
    sc_interface_set_number(api, "Doubtful", device->doubtful);
    sc_interface_set_number(api, "Battery", device->info.battery_percent);
    publish_capabilities(object);
    sc_interface_announce(api);
}

static void update_cube(ScDeviceObject *object)
{
    const ScReading *reading = &object->device->reading;
    ScInterface *api = object->cube1;
    guint8 twizzle[SC_TWIZZLE_SIZE];

    object->published = reading->state;
    sc_twizzle_encode(&reading->state, SC_LAYOUT_FULL, twizzle);
    sc_interface_set_bytes(api, "Twizzle", twizzle, sizeof twizzle);
    sc_interface_set_text(api, "Facelets", sc_facelets_from_cube(&reading->state.cube).text);
    sc_interface_set_number(api, "Solved", sc_cube_is_solved(&reading->state.cube));
    sc_interface_set_number(api, "MoveCount", reading->move_count);
    sc_interface_set_number(api, "ClockRate", reading->rate_ppm);
}

static void announce_cube(void *data)
{
    ScDeviceObject *object = data;

    sc_alarm_set(object->announcement, SC_NEVER);
    sc_interface_announce(object->cube1);
}

/*
 * PropertiesChanged would compete with the Move on its way through the bus. So the properties
 * change at once, but are announced a moment later.
 */
static void publish_cube_soon(ScDeviceObject *object)
{
    update_cube(object);
    if (!sc_alarm_is_set(object->announcement))
        sc_alarm_set_in(object->announcement, ANNOUNCEMENT_DELAY_US);
}

/* Should a cube of another size turn up at the same address, the old interface goes. */
static void export_cube(ScDeviceObject *object, ScPuzzle puzzle)
{
    if (object->cube1 && object->published.cube.puzzle != puzzle) {
        const char *name = sc_interface_known_name(object->cube1);

        g_clear_pointer(&object->cube1, sc_interface_free);
        if (name)
            sd_bus_emit_interfaces_removed(sc_client_bus_bus(object->client_bus), object->path,
                                           name, NULL);
    }
    if (!object->cube1)
        object->cube1 = export(object, &cube1_infos[puzzle]);
}

/* Before Status says "ready", so that whoever sees that finds the interface up to date. */
static void publish_kind(ScDeviceObject *object)
{
    const ScDevice *device = object->device;

    if (sc_device_is_ready_as(device, SC_KIND_CUBE)) {
        export_cube(object, device->info.puzzle);
        update_cube(object);
    } else if (sc_device_is_ready_as(device, SC_KIND_TIMER)) {
        if (!object->timer1)
            object->timer1 = export(object, &timer1_info);
        sc_interface_set_text(object->timer1, "Phase", sc_phase_name(device->info.phase));
        sc_interface_set_number(object->timer1, "LastResult", device->info.last_result_ms);
    }

    if (object->cube1)
        announce_cube(object);
    if (object->timer1)
        sc_interface_announce(object->timer1);
}

static gboolean pose_has_changed(const ScDeviceObject *object)
{
    const ScState *now = &object->device->reading.state;

    return now->has_pose != object->published.has_pose ||
           memcmp(&now->pose, &object->published.pose, sizeof now->pose) != 0;
}

static void emit_resync(ScDeviceObject *object, ScResyncReason reason, const ScCube *cube)
{
    object->owes_resync =
        !sc_interface_emit(object->cube1, NULL, "Resync", "ss", sc_resync_reason_name(reason),
                           sc_facelets_from_cube(cube).text);
}

static void fail_corrections(ScDeviceObject *object)
{
    g_autoptr(GError) error = NULL;

    sc_fail(&error, SC_ERROR_LINK, "the cube left before it had answered");
    sc_device_object_answer_all(&object->corrections, error);
}

void sc_device_object_feed(ScDeviceObject *object, const ScEvent *event)
{
    const ScDevice *device = object->device;
    const ScReading *reading = &device->reading;

    switch (event->type) {
    case SC_EVENT_MOVE:
        object->owes_resync |=
            !sc_interface_emit(object->cube1, NULL, "Move", "suttius", sc_move_name(event->move),
                               reading->move_count, device->time_us, reading->cube_time_us,
                               reading->rate_ppm, sc_device_flags(device) | event->flags,
                               sc_facelets_from_cube(&reading->state.cube).text);
        publish_cube_soon(object);
        break;
    case SC_EVENT_RESYNC:
        emit_resync(object, event->value, &reading->state.cube);
        publish_kind(object);
        break;
    case SC_EVENT_CONNECTED: /* if Status is dropped both ways, this would go unnoticed */
        object->owes_resync |= !sc_client_bus_takes_signal(object->client_bus);
        break;
    case SC_EVENT_ORIENTATION:
        if (pose_has_changed(object))
            publish_cube_soon(object);
        break;
    case SC_EVENT_TIMER:
        publish_kind(object);
        sc_interface_emit(object->timer1, NULL, "PhaseChanged", "stu",
                          sc_phase_name(device->info.phase), device->time_us, event->value);
        break;
    case SC_EVENT_CHANGED:
        publish_kind(object);
        publish_device(object);
        break;
    case SC_EVENT_CONNECT_DONE:
        sc_device_object_answer_all(&object->connects, event->error);
        break;
    case SC_EVENT_CORRECTION_DONE:
        sc_device_object_answer_all(&object->corrections, event->error);
        break;
    case SC_EVENT_DISCONNECTED:
        fail_corrections(object);
        break;
    default:
        break;
    }
}

void sc_device_object_catch_up(ScDeviceObject *object)
{
    if (!sc_interface_known_name(object->device1))
        sc_interface_announce(object->device1);
    publish_kind(object);
    sc_interface_announce(object->device1);
    if (object->owes_resync && object->cube1)
        emit_resync(object, SC_RESYNC_LOST, &object->published.cube);
}

void sc_device_object_describe(ScDeviceObject *object, sd_bus_message *reply)
{
    ScInterface *interfaces[] = INTERFACES_OF(object);

    sd_bus_message_open_container(reply, SD_BUS_TYPE_DICT_ENTRY, "oa{sa{sv}}");
    sd_bus_message_append(reply, "o", object->path);
    sd_bus_message_open_container(reply, SD_BUS_TYPE_ARRAY, "{sa{sv}}");
    for (guint i = 0; i < G_N_ELEMENTS(interfaces); i++) {
        if (interfaces[i])
            sc_interface_describe(interfaces[i], reply);
    }
    sd_bus_message_close_container(reply);
    sd_bus_message_close_container(reply);
}

ScDeviceObject *sc_device_object_new(ScDevice *device, ScClientBus *client_bus, ScCallers *callers)
{
    ScDeviceObject *object = g_new(ScDeviceObject, 1);
    ScAddressText address = sc_address_format(&device->advert.address);

    *object = (ScDeviceObject){ .device = device, .client_bus = client_bus, .callers = callers };
    object->path = g_strconcat(SC_ROOT_PATH "/device/", g_strdelimit(address.text, ":", '_'), NULL);
    object->announcement = sc_alarm_new(announce_cube, object);
    object->device1 = export(object, &device1_info);
    publish_device(object);
    publish_kind(object);
    return object;
}

/* Even on a stalled bus: no device is announced there, so only so many can be withdrawn. */
void sc_device_object_free(ScDeviceObject *object)
{
    ScInterface *interfaces[] = INTERFACES_OF(object);
    const char *known[G_N_ELEMENTS(interfaces) + 1] = { NULL };
    guint n_known = 0;

    for (guint i = 0; i < G_N_ELEMENTS(interfaces); i++) {
        if (!interfaces[i])
            continue;
        known[n_known] = sc_interface_known_name(interfaces[i]);
        n_known += known[n_known] != NULL;
        sc_interface_free(interfaces[i]);
    }
    sd_bus_emit_interfaces_removed_strv(sc_client_bus_bus(object->client_bus), object->path,
                                        (char **) known);
    sc_alarm_free(object->announcement);
    g_free(object->path);
    g_free(object);
}
