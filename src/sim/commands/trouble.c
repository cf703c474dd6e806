/* SPDX-License-Identifier: MIT */
/* The commands that make trouble for a link, an adapter or BlueZ. */

#include "base/hex.h"
#include "sim/commands/call.h"

static gboolean run_faults(ScSimCall *call, GError **error)
{
    g_autofree char *list = g_strjoinv(",", call->args);
    ScSetup setup = call->peripheral->setup;

    if (g_ascii_strcasecmp(list, "none") == 0) {
        setup.trouble = (ScTrouble){ 0 };
        sc_faults_lose_next(call->peripheral->faults, 0);
        sc_faults_ignore_next(call->peripheral->faults, 0);
    } else if (!sc_settings_parse(sc_trouble_settings, &setup, list, error)) {
        return FALSE;
    }
    sc_peripheral_set_trouble(call->peripheral, &setup.trouble);
    return TRUE;
}

static gboolean drop_next(ScSimCall *call, void (*drop)(ScFaults *, guint), GError **error)
{
    guint count;

    if (!sc_call_get_count(call, 0, G_MAXINT32, &count, error))
        return FALSE;
    drop(call->peripheral->faults, count);
    return TRUE;
}

static gboolean run_lose(ScSimCall *call, GError **error)
{
    return drop_next(call, sc_faults_lose_next, error);
}

static gboolean run_ignore(ScSimCall *call, GError **error)
{
    return drop_next(call, sc_faults_ignore_next, error);
}

static gboolean run_refuse(ScSimCall *call, GError **error)
{
    ScTrouble trouble = call->peripheral->setup.trouble;

    if (!sc_call_get_count(call, 0, G_MAXINT32, &trouble.refusals, error))
        return FALSE;
    sc_peripheral_set_trouble(call->peripheral, &trouble);
    return TRUE;
}

static gboolean run_drop(ScSimCall *call, GError **error)
{
    sc_peripheral_drop_link(call->peripheral);
    return TRUE;
}

static gboolean run_sleep(ScSimCall *call, GError **error)
{
    sc_peripheral_set_awake(call->peripheral, FALSE);
    return TRUE;
}

static gboolean run_wake(ScSimCall *call, GError **error)
{
    sc_peripheral_set_awake(call->peripheral, TRUE);
    return TRUE;
}

static gboolean run_foreign(ScSimCall *call, GError **error)
{
    int on = sc_parse_word(call->args[0], (const char *const[]){ "off", "on", NULL }, error);

    if (on >= 0)
        sc_peripheral_set_foreign(call->peripheral, on);
    return on >= 0;
}

static gboolean check_subscribed(ScSimCall *call, GError **error)
{
    return call->peripheral->status.subscriptions > 0 ||
           sc_fail(error, SC_ERROR_NOT_READY, "no host has subscribed");
}

static gboolean run_flood(ScSimCall *call, GError **error)
{
    int repeat = sc_call_get_manner(call, "junk", "repeat", error);
    guint count;

    if (repeat < 0 || !sc_call_get_count(call, 1, G_MAXINT32, &count, error) ||
        !check_subscribed(call, error))
        return FALSE;
    sc_hands_flood(call->device->hands, count, repeat, call->rate_hz);
    return TRUE;
}

static gboolean run_send(ScSimCall *call, GError **error)
{
    guint8 data[SC_VALUE_MAX_SIZE];
    gssize length = sc_hex_decode(call->args[0], data, sizeof data);

    if (length < 0)
        return sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "a packet is at most %d bytes in hex",
                       SC_VALUE_MAX_SIZE);
    if (!check_subscribed(call, error))
        return FALSE;
    sc_peripheral_inject(call->peripheral, data, length);
    return TRUE;
}

static gboolean run_crowd(ScSimCall *call, GError **error)
{
    int passing = sc_call_get_manner(call, "steady", "passing", error);

    if (passing < 0 ||
        !sc_call_get_count(call, 0, SC_AIR_MAX_CROWD, &call->world->air.crowd_size, error))
        return FALSE;
    call->world->air.crowd_passing = passing;
    return TRUE;
}

static gboolean check_stand_in(const ScSimCall *call, GError **error)
{
    return call->world->stand_in ||
           sc_fail(error, SC_ERROR_NOT_SUPPORTED, "only the stand-in BlueZ can do that");
}

static gboolean run_vanish(ScSimCall *call, GError **error)
{
    if (!check_stand_in(call, error))
        return FALSE;
    sc_stand_in_forget(call->world->stand_in, &call->peripheral->peer.advert.address);
    return TRUE;
}

static gboolean run_service_changed(ScSimCall *call, GError **error)
{
    if (!check_stand_in(call, error))
        return FALSE;
    sc_stand_in_replace_services(call->world->stand_in, &call->peripheral->peer.advert.address);
    return TRUE;
}

static gboolean run_adapter(ScSimCall *call, GError **error)
{
    char **args = call->args;
    int index = 0;

    return check_stand_in(call, error) && (!args[1] || sc_parse_adapter(*args++, &index, error)) &&
           sc_stand_in_control_adapter(call->world->stand_in, index, *args, error);
}

static gboolean run_bluez(ScSimCall *call, GError **error)
{
    g_autofree char *action = g_strjoinv(",", call->args);

    return check_stand_in(call, error) && sc_stand_in_control(call->world->stand_in, action, error);
}

const ScSimCommand sc_trouble_commands[] = {
    { "faults", SC_ON_DEVICE, 1, SC_ANY_NUMBER, run_faults, "SETTING...|none",
      "change the faults" },
    { "lose", SC_ON_DEVICE, 1, 1, run_lose, "COUNT", "lose the next packets" },
    { "ignore", SC_ON_DEVICE, 1, 1, run_ignore, "COUNT", "ignore the next writes" },
    { "refuse", SC_ON_DEVICE, 1, 1, run_refuse, "COUNT", "refuse the next connections" },
    { "drop", SC_ON_DEVICE, 0, 0, run_drop, "", "break the link" },
    { "sleep", SC_ON_DEVICE, 0, 0, run_sleep, "", "sleep until woken or turned" },
    { "wake", SC_ON_DEVICE, 0, 0, run_wake, "", "wake up" },
    { "foreign", SC_ON_DEVICE, 1, 1, run_foreign, "on|off", "another host holds the device" },
    { "flood", SC_ON_DEVICE, 1, 2, run_flood, "COUNT [junk|repeat]" SC_USAGE_RATE,
      "send many packets" },
    { "send", SC_ON_DEVICE, 1, 1, run_send, "HEX", "send one packet" },
    { "crowd", SC_ON_WORLD, 1, 2, run_crowd, "COUNT [steady|passing]",
      "unrelated devices advertise" },
    { "vanish", SC_ON_DEVICE, 0, 0, run_vanish, "", "BlueZ removes the device's object" },
    { "service-changed", SC_ON_DEVICE, 0, 0, run_service_changed, "",
      "BlueZ replaces its GATT objects" },
    { "adapter", SC_ON_WORLD, 1, 2, run_adapter, "[hciN] ACTION",
      "on, off, block, unblock, unplug, plug" },
    { "bluez", SC_ON_WORLD, 1, SC_ANY_NUMBER, run_bluez, "ACTION|KEY=VALUE...",
      "start, stop, restart, crash" },
    { 0 },
};
