/* SPDX-License-Identifier: MIT */
/* The stand-in for bluetoothd as a whole: its settings, and its life on the bus. */

#include "sim/bluez/bluez.h"

#include "base/error.h"
#include "sim/bluez/adapter.h"
#include "sim/bluez/battery.h"

#define SETTING(name, kind, member)                                                                \
    {                                                                                              \
        .key = (name), .type = SC_SETTING_##kind, .offset = offsetof(ScStandInSetup, member)       \
    }

/* The timeouts are bluetoothd's. The delays are shorter, and keep only the order of events. */
const ScStandInSetup sc_stand_in_defaults = {
    .connect_delay_us = SC_MS(5),
    .resolve_delay_us = SC_MS(10),
    .disconnect_delay_us = SC_MS(10),
    .request_delay_us = SC_MS(2),
    .power_delay_us = SC_MS(50),
    .connect_timeout_us = SC_MS(41000),
    .request_timeout_us = SC_MS(30000),
    .temporary_timeout_us = SC_MS(30000),
    .stale_link_us = SC_MS(2000),
};

const ScSetting sc_stand_in_settings[] = {
    { "minor-version", SC_SETTING_NUMBER, offsetof(ScStandInSetup, minor_version), .min = 66,
      .max = 87 },
    SETTING("connect-delay", DURATION, connect_delay_us),
    SETTING("resolve-delay", DURATION, resolve_delay_us),
    SETTING("disconnect-delay", DURATION, disconnect_delay_us),
    SETTING("request-delay", DURATION, request_delay_us),
    SETTING("power-delay", DURATION, power_delay_us),
    SETTING("connect-timeout", DURATION, connect_timeout_us),
    SETTING("request-timeout", DURATION, request_timeout_us),
    SETTING("temporary-timeout", DURATION, temporary_timeout_us),
    SETTING("stale-link", DURATION, stale_link_us),
    SETTING("overtake", SWITCH, overtake),
    SETTING("no-connected-signal", SWITCH, no_connected_signal),
    SETTING("purge", SWITCH, purge),
    SETTING("rssi-steps", SWITCH, rssi_steps),
    { "failed-discoveries", SC_SETTING_NUMBER, offsetof(ScStandInSetup, failed_discoveries),
      .max = G_MAXINT32 },
    { .more = NULL },
};

static void on_client_left(void *user, const char *name)
{
    ScStandIn *stand_in = user;

    sc_stand_in_withdraw_batteries(stand_in, name, NULL);
    for (guint i = 0; i < stand_in->n_adapters; i++)
        sc_stand_in_adapter_client_left(stand_in->adapters[i], name);
}

static void on_bus_lost(void *user)
{
    const ScStandIn *stand_in = user;

    stand_in->lost("bus", stand_in->user);
}

static gboolean start(ScStandIn *stand_in, gboolean powered_at_once, GError **error)
{
    static const ScObjectsHandler handler = { on_client_left, on_bus_lost };

    if (stand_in->objects)
        return TRUE;
    stand_in->objects = sc_objects_new(stand_in->address, &handler, stand_in, error);
    if (!stand_in->objects)
        return FALSE;
    for (guint i = 0; i < stand_in->n_adapters; i++)
        sc_stand_in_adapter_appear(stand_in->adapters[i], powered_at_once);
    return TRUE;
}

static void stop(ScStandIn *stand_in, gboolean crash)
{
    if (!stand_in->objects)
        return;
    if (crash)
        sc_objects_hang_up(stand_in->objects);
    sc_stand_in_withdraw_batteries(stand_in, NULL, NULL);
    for (guint i = 0; i < stand_in->n_adapters; i++)
        sc_stand_in_adapter_disappear(stand_in->adapters[i], crash);
    g_clear_pointer(&stand_in->objects, sc_objects_free);
}

gboolean sc_stand_in_control(ScStandIn *stand_in, const char *action, GError **error)
{
    enum {
        START,
        STOP,
        RESTART,
        CRASH
    };
    static const char *const actions[] = { "start", "stop", "restart", "crash", NULL };
    ScStandInSetup setup = stand_in->setup;
    int chosen;

    if (sc_settings_parse(sc_stand_in_settings, &setup, action,
                          strchr(action, '=') ? error : NULL)) {
        stand_in->setup = setup;
        return TRUE;
    }
    chosen = strchr(action, '=') ? -1 : sc_parse_word(action, actions, error);
    if (chosen < 0)
        return FALSE;
    if (chosen != START)
        stop(stand_in, chosen == CRASH);
    return chosen == STOP || chosen == CRASH || start(stand_in, FALSE, error);
}

gboolean sc_stand_in_control_adapter(ScStandIn *stand_in, int index, const char *action,
                                     GError **error)
{
    if ((guint) index >= stand_in->n_adapters)
        return sc_fail(error, SC_ERROR_NOT_FOUND, "there is no hci%d; see --adapters", index);
    return sc_stand_in_adapter_control(stand_in->adapters[index], action, error);
}

gboolean sc_stand_in_is_scanning(const ScStandIn *stand_in)
{
    for (guint i = 0; i < stand_in->n_adapters; i++) {
        if (stand_in->adapters[i]->scanning)
            return TRUE;
    }
    return FALSE;
}

void sc_stand_in_forget(ScStandIn *stand_in, const ScAddress *address)
{
    for (guint i = 0; i < stand_in->n_adapters; i++)
        g_hash_table_remove(stand_in->adapters[i]->devices, address);
}

void sc_stand_in_replace_services(ScStandIn *stand_in, const ScAddress *address)
{
    for (guint i = 0; i < stand_in->n_adapters; i++) {
        ScStandInDevice *device = g_hash_table_lookup(stand_in->adapters[i]->devices, address);

        if (device)
            sc_stand_in_device_replace_services(device);
    }
}

void sc_stand_in_free(ScStandIn *stand_in)
{
    stop(stand_in, FALSE);
    for (guint i = 0; i < stand_in->n_adapters; i++)
        sc_stand_in_adapter_free(stand_in->adapters[i]);
    g_ptr_array_unref(stand_in->battery_providers);
    g_free(stand_in->address);
    g_free(stand_in);
}

ScStandIn *sc_stand_in_new(const char *address, ScAir *air, guint n_adapters,
                           const ScStandInSetup *setup, ScRadioLostFunc lost, void *user,
                           GError **error)
{
    ScStandIn *stand_in = g_new(ScStandIn, 1);

    *stand_in =
        (ScStandIn){ *setup, air, .address = g_strdup(address), .lost = lost, .user = user };
    stand_in->n_adapters = n_adapters;
    stand_in->battery_providers = g_ptr_array_new();
    for (guint i = 0; i < n_adapters; i++)
        stand_in->adapters[i] = sc_stand_in_adapter_new(stand_in, (int) i);
    if (!start(stand_in, TRUE, error))
        g_clear_pointer(&stand_in, sc_stand_in_free);
    return stand_in;
}
