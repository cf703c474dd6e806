/* SPDX-License-Identifier: MIT */
/* Drives an sd-bus connection from GLib's main loop. */

#include "bus/pump.h"

#include "base/deadline.h"

#define MAX_MESSAGES_PER_TURN 64 /* then the rest of the main loop has its turn */
#define FLUSH_TIMEOUT_US SC_MS(500)

struct ScPump {
    GSource source;
    GPollFD fd;
    sd_bus *bus;
    sd_bus_slot *filter;
    sd_bus_message *serving;
    ScPumpFunc pumped;
    void *data;
};

static gboolean prepare(GSource *source, int *timeout_ms)
{
    ScPump *pump = (ScPump *) source;
    int events = sd_bus_get_events(pump->bus);
    uint64_t deadline_us;
    gint64 wait_us;

    *timeout_ms = -1;
    if (events < 0 || sd_bus_get_timeout(pump->bus, &deadline_us) < 0)
        return TRUE;

    pump->fd.events = events;
    if (deadline_us > G_MAXINT64)
        return FALSE;

    wait_us = (gint64) deadline_us - g_source_get_time(source);
    *timeout_ms = CLAMP((wait_us + 999) / 1000, 0, G_MAXINT);
    return wait_us <= 0;
}

static gboolean check(GSource *source)
{
    return ((ScPump *) source)->fd.revents != 0;
}

static int note_message(sd_bus_message *message, void *pump, sd_bus_error *unused)
{
    ((ScPump *) pump)->serving = sd_bus_message_ref(message);
    return 0;
}

/* sd-bus returns its failure to serve one message as it does a failure of the connection. */
static int process(ScPump *pump)
{
    int result = sd_bus_process(pump->bus, NULL);
    g_autoptr(sd_bus_message) message = g_steal_pointer(&pump->serving);

    if (result >= 0 || !message)
        return result;
    if (sd_bus_message_is_method_call(message, NULL, NULL) > 0)
        sd_bus_reply_method_errno(message, result, NULL);
    return 1;
}

static gboolean dispatch(GSource *source, GSourceFunc callback, gpointer user_data)
{
    ScPump *pump = (ScPump *) source;
    int result = 1;

    for (guint i = 0; i < MAX_MESSAGES_PER_TURN && result > 0; i++)
        result = process(pump);
    pump->pumped(result, pump->data);
    return result < 0 ? G_SOURCE_REMOVE : G_SOURCE_CONTINUE;
}

ScPump *sc_pump_new(sd_bus *bus, ScPumpFunc pumped, void *data)
{
    static GSourceFuncs functions = { .prepare = prepare, .check = check, .dispatch = dispatch };
    ScPump *pump = (ScPump *) g_source_new(&functions, sizeof *pump);

    pump->bus = bus;
    pump->pumped = pumped;
    pump->data = data;
    sd_bus_add_filter(bus, &pump->filter, note_message, pump);
    pump->fd.fd = sd_bus_get_fd(bus);
    g_source_add_poll(&pump->source, &pump->fd);
    /* Nothing recurses. But GLib would take the descriptor out and back in around each dispatch. */
    g_source_set_can_recurse(&pump->source, TRUE);
    g_source_attach(&pump->source, NULL);
    return pump;
}

/* sd_bus_flush() would wait for ever. */
static void flush(sd_bus *bus)
{
    gint64 deadline_us = g_get_monotonic_time() + FLUSH_TIMEOUT_US;
    int result = 0;

    while (result >= 0 && sc_bus_backlog(bus) > 0) {
        gint64 left_us = deadline_us - g_get_monotonic_time();

        if (left_us <= 0)
            return;
        result = sd_bus_process(bus, NULL);
        if (result == 0)
            result = sd_bus_wait(bus, left_us);
    }
}

void sc_pump_free(ScPump *pump)
{
    g_source_destroy(&pump->source);
    sc_bus_cancel(&pump->filter);
    flush(pump->bus);
    sd_bus_close_unref(pump->bus);
    g_source_unref(&pump->source);
}

guint sc_bus_backlog(sd_bus *bus)
{
    uint64_t length = 0;

    sd_bus_get_n_queued_write(bus, &length);
    return length;
}

gboolean sc_bus_is_sender_of(sd_bus_message *message)
{
    return g_strcmp0(sd_bus_message_get_sender(message), SC_DBUS_NAME) == 0;
}

const char *sc_bus_error_text(sd_bus_message *reply)
{
    const sd_bus_error *error = sd_bus_message_get_error(reply);

    if (!error)
        return NULL;
    return error->message && *error->message ? error->message : error->name;
}

void sc_bus_drop_slot(gpointer slot)
{
    sd_bus_slot_unref(slot);
}
