/* SPDX-License-Identifier: MIT */
/* All the devices, the use of the radio, and the one stream of events. */

#include "gateway/gateway-private.h"

typedef struct {
    ScListener hear;
    void *data;
} Listener;

void sc_gateway_emit(ScGateway *gateway, const ScEvent *event)
{
    for (guint i = 0; i < gateway->listeners->len; i++) {
        const Listener *listener = &g_array_index(gateway->listeners, Listener, i);

        listener->hear(event, listener->data);
    }
}

void sc_gateway_listen(ScGateway *gateway, ScListener listener, void *data)
{
    g_array_append_vals(gateway->listeners, &(Listener){ listener, data }, 1);
}

static ScDevice *add_device(ScGateway *gateway, const ScRecord *record)
{
    ScDevice *device = sc_device_new(gateway, record);

    g_ptr_array_add(gateway->devices, device);
    g_hash_table_insert(gateway->by_address, &device->advert.address, device);
    return device;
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
    return sc_device_is_disposable(device) &&
           (gateway->auto_connect != SC_AUTO_CONNECT_ANY || sc_device_is_automatic(device) ||
            gateway->devices->len > SC_GATEWAY_MAX_DEVICES * 3 / 4);
}

static void review(void *data)
{
    ScGateway *gateway = data;
    gboolean scan = gateway->n_discoveries > 0 ||
                    (gateway->auto_connect == SC_AUTO_CONNECT_ANY && sc_gateway_is_active(gateway));

    for (guint i = 0; i < gateway->devices->len;) {
        ScDevice *device = gateway->devices->pdata[i];

        sc_device_review(device);
        scan |= sc_device_is_sought(device);
        if (should_remove(gateway, device))
            remove_device(gateway, i);
        else
            i++;
    }
    sc_bluez_set_scanning(gateway->bluez, scan);
}

void sc_gateway_review_soon(ScGateway *gateway)
{
    if (!gateway->stopped)
        sc_alarm_set(gateway->review, 0);
}

static gboolean on_wants(const ScAdvert *advert, void *data)
{
    ScGateway *gateway = data;

    return g_hash_table_contains(gateway->by_address, &advert->address) ||
           (gateway->devices->len < SC_GATEWAY_MAX_DEVICES &&
            sc_drivers_recognize(advert) != SC_MATCH_NO);
}

static void on_sighted(const ScAdvert *news, ScPresence presence, void *data)
{
    ScGateway *gateway = data;
    ScDevice *device;

    if (gateway->stopped)
        return;

    device = g_hash_table_lookup(gateway->by_address, &news->address);
    if (device) {
        sc_device_on_sighted(device, news, presence);
    } else {
        device = add_device(gateway, &(ScRecord){ .address = news->address });
        sc_device_on_sighted(device, news, presence);
        sc_device_emit(device, (ScEvent){ .type = SC_EVENT_ADDED }, 0);
        sc_gateway_review_soon(gateway);
    }
}

/* A link outlives a daemon that is killed. Taking it over is the only way that it ever ends. */
static void take_over_links(ScGateway *gateway)
{
    for (guint i = 0; i < gateway->devices->len; i++) {
        ScDevice *device = gateway->devices->pdata[i];

        if (device->presence == SC_PRESENCE_CONNECTED && sc_device_is_automatic(device))
            sc_alarm_set_in(gateway->idle, MAX(gateway->idle_timeout_s, 1) * G_TIME_SPAN_SECOND);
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
                sc_device_on_bluetooth_back(gateway->devices->pdata[i]);
        } else {
            g_message("%s; waiting", sc_gateway_bluetooth_trouble(gateway));
        }
        sc_gateway_review_soon(gateway);
    }
    sc_gateway_emit(gateway, &(ScEvent){ .type = SC_EVENT_GATEWAY_CHANGED });
}

ScGateway *sc_gateway_new(const ScGatewaySettings *settings)
{
    static const ScBluezHandlers handlers = { on_wants, on_sighted, on_bluez_changed };
    ScGateway *gateway = g_new0(ScGateway, 1);
    g_autoptr(GArray) records = NULL;

    gateway->auto_connect = settings->auto_connect;
    gateway->idle_timeout_s = settings->idle_timeout_s;
    gateway->n_holds = settings->always_on ? 1 : 0;
    gateway->devices = g_ptr_array_new_with_free_func((GDestroyNotify) sc_device_free);
    gateway->by_address = g_hash_table_new(sc_address_hash, sc_address_equal);
    gateway->listeners = g_array_new(FALSE, FALSE, sizeof(Listener));
    gateway->idle = sc_alarm_new(review, gateway);
    gateway->review = sc_alarm_new(review, gateway);
    gateway->store = sc_store_open(settings->state_dir);
    gateway->bluez = sc_bluez_new(settings->adapter, &handlers, gateway);

    records = sc_store_list(gateway->store);
    for (guint i = 0; i < records->len; i++)
        add_device(gateway, &g_array_index(records, ScRecord, i));
    return gateway;
}

void sc_gateway_stop(ScGateway *gateway)
{
    gateway->stopped = TRUE;
    for (guint i = 0; i < gateway->devices->len; i++)
        sc_device_let_go(gateway->devices->pdata[i], SC_LEAVE_SHUTDOWN);
    g_array_set_size(gateway->listeners, 0);
}

void sc_gateway_free(ScGateway *gateway)
{
    gateway->stopped = TRUE;
    g_hash_table_unref(gateway->by_address);
    g_ptr_array_unref(gateway->devices);
    sc_bluez_free(gateway->bluez);
    sc_store_free(gateway->store);
    sc_alarm_free(gateway->idle);
    sc_alarm_free(gateway->review);
    g_array_unref(gateway->listeners);
    g_free(gateway);
}

const GPtrArray *sc_gateway_devices(const ScGateway *gateway)
{
    return gateway->devices;
}

gboolean sc_gateway_is_active(const ScGateway *gateway)
{
    return gateway->n_holds > 0 || sc_alarm_is_set(gateway->idle);
}

void sc_gateway_hold(ScGateway *gateway)
{
    if (gateway->n_holds++ == 0) {
        sc_alarm_set(gateway->idle, SC_NEVER);
        sc_gateway_review_soon(gateway);
    }
}

void sc_gateway_release(ScGateway *gateway)
{
    if (--gateway->n_holds == 0)
        sc_alarm_set_in(gateway->idle, gateway->idle_timeout_s * G_TIME_SPAN_SECOND);
}

void sc_gateway_start_discovery(ScGateway *gateway)
{
    gateway->n_discoveries++;
    sc_gateway_review_soon(gateway);
}

void sc_gateway_stop_discovery(ScGateway *gateway)
{
    gateway->n_discoveries--;
    sc_gateway_review_soon(gateway);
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

const char *sc_gateway_bluetooth_trouble(const ScGateway *gateway)
{
    static const char *const troubles[] = {
        [SC_BLUETOOTH_NO_SERVICE] = "BlueZ (bluetoothd) is not running",
        [SC_BLUETOOTH_NO_ADAPTER] = "there is no Bluetooth adapter",
        [SC_BLUETOOTH_OFF] = "Bluetooth is switched off",
        [SC_BLUETOOTH_READY] = NULL,
    };

    return gateway->settled ? troubles[gateway->bluetooth] : NULL;
}
