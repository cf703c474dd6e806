/* SPDX-License-Identifier: MIT */
/* The stand-in for bluetoothd as a whole: its settings, and its life on the bus. */

#include "sim/bluez/bluez.h"

#include "base/error.h"
#include "sim/bluez/adapter.h"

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

typedef struct {
    ScRadio radio;
    ScStandIn stand_in;
    char *address;
    guint n_adapters;
    ScStandInAdapter **adapters;
    void (*bus_lost)(void *user);
    void *user;
} Bluez;

static void on_client_left(void *user, const char *name)
{
    const Bluez *bluez = user;

    for (guint i = 0; i < bluez->n_adapters; i++)
        sc_stand_in_adapter_client_left(bluez->adapters[i], name);
}

static void on_bus_lost(void *user)
{
    const Bluez *bluez = user;

    bluez->bus_lost(bluez->user);
}

static gboolean start(Bluez *bluez, gboolean powered_at_once, GError **error)
{
    static const ScObjectsHandler handler = { on_client_left, on_bus_lost };
    ScObjects *objects;

    if (bluez->stand_in.objects)
        return TRUE;
    objects = sc_objects_new(bluez->address, &handler, bluez, error);
    if (!objects)
        return FALSE;
    if (!sc_objects_own_name(objects, "org.bluez", error)) {
        sc_objects_free(objects);
        return FALSE;
    }

    bluez->stand_in.objects = objects;
    for (guint i = 0; i < bluez->n_adapters; i++)
        sc_stand_in_adapter_appear(bluez->adapters[i], powered_at_once);
    return TRUE;
}

static void stop(Bluez *bluez, gboolean crash)
{
    ScObjects *objects = bluez->stand_in.objects;

    if (!objects)
        return;
    if (crash)
        sc_objects_hang_up(objects);
    for (guint i = 0; i < bluez->n_adapters; i++)
        sc_stand_in_adapter_disappear(bluez->adapters[i], crash);
    g_clear_pointer(&bluez->stand_in.objects, sc_objects_free);
}

static gboolean control_service(ScRadio *radio, const char *action, GError **error)
{
    enum {
        START,
        STOP,
        RESTART,
        CRASH
    };
    static const char *const actions[] = { "start", "stop", "restart", "crash", NULL };
    Bluez *bluez = (Bluez *) radio;
    ScStandInSetup setup = bluez->stand_in.setup;
    int chosen;

    if (sc_settings_parse(sc_stand_in_settings, &setup, action,
                          strchr(action, '=') ? error : NULL)) {
        bluez->stand_in.setup = setup;
        return TRUE;
    }
    chosen = strchr(action, '=') ? -1 : sc_parse_word(action, actions, error);
    if (chosen < 0)
        return FALSE;
    if (chosen != START)
        stop(bluez, chosen == CRASH);
    return chosen == STOP || chosen == CRASH || start(bluez, FALSE, error);
}

static gboolean control_adapter(ScRadio *radio, int index, const char *action, GError **error)
{
    const Bluez *bluez = (Bluez *) radio;

    if ((guint) index >= bluez->n_adapters)
        return sc_fail(error, SC_ERROR_NOT_FOUND, "there is no hci%d; see --adapters", index);
    return sc_stand_in_adapter_control(bluez->adapters[index], action, error);
}

static gboolean is_scanning(ScRadio *radio)
{
    const Bluez *bluez = (Bluez *) radio;

    for (guint i = 0; i < bluez->n_adapters; i++) {
        if (sc_stand_in_adapter_is_scanning(bluez->adapters[i]))
            return TRUE;
    }
    return FALSE;
}

static void forget(ScRadio *radio, const ScAddress *address)
{
    const Bluez *bluez = (Bluez *) radio;

    for (guint i = 0; i < bluez->n_adapters; i++)
        sc_stand_in_adapter_forget(bluez->adapters[i], address);
}

static void replace_services(ScRadio *radio, const ScAddress *address)
{
    const Bluez *bluez = (Bluez *) radio;

    for (guint i = 0; i < bluez->n_adapters; i++)
        sc_stand_in_adapter_replace_services(bluez->adapters[i], address);
}

static void free_radio(ScRadio *radio)
{
    Bluez *bluez = (Bluez *) radio;

    stop(bluez, FALSE);
    for (guint i = 0; i < bluez->n_adapters; i++)
        sc_stand_in_adapter_free(bluez->adapters[i]);
    g_free(bluez->adapters);
    g_free(bluez->address);
    g_free(bluez);
}

ScRadio *sc_stand_in_new(const char *address, ScAir *air, guint n_adapters,
                         const ScStandInSetup *setup, void (*bus_lost)(void *user), void *user,
                         GError **error)
{
    Bluez *bluez = g_new(Bluez, 1);

    *bluez = (Bluez){
        .radio = { is_scanning, control_adapter, control_service, forget, replace_services,
                   free_radio },
        .stand_in = { .setup = *setup, .air = air },
        .address = g_strdup(address),
        .n_adapters = n_adapters,
        .adapters = g_new(ScStandInAdapter *, n_adapters),
        .bus_lost = bus_lost,
        .user = user,
    };
    for (guint i = 0; i < n_adapters; i++)
        bluez->adapters[i] = sc_stand_in_adapter_new(&bluez->stand_in, (int) i);
    if (!start(bluez, TRUE, error)) {
        free_radio(&bluez->radio);
        return NULL;
    }
    return &bluez->radio;
}
