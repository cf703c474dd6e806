/* SPDX-License-Identifier: MIT */
/* What a script can wait for. */

#include "sim/condition.h"

#include "base/error.h"

enum {
    SCANNING,
    NOT_SCANNING,
    CONNECTED, /* from here on they are about a device */
    DISCONNECTED,
    SUBSCRIBED,
    IDLE,
    PLAYED,
};

static const char *const names[] = {
    "scanning", "not-scanning", "connected", "disconnected", "subscribed", "idle", "played", NULL,
};

gboolean sc_condition_parse(ScWorld *world, ScWorldDevice *device, const char *name,
                            ScCondition *condition, GError **error)
{
    int kind = sc_parse_word(name, names, error);

    if (kind < 0)
        return FALSE;
    if (kind < CONNECTED && !world->stand_in)
        return sc_fail(error, SC_ERROR_NOT_SUPPORTED, "a peripheral cannot tell who scans");
    if (kind >= CONNECTED && !device) {
        device = sc_world_find(world, NULL, error);
        if (!device)
            return FALSE;
    }
    if (kind == PLAYED && !device->peripheral->replay)
        return sc_fail(error, SC_ERROR_NOT_SUPPORTED, "the device is not a replay");

    *condition = (ScCondition){ names[kind], kind, world->stand_in, device };
    return TRUE;
}

gboolean sc_condition_holds(const ScCondition *condition)
{
    ScPeripheral *peripheral;

    if (condition->kind < CONNECTED)
        return sc_stand_in_is_scanning(condition->stand_in) == (condition->kind == SCANNING);

    peripheral = condition->device->peripheral;
    switch (condition->kind) {
    case CONNECTED:
        return peripheral->status.connected;
    case DISCONNECTED:
        return !peripheral->status.connected;
    case SUBSCRIBED:
        return peripheral->status.subscriptions > 0;
    case IDLE:
        return sc_hands_are_idle(condition->device->hands) && sc_peripheral_is_drained(peripheral);
    default:
        return sc_replay_is_over(peripheral->replay) && sc_peripheral_is_drained(peripheral);
    }
}
