/* SPDX-License-Identifier: MIT */
/*
 * smartcube-host: the browser starts one for each frame that uses Bluetooth, and for the popup.
 * This file hands out the calls, and keeps the parts in step.
 */

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "host/links.h"
#include "host/offer.h"
#include "host/port.h"
#include "host/status.h"

typedef struct {
    ScConsent *consent; /* NULL until the greeting */
    gboolean serves_page;
    ScLinks *links;
    ScPageRequest *request;
    ScAlarm *update;

    SmartcubeClient *client; /* NULL until a request, a link or a window needs it */
    gboolean watching, scanning;
    GVariant *status; /* as last told */
} Host;

static void take_event(Host *host, SmartcubeEvent *event)
{
    if (host->watching)
        sc_status_tell_event(event);
}

/* A page's links have no use for the news that each move brings. */
static void take_news(void *data)
{
    Host *host = data;

    if (host->watching || host->request)
        sc_alarm_set_in(host->update, 0);
}

static void follow_device(Host *host, SmartcubeDevice *device)
{
    g_signal_connect_swapped(device, "notify", G_CALLBACK(take_news), host);
    take_news(host);
}

static void open_client(Host *host)
{
    if (host->client)
        return;
    host->client = smartcube_client_new();
    smartcube_client_set_any_puzzle(host->client, TRUE);
    g_signal_connect_swapped(host->client, "event", G_CALLBACK(take_event), host);
    g_signal_connect_swapped(host->client, "device-added", G_CALLBACK(follow_device), host);
    g_signal_connect_swapped(host->client, "device-removed", G_CALLBACK(take_news), host);
    g_signal_connect_swapped(host->client, "notify", G_CALLBACK(take_news), host);
}

static void steer_client(Host *host)
{
    guint n_links = sc_links_review(host->links);
    gboolean active =
        (host->watching || host->request || n_links) && sc_consent_covers_radio(host->consent);

    if (!host->client && !host->watching && !host->request)
        return;
    open_client(host);
    smartcube_client_set_passive(host->client, !active);
    smartcube_client_set_scanning(host->client, active && host->scanning);
}

static void tell_status(Host *host)
{
    g_autoptr(GVariant) status = NULL;

    /* Until the first search is over, "no daemon" would be a false alarm. */
    if (!smartcube_client_get_connected(host->client) && !smartcube_client_get_error(host->client))
        return;

    status = g_variant_ref_sink(sc_status_describe(host->client, host->consent, host->request));
    if (host->status && g_variant_equal(status, host->status))
        return;
    sc_port_tell(SC_TO_EXTENSION, status);
    if (!host->status)
        sc_status_tell_states(host->client);
    g_clear_pointer(&host->status, g_variant_unref);
    host->status = g_steal_pointer(&status);
}

static void update(void *data)
{
    Host *host = data;

    steer_client(host);
    if (host->request && sc_page_request_advance(host->request, host->client)) {
        g_clear_pointer(&host->request, sc_page_request_free);
        steer_client(host);
    }
    if (host->watching)
        tell_status(host);
}

static void greet(Host *host, const ScHostCall *call)
{
    g_autofree char *origin = sc_origin_parse(call->origin, NULL);

    if (call->protocol != SC_HOST_PROTOCOL) {
        sc_port_fail(call->id, "NotSupportedError",
                     "The extension and smartcube-host are of different versions.");
        return;
    }
    host->serves_page = g_strcmp0(origin, call->origin) == 0;
    host->consent =
        sc_consent_new(call->has_origin ? call->origin : NULL, call->is_private, host->update);
    host->links = sc_links_new(host->consent);
    sc_port_answer(call->id, g_variant_new_parsed("{'version': %s}", PACKAGE_VERSION));
}

static void start_request(Host *host, ScHostCall *call)
{
    if (host->request)
        sc_port_fail(call->id, "InvalidStateError", "A request is open already.");
    else if (!call->ask && sc_offer_fit(call->criteria) != SC_FIT_EVIDENT)
        sc_port_answer(call->id, g_variant_new_parsed("{'device': @ms nothing}"));
    else
        host->request = sc_page_request_new(call->id, g_steal_pointer(&call->criteria), call->ask,
                                            host->consent, take_news, host);
}

static SmartcubeDevice *find_device(const Host *host, const ScAddress *address)
{
    return host->client
               ? smartcube_client_find_device(host->client, sc_address_format(address).text)
               : NULL;
}

static void finish_connecting(GObject *device, GAsyncResult *result, void *id)
{
    g_autoptr(GError) error = NULL;

    if (smartcube_device_connect_finish(SMARTCUBE_DEVICE(device), result, &error))
        sc_port_answer(GPOINTER_TO_UINT(id), NULL);
    else
        sc_port_fail(GPOINTER_TO_UINT(id), "NetworkError", error->message);
}

static void finish_marking(GObject *device, GAsyncResult *result, void *id)
{
    g_autoptr(GError) error = NULL;

    smartcube_device_mark_solved_finish(SMARTCUBE_DEVICE(device), result, &error);
    sc_port_conclude(GPOINTER_TO_UINT(id), error);
}

static void command_device(Host *host, const ScHostCall *call)
{
    SmartcubeDevice *device = find_device(host, &call->address);

    if (!sc_consent_covers_radio(host->consent))
        sc_port_fail(call->id, "SecurityError", "The site is not allowed.");
    else if (!device)
        sc_port_fail(call->id, "NotFoundError", "The device is no longer nearby.");
    else if (call->op == SC_OP_MARK_SOLVED)
        smartcube_device_mark_solved_async(device, NULL, finish_marking,
                                           GUINT_TO_POINTER(call->id));
    else
        smartcube_device_connect_async(device, NULL, finish_connecting, GUINT_TO_POINTER(call->id));
}

static void dispatch(Host *host, ScHostCall *call)
{
    g_autoptr(GError) error = NULL;

    switch (call->op) {
    case SC_OP_REQUEST:
        start_request(host, call);
        return;
    case SC_OP_WATCH:
    case SC_OP_UNWATCH:
        host->watching = call->op == SC_OP_WATCH;
        host->scanning = call->scan;
        g_clear_pointer(&host->status, g_variant_unref);
        break;
    case SC_OP_ALLOW:
        sc_sites_allow_as(host->consent->sites, host->consent->origin, NULL, &error);
        break;
    case SC_OP_REVOKE:
        sc_sites_revoke(host->consent->sites, call->origin, &error);
        break;
    case SC_OP_PREFER:
        if (sc_offer_check_make(call->make, &error))
            sc_sites_prefer(host->consent->sites, call->origin, call->make, &error);
        break;
    case SC_OP_CHOOSE:
    case SC_OP_REFUSE:
        if (!host->request) {
            sc_port_fail(call->id, "InvalidStateError", "No request is open.");
            return;
        }
        if (call->op == SC_OP_REFUSE)
            sc_page_request_refuse(host->request);
        else if (!sc_page_request_choose(host->request, find_device(host, &call->address), &error))
            break;
        g_clear_pointer(&host->request, sc_page_request_free);
        break;
    case SC_OP_CONNECT_NEARBY:
    case SC_OP_MARK_SOLVED:
        command_device(host, call);
        return;
    default:
        if (call->op > SC_OP_FORGET && sc_consent_site(host->consent))
            open_client(host);
        sc_links_take(host->links, host->client, call);
        return;
    }
    sc_port_conclude(call->id, error);
}

/* Each message gets one answer, now or later. */
static void receive(const char *text, gsize length, void *data)
{
    Host *host = data;
    g_auto(ScHostCall) call = { 0 };
    g_autoptr(GError) error = NULL;

    if (!sc_host_call_parse(text, length, &call, &error)) {
        sc_port_conclude(call.id, error);
    } else if ((call.op == SC_OP_HELLO) == (host->consent != NULL)) {
        sc_port_fail(call.id, "InvalidStateError", "The first call, and no other, is hello.");
    } else if (call.op == SC_OP_HELLO) {
        greet(host, &call);
    } else if ((call.op < SC_OP_HELLO || call.op == SC_OP_ALLOW) && !host->serves_page) {
        sc_port_fail(call.id, "SecurityError",
                     "Only https sites can use smart cubes, and http on this machine.");
    } else {
        /* Whatever opens a way in goes by the file as it is now. */
        if (call.op <= SC_OP_CONNECT)
            sc_consent_refresh(host->consent);
        dispatch(host, &call);
        update(host);
    }
}

int main(int argc, char **argv)
{
    Host host = { 0 };

    if (argc == 2 && g_str_equal(argv[1], "--version")) {
        puts("smartcube-host " PACKAGE_VERSION);
        return EXIT_SUCCESS;
    }
    if (isatty(STDIN_FILENO) || (argc == 2 && g_str_equal(argv[1], "--help"))) {
        fputs("smartcube-host is for the browser to start. See 'smartcubectl browser --help'.\n",
              stderr);
        return 2;
    }

    signal(SIGPIPE, SIG_IGN);
    g_unsetenv("G_MESSAGES_DEBUG");         /* those would go to standard output */
    g_setenv("GIO_USE_VFS", "local", TRUE); /* one local file needs none of GVfs */

    host.update = sc_alarm_new(update, &host);
    sc_port_serve(receive, &host);

    g_clear_pointer(&host.status, g_variant_unref);
    g_clear_pointer(&host.request, sc_page_request_free);
    g_clear_pointer(&host.links, sc_links_free);
    g_clear_object(&host.client);
    g_clear_pointer(&host.consent, sc_consent_free);
    sc_alarm_free(host.update);
    return EXIT_SUCCESS;
}
