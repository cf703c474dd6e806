/* SPDX-License-Identifier: MIT */
/*
 * Joins the centrals to the bridge. BlueZ sends each notification to all of them, so they share
 * one link, which lasts from the first sign of one until the last has gone.
 */

#include "share/share.h"

#include <string.h>

#include "base/alarm.h"
#include "base/error.h"
#include "bluez/properties.h"
#include "share/registration.h"

#define MAX_CENTRALS 32
#define N_GREETINGS 5
#define GREETING_PAUSE_US SC_MS(1000)

typedef struct {
    ScShare *share;
    char *path;
    ScAdvert identity;
    sd_bus_slot *lookup; /* of its name, until which it is not announced */
    gboolean certain;    /* BlueZ has named it in a read or a write */
    guint8 mode;
} Central;

struct ScShare {
    ScShareSettings settings;
    const ScShareHandlers *handlers;
    void *data;
    ScRegistration *registration;
    ScBridge *bridge;
    gboolean started;

    /* While we are registered. */
    ScBus *bus;
    ScApplication *application;
    gboolean spoiled; /* its centrals have missed something, and it is about to be replaced */
    GPtrArray *centrals;
    char *newcomer;        /* the last device to connect */
    guint64 subscriptions; /* a bit for each characteristic */
    GPtrArray *absent;     /* the paths of centrals that have left, and may still be subscribed */
    ScAlarm *greeting;
    guint greetings_left;
};

static void announce(Central *central, gboolean connected)
{
    central->share->handlers->central_changed(&central->identity, connected, central->share->data);
}

static int on_identity(sd_bus_message *reply, void *data, sd_bus_error *unused)
{
    Central *central = data;
    ScProperties properties = { 0 };

    sc_bus_cancel(&central->lookup);
    if (!sc_bus_error_text(reply))
        sc_properties_read(reply, &properties);
    g_strlcpy(central->identity.name, properties.advert.name, sizeof central->identity.name);
    announce(central, TRUE);
    return 0;
}

static void central_free(gpointer data)
{
    Central *central = data;

    if (central->lookup)
        announce(central, TRUE);
    announce(central, FALSE);
    sc_bus_cancel(&central->lookup);
    g_free(central->path);
    g_free(central);
}

static Central *find_central(const ScShare *share, const char *path)
{
    for (guint i = 0; i < share->centrals->len; i++) {
        Central *central = share->centrals->pdata[i];

        if (g_strcmp0(central->path, path) == 0)
            return central;
    }
    return NULL;
}

static ScAddress address_in(const char *path)
{
    const char *tail = strstr(path, "/dev_");
    ScAddress address = { 0 };

    if (tail)
        sc_address_parse(tail + strlen("/dev_"), &address);
    return address;
}

static Central *meet(ScShare *share, const char *path, gboolean certain)
{
    Central *central = find_central(share, path);

    if (!central && path && share->centrals->len < MAX_CENTRALS) {
        central = g_new(Central, 1);
        *central = (Central){ share, g_strdup(path), .identity.address = address_in(path) };
        g_ptr_array_add(share->centrals, central);
        sc_bus_call(share->bus, &central->lookup, on_identity, central, path, SC_BUS_PROPERTIES,
                    "GetAll", "s", SC_BLUEZ_DEVICE);
    }
    if (central)
        central->certain |= certain;
    return central;
}

static void open_link(ScShare *share)
{
    if (!share->spoiled)
        sc_bridge_connect(share->bridge);
}

static void close_link_if_unused(ScShare *share)
{
    for (guint i = 0; i < share->centrals->len; i++) {
        if (((Central *) share->centrals->pdata[i])->certain)
            return;
    }
    if (!share->subscriptions)
        sc_bridge_disconnect(share->bridge);
}

/* StartNotify does not say who calls. Most likely it is the one that has just connected. */
static void on_subscribed(guint characteristic, gboolean on, void *data)
{
    ScShare *share = data;
    guint64 bit = G_GUINT64_CONSTANT(1) << characteristic;

    if (on && !meet(share, share->newcomer, FALSE) && !share->centrals->len &&
        !share->subscriptions)
        share->handlers->central_changed(NULL, TRUE, share->data);

    share->subscriptions = on ? share->subscriptions | bit : share->subscriptions & ~bit;
    if (on)
        open_link(share);
    sc_bridge_subscribe(share->bridge, characteristic, on);
    if (!share->subscriptions)
        g_ptr_array_set_size(share->absent, 0);
    if (!on)
        close_link_if_unused(share);
}

static gsize on_read(guint characteristic, const char *path, guint8 out[SC_VALUE_MAX_SIZE],
                     void *data)
{
    ScShare *share = data;

    meet(share, path, TRUE);
    open_link(share);
    return sc_bridge_read(share->bridge, characteristic, out);
}

/* A protocol with modes streams in the highest mode that any central has asked for. */
static void write_mode(ScShare *share)
{
    const ScPeer *peer = sc_bridge_peer(share->bridge);
    guint8 mode = 0;

    for (guint i = 0; i < share->centrals->len; i++)
        mode = MAX(mode, ((Central *) share->centrals->pdata[i])->mode);
    for (guint i = 0; i < peer->n_characteristics; i++) {
        if (peer->characteristics[i].flags & SC_GATT_WRITE)
            sc_bridge_write(share->bridge, i, &mode, 1);
    }
}

static void on_written(guint characteristic, const char *path, const guint8 *value, gsize length,
                       void *data)
{
    ScShare *share = data;
    Central *central = meet(share, path, TRUE);

    open_link(share);
    if (central && length == 1 && *value < sc_persona_traits(share->settings.model)->n_modes) {
        central->mode = *value;
        write_mode(share);
    } else {
        sc_bridge_write(share->bridge, characteristic, value, length);
    }
}

/* Nothing says when the app on a returning central listens again, so it is told a few times. */
static void greet(void *data)
{
    ScShare *share = data;

    sc_bridge_greet(share->bridge);
    if (--share->greetings_left > 0)
        sc_alarm_set_in(share->greeting, GREETING_PAUSE_US);
}

/* BlueZ keeps a bonded central's subscriptions, and calls no StartNotify as it returns. */
static void welcome_back(ScShare *share, const char *path)
{
    meet(share, path, FALSE);
    for (guint i = 0; i < SC_PEER_MAX_CHARACTERISTICS; i++) {
        if (share->subscriptions >> i & 1)
            sc_bridge_subscribe(share->bridge, i, TRUE);
    }
    share->greetings_left = N_GREETINGS;
    sc_alarm_set_in(share->greeting, GREETING_PAUSE_US);
}

static void on_link_changed(const char *path, gboolean connected, void *data)
{
    ScShare *share = data;
    ScAddress address = address_in(path);
    Central *central = find_central(share, path);
    guint index;

    if (g_str_equal(sc_address_format(&address).text, share->settings.device))
        return;
    if (connected || g_strcmp0(path, share->newcomer) == 0) {
        g_free(share->newcomer);
        share->newcomer = connected ? g_strdup(path) : NULL;
    }
    if (connected && g_ptr_array_find_with_equal_func(share->absent, path, g_str_equal, &index)) {
        g_ptr_array_remove_index(share->absent, index);
        welcome_back(share, path);
    }
    if (!connected && central) {
        gboolean streamed = central->mode > 0;

        if (share->absent->len == MAX_CENTRALS)
            g_ptr_array_remove_index(share->absent, 0);
        if (share->subscriptions)
            g_ptr_array_add(share->absent, g_strdup(path));
        g_ptr_array_remove(share->centrals, central);
        close_link_if_unused(share);
        if (streamed)
            write_mode(share);
    }
}

static void start_afresh(void *data)
{
    ScShare *share = data;

    share->spoiled = TRUE;
    sc_registration_start(share->registration);
}

static void on_dropped(ScDropReason reason, void *share)
{
    start_afresh(share);
}

static void on_notify(guint characteristic, const guint8 *value, gsize length, void *data)
{
    ScShare *share = data;

    if (!share->spoiled &&
        !sc_application_notify(share->application, characteristic, value, length))
        start_afresh(share);
}

static ScApplication *make_application(ScBus *bus, void *data)
{
    static const ScApplicationHandlers handlers = { on_subscribed, on_read, on_written,
                                                    start_afresh };
    ScShare *share = data;

    share->bus = bus;
    share->spoiled = FALSE;
    share->application = sc_application_new(bus, sc_bridge_peer(share->bridge), &handlers, share);
    return share->application;
}

/* A link that we only guess to be a central's may be someone's headphones, and is left alone. */
static void on_withdrawn(void *data)
{
    ScShare *share = data;

    sc_bridge_disconnect(share->bridge);
    for (guint i = 0; i < share->centrals->len; i++) {
        const Central *central = share->centrals->pdata[i];

        if (central->certain)
            sc_bus_call(share->bus, NULL, NULL, NULL, central->path, SC_BLUEZ_DEVICE, "Disconnect",
                        "");
    }
    g_ptr_array_set_size(share->centrals, 0);
    g_ptr_array_set_size(share->absent, 0);
    g_clear_pointer(&share->newcomer, g_free);
    share->subscriptions = 0;
    share->application = NULL;
}

static void on_presence_changed(void *data)
{
    ScShare *share = data;

    if (share->started)
        share->handlers->presence_changed(sc_bridge_is_present(share->bridge), share->data);
    else
        sc_registration_start(share->registration);
    share->started = TRUE;
}

/* Apps take a cube's key from the address on the air, and that is the adapter's. */
static void on_adapter_chosen(const ScAddress *address, void *data)
{
    static const ScBridgeHandlers handlers = { on_notify, on_presence_changed, on_dropped, NULL };
    ScShare *share = data;
    const ScShareSettings *settings = &share->settings;
    ScPersonaSetup setup = sc_persona_default_setup(settings->model, 0);

    setup.address = setup.key = *address;
    share->bridge = sc_bridge_new(settings->client, settings->device, settings->model, &setup,
                                  &handlers, share);
    if (sc_bridge_is_present(share->bridge))
        on_presence_changed(share);
}

static void on_serving(const char *adapter, const char *alias, void *data)
{
    ScShare *share = data;

    share->handlers->serving(adapter, alias, &sc_bridge_peer(share->bridge)->advert, share->data);
}

static void on_failed(const GError *error, void *data)
{
    ScShare *share = data;

    share->handlers->failed(error, share->data);
}

gboolean sc_share_check_model(const ScPersonaModel *model, GError **error)
{
    return !sc_persona_needs(model, SC_UUID16("180a")) ||
           sc_fail(error, SC_ERROR_NOT_SUPPORTED,
                   "%s cannot be shared: apps look for its version in the Device Information "
                   "service (180a), and would find BlueZ's own in place of ours; choose another "
                   "protocol",
                   model->id);
}

ScShare *sc_share_new(const ScShareSettings *settings, const ScShareHandlers *handlers, void *data)
{
    static const ScRegistrationHandlers registration_handlers = {
        on_adapter_chosen, make_application, on_withdrawn, on_serving, on_failed, on_link_changed,
    };
    ScShare *share = g_new(ScShare, 1);

    *share = (ScShare){ *settings, handlers, .data = data };
    share->centrals = g_ptr_array_new_with_free_func(central_free);
    share->absent = g_ptr_array_new_with_free_func(g_free);
    share->greeting = sc_alarm_new(greet, share);
    share->registration = sc_registration_new(settings->adapter, &registration_handlers, share);
    return share;
}

void sc_share_free(ScShare *share)
{
    sc_registration_free(share->registration);
    g_clear_pointer(&share->bridge, sc_bridge_free);
    g_ptr_array_unref(share->centrals);
    g_ptr_array_unref(share->absent);
    sc_alarm_free(share->greeting);
    g_free(share);
}
