/* SPDX-License-Identifier: MIT */
/* A page's use of the devices that it was given: a bridge for each, while it is needed. */

#include "host/links.h"

#include "base/hex.h"
#include "bridge/bridge.h"
#include "host/offer.h"
#include "host/port.h"
#include "host/way.h"

#define MAX_WAITING 16
#define PATIENCE_US SC_MS(20000)

/* A call that waits for the real device. */
typedef struct {
    guint id;
    ScOp op;
    gint64 deadline_us;
} Waiter;

typedef struct {
    ScLinks *links;
    ScGrantId id;
    ScGrant grant;
    ScBridge *bridge;
    GArray *waiters;
    ScAlarm *alarm;
    gint64 keep_until_us; /* a page that has heard an advertisement is about to connect */
} Link;

struct ScLinks {
    ScConsent *consent;
    GPtrArray *all; /* no more than the site has grants */
};

static void free_link(void *data)
{
    Link *link = data;

    sc_bridge_free(link->bridge);
    g_array_unref(link->waiters);
    sc_alarm_free(link->alarm);
    g_free(link);
}

static GVariant *describe_advert(const ScAdvert *advert)
{
    GVariantBuilder uuids = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE("as"));
    GVariantBuilder makers = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE("aa{sv}"));

    for (guint i = 0; i < advert->n_services; i++)
        g_variant_builder_add(&uuids, "s", advert->services[i]);
    for (guint i = 0; i < advert->n_manufacturers; i++) {
        const ScManufacturerData *maker = &advert->manufacturers[i];
        g_autofree char *data = sc_hex_encode(maker->data, maker->length);

        g_variant_builder_add_parsed(&makers, "{'company': <%q>, 'data': <%s>}", maker->company,
                                     data);
    }
    return g_variant_new_parsed("{'name': <%s>, 'uuids': %v, 'manufacturerData': %v}", advert->name,
                                g_variant_builder_end(&uuids), g_variant_builder_end(&makers));
}

static GVariant *describe_service(const ScPeer *peer, const char *service)
{
    GVariantBuilder list = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE("aa{sv}"));

    for (guint i = 0; i < peer->n_characteristics; i++) {
        const ScCharacteristic *entry = &peer->characteristics[i];

        if (g_str_equal(entry->service, service))
            g_variant_builder_add_parsed(&list, "{'uuid': <%s>, 'properties': <%^as>}", entry->uuid,
                                         sc_gatt_flag_names(entry->flags).list);
    }
    return g_variant_new_parsed("{'uuid': <%s>, 'characteristics': %v}", service,
                                g_variant_builder_end(&list));
}

static GVariant *describe_services(const Link *link)
{
    GVariantBuilder list = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE("aa{sv}"));
    const ScPeer *peer = sc_bridge_peer(link->bridge);

    for (guint i = 0; i < peer->n_characteristics; i++) {
        const char *service = peer->characteristics[i].service;

        if (sc_peer_find(peer, service, NULL) == (int) i &&
            sc_offer_includes(&link->grant, service))
            g_variant_builder_add_value(&list, describe_service(peer, service));
    }
    return g_variant_new_parsed("{'services': %v}", g_variant_builder_end(&list));
}

static void serve(Link *link, const Waiter *waiter)
{
    if (waiter->op == SC_OP_ADVERTISEMENT) {
        link->keep_until_us = g_get_monotonic_time() + PATIENCE_US;
        sc_port_answer(waiter->id, describe_advert(&sc_bridge_peer(link->bridge)->advert));
        return;
    }
    link->keep_until_us = 0;
    sc_bridge_connect(link->bridge);
    sc_port_tell(SC_TO_EXTENSION, g_variant_new_parsed("{'event': 'linked'}"));
    sc_port_answer(waiter->id, describe_services(link));
}

/* Answers the calls that need wait no longer, and frees a link that is of no more use. */
static void attend(void *data)
{
    Link *link = data;
    gint64 now_us = g_get_monotonic_time();

    for (; link->waiters->len > 0; g_array_remove_index(link->waiters, 0)) {
        const Waiter *waiter = &g_array_index(link->waiters, Waiter, 0);

        if (sc_bridge_is_present(link->bridge)) {
            serve(link, waiter);
        } else if (waiter->deadline_us <= now_us) {
            sc_port_fail(waiter->id, "NetworkError", "The device is asleep or out of range.");
        } else {
            sc_alarm_set(link->alarm, waiter->deadline_us);
            return;
        }
    }
    if (link->keep_until_us > now_us) {
        sc_alarm_set(link->alarm, link->keep_until_us);
    } else if (!sc_bridge_is_linked(link->bridge)) {
        sc_alarm_set_in(link->links->consent->changed, 0);
        g_ptr_array_remove(link->links->all, link);
    }
}

static void attend_soon(void *data)
{
    Link *link = data;

    sc_alarm_set_in(link->alarm, 0);
}

static void tell_value(guint characteristic, const guint8 *data, gsize length, void *user)
{
    const Link *link = user;
    const ScCharacteristic *entry = &sc_bridge_peer(link->bridge)->characteristics[characteristic];

    sc_port_tell_value(link->id.text, entry->service, entry->uuid, data, length);
}

/* Without a @reason it is the page's own doing. */
static void tell_disconnected(const Link *link, const char *reason, const char *message)
{
    if (reason)
        sc_port_tell(SC_TO_EXTENSION,
                     g_variant_new_parsed("{'event': 'dropped', 'reason': %s, 'message': %s}",
                                          reason, message));
    sc_port_tell(SC_TO_PAGE,
                 g_variant_new_parsed("{'event': 'disconnected', 'device': %s}", link->id.text));
}

static void tell_dropped(ScDropReason reason, void *link)
{
    if (reason == SC_DROP_UNREAD)
        tell_disconnected(link, "overrun", "The site stopped reading the cube's moves.");
    else
        tell_disconnected(link, "solved",
                          "The cube was solved, or marked as solved, out of the site's sight. "
                          "Catching up would have recorded a solve that nobody timed.");
    attend_soon(link);
}

static void tell_revoked(const Link *link)
{
    const ScConsent *consent = link->links->consent;

    if (consent->problem)
        tell_disconnected(link, "unreadable", "The file of allowed sites cannot be read.");
    else
        tell_disconnected(link, sc_consent_site(consent) ? NULL : "revoked",
                          "The site is no longer allowed.");
}

static Link *find_link(const ScLinks *links, const ScGrantId *id)
{
    for (guint i = 0; i < links->all->len; i++) {
        Link *link = links->all->pdata[i];

        if (g_str_equal(link->id.text, id->text))
            return link;
    }
    return NULL;
}

static Link *open_link(ScLinks *links, SmartcubeClient *client, const ScGrantId *id,
                       const ScGrant *grant)
{
    static const ScBridgeHandlers handlers = { tell_value, attend_soon, tell_dropped, sc_way_find };
    ScPersonaSetup setup;
    const ScPersonaModel *model = sc_offer_model(grant, &setup);
    Link *link;

    if (!model)
        return NULL;

    link = g_new0(Link, 1);
    link->links = links;
    link->id = *id;
    link->grant = *grant;
    link->waiters = g_array_new(FALSE, FALSE, sizeof(Waiter));
    link->alarm = sc_alarm_new(attend, link);
    link->bridge = sc_bridge_new(client, sc_address_format(&grant->address).text, model, &setup,
                                 &handlers, link);
    g_ptr_array_add(links->all, link);
    return link;
}

static void wait_for_device(ScLinks *links, SmartcubeClient *client, const ScHostCall *call,
                            const ScGrant *grant)
{
    Waiter waiter = { call->id, call->op, g_get_monotonic_time() + PATIENCE_US };
    Link *link = find_link(links, &call->device);

    if (!link)
        link = open_link(links, client, &call->device, grant);

    if (!link) {
        sc_port_fail(call->id, "NotFoundError", "That kind of device is no longer on offer.");
    } else if (call->op == SC_OP_CONNECT && sc_bridge_is_linked(link->bridge)) {
        serve(link, &waiter);
    } else if (link->waiters->len == MAX_WAITING) {
        sc_port_fail(call->id, "QuotaExceededError", "Too many calls wait for the device.");
    } else {
        g_array_append_val(link->waiters, waiter);
        attend(link);
    }
}

static void disconnect(Link *link)
{
    for (guint i = link->waiters->len; i-- > 0;) {
        const Waiter *waiter = &g_array_index(link->waiters, Waiter, i);

        if (waiter->op == SC_OP_CONNECT) {
            sc_port_fail(waiter->id, "AbortError", "The connection was cancelled.");
            g_array_remove_index(link->waiters, i);
        }
    }
    sc_bridge_disconnect(link->bridge);
    attend(link);
}

static void read_value(Link *link, guint id, guint characteristic)
{
    guint8 value[SC_VALUE_MAX_SIZE];
    g_autofree char *hex =
        sc_hex_encode(value, sc_bridge_read(link->bridge, characteristic, value));

    sc_port_answer(id, g_variant_new_parsed("{'value': %s}", hex));
}

static void use_characteristic(Link *link, const ScHostCall *call)
{
    const ScPeer *peer = sc_bridge_peer(link->bridge);
    int index = sc_peer_find(peer, call->service, call->characteristic);
    ScGattFlags needed = call->op == SC_OP_READ    ? SC_GATT_READ
                         : call->op == SC_OP_WRITE ? SC_GATT_WRITE | SC_GATT_WRITE_WITHOUT_RESPONSE
                                                   : SC_GATT_NOTIFY;

    if (index < 0 || !sc_offer_includes(&link->grant, call->service)) {
        sc_port_fail(call->id, "NotFoundError", "The device has no such characteristic.");
    } else if (!(peer->characteristics[index].flags & needed)) {
        sc_port_fail(call->id, "NotSupportedError", "The characteristic cannot do that.");
    } else if (call->op == SC_OP_READ) {
        read_value(link, call->id, index);
    } else {
        sc_port_answer(call->id, NULL);
        if (call->op == SC_OP_WRITE)
            sc_bridge_write(link->bridge, index, call->value, call->length);
        else
            sc_bridge_subscribe(link->bridge, index, call->op == SC_OP_SUBSCRIBE);
    }
}

/* A page that reconnects by itself would never get the make that the user has chosen since. */
static gboolean is_overruled(const ScSite *site, const ScGrant *grant)
{
    const ScPersonaModel *had = sc_persona_model_find(grant->persona);
    const ScPersonaModel *chosen = sc_persona_model_find(site->make);

    return had && chosen && had->protocol != chosen->protocol &&
           sc_persona_model_is_timer(had) == sc_persona_model_is_timer(chosen);
}

static void list_devices(const ScLinks *links, guint id)
{
    GVariantBuilder list = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE("aa{ss}"));
    const ScSite *site = sc_consent_site(links->consent);

    for (guint i = 0; site && i < site->n_grants; i++) {
        if (!is_overruled(site, &site->grants[i]))
            g_variant_builder_add_value(&list,
                                        sc_consent_describe(links->consent, &site->grants[i]));
    }
    sc_port_answer(id, g_variant_new_parsed("{'devices': %v}", g_variant_builder_end(&list)));
}

static void forget(ScLinks *links, const ScHostCall *call)
{
    if (!sc_sites_forget(links->consent->sites, links->consent->origin, call->device.text, NULL)) {
        sc_port_fail(call->id, "OperationError", "The change could not be saved.");
        return;
    }
    sc_links_review(links);
    sc_port_answer(call->id, NULL);
}

void sc_links_take(ScLinks *links, SmartcubeClient *client, const ScHostCall *call)
{
    const ScSite *site = sc_consent_site(links->consent);
    const ScGrant *grant = sc_site_find_grant(site, call->device.text);
    Link *link = find_link(links, &call->device);

    if (call->op == SC_OP_DEVICES) {
        list_devices(links, call->id);
    } else if (!site) {
        sc_port_fail(call->id, "SecurityError", "This site is not allowed to use smart cubes.");
    } else if (!grant) {
        sc_port_fail(call->id, "NotFoundError", "This site has no such device.");
    } else if (call->op == SC_OP_FORGET) {
        forget(links, call);
    } else if (call->op == SC_OP_ADVERTISEMENT || call->op == SC_OP_CONNECT) {
        wait_for_device(links, client, call, grant);
    } else if (call->op == SC_OP_DISCONNECT) {
        if (link)
            disconnect(link);
        sc_port_answer(call->id, NULL);
    } else if (!link || !sc_bridge_is_linked(link->bridge)) {
        sc_port_fail(call->id, "NetworkError", "The device is not connected.");
    } else {
        use_characteristic(link, call);
    }
}

guint sc_links_review(ScLinks *links)
{
    for (guint i = links->all->len; i-- > 0;) {
        Link *link = links->all->pdata[i];
        const ScGrant *grant = sc_site_find_grant(sc_consent_site(links->consent), link->id.text);

        if (grant) {
            link->grant.has_extras = grant->has_extras;
            continue;
        }
        for (guint k = 0; k < link->waiters->len; k++)
            sc_port_fail(g_array_index(link->waiters, Waiter, k).id, "SecurityError",
                         "This site may no longer use the device.");
        if (sc_bridge_is_linked(link->bridge))
            tell_revoked(link);
        g_ptr_array_remove_index(links->all, i);
    }
    return links->all->len;
}

ScLinks *sc_links_new(ScConsent *consent)
{
    ScLinks *links = g_new0(ScLinks, 1);

    links->consent = consent;
    links->all = g_ptr_array_new_with_free_func(free_link);
    return links;
}

void sc_links_free(ScLinks *links)
{
    g_ptr_array_unref(links->all);
    g_free(links);
}
