/* SPDX-License-Identifier: MIT */
/* The daemon, its devices and their events. */

#include "base/error.h"
#include "client/directory.h"
#include "client/stream.h"
#include "terms/mode.h"

#define FIRST_RETRY_MS 50
#define LAST_RETRY_MS 1000

/* A command's line holds 256 bytes. */
#define MAX_MODE_LENGTH 250

typedef enum {
    PROP_BUS_TYPE = 1,
    PROP_SOCKET_PATH,
    PROP_PASSIVE,
    PROP_ANY_PUZZLE,
    PROP_SCANNING,
    PROP_MODE,
    PROP_CONNECTED,
    PROP_LIVE,
    PROP_ERROR,
    PROP_BLUETOOTH,
    PROP_DISCOVERING,
    PROP_DAEMON_VERSION,
    N_PROPS,
} Property;

enum {
    SIGNAL_MOVE,
    SIGNAL_EVENT,
    SIGNAL_DEVICE_ADDED,
    SIGNAL_DEVICE_REMOVED,
    SIGNAL_READY_CHANGED,
    N_SIGNALS
};

struct _SmartcubeClient {
    GObject parent;

    /* What was asked for. */
    GBusType bus_type;
    gboolean passive, any_puzzle, scanning;
    char *mode, *sought;

    GMainContext *context;
    ScFinder *finder; /* NULL for a client of a socket */
    ScDaemon daemon;
    ScDirectory *directory;
    gboolean needs_loading;
    ScFrameStream *stream;
    GSource *retry;
    guint retry_ms;

    gboolean connected, live, discovering;
    GError *error;
    char *socket_path, *bluetooth, *daemon_version;
};

G_DEFINE_FINAL_TYPE(SmartcubeClient, smartcube_client, G_TYPE_OBJECT)

static GParamSpec *specs[N_PROPS];
static guint signals[N_SIGNALS];

static void catch_up(SmartcubeClient *self);

static void notify(SmartcubeClient *self, Property id)
{
    g_object_notify_by_pspec(G_OBJECT(self), specs[id]);
}

static void set_flag(SmartcubeClient *self, Property id, gboolean *flag, gboolean value)
{
    if (*flag == !!value)
        return;
    *flag = !!value;
    notify(self, id);
}

static void set_text(SmartcubeClient *self, Property id, char **text, const char *value)
{
    char *before = *text;

    if (g_strcmp0(before, value) == 0)
        return;
    *text = g_strdup(value);
    g_free(before);
    notify(self, id);
}

static void set_error(SmartcubeClient *self, const GError *error)
{
    if (g_strcmp0(error ? error->message : NULL, self->error ? self->error->message : NULL) == 0)
        return;
    g_clear_error(&self->error);
    self->error = error ? g_error_copy(error) : NULL;
    notify(self, PROP_ERROR);
}

static gboolean on_retry(gpointer data)
{
    SmartcubeClient *self = data;

    sc_source_clear(&self->retry);
    catch_up(self);
    return G_SOURCE_REMOVE;
}

static void retry_later(SmartcubeClient *self)
{
    self->retry_ms = CLAMP(2 * self->retry_ms, FIRST_RETRY_MS, LAST_RETRY_MS);
    sc_source_clear(&self->retry);
    self->retry = sc_timeout_start(self->context, self->retry_ms, on_retry, self);
}

static void on_event(SmartcubeEvent *event, gpointer data)
{
    SmartcubeClient *self = data;
    const ScFrame *frame = sc_unwrap_event(event);
    g_autoptr(SmartcubeDevice) device = NULL;

    if (smartcube_event_get_state(event))
        g_set_object(&device,
                     sc_directory_find(self->directory, smartcube_event_get_address(event)));
    if (device)
        sc_proxy_take_event(device, event);

    if (frame->puzzle == SC_PUZZLE_3X3X3 || self->any_puzzle) {
        if (frame->type == SC_FRAME_MOVE)
            g_signal_emit(self, signals[SIGNAL_MOVE], 0, event);
        g_signal_emit(self, signals[SIGNAL_EVENT], 0, event);
    }
    if (device)
        sc_proxy_announce(device);
}

static void on_greeted(gpointer data)
{
    SmartcubeClient *self = data;

    self->retry_ms = 0;
    g_object_freeze_notify(data);
    if (!self->finder)
        set_flag(self, PROP_CONNECTED, &self->connected, TRUE);
    if (self->connected)
        set_error(self, NULL);
    set_flag(self, PROP_LIVE, &self->live, TRUE);
    g_object_thaw_notify(data);
}

static void close_stream(SmartcubeClient *self, const GError *error)
{
    GPtrArray *devices = sc_directory_devices(self->directory);

    g_clear_pointer(&self->stream, sc_frame_stream_close);
    for (guint i = 0; i < devices->len; i++)
        sc_proxy_stop_following(devices->pdata[i]);

    g_object_freeze_notify(G_OBJECT(self));
    if (self->connected || !self->finder)
        set_error(self, error);
    if (!self->finder)
        set_flag(self, PROP_CONNECTED, &self->connected, FALSE);
    set_flag(self, PROP_LIVE, &self->live, FALSE);
    g_object_thaw_notify(G_OBJECT(self));
}

static void on_ended(const GError *error, gpointer data)
{
    retry_later(data);
    close_stream(data, error);
}

/* Starts whatever is wanted and is not under way. */
static void catch_up(SmartcubeClient *self)
{
    static const ScFrameStreamHandlers handlers = { on_event, on_greeted, on_ended };
    G_GNUC_UNUSED g_autoptr(GMainContextPusher) pushed = g_main_context_pusher_new(self->context);

    if (self->needs_loading && self->daemon.connection) {
        self->needs_loading = FALSE;
        sc_directory_load(self->directory, &self->daemon, self->passive);
    }
    if (!self->passive && !self->stream && (self->connected || !self->finder)) {
        self->stream = sc_frame_stream_open(self->finder ? &self->daemon : NULL, self->socket_path,
                                            &handlers, self);
        if (!g_str_equal(self->mode, "moves"))
            sc_frame_stream_set_mode(self->stream, self->mode);
    }
}

static void on_status_changed(SmartcubeDevice *device, GParamSpec *spec, gpointer data)
{
    if (sc_proxy_take_ready_change(device))
        g_signal_emit(data, signals[SIGNAL_READY_CHANGED], 0, device);
}

SmartcubeEvent *sc_unwrap_latest(SmartcubeClient *client, const char *address)
{
    return client->stream ? sc_frame_stream_latest(client->stream, address) : NULL;
}

static void on_added(SmartcubeDevice *device, gpointer data)
{
    SmartcubeClient *self = data;
    SmartcubeEvent *latest = sc_unwrap_latest(self, smartcube_device_get_address(device));

    sc_proxy_set_any_puzzle(device, self->any_puzzle);
    if (latest) /* the socket was quicker than the bus */
        sc_proxy_take_event(device, latest);
    sc_proxy_announce(device);
    g_signal_emit(self, signals[SIGNAL_DEVICE_ADDED], 0, device);
    g_signal_connect_object(device, "notify::status", G_CALLBACK(on_status_changed), self, 0);
    on_status_changed(device, NULL, self);
}

static void on_removed(SmartcubeDevice *device, gpointer data)
{
    g_signal_emit(data, signals[SIGNAL_DEVICE_REMOVED], 0, device);
}

static void on_gateway(GVariant *properties, gpointer data)
{
    SmartcubeClient *self = data;
    const char *text;
    gboolean flag;

    g_object_freeze_notify(data);
    if (g_variant_lookup(properties, "Version", "&s", &text))
        set_text(self, PROP_DAEMON_VERSION, &self->daemon_version, text);
    if (g_variant_lookup(properties, "SocketPath", "&s", &text))
        set_text(self, PROP_SOCKET_PATH, &self->socket_path, text);
    if (g_variant_lookup(properties, "Bluetooth", "&s", &text))
        set_text(self, PROP_BLUETOOTH, &self->bluetooth, text);
    if (g_variant_lookup(properties, "Discovering", "b", &flag))
        set_flag(self, PROP_DISCOVERING, &self->discovering, flag);
    g_object_thaw_notify(data);
}

static void on_loaded(const GError *error, gpointer data)
{
    SmartcubeClient *self = data;

    g_object_freeze_notify(data);
    if (!self->connected) {
        set_error(self, error);
        set_flag(self, PROP_CONNECTED, &self->connected, !error);
    }
    self->needs_loading = error != NULL;
    if (error)
        retry_later(self);
    else
        catch_up(self);
    g_object_thaw_notify(data);
}

static void tell_gateway(SmartcubeClient *self, const char *method, GVariant *arguments)
{
    g_dbus_connection_call(self->daemon.connection, self->daemon.name, SC_GATEWAY_PATH,
                           SC_GATEWAY_INTERFACE, method, arguments, NULL, G_DBUS_CALL_FLAGS_NONE,
                           -1, NULL, NULL, NULL);
}

/* An earlier daemon has no LookFor, and so merely scans. */
static void send_scanning(SmartcubeClient *self)
{
    if (!self->daemon.connection)
        return;
    tell_gateway(self, self->scanning ? "StartDiscovery" : "StopDiscovery", NULL);
    if (self->sought)
        tell_gateway(self, "LookFor", g_variant_new("(s)", self->sought));
}

static void on_found(const ScDaemon *daemon, gpointer data)
{
    SmartcubeClient *self = data;

    sc_daemon_set(&self->daemon, daemon);
    if (self->scanning)
        send_scanning(self);
    self->needs_loading = TRUE;
    catch_up(self);
    if (self->bus_type != daemon->bus_type)
        notify(self, PROP_BUS_TYPE);
}

/* The stream is left to end by itself, since it may still hold the daemon's last events. */
static void on_lost(const GError *error, gpointer data)
{
    SmartcubeClient *self = data;
    GBusType was_on = smartcube_client_get_bus_type(self);

    sc_daemon_set(&self->daemon, NULL);
    g_object_freeze_notify(data);
    if (was_on != self->bus_type)
        notify(self, PROP_BUS_TYPE);
    set_error(self, error);
    set_flag(self, PROP_CONNECTED, &self->connected, FALSE);
    set_flag(self, PROP_DISCOVERING, &self->discovering, FALSE);
    set_text(self, PROP_BLUETOOTH, &self->bluetooth, "");
    set_text(self, PROP_DAEMON_VERSION, &self->daemon_version, "");
    set_text(self, PROP_SOCKET_PATH, &self->socket_path, NULL);
    sc_directory_unload(self->directory);
    g_object_thaw_notify(data);
}

void smartcube_client_set_passive(SmartcubeClient *self, gboolean passive)
{
    g_return_if_fail(SMARTCUBE_IS_CLIENT(self));

    if (self->passive == !!passive)
        return;
    g_object_freeze_notify(G_OBJECT(self));
    set_flag(self, PROP_PASSIVE, &self->passive, passive);
    if (passive)
        close_stream(self, NULL);
    self->needs_loading = TRUE;
    catch_up(self);
    g_object_thaw_notify(G_OBJECT(self));
}

void smartcube_client_query(SmartcubeClient *self)
{
    g_return_if_fail(SMARTCUBE_IS_CLIENT(self));

    if (self->stream)
        sc_frame_stream_query(self->stream);
}

void smartcube_client_set_any_puzzle(SmartcubeClient *self, gboolean any_puzzle)
{
    g_autoptr(GPtrArray) devices = NULL;

    g_return_if_fail(SMARTCUBE_IS_CLIENT(self));

    if (any_puzzle && !self->any_puzzle)
        smartcube_client_query(self);
    devices = smartcube_client_get_devices(self);
    for (guint i = 0; i < devices->len; i++)
        sc_proxy_set_any_puzzle(devices->pdata[i], any_puzzle);
    set_flag(self, PROP_ANY_PUZZLE, &self->any_puzzle, any_puzzle);
    for (guint i = 0; i < devices->len; i++)
        sc_proxy_announce(devices->pdata[i]);
}

void smartcube_client_set_scanning(SmartcubeClient *self, gboolean scanning)
{
    g_return_if_fail(SMARTCUBE_IS_CLIENT(self));

    if (self->scanning == !!scanning)
        return;
    self->scanning = !!scanning;
    g_clear_pointer(&self->sought, g_free);
    send_scanning(self);
    notify(self, PROP_SCANNING);
}

gboolean smartcube_client_look_for(SmartcubeClient *self, const char *address)
{
    ScAddress parsed;

    g_return_val_if_fail(SMARTCUBE_IS_CLIENT(self) && address, FALSE);

    if (!sc_address_parse(address, &parsed))
        return FALSE;
    g_free(self->sought);
    self->sought = g_strdup(sc_address_format(&parsed).text);
    g_object_freeze_notify(G_OBJECT(self));
    set_flag(self, PROP_SCANNING, &self->scanning, TRUE);
    send_scanning(self);
    g_object_thaw_notify(G_OBJECT(self));
    return TRUE;
}

gboolean smartcube_client_set_mode(SmartcubeClient *self, const char *mode, GError **error)
{
    ScMode parsed;

    g_return_val_if_fail(SMARTCUBE_IS_CLIENT(self) && mode, FALSE);

    if (strlen(mode) > MAX_MODE_LENGTH)
        sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "a mode has at most %d bytes", MAX_MODE_LENGTH);
    if (strlen(mode) > MAX_MODE_LENGTH || !sc_mode_parse(mode, &parsed, error)) {
        sc_error_publish(error);
        return FALSE;
    }

    if (self->stream)
        sc_frame_stream_set_mode(self->stream, mode);
    set_text(self, PROP_MODE, &self->mode, mode);
    return TRUE;
}

#define GETTER(Type, function, value, fallback)                                                    \
    SC_GETTER(SmartcubeClient, SMARTCUBE_IS_CLIENT(self), Type, function, fallback, value)

/* clang-format off */
GETTER(gboolean, smartcube_client_get_connected, self->connected, FALSE)
GETTER(gboolean, smartcube_client_get_live, self->live, FALSE)
GETTER(const GError *, smartcube_client_get_error, self->error, NULL)
GETTER(const char *, smartcube_client_get_bluetooth, self->bluetooth, NULL)
GETTER(gboolean, smartcube_client_get_discovering, self->discovering, FALSE)
GETTER(const char *, smartcube_client_get_daemon_version, self->daemon_version, NULL)
GETTER(const char *, smartcube_client_get_socket_path, self->socket_path, NULL)
/* clang-format on */

GBusType smartcube_client_get_bus_type(SmartcubeClient *self)
{
    g_return_val_if_fail(SMARTCUBE_IS_CLIENT(self), G_BUS_TYPE_NONE);
    return self->daemon.connection ? self->daemon.bus_type : self->bus_type;
}

static gpointer copy_device(gconstpointer device, gpointer data)
{
    return g_object_ref((gpointer) device);
}

GPtrArray *smartcube_client_get_devices(SmartcubeClient *self)
{
    g_return_val_if_fail(SMARTCUBE_IS_CLIENT(self), NULL);
    return g_ptr_array_copy(sc_directory_devices(self->directory), copy_device, NULL);
}

SmartcubeDevice *smartcube_client_find_device(SmartcubeClient *self, const char *address)
{
    ScAddress parsed;

    g_return_val_if_fail(SMARTCUBE_IS_CLIENT(self) && address, NULL);

    if (!sc_address_parse(address, &parsed))
        return NULL;
    return sc_directory_find(self->directory, sc_address_format(&parsed).text);
}

static void get_property(GObject *object, guint id, GValue *value, GParamSpec *spec)
{
    SmartcubeClient *self = SMARTCUBE_CLIENT(object);
    const gboolean flags[N_PROPS] = {
        [PROP_PASSIVE] = self->passive,   [PROP_ANY_PUZZLE] = self->any_puzzle,
        [PROP_SCANNING] = self->scanning, [PROP_CONNECTED] = self->connected,
        [PROP_LIVE] = self->live,         [PROP_DISCOVERING] = self->discovering,
    };
    const char *const texts[N_PROPS] = {
        [PROP_SOCKET_PATH] = self->socket_path,
        [PROP_MODE] = self->mode,
        [PROP_BLUETOOTH] = self->bluetooth,
        [PROP_DAEMON_VERSION] = self->daemon_version,
    };

    if (id == PROP_BUS_TYPE)
        g_value_set_enum(value, smartcube_client_get_bus_type(self));
    else if (id == PROP_ERROR)
        g_value_set_boxed(value, self->error);
    else if (G_VALUE_HOLDS_BOOLEAN(value))
        g_value_set_boolean(value, flags[id]);
    else
        g_value_set_string(value, texts[id]);
}

static void set_property(GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
    SmartcubeClient *self = SMARTCUBE_CLIENT(object);
    g_autoptr(GError) error = NULL;

    switch (id) {
    case PROP_BUS_TYPE:
        self->bus_type = g_value_get_enum(value);
        break;
    case PROP_SOCKET_PATH:
        self->socket_path = g_value_dup_string(value);
        break;
    case PROP_PASSIVE:
        smartcube_client_set_passive(self, g_value_get_boolean(value));
        break;
    case PROP_ANY_PUZZLE:
        smartcube_client_set_any_puzzle(self, g_value_get_boolean(value));
        break;
    case PROP_SCANNING:
        smartcube_client_set_scanning(self, g_value_get_boolean(value));
        break;
    case PROP_MODE:
        if (!smartcube_client_set_mode(self, g_value_get_string(value), &error) && error)
            g_warning("SmartcubeClient:mode is unchanged: %s", error->message);
        break;
    default:
        G_OBJECT_WARN_INVALID_PROPERTY_ID(object, id, spec);
    }
}

static void constructed(GObject *object)
{
    static const ScFinderHandlers handlers = { on_found, on_lost };
    SmartcubeClient *self = SMARTCUBE_CLIENT(object);

    G_OBJECT_CLASS(smartcube_client_parent_class)->constructed(object);
    if (self->socket_path)
        self->retry = sc_timeout_start(self->context, 0, on_retry, self);
    else
        self->finder = sc_finder_new(self->bus_type, self->context, &handlers, self);
}

static void finalize(GObject *object)
{
    SmartcubeClient *self = SMARTCUBE_CLIENT(object);

    sc_source_clear(&self->retry);
    g_clear_pointer(&self->stream, sc_frame_stream_close);
    sc_directory_free(self->directory);
    sc_daemon_set(&self->daemon, NULL);
    g_clear_pointer(&self->finder, sc_finder_free);
    g_main_context_unref(self->context);
    g_clear_error(&self->error);
    g_free(self->mode);
    g_free(self->sought);
    g_free(self->socket_path);
    g_free(self->bluetooth);
    g_free(self->daemon_version);
    G_OBJECT_CLASS(smartcube_client_parent_class)->finalize(object);
}

static void install_properties(GObjectClass *class)
{
    const GParamFlags at_birth = SC_PARAM_READ | G_PARAM_WRITABLE | G_PARAM_CONSTRUCT_ONLY;
    const GParamFlags settable = SC_PARAM_READ | G_PARAM_WRITABLE | G_PARAM_EXPLICIT_NOTIFY;

    specs[PROP_BUS_TYPE] =
        g_param_spec_enum("bus-type", NULL, NULL, G_TYPE_BUS_TYPE, G_BUS_TYPE_NONE, at_birth);
    specs[PROP_SOCKET_PATH] = g_param_spec_string("socket-path", NULL, NULL, NULL, at_birth);
    specs[PROP_PASSIVE] = g_param_spec_boolean("passive", NULL, NULL, FALSE, settable);
    specs[PROP_ANY_PUZZLE] = g_param_spec_boolean("any-puzzle", NULL, NULL, FALSE, settable);
    specs[PROP_SCANNING] = g_param_spec_boolean("scanning", NULL, NULL, FALSE, settable);
    specs[PROP_MODE] = g_param_spec_string("mode", NULL, NULL, "moves", settable);
    specs[PROP_CONNECTED] = g_param_spec_boolean("connected", NULL, NULL, FALSE, SC_PARAM_READ);
    specs[PROP_LIVE] = g_param_spec_boolean("live", NULL, NULL, FALSE, SC_PARAM_READ);
    specs[PROP_ERROR] = g_param_spec_boxed("error", NULL, NULL, G_TYPE_ERROR, SC_PARAM_READ);
    specs[PROP_BLUETOOTH] = g_param_spec_string("bluetooth", NULL, NULL, "", SC_PARAM_READ);
    specs[PROP_DISCOVERING] = g_param_spec_boolean("discovering", NULL, NULL, FALSE, SC_PARAM_READ);
    specs[PROP_DAEMON_VERSION] =
        g_param_spec_string("daemon-version", NULL, NULL, "", SC_PARAM_READ);
    g_object_class_install_properties(class, N_PROPS, specs);
}

static guint new_signal(const char *name, GType argument)
{
    return g_signal_new(name, SMARTCUBE_TYPE_CLIENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                        G_TYPE_NONE, 1, argument);
}

static void smartcube_client_class_init(SmartcubeClientClass *class)
{
    GObjectClass *object_class = G_OBJECT_CLASS(class);

    object_class->get_property = get_property;
    object_class->set_property = set_property;
    object_class->constructed = constructed;
    object_class->finalize = finalize;
    install_properties(object_class);

    /**
     * SmartcubeClient::move:
     * @self: the client
     * @event: the move
     *
     * A face was turned. #SmartcubeClient::event follows, with the same event.
     */
    signals[SIGNAL_MOVE] = new_signal("move", SMARTCUBE_TYPE_EVENT);

    /**
     * SmartcubeClient::event:
     * @self: the client
     * @event: of any kind
     *
     * Something happened. Events come apart from the list of devices, which may lag a moment.
     */
    signals[SIGNAL_EVENT] = new_signal("event", SMARTCUBE_TYPE_EVENT);

    /**
     * SmartcubeClient::device-added:
     * @self: the client
     * @device: the device
     *
     * Also emitted for each device that the daemon has when it is found.
     */
    signals[SIGNAL_DEVICE_ADDED] = new_signal("device-added", SMARTCUBE_TYPE_DEVICE);

    /**
     * SmartcubeClient::device-removed:
     * @self: the client
     * @device: the device
     *
     * Also emitted for each device when the daemon goes.
     */
    signals[SIGNAL_DEVICE_REMOVED] = new_signal("device-removed", SMARTCUBE_TYPE_DEVICE);

    /**
     * SmartcubeClient::ready-changed:
     * @self: the client
     * @device: the device, whose #SmartcubeDevice:status-code says which
     *
     * A cube or timer came or went: it is ready, and was not, or the reverse. This is the only such
     * news of a timer, which has no events for it.
     */
    signals[SIGNAL_READY_CHANGED] = new_signal("ready-changed", SMARTCUBE_TYPE_DEVICE);
}

static void smartcube_client_init(SmartcubeClient *self)
{
    static const ScDirectoryHandlers handlers = { on_added, on_removed, on_gateway, on_loaded };

    self->context = g_main_context_ref_thread_default();
    self->directory = sc_directory_new(&handlers, self);
    self->mode = g_strdup("moves");
    self->bluetooth = g_strdup("");
    self->daemon_version = g_strdup("");
}

SmartcubeClient *smartcube_client_new(void)
{
    return g_object_new(SMARTCUBE_TYPE_CLIENT, NULL);
}

SmartcubeClient *smartcube_client_new_for_bus(GBusType bus_type)
{
    return g_object_new(SMARTCUBE_TYPE_CLIENT, "bus-type", bus_type, NULL);
}

SmartcubeClient *smartcube_client_new_for_socket(const char *path)
{
    g_return_val_if_fail(path, NULL);
    return g_object_new(SMARTCUBE_TYPE_CLIENT, "socket-path", path, NULL);
}
