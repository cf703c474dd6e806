/* SPDX-License-Identifier: MIT */
/* D-Bus objects whose properties come and go, published as bluetoothd does it. */

#include "sim/bluez/objects.h"

#include <errno.h>

#include "base/error.h"
#include "sim/bluez/message.h"

#define NAME "org.bluez"
#define INTROSPECTABLE "org.freedesktop.DBus.Introspectable"

#define IN(type) "<arg type='" type "' direction='in'/>"
#define OUT(type) "<arg type='" type "' direction='out'/>"
#define ARG(type) "<arg type='" type "'/>"
#define NAMED(tag, name, body) "<" tag " name='" name "'>" body "</" tag ">\n"

/* clang-format off */
static const char introspectable_xml[] = NAMED("interface", INTROSPECTABLE,
    NAMED("method", "Introspect", OUT("s")));
static const char manager_xml[] = NAMED("interface", SC_BUS_OBJECT_MANAGER,
    NAMED("method", "GetManagedObjects", OUT("a{oa{sa{sv}}}"))
    NAMED("signal", "InterfacesAdded", ARG("o") ARG("a{sa{sv}}"))
    NAMED("signal", "InterfacesRemoved", ARG("o") ARG("as")));
static const char properties_xml[] = NAMED("interface", SC_BUS_PROPERTIES,
    NAMED("method", "Get", IN("s") IN("s") OUT("v"))
    NAMED("method", "Set", IN("s") IN("s") IN("v"))
    NAMED("method", "GetAll", IN("s") OUT("a{sv}"))
    NAMED("signal", "PropertiesChanged", ARG("s") ARG("a{sv}") ARG("as")));
/* clang-format on */

struct ScObjects {
    ScPump *pump; /* NULL once it has hung up */
    sd_bus *bus;
    GTree *by_path;
    const ScObjectsHandler *handler;
    void *user;
};

static GVariant *describe_properties(const ScObject *object)
{
    GVariantBuilder all = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE_VARDICT);
    GHashTableIter iter;
    void *name, *value;

    g_hash_table_iter_init(&iter, object->properties);
    while (g_hash_table_iter_next(&iter, &name, &value))
        g_variant_builder_add(&all, "{sv}", name, value);
    return g_variant_builder_end(&all);
}

static GVariant *describe_interfaces(const ScObject *object)
{
    GVariantBuilder all = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE("a{sa{sv}}"));

    if (!object->first)
        g_variant_builder_add(&all, "{sa{sv}}", INTROSPECTABLE, NULL);
    for (const ScObject *part = object; part; part = part->second)
        g_variant_builder_add(&all, "{s@a{sv}}", part->interface->name, describe_properties(part));
    if (!object->first)
        g_variant_builder_add(&all, "{sa{sv}}", SC_BUS_PROPERTIES, NULL);
    return g_variant_builder_end(&all);
}

static gboolean add_managed_object(void *path, void *object, void *builder)
{
    g_variant_builder_add(builder, "{o@a{sa{sv}}}", path, describe_interfaces(object));
    return FALSE;
}

static void list_objects(const ScObjects *objects, sd_bus_message *call)
{
    GVariantBuilder all = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE("a{oa{sa{sv}}}"));

    g_tree_foreach(objects->by_path, add_managed_object, &all);
    sc_reply_value(call, g_variant_builder_end(&all));
}

static void introspect_arguments(GString *xml, const char *signature, const char *direction)
{
    const char *end;

    for (; g_variant_type_string_scan(signature, NULL, &end); signature = end)
        g_string_append_printf(xml, "<arg type='%.*s' direction='%s'/>", (int) (end - signature),
                               signature, direction);
}

static void introspect_object(GString *xml, const ScObject *object)
{
    const ScSimInterface *interface = object->interface;
    GHashTableIter iter;
    void *name, *value;

    g_string_append_printf(xml, "<interface name='%s'>\n", interface->name);
    for (const ScSimMethod *method = interface->methods; method && method->name; method++) {
        g_string_append_printf(xml, "<method name='%s'>", method->name);
        introspect_arguments(xml, method->in, "in");
        introspect_arguments(xml, method->out, "out");
        g_string_append(xml, "</method>\n");
    }
    g_hash_table_iter_init(&iter, object->properties);
    while (g_hash_table_iter_next(&iter, &name, &value))
        g_string_append_printf(xml, "<property name='%s' type='%s' access='read%s'/>\n",
                               (const char *) name, g_variant_get_type_string(value),
                               g_strcmp0(name, interface->switch_name) == 0 ? "write" : "");
    g_string_append(xml, "</interface>\n");
}

static void introspect(const ScObjects *objects, const ScObject *object, sd_bus_message *call)
{
    const char *path = sd_bus_message_get_path(call);
    gboolean is_root = g_str_equal(path, "/");
    g_autofree char *prefix = g_strconcat(path, is_root ? "" : "/", NULL);
    g_autofree char *last_child = NULL;
    g_autoptr(GString) xml = g_string_new("<node>\n");

    g_string_append(xml, introspectable_xml);
    if (is_root)
        g_string_append(xml, manager_xml);
    if (object)
        g_string_append(xml, properties_xml);
    for (; object; object = object->second)
        introspect_object(xml, object);

    for (GTreeNode *node = g_tree_lower_bound(objects->by_path, prefix);
         node && g_str_has_prefix(g_tree_node_key(node), prefix); node = g_tree_node_next(node)) {
        const char *rest = (const char *) g_tree_node_key(node) + strlen(prefix);
        char *child = g_strndup(rest, strcspn(rest, "/"));

        if (g_strcmp0(child, last_child) != 0)
            g_string_append_printf(xml, "<node name='%s'/>\n", child);
        g_free(last_child);
        last_child = child;
    }
    g_string_append(xml, "</node>\n");
    sc_reply_value(call, g_variant_new_string(xml->str));
}

static gboolean is_call(sd_bus_message *call, const char *interface, const char *member,
                        const char *signature)
{
    return sd_bus_message_is_method_call(call, interface, member) > 0 &&
           sd_bus_message_has_signature(call, signature) > 0;
}

/* These three return as a handler of sd-bus does: 0 makes it answer that there is no such thing. */

static int handle_properties(const ScObject *object, sd_bus_message *call, sd_bus_error *error)
{
    gboolean gets_all = is_call(call, SC_BUS_PROPERTIES, "GetAll", "s");
    gboolean gets = is_call(call, SC_BUS_PROPERTIES, "Get", "ss");
    const char *interface = "", *name = "";
    GVariant *value;
    int on;

    if (!gets_all && !gets && !is_call(call, SC_BUS_PROPERTIES, "Set", "ssv"))
        return 0;
    sd_bus_message_read(call, gets_all ? "s" : "ss", &interface, &name);
    while (object && !g_str_equal(interface, object->interface->name))
        object = object->second;
    if (!object)
        return sd_bus_error_setf(error, SD_BUS_ERROR_INVALID_ARGS, "No such interface '%s'",
                                 interface);

    value = g_hash_table_lookup(object->properties, name);
    if (gets_all)
        sc_reply_value(call, describe_properties(object));
    else if (!value)
        return sd_bus_error_setf(error, SD_BUS_ERROR_INVALID_ARGS, "No such property '%s'", name);
    else if (gets)
        sc_reply_value(call, g_variant_new_variant(value));
    else if (g_strcmp0(name, object->interface->switch_name) != 0)
        return sd_bus_error_setf(error, SD_BUS_ERROR_PROPERTY_READ_ONLY,
                                 "Property '%s' is not writable", name);
    else if (sd_bus_message_read(call, "v", "b", &on) < 0)
        return sd_bus_error_setf(error, SD_BUS_ERROR_INVALID_SIGNATURE,
                                 "Invalid signature for '%s'", name);
    else
        object->interface->set_switch(object->owner, on, call);
    return 1;
}

static int handle_object(const ScObject *object, sd_bus_message *call, sd_bus_error *error)
{
    const ScObject *part = object;

    if (object->second &&
        sd_bus_message_is_method_call(call, object->second->interface->name, NULL) > 0)
        part = object->second;
    for (const ScSimMethod *method = part->interface->methods; method && method->name; method++) {
        if (is_call(call, part->interface->name, method->name, method->in)) {
            method->handle(part->owner, call);
            return 1;
        }
    }
    return handle_properties(object, call, error);
}

static int on_call(sd_bus_message *call, void *user, sd_bus_error *error)
{
    const ScObjects *objects = user;
    const char *path = sd_bus_message_get_path(call);
    const ScObject *object = g_tree_lookup(objects->by_path, path);

    if (is_call(call, INTROSPECTABLE, "Introspect", ""))
        introspect(objects, object, call);
    else if (g_str_equal(path, "/") &&
             is_call(call, SC_BUS_OBJECT_MANAGER, "GetManagedObjects", ""))
        list_objects(objects, call);
    else if (object)
        return handle_object(object, call, error);
    else
        return sd_bus_error_setf(error, SD_BUS_ERROR_UNKNOWN_OBJECT, "No object at %s", path);
    return 1;
}

static int on_name_owner_changed(sd_bus_message *message, void *user, sd_bus_error *error)
{
    const ScObjects *objects = user;
    const char *name, *old_owner, *new_owner;

    if (sd_bus_message_read(message, "sss", &name, &old_owner, &new_owner) > 0 && name[0] == ':' &&
        new_owner[0] == '\0')
        objects->handler->client_left(objects->user, name);
    return 0;
}

static void on_pumped(int result, void *user)
{
    const ScObjects *objects = user;

    if (result < 0)
        objects->handler->bus_lost(objects->user);
}

static int compare_paths(const void *a, const void *b)
{
    return strcmp(a, b);
}

static int open_bus(ScObjects *objects, const char *address)
{
    int result = sd_bus_new(&objects->bus);

    if (result >= 0)
        result = sd_bus_set_address(objects->bus, address);
    if (result >= 0)
        result = sd_bus_set_bus_client(objects->bus, TRUE);
    if (result >= 0)
        result = sd_bus_start(objects->bus);
    if (result >= 0)
        result = sd_bus_add_fallback(objects->bus, NULL, "/", on_call, objects);
    if (result >= 0)
        result = sd_bus_match_signal(objects->bus, NULL, SC_DBUS_NAME, NULL, SC_DBUS_NAME,
                                     "NameOwnerChanged", on_name_owner_changed, objects);
    return result;
}

ScObjects *sc_objects_new(const char *address, const ScObjectsHandler *handler, void *user,
                          GError **error)
{
    ScObjects *objects = g_new0(ScObjects, 1);
    int result;

    objects->by_path = g_tree_new(compare_paths);
    objects->handler = handler;
    objects->user = user;
    result = open_bus(objects, address);
    if (result < 0) {
        sc_fail(error, SC_ERROR_FAILED, "cannot connect to the bus at \"%s\": %s", address,
                g_strerror(-result));
    } else if ((result = sd_bus_request_name(objects->bus, NAME, 0)) < 0) {
        sc_fail(error, SC_ERROR_FAILED, "cannot own " NAME " on that bus: %s",
                result == -EEXIST ? "another program does" : g_strerror(-result));
    } else {
        objects->pump = sc_pump_new(sd_bus_ref(objects->bus), on_pumped, objects);
        return objects;
    }
    sc_objects_free(objects);
    return NULL;
}

void sc_objects_hang_up(ScObjects *objects)
{
    /* The bus may serve a successor's request before it notices that we have closed. */
    if (objects->pump)
        sd_bus_release_name(objects->bus, NAME);
    g_clear_pointer(&objects->pump, sc_pump_free);
}

void sc_objects_free(ScObjects *objects)
{
    sc_objects_hang_up(objects);
    sd_bus_close_unref(objects->bus);
    g_tree_unref(objects->by_path);
    g_free(objects);
}

ScObject *sc_object_new(ScObjects *objects, const ScSimInterface *interface, void *owner,
                        const char *path_format, ...)
{
    ScObject *object = g_new(ScObject, 1);
    va_list args;

    va_start(args, path_format);
    *object = (ScObject){
        .objects = objects,
        .path = g_strdup_vprintf(path_format, args),
        .interface = interface,
        .owner = owner,
        .properties =
            g_hash_table_new_full(g_str_hash, g_str_equal, NULL, (GDestroyNotify) g_variant_unref),
    };
    va_end(args);
    object->first = sc_objects_find(objects, object->path);
    if (object->first)
        object->first->second = object;
    else
        g_tree_insert(objects->by_path, object->path, object);
    return object;
}

ScObject *sc_objects_find(const ScObjects *objects, const char *path)
{
    return g_tree_lookup(objects->by_path, path);
}

void sc_object_announce(ScObject *object)
{
    g_autoptr(sd_bus_message) signal = NULL;
    g_autoptr(GVariant) interfaces = NULL;

    if (object->announced)
        return;
    object->announced = TRUE;
    interfaces = g_variant_ref_sink(describe_interfaces(object));
    if (sd_bus_message_new_signal(object->objects->bus, &signal, "/", SC_BUS_OBJECT_MANAGER,
                                  "InterfacesAdded") >= 0 &&
        sd_bus_message_append(signal, "o", object->path) >= 0 &&
        sc_message_append(signal, interfaces) >= 0)
        sc_message_send(signal);
}

void sc_object_free(ScObject *object)
{
    sd_bus *bus = object->objects->bus;

    if (object->second)
        sc_object_free(object->second);
    if (object->announced &&
        sd_bus_emit_signal(bus, "/", SC_BUS_OBJECT_MANAGER, "InterfacesRemoved", "oas",
                           object->path, object->first ? 1 : 3, object->interface->name,
                           SC_BUS_PROPERTIES, INTROSPECTABLE) >= 0)
        sd_bus_flush(bus);
    if (object->first)
        object->first->second = NULL;
    else
        g_tree_remove(object->objects->by_path, object->path);
    g_hash_table_unref(object->properties);
    g_free(object->path);
    g_free(object);
}

void sc_object_store(ScObject *object, const char *name, GVariant *value)
{
    if (value)
        g_hash_table_insert(object->properties, (char *) name, g_variant_ref_sink(value));
    else
        g_hash_table_remove(object->properties, name);
}

static gboolean append_change(sd_bus_message *signal, const char *name, GVariant *value)
{
    if (!value)
        return sd_bus_message_append(signal, "a{sv}as", 0, 1, name) >= 0;
    return sd_bus_message_open_container(signal, 'a', "{sv}") >= 0 &&
           sd_bus_message_open_container(signal, 'e', "sv") >= 0 &&
           sd_bus_message_append(signal, "s", name) >= 0 &&
           sd_bus_message_open_container(signal, 'v', g_variant_get_type_string(value)) >= 0 &&
           sc_message_append(signal, value) >= 0 && sd_bus_message_close_container(signal) >= 0 &&
           sd_bus_message_close_container(signal) >= 0 &&
           sd_bus_message_close_container(signal) >= 0 &&
           sd_bus_message_append(signal, "as", 0) >= 0;
}

void sc_object_signal(ScObject *object, const char *name, GVariant *value)
{
    g_autoptr(sd_bus_message) signal = NULL;

    sc_object_store(object, name, value);
    if (object->announced &&
        sd_bus_message_new_signal(object->objects->bus, &signal, object->path, SC_BUS_PROPERTIES,
                                  "PropertiesChanged") >= 0 &&
        sd_bus_message_append(signal, "s", object->interface->name) >= 0 &&
        append_change(signal, name, value))
        sc_message_send(signal);
}

void sc_object_set(ScObject *object, const char *name, GVariant *value)
{
    g_autoptr(GVariant) owned = value ? g_variant_ref_sink(value) : NULL;
    GVariant *old = g_hash_table_lookup(object->properties, name);

    if (old && owned ? !g_variant_equal(old, owned) : old != owned)
        sc_object_signal(object, name, owned);
}

void sc_object_set_flag(ScObject *object, const char *name, gboolean on)
{
    sc_object_set(object, name, g_variant_new_boolean(on));
}
