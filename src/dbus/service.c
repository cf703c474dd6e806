/* SPDX-License-Identifier: MIT */
/* The gateway on D-Bus: Gateway1, and the list of devices. */

#include "dbus/service.h"

#include "dbus/claims.h"
#include "dbus/device-object.h"
#include "dbus/reply.h"

struct ScService {
    ScGateway *gateway;
    ScServer *server;
    ScClientBus *client_bus;
    ScBacklog *backlog;
    ScCallers *callers;
    ScClaims *claims;
    ScInterface *gateway1;
    sd_bus_slot *manager, *lister;
    GHashTable *objects; /* ScDevice → ScDeviceObject */
};

static void run_claim(sd_bus_message *call, const ScCaller *caller, void *data)
{
    g_autoptr(GError) error = NULL;
    const char *mode = "";

    sd_bus_message_read(call, "s", &mode);
    sc_claims_claim(((ScService *) data)->claims, caller, mode, &error);
    sc_reply(call, error);
}

static void run_release(sd_bus_message *call, const ScCaller *caller, void *data)
{
    sc_claims_release(((ScService *) data)->claims, caller);
    sc_reply(call, NULL);
}

static void run_start_discovery(sd_bus_message *call, const ScCaller *caller, void *data)
{
    sc_claims_start_discovery(((ScService *) data)->claims, caller, NULL);
    sc_reply(call, NULL);
}

static void run_look_for(sd_bus_message *call, const ScCaller *caller, void *data)
{
    g_autoptr(GError) error = NULL;
    const char *text = "";
    ScAddress address;

    sd_bus_message_read(call, "s", &text);
    if (sc_address_parse(text, &address))
        sc_claims_start_discovery(((ScService *) data)->claims, caller, &address);
    else
        sc_fail(&error, SC_ERROR_INVALID_ARGUMENT, "an address has the form AA:BB:CC:DD:EE:FF");
    sc_reply(call, error);
}

static void run_stop_discovery(sd_bus_message *call, const ScCaller *caller, void *data)
{
    sc_claims_stop_discovery(((ScService *) data)->claims, caller);
    sc_reply(call, NULL);
}

static int open_stream(const ScCaller *caller, void *data, GError **error)
{
    return sc_server_open_stream(((ScService *) data)->server, caller->user, error);
}

static const sd_bus_vtable gateway_members[] = {
    SD_BUS_VTABLE_START(0),
    SC_METHOD("Claim", "s", "mode\0", "", ""),
    SC_METHOD("Release", "", "", "", ""),
    SC_METHOD("StartDiscovery", "", "", "", ""),
    SC_METHOD("LookFor", "s", "address\0", "", ""),
    SC_METHOD("StopDiscovery", "", "", "", ""),
    SC_METHOD("OpenStream", "", "", "h", "stream\0"),
    SC_PROPERTY("Version", "s"),
    SC_PROPERTY("SocketPath", "s"),
    SC_PROPERTY("Discovering", "b"),
    SC_PROPERTY("AlwaysOn", "b"),
    SC_PROPERTY("Bluetooth", "s"),
    SD_BUS_VTABLE_END,
};

static const ScBusMethod gateway_methods[] = {
    { "Claim", SC_RIGHT_WATCH, .run = run_claim },
    { "Release", SC_RIGHT_WATCH, .run = run_release },
    { "StartDiscovery", SC_RIGHT_WATCH, .run = run_start_discovery },
    { "LookFor", SC_RIGHT_WATCH, .run = run_look_for },
    { "StopDiscovery", SC_RIGHT_WATCH, .run = run_stop_discovery },
    { "OpenStream", SC_RIGHT_WATCH, .open = open_stream },
    { 0 },
};

static const ScInterfaceInfo gateway1_info = { "org.smartcubed.Gateway1", gateway_members,
                                               gateway_methods };

/* sd-bus's own answer would list the standard interfaces too, which our clients were never told. */
static int on_root_call(sd_bus_message *call, void *data, sd_bus_error *unused)
{
    const ScService *service = data;
    const GPtrArray *devices = sc_gateway_devices(service->gateway);
    g_autoptr(sd_bus_message) reply = NULL;

    if (sd_bus_message_is_method_call(call, SC_BUS_OBJECT_MANAGER, "GetManagedObjects") <= 0 ||
        sd_bus_message_new_method_return(call, &reply) < 0)
        return 0;

    sd_bus_message_open_container(reply, SD_BUS_TYPE_ARRAY, "{oa{sa{sv}}}");
    for (guint i = 0; i < devices->len; i++)
        sc_device_object_describe(g_hash_table_lookup(service->objects, devices->pdata[i]), reply);
    sd_bus_message_close_container(reply);
    sd_bus_send(NULL, reply, NULL);
    return 1;
}

static void on_caller_left(const ScCaller *caller, void *data)
{
    ScService *service = data;

    sc_claims_release(service->claims, caller);
    sc_claims_stop_discovery(service->claims, caller);
}

static void on_client_answered(void *data)
{
    ScService *service = data;

    sc_callers_resume(service->callers);
    sc_claims_catch_up(service->claims);
}

static void on_bus_flowing(void *data)
{
    ScService *service = data;
    const GPtrArray *devices = sc_gateway_devices(service->gateway);

    sc_interface_announce(service->gateway1);
    for (guint i = 0; i < devices->len; i++)
        sc_device_object_catch_up(g_hash_table_lookup(service->objects, devices->pdata[i]));
    sc_claims_catch_up(service->claims);
}

static void publish_gateway(ScService *service)
{
    static const char *const states[] = {
        [SC_BLUETOOTH_NO_SERVICE] = "no-service",
        [SC_BLUETOOTH_NO_ADAPTER] = "no-adapter",
        [SC_BLUETOOTH_OFF] = "off",
        [SC_BLUETOOTH_READY] = "ready",
    };
    ScInterface *api = service->gateway1;

    sc_interface_set_text(api, "Version", PACKAGE_VERSION);
    sc_interface_set_text(api, "SocketPath", sc_server_path(service->server));
    sc_interface_set_text(api, "Bluetooth", states[sc_gateway_bluetooth(service->gateway)]);
    sc_interface_set_number(api, "Discovering", sc_gateway_is_discovering(service->gateway));
    sc_interface_set_number(api, "AlwaysOn", sc_gateway_is_always_on(service->gateway));
    sc_interface_announce(api);
}

static void add_object(ScService *service, ScDevice *device)
{
    g_hash_table_insert(service->objects, device,
                        sc_device_object_new(device, service->client_bus, service->callers));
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

ScService *sc_service_new(gboolean system_bus, ScGateway *gateway, ScServer *server, GError **error)
{
    g_autofree ScService *service = g_new0(ScService, 1);
    const GPtrArray *devices = sc_gateway_devices(gateway);
    sd_bus *bus;

    service->client_bus = sc_client_bus_open(system_bus, on_bus_flowing, service, error);
    if (!service->client_bus)
        return NULL;

    bus = sc_client_bus_bus(service->client_bus);
    service->gateway = gateway;
    service->server = server;
    service->objects =
        g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify) sc_device_object_free);
    service->backlog = sc_backlog_new(bus, on_client_answered, service);
    service->callers = sc_callers_new(bus, service->backlog, system_bus, on_caller_left, service);
    service->claims = sc_claims_new(gateway, service->objects);
    service->gateway1 = sc_interface_new(service->client_bus, service->callers, SC_ROOT_PATH,
                                         &gateway1_info, service);
    sd_bus_add_object_manager(bus, &service->manager, SC_ROOT_PATH);
    sd_bus_add_object(bus, &service->lister, SC_ROOT_PATH, on_root_call, service);

    publish_gateway(service);
    for (guint i = 0; i < devices->len; i++)
        add_object(service, devices->pdata[i]);
    sc_gateway_listen(gateway, on_event, service);
    sc_client_bus_request_name(service->client_bus);
    return g_steal_pointer(&service);
}

void sc_service_free(ScService *service)
{
    sc_claims_free(service->claims);
    g_hash_table_unref(service->objects);
    sc_interface_free(service->gateway1);
    sc_callers_free(service->callers);
    sc_backlog_free(service->backlog);
    sc_bus_cancel(&service->lister);
    sc_bus_cancel(&service->manager);
    sc_client_bus_free(service->client_bus);
    g_free(service);
}

gboolean sc_service_has_name(const ScService *service)
{
    return sc_client_bus_has_name(service->client_bus);
}

gboolean sc_service_check(const ScService *service, GError **error)
{
    return sc_client_bus_check(service->client_bus, error);
}
