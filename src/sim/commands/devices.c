/* SPDX-License-Identifier: MIT */
/* The commands that add, remove and list devices. */

#include "sim/commands/call.h"

static gboolean answer_address(ScSimCall *call, const ScWorldDevice *device)
{
    if (device)
        sc_call_answer(call, sc_address_format(&device->peripheral->peer.advert.address).text);
    return device != NULL;
}

static gboolean run_add(ScSimCall *call, GError **error)
{
    g_autofree char *description = g_strjoinv(" ", call->args);

    return answer_address(call, sc_world_add_virtual(call->world, description, error));
}

static gboolean run_replay(ScSimCall *call, GError **error)
{
    g_autofree char *description = g_strjoinv(" ", call->args);

    return answer_address(call, sc_world_add_replay(call->world, description, error));
}

static gboolean run_remove(ScSimCall *call, GError **error)
{
    sc_world_remove(call->world, g_steal_pointer(&call->device));
    return TRUE;
}

static gboolean run_list(ScSimCall *call, GError **error)
{
    for (guint i = 0; i < call->world->devices->len; i++)
        answer_address(call, call->world->devices->pdata[i]);
    return TRUE;
}

static gboolean run_play(ScSimCall *call, GError **error)
{
    sc_replay_play(call->peripheral->replay, g_get_monotonic_time());
    return TRUE;
}

const ScSimCommand sc_sim_device_commands[] = {
    { "add", SC_ON_WORLD, 1, SC_ANY_NUMBER, run_add, "MODEL[,SETTING...]", "add a virtual device" },
    { "replay", SC_ON_WORLD, 1, SC_ANY_NUMBER, run_replay, "FILE[,SETTING...]",
      "add a recorded device" },
    { "remove", SC_ON_DEVICE, 0, 0, run_remove, "", "take the device away" },
    { "list", SC_ON_WORLD, 0, 0, run_list, "", "the devices' addresses" },
    { "play", SC_ON_REPLAY, 0, 0, run_play, "", "let a held replay go" },
    { 0 },
};
