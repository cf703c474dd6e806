/* SPDX-License-Identifier: MIT */
/* All the devices, the use of the radio, and the one stream of events. */

#include "gateway/gateway.h"

#include "gateway/connection.h"
#include "gateway/evidence.h"
#include "gateway/life-cycle.h"

static ScDevice *add_device(ScGateway *gateway, const ScRecord *record)
{
    ScDevice *device = sc_device_new(gateway, record);

    g_ptr_array_add(gateway->devices, device);
    g_hash_table_insert(gateway->by_address, &device->advert.address, device);
    return device;
}

static void free_device(gpointer device)
{
    sc_life_cycle_end(device);
    sc_device_free(device);
}

static void remove_device(ScGateway *gateway, guint index)
{
    ScDevice *device = gateway->devices->pdata[index];

    sc_device_emit(device, (ScEvent){ .type = SC_EVENT_REMOVED }, 0);
    g_hash_table_remove(gateway->by_address, &device->advert.address);
    g_ptr_array_remove_index(gateway->devices, index);
}

/*
 * A stranger goes when BlueZ forgets it. Only where we connect to strangers do we keep one that
 * we must not try again, and then only while there is room to spare.
 */
static gboolean should_remove(const ScGateway *gateway, const ScDevice *device)
{
    return sc_life_cycle_is_disposable(device) &&
           (gateway->settings.auto_connect != SC_AUTO_CONNECT_ANY ||
            sc_life_cycle_is_automatic(device) || device->unlikely ||
            gateway->devices->len > SC_GATEWAY_MAX_DEVICES * 3 / 4);
}

static void review(void *data)
{
    ScGateway *gateway = data;
    gboolean asked = gateway->n_discoveries > 0;
    gboolean missing =
        gateway->settings.auto_connect == SC_AUTO_CONNECT_ANY && sc_gateway_is_active(gateway);
    guint n_ready = 0;
    gboolean searching;
    gint64 next_us;

    for (guint i = 0; i < gateway->devices->len;) {
        ScDevice *device = gateway->devices->pdata[i];

        sc_life_cycle_review(device);
        if (device->connection)
            sc_connection_update_mode(device->connection);
        if (sc_life_cycle_is_sought(device)) {
            missing = TRUE;
            asked |= device->request.open;
        }
        n_ready += device->ready;
        if (should_remove(gateway, device))
            remove_device(gateway, i);
        else
            i++;
    }

    missing &= gateway->bluetooth == SC_BLUETOOTH_READY;
    searching =
        sc_search_review(&gateway->search, missing, n_ready, g_get_monotonic_time(), &next_us);
    sc_alarm_set(gateway->search_alarm, next_us);
    sc_bluez_set_scanning(gateway->bluez, asked || searching);
}

static gboolean on_wants(const ScSighting *sighting, void *data)
{
    ScGateway *gateway = data;
    const ScAddress *address = &sighting->advert.address;
    const ScDevice *device = g_hash_table_lookup(gateway->by_address, address);

    if (device && sc_life_cycle_wants(device, sighting))
        return TRUE;
    return (device || gateway->devices->len < SC_GATEWAY_MAX_DEVICES) &&
           sc_evidence_weigh(sighting, sc_gateway_is_named(gateway, address)) != SC_MATCH_NO;
}

static void on_sighted(const ScAdvert *news, const ScSighting *sighting, void *data)
{
    ScGateway *gateway = data;
    ScDevice *device;

    if (gateway->stopped)
        return;

    device = g_hash_table_lookup(gateway->by_address, &news->address);
    if (device) {
        sc_life_cycle_sighted(device, news, sighting);
    } else if (sighting->presence != SC_PRESENCE_NONE) {
        device = add_device(gateway, &(ScRecord){ .address = news->address });
        sc_life_cycle_sighted(device, &sighting->advert, sighting);
        sc_device_emit(device, (ScEvent){ .type = SC_EVENT_ADDED }, 0);
        sc_gateway_review_soon(gateway);
    }
}

/* Our links from before a crash stay for an idle timeout, in case their clients come back. */
static void take_over_links(ScGateway *gateway)
{
    for (guint i = 0; i < gateway->devices->len; i++) {
        ScDevice *device = gateway->devices->pdata[i];

        if (device->link_is_ours && sc_life_cycle_is_automatic(device))
            sc_alarm_set_in(gateway->idle,
                            MAX(gateway->settings.idle_timeout_s, 1) * G_TIME_SPAN_SECOND);
    }
}

static void on_bluez_changed(void *data)
{
    ScGateway *gateway = data;
    ScBluetooth bluetooth = sc_bluez_state(gateway->bluez);

    if (gateway->stopped || !sc_bluez_is_settled(gateway->bluez))
        return;

    if (!gateway->settled)
        take_over_links(gateway);
    if (!gateway->settled || bluetooth != gateway->bluetooth) {
        gateway->settled = TRUE;
        gateway->bluetooth = bluetooth;
        if (bluetooth == SC_BLUETOOTH_READY) {
            g_message("Bluetooth is ready");
            for (guint i = 0; i < gateway->devices->len; i++)
                sc_life_cycle_bluetooth_back(gateway->devices->pdata[i]);
        } else {
            g_message("%s; waiting", sc_gateway_bluetooth_trouble(gateway));
        }
        sc_gateway_review_soon(gateway);
    }
    sc_gateway_emit(gateway, &(ScEvent){ .type = SC_EVENT_GATEWAY_CHANGED });
}

ScGateway *sc_gateway_new(const ScGatewaySettings *settings)
{
    static const ScBluezHandlers handlers = { { on_wants, on_sighted }, on_bluez_changed };
    ScGateway *gateway = g_new(ScGateway, 1);
    g_autoptr(GArray) records = NULL;

    *gateway = (ScGateway){
        .settings = *settings,
        .devices = g_ptr_array_new_with_free_func(free_device),
        .by_address = g_hash_table_new(sc_address_hash, sc_address_equal),
        .store = sc_store_open(settings->state_dir),
        .listeners = g_array_new(FALSE, FALSE, sizeof(ScListenerEntry)),
        .named = g_hash_table_new_full(sc_address_hash, sc_address_equal, g_free, NULL),
        .n_holds = settings->always_on ? 1 : 0,
        .idle = sc_alarm_new(review, gateway),
        .review = sc_alarm_new(review, gateway),
        .search_alarm = sc_alarm_new(review, gateway),
    };
    gateway->bluez = sc_bluez_new(settings->adapter, settings->state_dir, &handlers, gateway);

    records = sc_store_list(gateway->store);
    for (guint i = 0; i < records->len; i++)
        add_device(gateway, &g_array_index(records, ScRecord, i));
    return gateway;
}

void sc_gateway_stop(ScGateway *gateway)
{
    gateway->stopped = TRUE;
    sc_alarm_set(gateway->search_alarm, SC_NEVER);
    for (guint i = 0; i < gateway->devices->len; i++)
        sc_life_cycle_let_go(gateway->devices->pdata[i], SC_LEAVE_SHUTDOWN);
    g_array_set_size(gateway->listeners, 0);
}

void sc_gateway_free(ScGateway *gateway)
{
    gateway->stopped = TRUE;
    g_hash_table_unref(gateway->by_address);
    g_ptr_array_unref(gateway->devices);
    sc_bluez_free(gateway->bluez);
    sc_store_free(gateway->store);
    g_array_unref(gateway->listeners);
    g_hash_table_unref(gateway->named);
    sc_alarm_free(gateway->idle);
    sc_alarm_free(gateway->review);
    sc_alarm_free(gateway->search_alarm);
    g_free(gateway);
}

const GPtrArray *sc_gateway_devices(const ScGateway *gateway)
{
    return gateway->devices;
}

void sc_gateway_change_mode(ScGateway *gateway, ScModeId from, ScModeId to)
{
    if (from == to)
        return;

    gateway->n_streaming[from] -= from != SC_MODE_MOVES;
    gateway->n_streaming[to] += to != SC_MODE_MOVES;
    sc_gateway_review_soon(gateway);
}

static void count_discovery(ScGateway *gateway, const ScAddress *named, int change)
{
    GHashTable *counts = gateway->named;
    int count = named ? GPOINTER_TO_INT(g_hash_table_lookup(counts, named)) + change : 0;

    if (count > 0)
        g_hash_table_insert(counts, g_memdup2(named, sizeof *named), GINT_TO_POINTER(count));
    else if (named)
        g_hash_table_remove(counts, named);
    gateway->n_discoveries += change;
    sc_gateway_review_soon(gateway);
}

void sc_gateway_start_discovery(ScGateway *gateway, const ScAddress *named)
{
    count_discovery(gateway, named, +1);
}

void sc_gateway_stop_discovery(ScGateway *gateway, const ScAddress *named)
{
    count_discovery(gateway, named, -1);
}

gboolean sc_gateway_is_always_on(const ScGateway *gateway)
{
    return gateway->settings.always_on;
}

gboolean sc_gateway_is_discovering(const ScGateway *gateway)
{
    return sc_bluez_is_scanning(gateway->bluez);
}

gboolean sc_gateway_is_settled(const ScGateway *gateway)
{
    return gateway->settled;
}

ScBluetooth sc_gateway_bluetooth(const ScGateway *gateway)
{
    return gateway->bluetooth;
}
