/* SPDX-License-Identifier: MIT */
/* One connection to a device, from Connect until BlueZ has let it go. */

#include "bluez/link.h"

#include <string.h>

#include "base/error.h"
#include "bluez/battery.h"
#include "bluez/gatt.h"
#include "bluez/listing.h"
#include "bluez/remote.h"

#define WAIT_TIMEOUT_MS 60000 /* BlueZ gives up after 41 s */
#define SHORTEST_WAIT_MS 1000 /* an attempt that ends sooner has failed, not run out */
#define THEIR_WAIT_MS 3000    /* nobody tells us when another program's attempt ends */
#define CONNECT_TIMEOUT_MS 10000
#define RESOLVE_TIMEOUT_MS 15000
#define DISCONNECT_TIMEOUT_MS 5000 /* BlueZ takes up to 3 s */
#define RELIST_MS 100
#define MAX_LISTINGS 10

typedef enum {
    WAITING,
    CONNECTING,
    RESOLVING,
    LISTING,
    OPEN,
    CLOSING,
    CLOSED,
} Phase;

struct ScLink {
    ScBus *bus;
    ScRemote *remote; /* NULL once it has gone */
    const ScLinkHandlers *handlers;
    void *data;

    Phase phase;
    ScAlarm *alarm; /* the phase's deadline, or its next step */
    sd_bus_slot *call, *query;
    gint64 called_us;
    ScListing *listing;
    guint n_listings;
    ScGatt *gatt;
    gboolean cached; /* its characteristics were listed before BlueZ had looked at the device */
    gboolean confirmed;
    ScBatteryProvider *battery;
};

static void advance(ScLink *link);

static void enter(ScLink *link, Phase phase, guint alarm_ms)
{
    link->phase = phase;
    sc_alarm_set_in(link->alarm, SC_MS(alarm_ms));
}

static void drop_characteristics(ScLink *link)
{
    link->cached = FALSE;
    g_clear_pointer(&link->listing, sc_listing_free);
    g_clear_pointer(&link->gatt, sc_gatt_free);
}

static void stop_work(ScLink *link)
{
    sc_bus_cancel(&link->call);
    sc_bus_cancel(&link->query);
    drop_characteristics(link);
    g_clear_pointer(&link->battery, sc_battery_provider_free);
}

static int on_disconnected(sd_bus_message *reply, void *data, sd_bus_error *unused)
{
    enter(data, CLOSED, 0);
    return 0;
}

void sc_link_close(ScLink *link)
{
    /* Only Disconnect ends an attempt that is under way; dropping the call would not. */
    gboolean engaged = link->remote && (link->remote->connected || link->phase <= RESOLVING);

    if (link->phase >= CLOSING)
        return;

    stop_work(link);
    if (engaged && sc_remote_disconnect(link->remote, &link->call, on_disconnected, link))
        enter(link, CLOSING, DISCONNECT_TIMEOUT_MS);
    else
        enter(link, CLOSED, 0);
}

static void fail(ScLink *link, ScError code, const char *what, const char *why)
{
    g_autoptr(GError) error = NULL;

    if (link->phase >= CLOSING)
        return;

    sc_fail(&error, code, "%s%s%s", what, why ? ": " : "", why ? why : "");
    sc_link_close(link);
    link->handlers->lost(error, link->data);
}

static void on_object(const ScProperties *properties, void *data)
{
    sc_gatt_add(((ScLink *) data)->gatt, properties);
}

/* After a discovery that failed, BlueZ says ServicesResolved too, with these at most. */
static gboolean has_own_service(const ScPeer *peer)
{
    for (guint i = 0; i < peer->n_characteristics; i++) {
        const char *service = peer->characteristics[i].service;

        if (!g_str_equal(service, SC_UUID16("1800")) && !g_str_equal(service, SC_UUID16("1801")))
            return TRUE;
    }
    return FALSE;
}

/* FALSE if too little was listed. */
static gboolean open_listed(ScLink *link)
{
    ScPeer peer = { .advert.address = link->remote->seen.advert.address };

    sc_gatt_describe(link->gatt, &peer);
    if (!has_own_service(&peer))
        return FALSE;

    if (link->cached)
        peer.mtu = 0; /* it is still being agreed on */
    link->phase = OPEN;
    sc_alarm_set(link->alarm, SC_NEVER);
    link->handlers->opened(&peer, link->data);
    return TRUE;
}

static void on_listed(const char *failure, void *data)
{
    ScLink *link = data;

    g_clear_pointer(&link->listing, sc_listing_free);
    if (link->cached)
        advance(link);
    else if (failure)
        fail(link, SC_ERROR_LINK, "cannot list its services", failure);
    else if (open_listed(link))
        return;
    else if (link->n_listings < MAX_LISTINGS)
        enter(link, LISTING, RELIST_MS);
    else
        fail(link, SC_ERROR_LINK, "BlueZ found no services on it", NULL);
}

static void on_notified(guint characteristic, const guint8 *value, gsize length, void *data)
{
    const ScLink *link = data;

    link->handlers->notified(characteristic, value, length, link->data);
}

static void on_op_done(const GError *error, const guint8 *value, gsize length, void *data)
{
    ScLink *link = data;

    if (error && sc_gatt_is_broken(link->gatt))
        fail(link, SC_ERROR_LINK, "requests to it keep failing", error->message);
    else
        link->handlers->op_done(error, value, length, link->data);
}

/*
 * We ask each time instead of following the signals: ServicesResolved can overtake those that
 * announce the characteristics, and on a second connection there are none.
 */
static void list_characteristics(ScLink *link)
{
    static const ScGattHandlers handlers = { on_notified, on_op_done, NULL };

    stop_work(link);
    sc_alarm_set(link->alarm, SC_NEVER);
    link->phase = LISTING;
    link->n_listings++;
    link->gatt = sc_gatt_new(link->bus, &handlers, link);
    link->listing = sc_listing_new(link->bus, link->remote->path, on_object, on_listed, link);
}

gboolean sc_link_reopen(ScLink *link)
{
    if (link->phase != OPEN || !link->cached || link->confirmed)
        return FALSE;

    drop_characteristics(link);
    enter(link, RESOLVING, RESOLVE_TIMEOUT_MS);
    advance(link);
    return TRUE;
}

/* Too late for this link, if it is in use; and the next would go the same way. */
static void on_cache_wrong(void *data)
{
    ScLink *link = data;

    if (!sc_link_reopen(link)) {
        link->remote->cache_misleads = TRUE;
        fail(link, SC_ERROR_LINK, "BlueZ remembered its services wrongly", NULL);
    }
}

/* While the link is still coming up, so that no time is lost once it is. */
static void list_cache(ScLink *link)
{
    static const ScGattHandlers handlers = { on_notified, on_op_done, on_cache_wrong };

    link->cached = TRUE;
    link->gatt = sc_gatt_new(link->bus, &handlers, link);
    link->listing = sc_listing_new(link->bus, link->remote->path, on_object, on_listed, link);
}

static void advance(ScLink *link)
{
    if (link->phase <= RESOLVING && link->remote->seen.resolved)
        list_characteristics(link);
    else if (link->phase <= CONNECTING && link->remote->connected)
        enter(link, RESOLVING, RESOLVE_TIMEOUT_MS);

    /* Connected=true can come before BlueZ takes requests; the reply to Connect does not. */
    if (link->phase == RESOLVING && link->cached && !link->listing && !link->call &&
        !open_listed(link))
        drop_characteristics(link);
}

/* Whether Connect was refused for another program's attempt, which serves us as well. */
static gboolean is_someone_elses(sd_bus_message *reply)
{
    return sd_bus_message_is_method_error(reply, "org.bluez.Error.InProgress") ||
           sd_bus_message_is_method_error(reply, "org.bluez.Error.AlreadyConnected") ||
           strstr(sc_bus_error_text(reply), "already in progress");
}

static void give_up(ScLink *link)
{
    fail(link, SC_ERROR_NO_ANSWER,
         "it does not answer; turn it to wake it, and see that no phone has it", NULL);
}

static void call_connect(ScLink *link, Phase phase);

static int on_connected(sd_bus_message *reply, void *data, sd_bus_error *unused)
{
    ScLink *link = data;
    const char *failure = sc_bus_error_text(reply);

    if (!failure) {
        sc_bus_cancel(&link->call);
        link->remote->connected = TRUE;
        advance(link);
    } else if (is_someone_elses(reply)) {
        sc_remote_set_ours(link->remote, FALSE);
        drop_characteristics(link);
        if (link->phase == WAITING)
            enter(link, WAITING, THEIR_WAIT_MS);
    } else if (link->phase != WAITING ||
               g_get_monotonic_time() - link->called_us < SC_MS(SHORTEST_WAIT_MS)) {
        fail(link, SC_ERROR_LINK, "cannot connect", failure);
    } else if (link->remote->seen.trusted) {
        call_connect(link, WAITING);
    } else {
        give_up(link);
    }
    return 0;
}

/* BlueZ can omit Connected=true, and Connect succeeds on another program's link as well. */
static int on_queried(sd_bus_message *reply, void *data, sd_bus_error *unused)
{
    int connected = FALSE;

    if (sd_bus_message_read(reply, "v", "b", &connected) > 0 && connected)
        sc_remote_set_ours(((ScLink *) data)->remote, FALSE);
    return 0;
}

static void call_connect(ScLink *link, Phase phase)
{
    enter(link, phase, phase == WAITING ? WAIT_TIMEOUT_MS : CONNECT_TIMEOUT_MS);
    link->called_us = g_get_monotonic_time();
    sc_bus_send(link->bus, &link->call, on_connected, link,
                sc_bus_new_call(link->bus, link->remote->path, SC_BLUEZ_DEVICE, "Connect"),
                WAIT_TIMEOUT_MS + CONNECT_TIMEOUT_MS + RESOLVE_TIMEOUT_MS);
}

static void on_alarm(void *data)
{
    ScLink *link = data;

    switch (link->phase) {
    case WAITING:
    case CONNECTING:
        give_up(link);
        break;
    case RESOLVING:
        fail(link, SC_ERROR_LINK, "it connected, but did not list its services", NULL);
        break;
    case LISTING:
        list_characteristics(link);
        break;
    case OPEN:
        break;
    case CLOSING:
    case CLOSED:
        link->phase = CLOSED;
        if (link->remote)
            sc_remote_release(g_steal_pointer(&link->remote));
        link->handlers->closed(link->data);
        break;
    }
}

static void on_remote_changed(const ScProperties *properties, void *data)
{
    ScLink *link = data;

    if (link->phase > CONNECTING && properties->connected == SC_SWITCH_OFF)
        fail(link, SC_ERROR_LINK, "the link dropped", NULL);
    else
        advance(link);
}

/* Our subscriptions went with the old objects, so we would never hear of the device again. */
static void on_attribute_lost(void *data)
{
    ScLink *link = data;

    if (link->phase <= RESOLVING)
        drop_characteristics(link);
    else if (link->cached && !(link->confirmed && link->remote->seen.resolved))
        on_cache_wrong(link);
    else if (link->phase == OPEN)
        fail(link, SC_ERROR_LINK, "BlueZ replaced its services", NULL);
}

static void on_remote_gone(gboolean with_bluetooth, void *data)
{
    ScLink *link = data;

    link->remote = NULL;
    if (with_bluetooth)
        fail(link, SC_ERROR_NO_BLUETOOTH, "Bluetooth went away", NULL);
    else
        fail(link, SC_ERROR_LINK, "BlueZ dropped the device", NULL);
    sc_bus_cancel(&link->call);
    enter(link, CLOSED, 0);
}

ScLink *sc_link_open(ScRemote *remote, gboolean use_cache, const ScLinkHandlers *handlers,
                     void *data)
{
    static const ScRemoteWatcher watcher = { on_remote_changed, on_attribute_lost, on_remote_gone };
    ScLink *link = g_new(ScLink, 1);

    *link = (ScLink){ .bus = remote->bus, .remote = remote, .handlers = handlers, .data = data };
    link->alarm = sc_alarm_new(on_alarm, link);
    remote->watcher = &watcher;
    remote->watcher_data = link;

    if (!remote->seen.ours && !remote->connected)
        sc_bus_call(link->bus, &link->query, on_queried, link, remote->path, SC_BUS_PROPERTIES,
                    "Get", "ss", SC_BLUEZ_DEVICE, "Connected");
    sc_remote_set_ours(remote, remote->seen.ours || !remote->connected);
    if (remote->connected) {
        advance(link);
        return link;
    }

    call_connect(link, remote->heard ? CONNECTING : WAITING);
    if (use_cache && !remote->cache_misleads)
        list_cache(link);
    return link;
}

gboolean sc_link_is_waiting(const ScLink *link)
{
    return link->phase == WAITING;
}

void sc_link_expect(ScLink *link)
{
    if (link->phase == WAITING)
        enter(link, CONNECTING, CONNECT_TIMEOUT_MS);
}

void sc_link_confirm(ScLink *link)
{
    link->confirmed = TRUE;
}

void sc_link_show_battery(ScLink *link, guint8 percent)
{
    if (link->battery)
        sc_battery_provider_update(link->battery, percent);
    else if (link->phase == OPEN)
        link->battery = sc_battery_provider_new(link->bus, link->remote->path, percent);
}

void sc_link_perform(ScLink *link, const ScGattOp *op)
{
    if (link->phase == OPEN)
        sc_gatt_perform(link->gatt, op);
}

void sc_link_free(ScLink *link)
{
    sc_link_close(link);
    stop_work(link);
    if (link->remote) {
        link->remote->watcher = NULL;
        sc_remote_set_ours(link->remote, FALSE);
    }
    sc_alarm_free(link->alarm);
    g_free(link);
}
