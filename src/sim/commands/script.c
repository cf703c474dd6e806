/* SPDX-License-Identifier: MIT */
/* The commands with which a script looks, waits and ends. */

#include "cube/facelets.h"
#include "sim/commands/call.h"

#define DEFAULT_WAIT_US 30000000

static const char *yes_no(gboolean yes)
{
    return yes ? "yes" : "no";
}

static gboolean run_state(ScSimCall *call, GError **error)
{
    const ScState *state = sc_persona_state(call->peripheral->persona);

    sc_call_answer(call, sc_facelets_from_cube(&state->cube).text);
    return TRUE;
}

static gboolean run_status(ScSimCall *call, GError **error)
{
    const ScStandIn *stand_in = call->world->stand_in;
    const ScPeripheralStatus *status;

    if (stand_in)
        sc_call_answer(call, sc_stand_in_is_scanning(stand_in) ? "scanning=yes" : "scanning=no");
    if (!call->device)
        return TRUE;

    status = &call->peripheral->status;
    sc_call_answer(call, status->connected ? "connected=yes" : "connected=no");
    g_string_append_printf(call->outcome->value,
                           " subscribed=%s awake=%s foreign=%s"
                           " attempts=%" G_GUINT64_FORMAT " connections=%" G_GUINT64_FORMAT
                           " writes=%" G_GUINT64_FORMAT " reads=%" G_GUINT64_FORMAT
                           " notifications=%" G_GUINT64_FORMAT,
                           yes_no(status->subscriptions > 0), yes_no(status->awake),
                           yes_no(status->foreign), status->attempts, status->connections,
                           status->writes, status->reads, status->notifications);
    return TRUE;
}

static gboolean run_wait(ScSimCall *call, GError **error)
{
    ScOutcome *outcome = call->outcome;

    outcome->wait_us = DEFAULT_WAIT_US;
    if (call->args[1] && !sc_parse_duration(call->args[1], TRUE, &outcome->wait_us, error))
        return FALSE;
    return sc_condition_parse(call->world, call->device, call->args[0], &outcome->condition, error);
}

static gboolean run_pause(ScSimCall *call, GError **error)
{
    return sc_parse_duration(call->args[0], TRUE, &call->outcome->wait_us, error);
}

static gboolean run_quit(ScSimCall *call, GError **error)
{
    call->outcome->quit = TRUE;
    return TRUE;
}

const ScSimCommand sc_script_commands[] = {
    { "state", SC_ON_PUZZLE, 0, 0, run_state, "", "the true state, as facelets" },
    { "status", SC_ON_EITHER, 0, 0, run_status, "", "the link's state and counts" },
    { "wait", SC_ON_EITHER, 1, 2, run_wait, "CONDITION [SECONDS]", "wait, as until subscribed" },
    { "pause", SC_ON_WORLD, 1, 1, run_pause, "SECONDS", "let time pass" },
    { "quit", SC_ON_WORLD, 0, 0, run_quit, "", "end the simulator" },
    { 0 },
};
