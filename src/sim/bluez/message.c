/* SPDX-License-Identifier: MIT */
/* The stand-in's messages: values, replies and BlueZ's errors. */

#include "sim/bluez/message.h"

#include <errno.h>

GVariant *sc_variant_new_bytes(const guint8 *data, gsize length)
{
    return g_variant_new_fixed_array(G_VARIANT_TYPE_BYTE, data, length, 1);
}

static int append_container(sd_bus_message *message, char kind, const char *contents,
                            GVariant *value)
{
    int result = sd_bus_message_open_container(message, kind, contents);

    for (gsize i = 0; result >= 0 && i < g_variant_n_children(value); i++) {
        g_autoptr(GVariant) child = g_variant_get_child_value(value, i);

        result = sc_message_append(message, child);
    }
    return result < 0 ? result : sd_bus_message_close_container(message);
}

int sc_message_append(sd_bus_message *message, GVariant *value)
{
    const char *type = g_variant_get_type_string(value);

    switch (type[0]) {
    case 'b':
        return sd_bus_message_append(message, "b", g_variant_get_boolean(value));
    case 'y':
    case 'n':
    case 'q':
    case 'u':
    case 'o':
        return sd_bus_message_append_basic(message, type[0], g_variant_get_data(value));
    case 's': {
        /* Unchecked, because sd-bus refuses the noncharacters that bluetoothd passes on. */
        struct iovec text = { (void *) g_variant_get_data(value), g_variant_get_size(value) - 1 };

        return sd_bus_message_append_string_iovec(message, &text, 1);
    }
    case 'v': {
        g_autoptr(GVariant) inner = g_variant_get_variant(value);

        return append_container(message, 'v', g_variant_get_type_string(inner), value);
    }
    case '{': {
        g_autofree char *contents = g_strndup(type + 1, strlen(type) - 2);

        return append_container(message, 'e', contents, value);
    }
    case 'a':
        if (type[1] != 'y')
            return append_container(message, 'a', type + 1, value);
        return sd_bus_message_append_array(message, 'y', g_variant_get_data(value),
                                           g_variant_get_size(value));
    default:
        g_return_val_if_reached(-EINVAL);
    }
}

void sc_message_send(sd_bus_message *message)
{
    sd_bus *bus = sd_bus_message_get_bus(message);

    /* A bus that has gone is noticed where it is read. */
    if (sd_bus_send(bus, message, NULL) >= 0)
        sd_bus_flush(bus);
}

void sc_reply_value(sd_bus_message *call, GVariant *value)
{
    g_autoptr(GVariant) owned = value ? g_variant_ref_sink(value) : NULL;
    g_autoptr(sd_bus_message) reply = NULL;
    int result = sd_bus_message_new_method_return(call, &reply);

    if (result >= 0 && owned)
        result = sc_message_append(reply, owned);
    if (result >= 0)
        sc_message_send(reply);
    else
        sd_bus_reply_method_errno(call, -result, NULL);
}

void sc_reply_error(sd_bus_message *call, const char *name, const char *text)
{
    g_autofree char *full_name = g_strconcat("org.bluez.Error.", name, NULL);
    g_autoptr(sd_bus_message) reply = NULL;

    if (sd_bus_message_new_method_errorf(call, &reply, full_name, "%s", text) >= 0)
        sc_message_send(reply);
}

gboolean sc_message_read_options(sd_bus_message *call,
                                 gboolean (*read)(sd_bus_message *call, const char *key,
                                                  void *user),
                                 void *user)
{
    gboolean ok = sd_bus_message_enter_container(call, 'a', "{sv}") > 0;

    while (ok && sd_bus_message_enter_container(call, 'e', "sv") > 0) {
        const char *key;

        ok = sd_bus_message_read(call, "s", &key) > 0 && read(call, key, user) &&
             (sd_bus_message_at_end(call, FALSE) > 0 || sd_bus_message_skip(call, "v") >= 0) &&
             sd_bus_message_exit_container(call) >= 0;
    }
    if (!ok)
        sc_reply_error(call, "InvalidArguments", "Invalid arguments in method call");
    return ok;
}
