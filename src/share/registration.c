/* SPDX-License-Identifier: MIT */
/* Keeps an application registered on one adapter. */

#include "share/registration.h"

#include <string.h>

#include "base/alarm.h"
#include "base/error.h"
#include "bluez/listing.h"

#define ROOT "/org/bluez"
#define GATT_MANAGER "org.bluez.GattManager1"
#define ADVERTISING_MANAGER "org.bluez.LEAdvertisingManager1"

#define MAX_ADAPTERS 16
#define RETRY_MS 2000
#define BUSY_MS 100

typedef struct {
    char path[sizeof ROOT "/hci65535"];
    ScAddress address;
    char alias[SC_NAME_SIZE];
    gboolean powered, advertises;
} Adapter;

struct ScRegistration {
    ScBus *bus;
    char *wanted;
    const ScRegistrationHandlers *handlers;
    void *data;

    GPtrArray *matches; /* sd_bus_slot; empty without bluetoothd */
    ScAlarm *review;
    ScListing *listing;
    GArray *adapters; /* as last listed */

    gboolean has_chosen, started, must_renew;
    Adapter ours;
    ScApplication *application; /* while it is registered, or about to be */
    sd_bus_slot *call;
    ScAlarm *readvertise;
};

static const char *name_of(const Adapter *adapter)
{
    return adapter->path + sizeof ROOT;
}

static void withdraw(ScRegistration *registration)
{
    if (!registration->application)
        return;

    sc_bus_cancel(&registration->call);
    sc_alarm_set(registration->readvertise, SC_NEVER);
    registration->handlers->withdrawn(registration->data);
    sc_bus_call(registration->bus, NULL, NULL, NULL, registration->ours.path, ADVERTISING_MANAGER,
                "UnregisterAdvertisement", "o", SC_ADVERTISEMENT_PATH);
    sc_bus_call(registration->bus, NULL, NULL, NULL, registration->ours.path, GATT_MANAGER,
                "UnregisterApplication", "o", SC_APPLICATION_PATH);
    g_clear_pointer(&registration->application, sc_application_free);
}

G_GNUC_PRINTF(2, 3) static void fail(ScRegistration *registration, const char *format, ...)
{
    g_autoptr(GError) error = NULL;
    va_list arguments;

    va_start(arguments, format);
    error = g_error_new_valist(SC_ERROR, SC_ERROR_NO_BLUETOOTH, format, arguments);
    va_end(arguments);
    withdraw(registration);
    registration->handlers->failed(error, registration->data);
}

static gboolean check_reply(ScRegistration *registration, sd_bus_message *reply)
{
    const char *name = name_of(&registration->ours), *refusal = sc_bus_error_text(reply);

    sc_bus_cancel(&registration->call);
    if (!refusal)
        return TRUE;

    if (sd_bus_message_is_method_error(reply, SD_BUS_ERROR_UNKNOWN_METHOD) ||
        sd_bus_message_is_method_error(reply, SD_BUS_ERROR_UNKNOWN_INTERFACE))
        fail(registration, "%s cannot advertise: that takes an adapter with Bluetooth Low Energy",
             name);
    else if (sd_bus_message_is_method_error(reply, "org.bluez.Error.NotPermitted"))
        fail(registration, "%s cannot advertise: it has no advertising slot free", name);
    else
        fail(registration, "%s cannot advertise: BlueZ says: %s", name, refusal);
    sc_alarm_set_in(registration->review, SC_MS(RETRY_MS));
    return FALSE;
}

static int on_advertising(sd_bus_message *reply, void *data, sd_bus_error *unused)
{
    ScRegistration *registration = data;

    if (check_reply(registration, reply))
        registration->handlers->serving(name_of(&registration->ours), registration->ours.alias,
                                        registration->data);
    return 0;
}

static void advertise(ScRegistration *registration, sd_bus_message_handler_t done)
{
    sc_bus_call(registration->bus, &registration->call, done, registration, registration->ours.path,
                ADVERTISING_MANAGER, "RegisterAdvertisement", "oa{sv}", SC_ADVERTISEMENT_PATH, 0);
}

static int on_registered(sd_bus_message *reply, void *data, sd_bus_error *unused)
{
    if (check_reply(data, reply))
        advertise(data, on_advertising);
    return 0;
}

/* A controller may refuse while it has a link. That is no reason to end the link. */
static int on_readvertising(sd_bus_message *reply, void *data, sd_bus_error *unused)
{
    ScRegistration *registration = data;

    sc_bus_cancel(&registration->call);
    if (sc_bus_error_text(reply) && !sc_alarm_is_set(registration->readvertise))
        sc_alarm_set_in(registration->readvertise, SC_MS(RETRY_MS));
    return 0;
}

static int on_unadvertised(sd_bus_message *reply, void *data, sd_bus_error *unused)
{
    sc_bus_cancel(&((ScRegistration *) data)->call);
    advertise(data, on_readvertising);
    return 0;
}

/* Advertising stops at a connection, and the kernel would resume it only when that ends. */
static void readvertise(void *data)
{
    ScRegistration *registration = data;

    if (registration->call)
        sc_alarm_set_in(registration->readvertise, SC_MS(BUSY_MS));
    else
        sc_bus_call(registration->bus, &registration->call, on_unadvertised, registration,
                    registration->ours.path, ADVERTISING_MANAGER, "UnregisterAdvertisement", "o",
                    SC_ADVERTISEMENT_PATH);
}

static gboolean is_better(const Adapter *one, const Adapter *other)
{
    if (one->powered != other->powered)
        return one->powered;
    if (one->advertises != other->advertises)
        return one->advertises;
    return strverscmp(one->path, other->path) < 0;
}

static const Adapter *choose(const ScRegistration *registration)
{
    const Adapter *best = NULL;

    for (guint i = 0; i < registration->adapters->len; i++) {
        const Adapter *adapter = &g_array_index(registration->adapters, Adapter, i);
        gboolean fits =
            registration->has_chosen
                ? sc_address_equal(&adapter->address, &registration->ours.address)
                : !registration->wanted || g_str_equal(name_of(adapter), registration->wanted);

        if (fits && (!best || is_better(adapter, best)))
            best = adapter;
    }
    return best;
}

static void use(ScRegistration *registration, const Adapter *adapter)
{
    if (!g_str_equal(adapter->path, registration->ours.path))
        withdraw(registration);
    registration->ours = *adapter;
    if (!registration->has_chosen)
        registration->handlers->adapter_chosen(&adapter->address, registration->data);
    registration->has_chosen = TRUE;

    if (registration->started && !registration->must_renew && !registration->application) {
        registration->application =
            registration->handlers->make_application(registration->bus, registration->data);
        sc_bus_call(registration->bus, &registration->call, on_registered, registration,
                    adapter->path, GATT_MANAGER, "RegisterApplication", "oa{sv}",
                    SC_APPLICATION_PATH, 0);
    }
}

static void on_listed(const char *failure, void *data)
{
    ScRegistration *registration = data;
    const Adapter *adapter = choose(registration);

    if (failure) {
        fail(registration, "BlueZ will not list its adapters: %s", failure);
        sc_alarm_set_in(registration->review, SC_MS(RETRY_MS));
    } else if (!adapter && registration->has_chosen) {
        fail(registration, "%s is gone", name_of(&registration->ours));
    } else if (!adapter) {
        fail(registration, "there is no Bluetooth adapter%s%s", registration->wanted ? " " : "",
             registration->wanted ? registration->wanted : "");
    } else if (!adapter->powered) {
        fail(registration, "%s is switched off", name_of(adapter));
    } else {
        use(registration, adapter);
    }
    g_clear_pointer(&registration->listing, sc_listing_free);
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
        adapter = find_or_add(((ScRegistration *) data)->adapters, properties->path);

    if (adapter && is_manager) {
        adapter->advertises = TRUE;
    } else if (adapter) {
        adapter->address = properties->advert.address;
        g_strlcpy(adapter->alias, properties->alias, sizeof adapter->alias);
        adapter->powered = properties->powered == SC_SWITCH_ON;
    }
}

/* Adapters seldom change, so each change is met by listing them again. */
static void review(void *data)
{
    ScRegistration *registration = data;

    if (registration->must_renew)
        withdraw(registration);
    registration->must_renew = FALSE;

    g_clear_pointer(&registration->listing, sc_listing_free);
    g_array_set_size(registration->adapters, 0);
    registration->listing =
        sc_listing_new(registration->bus, ROOT, on_listed_object, on_listed, registration);
}

static void on_news(const ScProperties *properties, void *data)
{
    ScRegistration *registration = data;

    if (properties->powered == SC_SWITCH_OFF &&
        g_str_equal(properties->path, registration->ours.path))
        registration->must_renew = TRUE;
    if (properties->powered)
        sc_alarm_set(registration->review, 0);
    if (properties->connected && registration->application &&
        g_str_equal(properties->interface, SC_BLUEZ_DEVICE) &&
        sc_path_is_within(properties->path, registration->ours.path)) {
        if (properties->connected == SC_SWITCH_ON)
            sc_alarm_set(registration->readvertise, 0);
        registration->handlers->link_changed(
            properties->path, properties->connected == SC_SWITCH_ON, registration->data);
    }
}

static int on_signal(sd_bus_message *signal, void *data, sd_bus_error *unused)
{
    ScRegistration *registration = data;
    ScProperties properties = { 0 };
    const char *path;

    if (!sc_bus_is_from_bluez(registration->bus, signal))
        return 0;

    if (sd_bus_message_is_signal(signal, NULL, "InterfacesAdded")) {
        sc_properties_read_object(signal, on_news, registration);
    } else if (sd_bus_message_is_signal(signal, NULL, "PropertiesChanged")) {
        sc_properties_read_change(signal, &properties);
        on_news(&properties, registration);
    } else if (sd_bus_message_read(signal, "o", &path) > 0 &&
               g_str_equal(path, registration->ours.path)) {
        registration->must_renew = TRUE; /* it has been unplugged */
        sc_alarm_set(registration->review, 0);
    }
    return 0;
}

static void forget_bluez(ScRegistration *registration)
{
    withdraw(registration);
    sc_alarm_set(registration->review, SC_NEVER);
    g_clear_pointer(&registration->listing, sc_listing_free);
    g_ptr_array_set_size(registration->matches, 0);
}

static void on_owner_changed(gboolean present, void *data)
{
    static const char *const rules[] = {
        "interface='" SC_BUS_OBJECT_MANAGER "'",
        SC_BUS_CHANGES_OF(SC_BLUEZ_ADAPTER),
        SC_BUS_CHANGES_OF(SC_BLUEZ_DEVICE),
    };
    ScRegistration *registration = data;

    if (!present) {
        forget_bluez(registration);
        fail(registration, "BlueZ (bluetoothd) is not running");
        return;
    }
    for (guint i = 0; i < G_N_ELEMENTS(rules); i++)
        g_ptr_array_add(registration->matches,
                        sc_bus_listen(registration->bus, rules[i], on_signal, registration));
    review(registration);
}

ScRegistration *sc_registration_new(const char *adapter, const ScRegistrationHandlers *handlers,
                                    void *data)
{
    ScRegistration *registration = g_new(ScRegistration, 1);

    *registration =
        (ScRegistration){ .wanted = g_strdup(adapter), .handlers = handlers, .data = data };
    registration->matches = g_ptr_array_new_with_free_func(sc_bus_drop_slot);
    registration->adapters = g_array_new(FALSE, FALSE, sizeof(Adapter));
    registration->review = sc_alarm_new(review, registration);
    registration->readvertise = sc_alarm_new(readvertise, registration);
    registration->bus = sc_bus_new(on_owner_changed, registration);
    return registration;
}

void sc_registration_free(ScRegistration *registration)
{
    forget_bluez(registration);
    sc_bus_free(registration->bus);
    sc_alarm_free(registration->review);
    sc_alarm_free(registration->readvertise);
    g_array_unref(registration->adapters);
    g_ptr_array_unref(registration->matches);
    g_free(registration->wanted);
    g_free(registration);
}

void sc_registration_start(ScRegistration *registration)
{
    registration->started = registration->must_renew = TRUE;
    if (registration->matches->len)
        sc_alarm_set(registration->review, 0);
}
