/* SPDX-License-Identifier: MIT */
/* A page's requestDevice(). */

#include "host/request.h"

#include "base/alarm.h"
#include "base/error.h"
#include "host/identity.h"
#include "host/offer.h"
#include "host/port.h"

/* For a known device that is awake to be connected, before we trouble the user. */
#define GRACE_US SC_MS(3000)

struct ScPageRequest {
    guint id;
    ScCriteria *criteria;
    ScConsent *consent;
    ScAlarm *grace;
    gboolean user_picks, asked;
};

ScPageRequest *sc_page_request_new(guint id, ScCriteria *criteria, gboolean ask, ScConsent *consent,
                                   void (*wake)(void *data), void *data)
{
    ScPageRequest *request = g_new0(ScPageRequest, 1);

    request->id = id;
    request->criteria = criteria;
    request->user_picks = ask;
    request->consent = consent;
    request->grace = sc_alarm_new(wake, data);
    sc_alarm_set_in(request->grace, GRACE_US);
    return request;
}

void sc_page_request_free(ScPageRequest *request)
{
    sc_criteria_free(request->criteria);
    sc_alarm_free(request->grace);
    g_free(request);
}

static gboolean get_kind(SmartcubeDevice *device, ScDeviceTraits *kind)
{
    *kind = (ScDeviceTraits){
        .is_timer = smartcube_device_get_kind(device) == SMARTCUBE_KIND_TIMER,
        .has_gyro = sc_identity_may_have_gyro(device),
        .model = sc_identity_model(device),
    };
    return kind->is_timer ||
           sc_puzzle_from_name(smartcube_device_get_puzzle(device), &kind->puzzle, NULL);
}

gboolean sc_page_request_offer(const ScPageRequest *request, SmartcubeDevice *device,
                               ScGrant *grant)
{
    const ScSite *site = sc_consent_site(request->consent);
    ScDeviceTraits kind;

    if (!site || smartcube_device_get_status_code(device) != SMARTCUBE_STATUS_READY ||
        !get_kind(device, &kind) ||
        !sc_address_parse(smartcube_device_get_address(device), &grant->address))
        return FALSE;
    kind.choice = site->make;
    grant->number = sc_site_number(site, &grant->address);
    return sc_offer_choose(request->criteria, kind, grant);
}

gboolean sc_page_request_choose(ScPageRequest *request, SmartcubeDevice *device, GError **error)
{
    ScConsent *consent = request->consent;
    ScGrant grant;

    if (!sc_consent_site(consent))
        return sc_fail(error, SC_ERROR_NOT_AUTHORIZED, "The site is not allowed.");
    if (!device || !sc_page_request_offer(request, device, &grant))
        return sc_fail(error, SC_ERROR_NOT_FOUND, "The site cannot have that device now.");
    if (!sc_sites_grant(consent->sites, consent->origin, &grant, error))
        return FALSE;

    sc_port_answer(request->id,
                   g_variant_new_parsed("{'device': %v}", sc_consent_describe(consent, &grant)));
    return TRUE;
}

void sc_page_request_refuse(ScPageRequest *request)
{
    sc_port_fail(request->id, "NotFoundError", "User cancelled the requestDevice() chooser.");
}

typedef struct {
    SmartcubeDevice *fitting; /* the last of them */
    guint n_fitting, n_connecting, n_away;
} Census;

static Census count_devices(const ScPageRequest *request, SmartcubeClient *client)
{
    g_autoptr(GPtrArray) devices = smartcube_client_get_devices(client);
    Census census = { 0 };

    for (guint i = 0; i < devices->len; i++) {
        SmartcubeDevice *device = devices->pdata[i];
        SmartcubeStatus status = smartcube_device_get_status_code(device);
        ScGrant grant;
        ScDeviceTraits kind;

        if (sc_page_request_offer(request, device, &grant)) {
            if (get_kind(device, &kind) && sc_offer_is_doubtful(request->criteria, kind))
                continue;
            census.fitting = device;
            census.n_fitting++;
        } else if (smartcube_device_get_known(device)) {
            census.n_connecting += status == SMARTCUBE_STATUS_CONNECTING;
            census.n_away += status != SMARTCUBE_STATUS_READY;
        }
    }
    return census;
}

gboolean sc_page_request_advance(ScPageRequest *request, SmartcubeClient *client)
{
    Census census = count_devices(request, client);
    gboolean patient = sc_alarm_is_set(request->grace) && sc_consent_site(request->consent) &&
                       !smartcube_client_get_error(client);

    request->user_picks |= census.n_fitting > 1;
    if (!request->user_picks) {
        if (patient && (!smartcube_client_get_connected(client) ||
                        (census.n_fitting ? census.n_connecting : census.n_away)))
            return FALSE;
        if (census.fitting && sc_page_request_choose(request, census.fitting, NULL))
            return TRUE;

        /* If it could not be saved, the user hears why on choosing. */
        request->user_picks = census.fitting != NULL;
    }
    if (!request->asked)
        sc_port_tell(SC_TO_EXTENSION,
                     g_variant_new_parsed("{'event': <'question'>, 'fits': <%b>}",
                                          sc_offer_fit(request->criteria) != SC_FIT_NONE));
    request->asked = TRUE;
    return FALSE;
}
