/* SPDX-License-Identifier: MIT */
/* The gateway on D-Bus: its name, Gateway1, and the list of devices. */

#include "dbus/service.h"

#include "base/error.h"
#include "dbus/claims.h"
#include "dbus/device-object.h"
#include "dbus/reply.h"

#define ROOT_PATH "/org/smartcubed"
#define REQUEST_NAME_TIMEOUT_MS 10000
#define REQUEST_NAME_PRIMARY_OWNER 1

struct ScService {
    ScGateway *gateway;
    ScServer *server;
    GDBusObjectManagerServer *manager;
    ScApiGateway1 *gateway1;
    ScCallers *callers;
    ScClaims *claims;
    GHashTable *objects; /* ScDevice → ScDeviceObject */
};

static void run_claim(GDBusMethodInvocation *call, uid_t user, void *data)
{
    ScService *service = data;
    g_autoptr(GError) error = NULL;
    const char *mode;

    g_variant_get(g_dbus_method_invocation_get_parameters(call), "(&s)", &mode);
    sc_claims_claim(service->claims, g_dbus_method_invocation_get_sender(call), user, mode, &error);
    sc_reply(call, error);
}

static void run_release(GDBusMethodInvocation *call, uid_t user, void *data)
{
    sc_claims_release(((ScService *) data)->claims, g_dbus_method_invocation_get_sender(call));
    sc_reply(call, NULL);
}

static void run_start_discovery(GDBusMethodInvocation *call, uid_t user, void *data)
{
    sc_claims_start_discovery(((ScService *) data)->claims,
                              g_dbus_method_invocation_get_sender(call));
    sc_reply(call, NULL);
}

static void run_stop_discovery(GDBusMethodInvocation *call, uid_t user, void *data)
{
    sc_claims_stop_discovery(((ScService *) data)->claims,
                             g_dbus_method_invocation_get_sender(call));
    sc_reply(call, NULL);
}

static void run_open_stream(GDBusMethodInvocation *call, uid_t user, void *data)
{
    g_autoptr(GError) error = NULL;
    int fd = sc_server_open_stream(((ScService *) data)->server, user, &error);

    sc_reply_with_fd(call, fd, error);
}

static void on_caller_left(const char *name, void *data)
{
    ScService *service = data;

    sc_claims_release(service->claims, name);
    sc_claims_stop_discovery(service->claims, name);
}

static void publish_gateway(ScService *service)
{
    static const char *const states[] = {
        [SC_BLUETOOTH_NO_SERVICE] = "no-service",
        [SC_BLUETOOTH_NO_ADAPTER] = "no-adapter",
        [SC_BLUETOOTH_OFF] = "off",
        [SC_BLUETOOTH_READY] = "ready",
    };

    sc_api_gateway1_set_bluetooth(service->gateway1,
                                  states[sc_gateway_bluetooth(service->gateway)]);
    sc_api_gateway1_set_discovering(service->gateway1, sc_gateway_is_discovering(service->gateway));
    g_dbus_interface_skeleton_flush(G_DBUS_INTERFACE_SKELETON(service->gateway1));
}

static void add_object(ScService *service, ScDevice *device)
{
    g_hash_table_insert(service->objects, device,
                        sc_device_object_new(device, service->manager, service->callers));
}

static void on_event(const ScEvent *event, void *data)
{
    ScService *service = data;
    ScDeviceObject *object = g_hash_table_lookup(service->objects, event->device);

    if (event->type == SC_EVENT_GATEWAY_CHANGED)
        publish_gateway(service);
    else if (event->type == SC_EVENT_ADDED)
        add_object(service, event->device);
    else if (event->type == SC_EVENT_REMOVED)
        g_hash_table_remove(service->objects, event->device);
    else if (object)
        sc_device_object_feed(object, event);
    sc_claims_feed(service->claims, event);
}

static gboolean take_name(GDBusConnection *connection, GError **error)
{
    g_autoptr(GError) refusal = NULL;
    g_autoptr(GVariant) reply = g_dbus_connection_call_sync(
        connection, "org.freedesktop.DBus", "/org/freedesktop/DBus", "org.freedesktop.DBus",
        "RequestName", g_variant_new("(su)", SC_BUS_NAME, G_BUS_NAME_OWNER_FLAGS_DO_NOT_QUEUE),
        G_VARIANT_TYPE("(u)"), G_DBUS_CALL_FLAGS_NONE, REQUEST_NAME_TIMEOUT_MS, NULL, &refusal);
    guint32 outcome;

    if (!reply) {
        g_dbus_error_strip_remote_error(refusal);
        return sc_fail(error, SC_ERROR_NOT_AUTHORIZED,
                       "cannot own " SC_BUS_NAME " (to run it as yourself, use --bus=session): %s",
                       refusal->message);
    }
    g_variant_get(reply, "(u)", &outcome);
    return outcome == REQUEST_NAME_PRIMARY_OWNER ||
           sc_fail(error, SC_ERROR_FAILED, SC_BUS_NAME " is taken; is smartcubed running already?");
}

static void serve_gateway1(ScService *service)
{
    static const ScMethod methods[] = {
        { "handle-claim", SC_RIGHT_WATCH, run_claim },
        { "handle-release", SC_RIGHT_WATCH, run_release },
        { "handle-start-discovery", SC_RIGHT_WATCH, run_start_discovery },
        { "handle-stop-discovery", SC_RIGHT_WATCH, run_stop_discovery },
        { "handle-open-stream", SC_RIGHT_WATCH, run_open_stream },
        { 0 },
    };
    g_autofree char *socket_path = g_utf8_make_valid(sc_server_path(service->server), -1);

    sc_callers_serve(service->callers, service->gateway1, methods, service);
    sc_api_gateway1_set_version(service->gateway1, PACKAGE_VERSION);
    sc_api_gateway1_set_socket_path(service->gateway1, socket_path);
    publish_gateway(service);
}

ScService *sc_service_new(GDBusConnection *connection, gboolean guarded, ScGateway *gateway,
                          ScServer *server, GError **error)
{
    g_autoptr(ScService) service = g_new0(ScService, 1);
    const GPtrArray *devices = sc_gateway_devices(gateway);

    service->gateway = gateway;
    service->server = server;
    service->manager = g_dbus_object_manager_server_new(ROOT_PATH);
    service->gateway1 = sc_api_gateway1_skeleton_new();
    service->callers = sc_callers_new(connection, guarded, on_caller_left, service);
    service->claims = sc_claims_new(gateway, connection);
    service->objects =
        g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify) sc_device_object_free);

    serve_gateway1(service);
    for (guint i = 0; i < devices->len; i++)
        add_object(service, devices->pdata[i]);
    g_dbus_object_manager_server_set_connection(service->manager, connection);

    if (!g_dbus_interface_skeleton_export(G_DBUS_INTERFACE_SKELETON(service->gateway1), connection,
                                          ROOT_PATH, error) ||
        !take_name(connection, error))
        return NULL;

    sc_gateway_listen(gateway, on_event, service);
    return g_steal_pointer(&service);
}

void sc_service_free(ScService *service)
{
    GDBusInterfaceSkeleton *gateway1 = G_DBUS_INTERFACE_SKELETON(service->gateway1);

    if (g_dbus_interface_skeleton_get_connection(gateway1))
        g_dbus_interface_skeleton_unexport(gateway1);
    g_hash_table_unref(service->objects);
    sc_callers_free(service->callers);
    sc_claims_free(service->claims);
    g_object_unref(service->gateway1);
    g_object_unref(service->manager);
    g_free(service);
}
