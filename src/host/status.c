/* SPDX-License-Identifier: MIT */
/* What the extension's own windows show. */

#include "host/status.h"

#include "host/identity.h"
#include "host/offer.h"
#include "host/port.h"

static const char *make_of(const ScGrant *grant)
{
    return sc_persona_traits(sc_persona_model_find(grant->persona))->make;
}

static GVariant *describe_device(SmartcubeDevice *device, const ScPageRequest *request)
{
    g_autofree char *title = sc_identity_title(device);
    int battery = smartcube_device_get_battery(device);
    ScGrant grant;
    gboolean offered = request && sc_page_request_offer(request, device, &grant);

    return g_variant_new_parsed(
        "{'address': <%s>, 'name': <%s>, 'model': <%s>, 'title': <%s>, 'kind': <%s>,"
        " 'puzzle': <%s>, 'known': <%b>, 'status': <%s>, 'error': <%s>, 'battery': <%mi>,"
        " 'offer': <%ms>, 'offer_title': <%ms>}",
        smartcube_device_get_address(device), smartcube_device_get_name(device),
        smartcube_device_get_model(device), title, sc_kind_names[smartcube_device_get_kind(device)],
        smartcube_device_get_puzzle(device), smartcube_device_get_known(device),
        smartcube_device_get_status(device), smartcube_device_get_last_error(device), battery >= 0,
        battery, offered ? grant.name : NULL, offered ? make_of(&grant) : NULL);
}

static gboolean is_latest_of_its_device(const ScSite *site, const ScGrant *grant)
{
    for (const ScGrant *later = grant + 1; later < site->grants + site->n_grants; later++) {
        if (sc_address_equal(&later->address, &grant->address))
            return FALSE;
    }
    return TRUE;
}

static void add_grant(GVariantBuilder *list, const ScGrant *grant, SmartcubeClient *client)
{
    SmartcubeDevice *real =
        smartcube_client_find_device(client, sc_address_format(&grant->address).text);
    g_autofree char *title = real ? sc_identity_title(real) : NULL;
    ScPersonaSetup setup;
    const ScPersonaModel *model = sc_offer_model(grant, &setup);

    if (model)
        g_variant_builder_add_parsed(
            list,
            "{'name': <%s>, 'address': <%s>, 'title': <%s>, 'as_title': <%s>, 'own_make': <%b>}",
            setup.name, sc_address_format(&setup.key).text,
            title                              ? title
            : sc_persona_model_is_timer(model) ? "timer"
                                               : "cube",
            make_of(grant),
            real && g_str_equal(model->driver_id, smartcube_device_get_protocol(real)));
}

static GVariant *describe_site(const ScSite *site, SmartcubeClient *client)
{
    GVariantBuilder grants = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE("aa{sv}"));

    for (guint i = 0; i < site->n_grants; i++) {
        if (is_latest_of_its_device(site, &site->grants[i]))
            add_grant(&grants, &site->grants[i], client);
    }
    return g_variant_new_parsed("{'origin': <%s>, 'as': <%s>, 'devices': %v}", site->origin,
                                site->make ? site->make : SC_MAKE_AUTOMATIC,
                                g_variant_builder_end(&grants));
}

static GVariant *describe_makes(void)
{
    GVariantBuilder list = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE("aa{ss}"));

    SC_FOREACH_MODEL (model) {
        if (sc_offer_has_protocol(model->id) && !sc_persona_model_is_timer(model))
            g_variant_builder_add_parsed(&list, "{'id': %s, 'title': %s}", model->id,
                                         sc_persona_traits(model)->make);
    }
    return g_variant_builder_end(&list);
}

GVariant *sc_status_describe(SmartcubeClient *client, const ScConsent *consent,
                             const ScPageRequest *request)
{
    GVariantBuilder device_list = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE("aa{sv}"));
    GVariantBuilder site_list = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE("aa{sv}"));
    g_autoptr(GPtrArray) devices = smartcube_client_get_devices(client);
    const GPtrArray *sites = sc_sites_list(consent->sites);

    for (guint i = 0; i < devices->len; i++)
        g_variant_builder_add_value(&device_list, describe_device(devices->pdata[i], request));
    for (guint i = 0; i < sites->len; i++)
        g_variant_builder_add_value(&site_list, describe_site(sites->pdata[i], client));

    return g_variant_new_parsed(
        "{'event': <'status'>, 'daemon': <%b>, 'bluetooth': <%s>, 'allowed': <%b>,"
        " 'problem': <%s>, 'devices': %v, 'sites': %v, 'makes': %v}",
        smartcube_client_get_connected(client), smartcube_client_get_bluetooth(client),
        sc_consent_site(consent) != NULL, consent->problem ? consent->problem : "",
        g_variant_builder_end(&device_list), g_variant_builder_end(&site_list), describe_makes());
}

static void tell_state(const char *address, const SmartcubeState *state, const char *move)
{
    g_autofree char *facelets = smartcube_state_to_string(state, "facelets", NULL);

    sc_port_tell(SC_TO_EXTENSION,
                 g_variant_new_parsed("{'event': <'state'>, 'address': <%s>, 'facelets': <%s>, "
                                      "'solved': <%b>, 'move': <%ms>}",
                                      address, facelets, smartcube_state_is_solved(state), move));
}

static void tell_timer(const char *address, const char *phase, guint result_ms)
{
    sc_port_tell(SC_TO_EXTENSION,
                 g_variant_new_parsed(
                     "{'event': <'timer'>, 'address': <%s>, 'phase': <%s>, 'result_ms': <%u>}",
                     address, phase, result_ms));
}

void sc_status_tell_states(SmartcubeClient *client)
{
    g_autoptr(GPtrArray) devices = smartcube_client_get_devices(client);

    for (guint i = 0; i < devices->len; i++) {
        SmartcubeDevice *device = devices->pdata[i];
        const SmartcubeState *state = smartcube_device_get_state(device);
        const char *address = smartcube_device_get_address(device);

        if (smartcube_device_get_status_code(device) != SMARTCUBE_STATUS_READY)
            continue;
        if (state)
            tell_state(address, state, NULL);
        else if (smartcube_device_get_kind(device) == SMARTCUBE_KIND_TIMER)
            tell_timer(address, smartcube_device_get_phase(device),
                       smartcube_device_get_last_result(device));
    }
}

void sc_status_tell_event(SmartcubeEvent *event)
{
    const char *address = smartcube_event_get_address(event);

    switch (smartcube_event_get_kind(event)) {
    case SMARTCUBE_EVENT_SNAPSHOT:
    case SMARTCUBE_EVENT_CONNECTED:
    case SMARTCUBE_EVENT_MOVE:
    case SMARTCUBE_EVENT_RESYNC:
        tell_state(address, smartcube_event_get_state(event), smartcube_event_get_move(event));
        break;
    case SMARTCUBE_EVENT_TIMER:
        tell_timer(address, smartcube_event_get_phase(event), smartcube_event_get_result(event));
        break;
    default:
        break;
    }
}
