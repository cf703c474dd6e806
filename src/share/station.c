/* SPDX-License-Identifier: MIT */
/* Keeps an application registered on one adapter. */

#include "share/station.h"

#include <string.h>

#include "base/alarm.h"
#include "base/error.h"
#include "bluez/listing.h"

#define ROOT "/org/bluez"
#define GATT_MANAGER "org.bluez.GattManager1"
#define ADVERTISING_MANAGER "org.bluez.LEAdvertisingManager1"

#define MAX_ADAPTERS 16
#define RETRY_MS 2000

typedef struct {
    char path[sizeof ROOT "/hci65535"];
    ScAddress address;
    gboolean powered, advertises;
} Adapter;

struct ScStation {
    ScBus *bus;
    char *wanted;
    const ScStationHandlers *handlers;
    void *data;

    GPtrArray *matches; /* sd_bus_slot; empty without bluetoothd */
    ScAlarm *review;
    ScListing *listing;
    GArray *adapters; /* as last listed */

    gboolean has_chosen, started, must_renew;
    Adapter ours;
    ScApplication *application; /* while it is registered, or about to be */
    sd_bus_slot *call;
};

static const char *name_of(const Adapter *adapter)
{
    return adapter->path + sizeof ROOT;
}

static void withdraw(ScStation *station)
{
    if (!station->application)
        return;

    sc_bus_cancel(&station->call);
    station->handlers->withdrawn(station->data);
    sc_bus_call(station->bus, NULL, NULL, NULL, station->ours.path, ADVERTISING_MANAGER,
                "UnregisterAdvertisement", "o", SC_ADVERTISEMENT_PATH);
    sc_bus_call(station->bus, NULL, NULL, NULL, station->ours.path, GATT_MANAGER,
                "UnregisterApplication", "o", SC_APPLICATION_PATH);
    g_clear_pointer(&station->application, sc_application_free);
}

G_GNUC_PRINTF(2, 3) static void fail(ScStation *station, const char *format, ...)
{
    g_autoptr(GError) error = NULL;
    va_list arguments;

    va_start(arguments, format);
    error = g_error_new_valist(SC_ERROR, SC_ERROR_NO_BLUETOOTH, format, arguments);
    va_end(arguments);
    withdraw(station);
    station->handlers->failed(error, station->data);
}

static gboolean check_reply(ScStation *station, sd_bus_message *reply)
{
    const char *name = name_of(&station->ours), *refusal = sc_bus_error_text(reply);

    sc_bus_cancel(&station->call);
    if (!refusal)
        return TRUE;

    if (sd_bus_message_is_method_error(reply, SD_BUS_ERROR_UNKNOWN_METHOD) ||
        sd_bus_message_is_method_error(reply, SD_BUS_ERROR_UNKNOWN_INTERFACE))
        fail(station, "%s cannot advertise: that takes an adapter with Bluetooth Low Energy", name);
    else if (sd_bus_message_is_method_error(reply, "org.bluez.Error.NotPermitted"))
        fail(station, "%s cannot advertise: it has no advertising slot free", name);
    else
        fail(station, "%s cannot advertise: BlueZ says: %s", name, refusal);
    sc_alarm_set_in(station->review, SC_MS(RETRY_MS));
    return FALSE;
}

static int on_advertising(sd_bus_message *reply, void *data, sd_bus_error *unused)
{
    ScStation *station = data;

    if (check_reply(station, reply))
        station->handlers->serving(name_of(&station->ours), station->data);
    return 0;
}

static int on_registered(sd_bus_message *reply, void *data, sd_bus_error *unused)
{
    ScStation *station = data;

    if (check_reply(station, reply))
        sc_bus_call(station->bus, &station->call, on_advertising, station, station->ours.path,
                    ADVERTISING_MANAGER, "RegisterAdvertisement", "oa{sv}", SC_ADVERTISEMENT_PATH,
                    0);
    return 0;
}

static gboolean is_better(const Adapter *one, const Adapter *other)
{
    if (one->powered != other->powered)
        return one->powered;
    if (one->advertises != other->advertises)
        return one->advertises;
    return strverscmp(one->path, other->path) < 0;
}

static const Adapter *choose(const ScStation *station)
{
    const Adapter *best = NULL;

    for (guint i = 0; i < station->adapters->len; i++) {
        const Adapter *adapter = &g_array_index(station->adapters, Adapter, i);
        gboolean fits = station->has_chosen
                            ? sc_address_equal(&adapter->address, &station->ours.address)
                            : !station->wanted || g_str_equal(name_of(adapter), station->wanted);

        if (fits && (!best || is_better(adapter, best)))
            best = adapter;
    }
    return best;
}

static void use(ScStation *station, const Adapter *adapter)
{
    if (!g_str_equal(adapter->path, station->ours.path))
        withdraw(station);
    station->ours = *adapter;
    if (!station->has_chosen)
        station->handlers->adapter_chosen(&adapter->address, station->data);
    station->has_chosen = TRUE;

    if (station->started && !station->application) {
        station->application = station->handlers->make_application(station->bus, station->data);
        sc_bus_call(station->bus, &station->call, on_registered, station, adapter->path,
                    GATT_MANAGER, "RegisterApplication", "oa{sv}", SC_APPLICATION_PATH, 0);
    }
}

static void on_listed(const char *failure, void *data)
{
    ScStation *station = data;
    const Adapter *adapter = choose(station);

    if (failure) {
        fail(station, "BlueZ will not list its adapters: %s", failure);
        sc_alarm_set_in(station->review, SC_MS(RETRY_MS));
    } else if (!adapter && station->has_chosen) {
        fail(station, "%s is gone", name_of(&station->ours));
    } else if (!adapter) {
        fail(station, "there is no Bluetooth adapter%s%s", station->wanted ? " " : "",
             station->wanted ? station->wanted : "");
    } else if (!adapter->powered) {
        fail(station, "%s is switched off", name_of(adapter));
    } else {
        use(station, adapter);
    }
    g_clear_pointer(&station->listing, sc_listing_free);
}

static Adapter *find_or_add(GArray *adapters, const char *path)
{
    Adapter added = { 0 };

    for (guint i = 0; i < adapters->len; i++) {
        if (g_str_equal(g_array_index(adapters, Adapter, i).path, path))
            return &g_array_index(adapters, Adapter, i);
    }
    if (adapters->len == MAX_ADAPTERS ||
        g_strlcpy(added.path, path, sizeof added.path) >= sizeof added.path)
        return NULL;
    g_array_append_val(adapters, added);
    return &g_array_index(adapters, Adapter, adapters->len - 1);
}

static void on_listed_object(const ScProperties *properties, void *data)
{
    gboolean is_manager = g_strcmp0(properties->interface, ADVERTISING_MANAGER) == 0;
    Adapter *adapter = NULL;

    if (is_manager || g_strcmp0(properties->interface, SC_BLUEZ_ADAPTER) == 0)
        adapter = find_or_add(((ScStation *) data)->adapters, properties->path);

    if (adapter && is_manager) {
        adapter->advertises = TRUE;
    } else if (adapter) {
        adapter->address = properties->advert.address;
        adapter->powered = properties->powered == SC_SWITCH_ON;
    }
}

/* Adapters seldom change, so each change is met by listing them again. */
static void review(void *data)
{
    ScStation *station = data;

    if (station->must_renew)
        withdraw(station);
    station->must_renew = FALSE;

    g_clear_pointer(&station->listing, sc_listing_free);
    g_array_set_size(station->adapters, 0);
    station->listing = sc_listing_new(station->bus, ROOT, on_listed_object, on_listed, station);
}

static void on_news(const ScProperties *properties, void *data)
{
    ScStation *station = data;

    if (properties->powered == SC_SWITCH_OFF && g_str_equal(properties->path, station->ours.path))
        station->must_renew = TRUE;
    if (properties->powered)
        sc_alarm_set(station->review, 0);
    if (properties->connected && station->application &&
        g_str_equal(properties->interface, SC_BLUEZ_DEVICE) &&
        sc_path_is_within(properties->path, station->ours.path))
        station->handlers->link_changed(properties->path, properties->connected == SC_SWITCH_ON,
                                        station->data);
}

static int on_signal(sd_bus_message *signal, void *data, sd_bus_error *unused)
{
    ScStation *station = data;
    ScProperties properties = { 0 };
    const char *path;

    if (!sc_bus_is_from_bluez(station->bus, signal))
        return 0;

    if (sd_bus_message_is_signal(signal, NULL, "InterfacesAdded")) {
        sc_properties_read_object(signal, on_news, station);
    } else if (sd_bus_message_is_signal(signal, NULL, "PropertiesChanged")) {
        sc_properties_read_change(signal, &properties);
        on_news(&properties, station);
    } else if (sd_bus_message_read(signal, "o", &path) > 0 &&
               g_str_equal(path, station->ours.path)) {
        station->must_renew = TRUE; /* it has been unplugged */
        sc_alarm_set(station->review, 0);
    }
    return 0;
}

static void forget_bluez(ScStation *station)
{
    withdraw(station);
    sc_alarm_set(station->review, SC_NEVER);
    g_clear_pointer(&station->listing, sc_listing_free);
    g_ptr_array_set_size(station->matches, 0);
}

static void on_owner_changed(gboolean present, void *data)
{
    static const char *const rules[] = {
        "interface='" SC_BUS_OBJECT_MANAGER "'",
        SC_BUS_CHANGES_OF(SC_BLUEZ_ADAPTER),
        SC_BUS_CHANGES_OF(SC_BLUEZ_DEVICE),
    };
    ScStation *station = data;

    if (!present) {
        forget_bluez(station);
        fail(station, "BlueZ (bluetoothd) is not running");
        return;
    }
    for (guint i = 0; i < G_N_ELEMENTS(rules); i++)
        g_ptr_array_add(station->matches,
                        sc_bus_listen(station->bus, rules[i], on_signal, station));
    review(station);
}

ScStation *sc_station_new(const char *adapter, const ScStationHandlers *handlers, void *data)
{
    ScStation *station = g_new(ScStation, 1);

    *station = (ScStation){ .wanted = g_strdup(adapter), .handlers = handlers, .data = data };
    station->matches = g_ptr_array_new_with_free_func(sc_bus_drop_slot);
    station->adapters = g_array_new(FALSE, FALSE, sizeof(Adapter));
    station->review = sc_alarm_new(review, station);
    station->bus = sc_bus_new(on_owner_changed, station);
    return station;
}

void sc_station_free(ScStation *station)
{
    forget_bluez(station);
    sc_bus_free(station->bus);
    sc_alarm_free(station->review);
    g_array_unref(station->adapters);
    g_ptr_array_unref(station->matches);
    g_free(station->wanted);
    g_free(station);
}

void sc_station_start(ScStation *station)
{
    station->started = station->must_renew = TRUE;
    if (station->matches->len)
        sc_alarm_set(station->review, 0);
}
