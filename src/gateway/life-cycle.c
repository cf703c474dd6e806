/* SPDX-License-Identifier: MIT */
/* When to connect to a device, when to try again, and when to let it go. */

#include "gateway/life-cycle.h"

#include "base/error.h"
#include "base/pipe.h"
#include "gateway/connection.h"
#include "gateway/evidence.h"

/* A request is someone waiting on Connect. It ends inside D-Bus's usual 25 seconds. */
#define REQUEST_TIMEOUT_MS 24000
#define REQUEST_MAX_FAILURES 6

/* How long a request listens for the manufacturer data that may hold the key. */
#define KEY_PATIENCE_MS 8000

typedef struct {
    guint first_ms, longest_ms;
} Backoff;

static const Backoff after_link_failure = { 250, 30000 };

/* Longer, because each of these attempts keeps the cube from everyone else for some seconds. */
static const Backoff after_failed_proof = { 15000, 300000 };

static gint64 from_now(guint delay_ms)
{
    return g_get_monotonic_time() + (gint64) delay_ms * 1000;
}

static gboolean is_linked(const ScDevice *device)
{
    return device->connection && !device->connection->closing;
}

static ScStatus status_of(const ScDevice *device)
{
    if (device->ready)
        return SC_STATUS_READY;
    if ((is_linked(device) && !sc_connection_is_waiting(device->connection)) ||
        device->request.open)
        return SC_STATUS_CONNECTING;
    if (device->unsupported)
        return SC_STATUS_UNSUPPORTED;
    if (device->presence < SC_PRESENCE_LISTED)
        return SC_STATUS_ABSENT;
    if (device->failed)
        return SC_STATUS_FAILED;
    return device->presence == SC_PRESENCE_LISTED ? SC_STATUS_ABSENT : SC_STATUS_AVAILABLE;
}

static void announce_change(ScDevice *device)
{
    device->status = status_of(device);
    sc_device_emit(device, (ScEvent){ .type = SC_EVENT_CHANGED }, 0);
    sc_gateway_review_soon(device->gateway);
}

static void clear_backoff(ScDevice *device)
{
    device->n_failures = 0;
    device->retry_us = 0;
}

static void set_error(ScDevice *device, const GError *error)
{
    if (!device->last_error || !g_str_equal(error->message, device->last_error->message))
        sc_device_log(device, G_LOG_LEVEL_MESSAGE, "%s", error->message);
    g_clear_error(&device->last_error);
    device->last_error = g_error_copy(error);
}

static void finish_request(ScDevice *device, const GError *error)
{
    if (!device->request.open)
        return;

    device->request.open = device->request.adopts = FALSE;
    if (error && device->recorder && !sc_recorder_has_begun(device->recorder))
        sc_recorder_end(device->recorder);
    announce_change(device);
    sc_device_emit(device, (ScEvent){ .type = SC_EVENT_CONNECT_DONE, .error = error }, 0);
    sc_gateway_release(device->gateway);
}

static void open_request(ScDevice *device)
{
    if (device->request.open)
        return;

    device->request.open = TRUE;
    device->request.deadline_us = from_now(REQUEST_TIMEOUT_MS);
    device->request.patience_us = 0;
    device->unsupported = device->failed = FALSE;
    device->try_unheard = TRUE;
    clear_backoff(device);
    sc_gateway_hold(device->gateway);
}

static void close_connection(ScDevice *device, ScLeaveReason reason)
{
    gboolean was_cube = sc_device_is_ready_as(device, SC_KIND_CUBE);

    if (!is_linked(device))
        return;

    sc_connection_close(device->connection);
    if (device->recorder && sc_recorder_has_begun(device->recorder))
        sc_recorder_end(device->recorder);
    if (!device->ready)
        return;

    device->ready = FALSE;
    if (was_cube)
        sc_device_emit(device, (ScEvent){ .type = SC_EVENT_DISCONNECTED, .value = reason },
                       g_get_monotonic_time());
    sc_device_log(device, G_LOG_LEVEL_MESSAGE, "disconnected (%s)", sc_leave_reason_name(reason));
    sc_device_save(device, NULL);
}

void sc_life_cycle_let_go(ScDevice *device, ScLeaveReason reason)
{
    g_autoptr(GError) error = NULL;

    sc_fail(&error, SC_ERROR_CANCELLED, "the attempt was called off");
    close_connection(device, reason);
    device->failed = FALSE;
    finish_request(device, error);
    announce_change(device);
}

static void on_ready(ScDevice *device)
{
    device->ready = TRUE;
    device->failed = device->asleep = device->doubtful = device->unlikely = FALSE;
    device->statistics.reconnects += device->was_ready;
    device->was_ready = TRUE;
    device->known |= device->request.adopts;
    g_clear_error(&device->last_error);
    clear_backoff(device);

    if (sc_device_is_ready_as(device, SC_KIND_CUBE))
        sc_device_emit(device, (ScEvent){ .type = SC_EVENT_CONNECTED }, device->reading.time_us);
    sc_device_log(device, G_LOG_LEVEL_MESSAGE, "ready (%s)", device->protocol);
    sc_device_save(device, NULL);
    announce_change(device);
    finish_request(device, NULL);
}

static void back_off(ScDevice *device, const Backoff *backoff)
{
    guint delay_ms = backoff->first_ms << MIN(device->n_failures, 8);

    device->n_failures++;
    device->retry_us = from_now(MIN(delay_ms, backoff->longest_ms));
    device->failed = device->try_unheard = TRUE;
}

/* Returns whether a request has reason to go on. */
static gboolean plan_retry(ScDevice *device, const GError *error, const ScSessionInfo *attempt)
{
    switch (error->code) {
    case SC_ERROR_NOT_SUPPORTED:
        device->unsupported = TRUE;
        return FALSE;
    case SC_ERROR_NO_BLUETOOTH:
        return FALSE;
    case SC_ERROR_NO_ANSWER:
        if (!attempt) /* asleep, or out of range: its next advertisement will tell */
            return TRUE;
        back_off(device, &after_failed_proof);
        device->request.patience_us = from_now(KEY_PATIENCE_MS);
        return attempt->driver && attempt->driver->list_keys && !device->advert.n_manufacturers;
    default:
        back_off(device, &after_link_failure);
        return device->n_failures < REQUEST_MAX_FAILURES;
    }
}

static void on_ended(ScDevice *device, const GError *error, const ScSessionInfo *attempt)
{
    gboolean was_ready = device->ready;
    g_autoptr(GError) mishap = NULL;

    /* It has proven itself before, so what it seems to lack, BlueZ has failed to find. */
    if (!was_ready && *device->protocol &&
        g_error_matches(error, SC_ERROR, SC_ERROR_NOT_SUPPORTED)) {
        sc_fail(&mishap, SC_ERROR_LINK, "BlueZ found only some of its services: %s",
                error->message);
        error = mishap;
    }

    if (!error)
        close_connection(device, SC_LEAVE_ASLEEP);
    else if (error->code == SC_ERROR_NO_BLUETOOTH)
        close_connection(device, SC_LEAVE_NO_BLUETOOTH);
    else
        close_connection(device, SC_LEAVE_LINK_LOST);

    if (!error || (was_ready && error->code != SC_ERROR_NOT_SUPPORTED)) {
        device->try_unheard = TRUE;
        device->asleep = !error;
    } else if (!device->asleep || error->code != SC_ERROR_NO_ANSWER || attempt) {
        set_error(device, error);
        if (!plan_retry(device, error, attempt))
            finish_request(device, error);
    }
    announce_change(device);
}

static void on_closed(ScDevice *device)
{
    g_clear_pointer(&device->connection, sc_connection_free);
    sc_gateway_review_soon(device->gateway);
}

void sc_life_cycle_end(ScDevice *device)
{
    g_clear_pointer(&device->connection, sc_connection_free);
    g_clear_pointer(&device->recorder, sc_recorder_free);
}

void sc_life_cycle_bluetooth_back(ScDevice *device)
{
    clear_backoff(device);
    device->failed = FALSE;
}

/* After a connection BlueZ shows the GAP name instead, which may say nothing of the make. */
static gboolean take_name(ScDevice *device, const char *name, ScPresence presence)
{
    ScAdvert by_name = { .address = device->advert.address };

    if (!*name || g_str_equal(name, device->advert.name))
        return FALSE;

    g_strlcpy(by_name.name, name, sizeof by_name.name);
    if (*device->advert.name &&
        (presence == SC_PRESENCE_CONNECTED || sc_drivers_recognize(&by_name) == SC_MATCH_NO))
        return FALSE;

    g_strlcpy(device->advert.name, name, sizeof device->advert.name);
    return TRUE;
}

static ScMatch weigh(const ScDevice *device, ScSighting sighting)
{
    if (device->known || *device->protocol)
        return SC_MATCH_YES;

    if (*device->advert.name)
        g_strlcpy(sighting.advert.name, device->advert.name, sizeof sighting.advert.name);
    return sc_evidence_weigh(&sighting, FALSE);
}

static gboolean has_evidence(const ScDevice *device, const ScSighting *sighting)
{
    return weigh(device, *sighting) != SC_MATCH_NO ||
           sc_evidence_weigh(sighting, FALSE) != SC_MATCH_NO;
}

gboolean sc_life_cycle_wants(const ScDevice *device, const ScSighting *sighting)
{
    return device->request.open || device->unsupported || device->stay_away ||
           has_evidence(device, sighting);
}

/* Returns whether that is news. A user who insists still gets an attempt. */
static gboolean rule_out(ScDevice *device)
{
    const char *reason = sc_drivers_rule_out(&device->advert);
    g_autoptr(GError) error = NULL;

    if (!reason || device->unsupported || *device->protocol || device->connection ||
        device->request.open)
        return FALSE;

    sc_fail(&error, SC_ERROR_NOT_SUPPORTED, "%s", reason);
    set_error(device, error);
    device->unsupported = TRUE;
    return TRUE;
}

void sc_life_cycle_sighted(ScDevice *device, const ScAdvert *news, const ScSighting *sighting)
{
    ScPresence presence = sighting->presence;
    ScAdvert *advert = &device->advert;
    guint n_manufacturers = advert->n_manufacturers;
    gboolean renamed = take_name(device, news->name, presence);
    gboolean learned = renamed;
    gboolean doubtful = weigh(device, *sighting) != SC_MATCH_YES;

    for (guint i = 0; i < news->n_services && presence != SC_PRESENCE_CONNECTED; i++)
        sc_advert_add_service(advert, news->services[i]);
    learned |= sc_advert_take_data(advert, news);

    if (learned && device->connection)
        sc_connection_update_advert(device->connection);
    if (advert->n_manufacturers > n_manufacturers) {
        device->retry_us = device->request.patience_us = 0;
        sc_gateway_review_soon(device->gateway);
    }
    if (presence == SC_PRESENCE_HEARD && device->connection)
        sc_link_expect(device->connection->link);
    if (presence != SC_PRESENCE_NONE)
        device->unlikely = !has_evidence(device, sighting);
    if (sighting->trusted != device->trusted)
        sc_gateway_review_soon(device->gateway);
    device->trusted = sighting->trusted;
    device->expires = sighting->expires;
    device->link_is_ours = sighting->ours;
    if (rule_out(device) || renamed || presence != device->presence ||
        doubtful != device->doubtful) {
        device->presence = presence;
        device->doubtful = doubtful;
        announce_change(device);
    }
}

gboolean sc_life_cycle_is_automatic(const ScDevice *device)
{
    ScAutoConnect policy = device->gateway->settings.auto_connect;

    return !device->stay_away && !device->unsupported && !device->unlikely &&
           !sc_bluez_is_own_address(device->gateway->bluez, &device->advert.address) &&
           (policy == SC_AUTO_CONNECT_ANY || (policy == SC_AUTO_CONNECT_KNOWN && device->known));
}

static gboolean is_wanted(const ScDevice *device)
{
    return device->request.open ||
           (sc_life_cycle_is_automatic(device) && sc_gateway_is_active(device->gateway));
}

/* An attempt that waits is passive, and BlueZ keeps a trusted device however many fail. */
static gboolean is_awaited(const ScDevice *device)
{
    return device->known && device->trusted;
}

gboolean sc_life_cycle_is_sought(const ScDevice *device)
{
    return is_wanted(device) && !device->ready && device->presence != SC_PRESENCE_CONNECTED &&
           (device->request.open || !is_awaited(device));
}

gboolean sc_life_cycle_is_disposable(const ScDevice *device)
{
    return device->presence == SC_PRESENCE_NONE && !device->known &&
           !device->info.memory.has_correction && !device->connection && !device->recorder &&
           !device->request.open;
}

static gint64 request_end_us(const ScDevice *device)
{
    if (device->request.patience_us && !is_linked(device))
        return MIN(device->request.patience_us, device->request.deadline_us);
    return device->request.deadline_us;
}

static void expire_request(ScDevice *device, gint64 now_us)
{
    const char *trouble = sc_gateway_bluetooth_trouble(device->gateway);
    gboolean awaits_turn = is_linked(device) && sc_connection_awaits_turn(device->connection);
    g_autoptr(GError) error = NULL;

    if (trouble)
        sc_fail(&error, SC_ERROR_NO_BLUETOOTH, "%s", trouble);
    else if (now_us < request_end_us(device))
        return;
    else if (awaits_turn)
        sc_fail(&error, SC_ERROR_NO_ANSWER,
                "it is connected, but silent until it is used; turn a face, or touch the timer");
    else if (device->failed)
        error = g_error_copy(device->last_error);
    else
        sc_fail(&error, SC_ERROR_NO_ANSWER,
                "it does not answer; turn it to wake it, and see that no phone has it");

    set_error(device, error);
    if (!sc_life_cycle_is_automatic(device) && !awaits_turn)
        close_connection(device, SC_LEAVE_REQUESTED);
    finish_request(device, error);
}

static gboolean is_within_reach(const ScDevice *device)
{
    /* Another program's link is used for a client that is here, not for one that has been. */
    if (device->presence == SC_PRESENCE_CONNECTED)
        return device->link_is_ours || device->gateway->n_holds > 0;

    /*
     * An attempt in vain keeps a device that would expire, with its cached characteristics. But
     * where BlueZ keeps it anyway, that is just what makes it forget.
     */
    if (device->presence == SC_PRESENCE_LISTED)
        return is_awaited(device) || (device->try_unheard && device->expires);
    return device->presence == SC_PRESENCE_HEARD;
}

void sc_life_cycle_review(ScDevice *device)
{
    static const ScConnectionHandlers handlers = { on_ready, on_ended, on_closed };
    gint64 now_us = g_get_monotonic_time();
    gint64 next_us = G_MAXINT64;

    if (device->request.open)
        expire_request(device, now_us);
    if (is_linked(device) && !sc_gateway_is_active(device->gateway))
        sc_life_cycle_let_go(device, SC_LEAVE_IDLE);
    if (device->link_is_ours && !device->connection && !is_wanted(device) &&
        device->gateway->settled)
        sc_bluez_hang_up(device->gateway->bluez, &device->advert.address);

    if (is_wanted(device) && !device->connection && is_within_reach(device)) {
        if (now_us < device->retry_us) {
            next_us = device->retry_us;
        } else if ((device->connection = sc_connection_open(device, &handlers))) {
            device->try_unheard = device->failed = FALSE;
            sc_device_log(device, G_LOG_LEVEL_DEBUG, "connecting");
        }
    }

    if (device->request.open)
        next_us = MIN(next_us, request_end_us(device));
    sc_alarm_set(device->alarm, next_us == G_MAXINT64 ? SC_NEVER : next_us);
    if (device->status != status_of(device))
        announce_change(device);
}

void sc_device_connect(ScDevice *device)
{
    open_request(device);
    device->request.adopts = TRUE;
    device->known |= device->ready;
    device->stay_away = FALSE;
    sc_device_save(device, NULL);

    if (device->ready)
        finish_request(device, NULL);
    else
        announce_change(device);
}

gboolean sc_device_disconnect(ScDevice *device, GError **error)
{
    device->stay_away = TRUE;
    sc_life_cycle_let_go(device, SC_LEAVE_REQUESTED);
    return sc_device_save(device, error);
}

gboolean sc_device_forget(ScDevice *device, GError **error)
{
    device->known = FALSE;
    device->info.memory = (ScMemory){ 0 };
    return sc_device_disconnect(device, error);
}

static void on_recording_over(void *data)
{
    ScDevice *device = data;

    g_clear_pointer(&device->recorder, sc_recorder_free);
    if (!device->request.adopts) /* only the recording wanted it */
        finish_request(device, NULL);
    if (device->stay_away || device->record_mode == SC_RECORD_LISTENING)
        sc_life_cycle_let_go(device, SC_LEAVE_REQUESTED);
    sc_gateway_release(device->gateway);
}

int sc_device_record(ScDevice *device, ScRecordMode mode, GError **error)
{
    const char *trouble = sc_gateway_bluetooth_trouble(device->gateway);
    int ours, theirs;

    if (trouble)
        sc_fail(error, SC_ERROR_NO_BLUETOOTH, "%s", trouble);
    else if (device->recorder)
        sc_fail(error, SC_ERROR_LIMIT_EXCEEDED, "it is being recorded already");
    if (trouble || device->recorder || !sc_pipe_make_pair(&ours, &theirs, error))
        return -1;

    close_connection(device, SC_LEAVE_REQUESTED);
    device->recorder = sc_recorder_new(ours, on_recording_over, device);
    device->record_mode = mode;
    sc_gateway_hold(device->gateway);
    open_request(device);
    announce_change(device);
    return theirs;
}
