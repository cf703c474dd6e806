/* SPDX-License-Identifier: MIT */
/* Lists BlueZ's objects under a path. */

#include "bluez/listing.h"

#include <string.h>

/*
 * One call to GetManagedObjects nearly always does it. But sd-bus cannot read, or even skip, a
 * string with a Unicode noncharacter, and any device nearby can put one in its name. Then we walk
 * the tree an object at a time, so that the name hides nothing but itself.
 */

#define MAX_WALK_QUEUE 4096

struct ScListing {
    ScBus *bus;
    char *root;
    ScPropertiesFunc found;
    void (*done)(const char *failure, void *data);
    void *data;
    sd_bus_slot *call;

    GQueue paths; /* still to walk; the head is being visited */
    const char *interface;
};

static void walk(ScListing *listing);

gboolean sc_path_is_within(const char *path, const char *root)
{
    gsize length = strlen(root);

    return strncmp(path, root, length) == 0 && (path[length] == '/' || path[length] == '\0');
}

static void walk_on(ScListing *listing)
{
    g_free(g_queue_pop_head(&listing->paths));
    walk(listing);
}

static int on_properties(sd_bus_message *reply, void *data, sd_bus_error *unused)
{
    ScListing *listing = data;
    ScProperties properties = {
        .path = g_queue_peek_head(&listing->paths),
        .interface = listing->interface,
    };

    if (!sc_bus_error_text(reply)) {
        sc_properties_read(reply, &properties);
        listing->found(&properties, listing->data);
    }
    walk_on(listing);
    return 0;
}

static void on_element(GMarkupParseContext *context, const char *element, const char **names,
                       const char **values, gpointer data, GError **error)
{
    static const char *const interfaces[] = {
        SC_BLUEZ_ADAPTER,
        SC_BLUEZ_DEVICE,
        SC_BLUEZ_SERVICE,
        SC_BLUEZ_CHARACTERISTIC,
    };
    ScListing *listing = data;
    const char *path = g_queue_peek_head(&listing->paths);

    if (g_strcmp0(names[0], "name") != 0)
        return;

    if (g_str_equal(element, "node") && listing->paths.length < MAX_WALK_QUEUE) {
        g_autofree char *child = g_strconcat(path, "/", values[0], NULL);

        if (g_variant_is_object_path(child))
            g_queue_push_tail(&listing->paths, g_steal_pointer(&child));
    }
    for (guint i = 0; i < G_N_ELEMENTS(interfaces); i++) {
        if (g_str_equal(values[0], interfaces[i]))
            listing->interface = interfaces[i];
    }
}

static int on_introspection(sd_bus_message *reply, void *data, sd_bus_error *unused)
{
    static const GMarkupParser parser = { .start_element = on_element };
    ScListing *listing = data;
    g_autoptr(GMarkupParseContext) context = g_markup_parse_context_new(&parser, 0, listing, NULL);
    const char *xml;

    listing->interface = NULL;
    if (!sc_bus_error_text(reply) && sd_bus_message_read(reply, "s", &xml) > 0)
        g_markup_parse_context_parse(context, xml, -1, NULL);

    if (listing->interface)
        sc_bus_call(listing->bus, &listing->call, on_properties, listing,
                    g_queue_peek_head(&listing->paths), SC_BUS_PROPERTIES, "GetAll", "s",
                    listing->interface);
    else
        walk_on(listing);
    return 0;
}

static void walk(ScListing *listing)
{
    if (g_queue_is_empty(&listing->paths))
        listing->done(NULL, listing->data);
    else
        sc_bus_call(listing->bus, &listing->call, on_introspection, listing,
                    g_queue_peek_head(&listing->paths), "org.freedesktop.DBus.Introspectable",
                    "Introspect", "");
}

static void on_object(const ScProperties *properties, void *data)
{
    ScListing *listing = data;

    if (sc_path_is_within(properties->path, listing->root))
        listing->found(properties, listing->data);
}

static int on_managed_objects(sd_bus_message *reply, void *data, sd_bus_error *unused)
{
    ScListing *listing = data;
    const char *failure = sc_bus_error_text(reply);

    if (failure || sc_properties_read_objects(reply, on_object, listing) >= 0) {
        listing->done(failure, listing->data);
    } else {
        g_queue_push_tail(&listing->paths, g_strdup(listing->root));
        walk(listing);
    }
    return 0;
}

ScListing *sc_listing_new(ScBus *bus, const char *root, ScPropertiesFunc found,
                          void (*done)(const char *failure, void *data), void *data)
{
    ScListing *listing = g_new(ScListing, 1);

    *listing = (ScListing){
        .bus = bus, .root = g_strdup(root), .found = found, .done = done, .data = data
    };
    sc_bus_call(bus, &listing->call, on_managed_objects, listing, "/", SC_BUS_OBJECT_MANAGER,
                "GetManagedObjects", "");
    return listing;
}

void sc_listing_free(ScListing *listing)
{
    sc_bus_cancel(&listing->call);
    g_queue_clear_full(&listing->paths, g_free);
    g_free(listing->root);
    g_free(listing);
}
