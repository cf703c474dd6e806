/* SPDX-License-Identifier: MIT */
/* The connection on which we serve. */

#include "dbus/outlet.h"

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

struct ScOutlet {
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
    return sc_bus_backlog(((ScOutlet *) data)->bus) >= REPLY_LIMIT &&
           sd_bus_message_is_method_call(message, NULL, NULL) > 0;
}

static void on_pumped(int result, void *data)
{
    ScOutlet *outlet = data;

    if (result < 0 && !outlet->failure)
        sc_fail(&outlet->failure, SC_ERROR_FAILED, "the bus has closed");
    if (result < 0 || !outlet->sheds_samples || sc_bus_backlog(outlet->bus) > 0)
        return;

    if (outlet->sheds_signals)
        g_message("the bus takes our messages again");
    outlet->sheds_samples = outlet->sheds_signals = FALSE;
    outlet->flowing(outlet->data);
}

ScOutlet *sc_outlet_open(gboolean system_bus, void (*flowing)(void *data), void *data,
                         GError **error)
{
    sd_bus *bus = NULL;
    int result = system_bus ? sd_bus_open_system(&bus) : sd_bus_open_user(&bus);
    ScOutlet *outlet;

    if (result < 0) {
        sc_fail(error, SC_ERROR_FAILED, "cannot reach the %s bus: %s",
                system_bus ? "system" : "session",
                result == -ENOMEDIUM ? "DBUS_SESSION_BUS_ADDRESS is not set" : g_strerror(-result));
        return NULL;
    }
    setsockopt(sd_bus_get_fd(bus), SOL_SOCKET, SO_SNDBUF, &(int){ SEND_BUFFER_BYTES }, sizeof(int));

    outlet = g_new(ScOutlet, 1);
    *outlet = (ScOutlet){ .bus = bus, .flowing = flowing, .data = data };
    outlet->pump = sc_pump_new(bus, on_pumped, outlet);
    sd_bus_add_filter(bus, &outlet->filter, ignore_excess_calls, outlet);
    return outlet;
}

void sc_outlet_free(ScOutlet *outlet)
{
    sc_bus_cancel(&outlet->filter);
    sc_bus_cancel(&outlet->request);
    sc_pump_free(outlet->pump);
    g_clear_error(&outlet->failure);
    g_free(outlet);
}

sd_bus *sc_outlet_bus(const ScOutlet *outlet)
{
    return outlet->bus;
}

static int on_name(sd_bus_message *reply, void *data, sd_bus_error *unused)
{
    ScOutlet *outlet = data;
    const char *refusal = sc_bus_error_text(reply);
    guint32 outcome = 0;

    if (refusal)
        sc_fail(&outlet->failure, SC_ERROR_NOT_AUTHORIZED,
                "cannot own " SC_BUS_NAME " (to run it as yourself, use --bus=session): %s",
                refusal);
    else if (sd_bus_message_read(reply, "u", &outcome) > 0 && outcome == REQUEST_NAME_PRIMARY_OWNER)
        outlet->has_name = TRUE;
    else
        sc_fail(&outlet->failure, SC_ERROR_FAILED,
                SC_BUS_NAME " is taken; is smartcubed running already?");
    return 0;
}

void sc_outlet_request_name(ScOutlet *outlet)
{
    sd_bus_request_name_async(outlet->bus, &outlet->request, SC_BUS_NAME, 0, on_name, outlet);
}

gboolean sc_outlet_has_name(const ScOutlet *outlet)
{
    return outlet->has_name;
}

gboolean sc_outlet_check(const ScOutlet *outlet, GError **error)
{
    return !outlet->failure ||
           sc_fail(error, outlet->failure->code, "%s", outlet->failure->message);
}

gboolean sc_outlet_takes_signal(ScOutlet *outlet)
{
    if (!outlet->sheds_signals && sc_bus_backlog(outlet->bus) >= SIGNAL_LIMIT) {
        g_warning("the bus is not taking our messages; dropping signals until it does");
        outlet->sheds_samples = outlet->sheds_signals = TRUE;
    }
    return !outlet->sheds_signals;
}

gboolean sc_outlet_takes_sample(ScOutlet *outlet)
{
    outlet->sheds_samples |= sc_bus_backlog(outlet->bus) >= SAMPLE_LIMIT;
    return !outlet->sheds_samples;
}
