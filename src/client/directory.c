/* SPDX-License-Identifier: MIT */
/*
 * A copy of the daemon's objects, kept up to date. GDBusObjectManagerClient will not do: it blocks
 * when the daemon changes, and has the bus send us every move a second time.
 */

#include "client/directory.h"

static const struct {
    const char *interface, *first_argument;
    gboolean of_cubes;
} matches[] = {
    { SC_OBJECTS_INTERFACE, NULL, FALSE },
    { SC_PROPERTIES_INTERFACE, SC_GATEWAY_INTERFACE, FALSE },
    { SC_PROPERTIES_INTERFACE, SC_DEVICE_INTERFACE, FALSE },
    { SC_PROPERTIES_INTERFACE, SC_TIMER_INTERFACE, FALSE },
    { SC_PROPERTIES_INTERFACE, SC_CUBE_INTERFACE, TRUE },
    { SC_PROPERTIES_INTERFACE, SC_POCKET_CUBE_INTERFACE, TRUE },
};

struct ScDirectory {
    const ScDirectoryHandlers *handlers;
    gpointer owner;
    GPtrArray *devices;
    ScDaemon daemon;
    GCancellable *loading;
    guint subscriptions[G_N_ELEMENTS(matches)];
};

static SmartcubeDevice *device_at(ScDirectory *directory, const char *path)
{
    for (guint i = 0; i < directory->devices->len; i++) {
        if (g_str_equal(sc_proxy_path(directory->devices->pdata[i]), path))
            return directory->devices->pdata[i];
    }
    return NULL;
}

SmartcubeDevice *sc_directory_find(ScDirectory *directory, const char *address)
{
    for (guint i = 0; i < directory->devices->len; i++) {
        if (g_str_equal(smartcube_device_get_address(directory->devices->pdata[i]), address))
            return directory->devices->pdata[i];
    }
    return NULL;
}

GPtrArray *sc_directory_devices(ScDirectory *directory)
{
    return directory->devices;
}

static int by_address(gconstpointer a, gconstpointer b)
{
    return strcmp(smartcube_device_get_address(*(SmartcubeDevice **) a),
                  smartcube_device_get_address(*(SmartcubeDevice **) b));
}

static void take_object(ScDirectory *directory, const char *path, GVariant *interfaces)
{
    SmartcubeDevice *listed = device_at(directory, path);
    g_autoptr(SmartcubeDevice) device = NULL;

    if (!listed && !g_variant_lookup(interfaces, SC_DEVICE_INTERFACE, "*", NULL))
        return;

    device = listed ? g_object_ref(listed) : sc_proxy_new(&directory->daemon, path);
    sc_proxy_take_interfaces(device, interfaces);
    sc_proxy_announce(device);
    if (!listed) {
        g_ptr_array_add(directory->devices, g_object_ref(device));
        g_ptr_array_sort(directory->devices, by_address);
        directory->handlers->added(device, directory->owner);
    }
}

static void remove_device(ScDirectory *directory, SmartcubeDevice *listed)
{
    g_autoptr(SmartcubeDevice) device = g_object_ref(listed);

    g_ptr_array_remove(directory->devices, device);
    sc_proxy_retire(device);
    sc_proxy_announce(device);
    directory->handlers->removed(device, directory->owner);
}

static void take_change(ScDirectory *directory, const char *path, GVariant *arguments)
{
    SmartcubeDevice *device = device_at(directory, path);
    g_autoptr(GVariant) properties = NULL;
    const char *interface;

    g_variant_get(arguments, "(&s@a{sv}as)", &interface, &properties, NULL);
    if (g_str_equal(interface, SC_GATEWAY_INTERFACE)) {
        directory->handlers->gateway(properties, directory->owner);
    } else if (device) {
        sc_proxy_take_properties(device, interface, properties);
        sc_proxy_announce(device);
    }
}

static void on_signal(GDBusConnection *connection, const char *sender, const char *path,
                      const char *interface, const char *signal, GVariant *arguments, gpointer data)
{
    ScDirectory *directory = data;
    G_GNUC_UNUSED g_autoptr(GObject) alive = g_object_ref(directory->owner);
    const char *type = g_variant_get_type_string(arguments);
    g_autoptr(GVariant) added = NULL;
    g_autofree const char **removed = NULL;

    if (g_str_equal(signal, "PropertiesChanged") && g_str_equal(type, "(sa{sv}as)")) {
        take_change(directory, path, arguments);
    } else if (g_str_equal(signal, "InterfacesAdded") && g_str_equal(type, "(oa{sa{sv}})")) {
        g_variant_get(arguments, "(&o@a{sa{sv}})", &path, &added);
        take_object(directory, path, added);
    } else if (g_str_equal(signal, "InterfacesRemoved") && g_str_equal(type, "(oas)")) {
        g_variant_get(arguments, "(&o^a&s)", &path, &removed);
        if (g_strv_contains(removed, SC_DEVICE_INTERFACE) && device_at(directory, path))
            remove_device(directory, device_at(directory, path));
    }
}

/* NULL, once that has been dealt with, if the call failed or the directory no longer wants it. */
static GVariant *take_reply(GObject *connection, GAsyncResult *result, ScDirectory *directory)
{
    g_autoptr(GError) cause = NULL;
    GVariant *reply = g_dbus_connection_call_finish(G_DBUS_CONNECTION(connection), result, &cause);

    if (!reply && !sc_error_is_cancelled(cause)) {
        g_autoptr(GObject) alive = g_object_ref(directory->owner);

        sc_error_publish(&cause);
        directory->handlers->loaded(cause, alive);
    }
    return reply;
}

static void on_objects(GObject *connection, GAsyncResult *result, gpointer data)
{
    ScDirectory *directory = data;
    g_autoptr(GVariant) reply = take_reply(connection, result, directory);
    g_autoptr(GObject) alive = NULL;
    g_autoptr(GVariantIter) objects = NULL;
    const char *path;
    GVariant *interfaces;

    if (!reply)
        return;

    /* A handler that runs the main loop may see the daemon go. */
    alive = g_object_ref(directory->owner);
    g_variant_get(reply, "(a{oa{sa{sv}}})", &objects);
    while (g_variant_iter_loop(objects, "{&o@a{sa{sv}}}", &path, &interfaces)) {
        if (directory->daemon.connection)
            take_object(directory, path, interfaces);
    }
    if (directory->daemon.connection)
        directory->handlers->loaded(NULL, alive);
}

static void on_gateway(GObject *connection, GAsyncResult *result, gpointer data)
{
    ScDirectory *directory = data;
    g_autoptr(GVariant) reply = take_reply(connection, result, directory);
    g_autoptr(GObject) alive = NULL;
    g_autoptr(GVariant) properties = NULL;

    if (!reply)
        return;

    g_dbus_connection_call(directory->daemon.connection, directory->daemon.name, SC_GATEWAY_PATH,
                           SC_OBJECTS_INTERFACE, "GetManagedObjects", NULL, SC_OBJECTS_TYPE,
                           G_DBUS_CALL_FLAGS_NONE, -1, directory->loading, on_objects, directory);
    alive = g_object_ref(directory->owner);
    properties = g_variant_get_child_value(reply, 0);
    directory->handlers->gateway(properties, alive);
}

/* Subscriptions that stay are never broken, so that no signal falls into a gap. */
static void subscribe(ScDirectory *directory, gboolean at_all, gboolean with_cubes)
{
    const ScDaemon *daemon = &directory->daemon;

    for (guint i = 0; i < G_N_ELEMENTS(matches); i++) {
        guint *subscription = &directory->subscriptions[i];
        gboolean wanted = at_all && (with_cubes || !matches[i].of_cubes);

        if (wanted && !*subscription) {
            *subscription = g_dbus_connection_signal_subscribe(
                daemon->connection, daemon->name, matches[i].interface, NULL, NULL,
                matches[i].first_argument, G_DBUS_SIGNAL_FLAGS_NONE, on_signal, directory, NULL);
        } else if (!wanted && *subscription) {
            g_dbus_connection_signal_unsubscribe(daemon->connection, *subscription);
            *subscription = 0;
        }
    }
}

void sc_directory_load(ScDirectory *directory, const ScDaemon *daemon, gboolean with_cubes)
{
    sc_daemon_set(&directory->daemon, daemon);
    subscribe(directory, TRUE, with_cubes);
    sc_cancellable_clear(&directory->loading);
    directory->loading = g_cancellable_new();
    g_dbus_connection_call(daemon->connection, daemon->name, SC_GATEWAY_PATH,
                           SC_PROPERTIES_INTERFACE, "GetAll",
                           g_variant_new("(s)", SC_GATEWAY_INTERFACE), G_VARIANT_TYPE("(a{sv})"),
                           G_DBUS_CALL_FLAGS_NONE, -1, directory->loading, on_gateway, directory);
}

static void leave_daemon(ScDirectory *directory)
{
    sc_cancellable_clear(&directory->loading);
    subscribe(directory, FALSE, FALSE);
    sc_daemon_set(&directory->daemon, NULL);
}

void sc_directory_unload(ScDirectory *directory)
{
    leave_daemon(directory);
    while (directory->devices->len > 0)
        remove_device(directory, directory->devices->pdata[0]);
}

ScDirectory *sc_directory_new(const ScDirectoryHandlers *handlers, gpointer owner)
{
    ScDirectory *directory = g_new0(ScDirectory, 1);

    directory->handlers = handlers;
    directory->owner = owner;
    directory->devices = g_ptr_array_new_with_free_func(g_object_unref);
    return directory;
}

void sc_directory_free(ScDirectory *directory)
{
    leave_daemon(directory);
    for (guint i = 0; i < directory->devices->len; i++)
        sc_proxy_retire(directory->devices->pdata[i]);
    g_ptr_array_unref(directory->devices);
    g_free(directory);
}
