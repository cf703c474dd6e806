/* SPDX-License-Identifier: MIT */
/* The connection on which we serve. */

#include "dbus/client-bus.h"

#include <errno.h>
#include <sys/socket.h>

#include "base/error.h"

/* With this many messages waiting, no more of that kind are added. */
#define SAMPLE_LIMIT 256
#define SIGNAL_LIMIT 16384
#define REPLY_LIMIT (SIGNAL_LIMIT + 1024)

/* sd-bus asks for 8 MiB, in which root's messages would wait uncounted. */
#define SEND_BUFFER_BYTES (128 * 1024)

#define REQUEST_NAME_PRIMARY_OWNER 1

struct ScClientBus {
    sd_bus *bus;
    ScPump *pump;
    sd_bus_slot *filter, *request;
    gboolean has_name, sheds_samples, sheds_signals;
    GError *failure;
    void (*flowing)(void *data);
    void *data;
};

/* A bus can go on delivering calls while it takes nothing from us. */
static int ignore_excess_calls(sd_bus_message *message, void *data, sd_bus_error *unused)
{
    return sc_bus_backlog(((ScClientBus *) data)->bus) >= REPLY_LIMIT &&
           sd_bus_message_is_method_call(message, NULL, NULL) > 0;
}

static void on_pumped(int result, void *data)
{
    ScClientBus *client_bus = data;

    if (result < 0 && !client_bus->failure)
        sc_fail(&client_bus->failure, SC_ERROR_FAILED, "the bus has closed");
    if (result < 0 || !client_bus->sheds_samples || sc_bus_backlog(client_bus->bus) > 0)
        return;

    if (client_bus->sheds_signals)
        g_message("the bus takes our messages again");
    client_bus->sheds_samples = client_bus->sheds_signals = FALSE;
    client_bus->flowing(client_bus->data);
}

ScClientBus *sc_client_bus_open(gboolean system_bus, void (*flowing)(void *data), void *data,
                                GError **error)
{
    sd_bus *bus = NULL;
    int result = system_bus ? sd_bus_open_system(&bus) : sd_bus_open_user(&bus);
    ScClientBus *client_bus;

    if (result < 0) {
        sc_fail(error, SC_ERROR_FAILED, "cannot reach the %s bus: %s",
                system_bus ? "system" : "session",
                result == -ENOMEDIUM ? "DBUS_SESSION_BUS_ADDRESS is not set" : g_strerror(-result));
        return NULL;
    }
    setsockopt(sd_bus_get_fd(bus), SOL_SOCKET, SO_SNDBUF, &(int){ SEND_BUFFER_BYTES }, sizeof(int));

    client_bus = g_new(ScClientBus, 1);
    *client_bus = (ScClientBus){ .bus = bus, .flowing = flowing, .data = data };
    client_bus->pump = sc_pump_new(bus, on_pumped, client_bus);
    sd_bus_add_filter(bus, &client_bus->filter, ignore_excess_calls, client_bus);
    return client_bus;
}

void sc_client_bus_free(ScClientBus *client_bus)
{
    sc_bus_cancel(&client_bus->filter);
    sc_bus_cancel(&client_bus->request);
    sc_pump_free(client_bus->pump);
    g_clear_error(&client_bus->failure);
    g_free(client_bus);
}

sd_bus *sc_client_bus_bus(const ScClientBus *client_bus)
{
    return client_bus->bus;
}

static int on_name(sd_bus_message *reply, void *data, sd_bus_error *unused)
{
    ScClientBus *client_bus = data;
    const char *refusal = sc_bus_error_text(reply);
    guint32 outcome = 0;

    if (refusal)
        sc_fail(&client_bus->failure, SC_ERROR_NOT_AUTHORIZED,
                "cannot own " SC_BUS_NAME " (to run it as yourself, use --bus=session): %s",
                refusal);
    else if (sd_bus_message_read(reply, "u", &outcome) > 0 && outcome == REQUEST_NAME_PRIMARY_OWNER)
        client_bus->has_name = TRUE;
    else
        sc_fail(&client_bus->failure, SC_ERROR_FAILED,
                SC_BUS_NAME " is taken; is smartcubed running already?");
    return 0;
}

void sc_client_bus_request_name(ScClientBus *client_bus)
{
    sd_bus_request_name_async(client_bus->bus, &client_bus->request, SC_BUS_NAME, 0, on_name,
                              client_bus);
}

gboolean sc_client_bus_has_name(const ScClientBus *client_bus)
{
    return client_bus->has_name;
}

gboolean sc_client_bus_check(const ScClientBus *client_bus, GError **error)
{
    return !client_bus->failure ||
           sc_fail(error, client_bus->failure->code, "%s", client_bus->failure->message);
}

gboolean sc_client_bus_takes_signal(ScClientBus *client_bus)
{
    if (!client_bus->sheds_signals && sc_bus_backlog(client_bus->bus) >= SIGNAL_LIMIT) {
        g_warning("the bus is not taking our messages; dropping signals until it does");
        client_bus->sheds_samples = client_bus->sheds_signals = TRUE;
    }
    return !client_bus->sheds_signals;
}

gboolean sc_client_bus_takes_sample(ScClientBus *client_bus)
{
    client_bus->sheds_samples |= sc_bus_backlog(client_bus->bus) >= SAMPLE_LIMIT;
    return !client_bus->sheds_samples;
}
