/* SPDX-License-Identifier: MIT */
/* What follows the handshake: the winning driver joined to a tracker, and the requests of both. */

#include "session/dialogue.h"

#define INQUIRY_RETRY_US SC_MS(1000)
#define MAX_INQUIRIES 4
#define BATTERY_POLL_US (5 * G_TIME_SPAN_MINUTE)

/* With this much waiting the link is stuck, and a request is left to its next retry. */
#define MAX_BACKLOG 6

static void take_output(ScDialogue *dialogue, const ScOutput *output, gboolean is_read)
{
    ScAnnouncer *announcer = dialogue->announcer;
    ScReportVerdict verdict;

    switch (output->type) {
    case SC_OUTPUT_REPORT:
        verdict = sc_tracker_report(dialogue->tracker, &output->report, announcer->now_us);
        dialogue->statistics->repeats += verdict == SC_VERDICT_REPEAT && !is_read;
        dialogue->statistics->bad_packets += verdict == SC_VERDICT_CORRUPT;
        break;
    case SC_OUTPUT_ORIENTATION:
        sc_tracker_rotate(dialogue->tracker, output->orientation);
        dialogue->has_new_posture = TRUE;
        break;
    case SC_OUTPUT_ANGLES:
        dialogue->has_new_posture |= sc_tracker_set_angles(dialogue->tracker, output->angles);
        break;
    case SC_OUTPUT_BATTERY:
        if (dialogue->battery.n_sent > 0)
            dialogue->battery = (ScInquiry){ announcer->now_us + BATTERY_POLL_US, 0 };
        break;
    case SC_OUTPUT_TIMER:
        sc_announcer_take_phase(announcer, output->timer.phase, output->timer.result_ms);
        break;
    case SC_OUTPUT_REPEAT:
        dialogue->statistics->repeats += !is_read;
        break;
    case SC_OUTPUT_LEAVING:
        sc_announcer_announce(announcer, SC_SESSION_ENDED);
        break;
    case SC_OUTPUT_UNSUPPORTED:
        sc_announcer_fail(announcer, SC_ERROR_NOT_SUPPORTED, "%s", output->reason);
        break;
    default:
        break;
    }
}

static void announce_posture(ScDialogue *dialogue)
{
    if (dialogue->has_new_posture)
        sc_announcer_announce(dialogue->announcer, SC_SESSION_ORIENTATION);
    dialogue->has_new_posture = FALSE;
}

static void take_outputs(ScDialogue *dialogue, const ScSink *sink, gboolean is_read)
{
    sc_announcer_take_details(dialogue->announcer, dialogue->instance);
    for (guint i = 0; i < sink->n_outputs; i++)
        take_output(dialogue, &sink->outputs[i], is_read);
    announce_posture(dialogue);
}

static void start_tracker(ScDialogue *dialogue, const ScReport *first, gint64 time_us)
{
    ScSessionInfo *info = &dialogue->announcer->info;
    ScMemory *memory = &info->memory;

    info->has_puzzle = TRUE;
    info->puzzle = first->state.puzzle;
    memory->has_correction &= memory->correction.puzzle == info->puzzle;
    dialogue->tracker = sc_tracker_new(
        dialogue->instance->driver, first, memory->has_correction ? &memory->correction : NULL,
        time_us, dialogue->statistics, &sc_announcer_tracker_handlers, dialogue->announcer);
}

static void start_from_proof(ScDialogue *dialogue, const ScSink *sink)
{
    const ScOutput *proof = sc_handshake_find_proof(dialogue->instance->driver, sink);

    if (proof->type == SC_OUTPUT_REPORT)
        start_tracker(dialogue, &proof->report, dialogue->announcer->now_us);
    sc_announcer_announce(dialogue->announcer, SC_SESSION_READY);

    /* Moves before the first state are part of it. */
    for (const ScOutput *output = sink->outputs; output < sink->outputs + sink->n_outputs;
         output++) {
        if (output > proof || output->type != SC_OUTPUT_REPORT)
            take_output(dialogue, output, FALSE);
    }
    announce_posture(dialogue);
}

static void start_from_turns(ScDialogue *dialogue, const ScEarlyTurn *turns, guint count)
{
    start_tracker(dialogue, &(ScReport){ .state = sc_cube_new(dialogue->instance->puzzle) },
                  turns->arrival_us);
    sc_announcer_announce(dialogue->announcer, SC_SESSION_READY);

    for (const ScEarlyTurn *early = turns; early < turns + count; early++) {
        ScReport report = { .n_turns = 1, .turns = { early->turn }, .after_gap = early->after_gap };

        sc_tracker_report(dialogue->tracker, &report, early->arrival_us);
    }
}

void sc_dialogue_start(ScDialogue *dialogue, ScHandshake *handshake)
{
    ScAnnouncer *announcer = dialogue->announcer;

    dialogue->instance = g_steal_pointer(&handshake->winner);
    dialogue->details = dialogue->battery = (ScInquiry){ announcer->now_us, 0 };
    announcer->info.memory.has_key = dialogue->instance->has_key;
    announcer->info.memory.key = dialogue->instance->key;
    sc_announcer_take_details(announcer, dialogue->instance);

    if (handshake->n_turns > 0)
        start_from_turns(dialogue, handshake->turns, handshake->n_turns);
    else
        start_from_proof(dialogue, &handshake->proof);
}

void sc_dialogue_clear(ScDialogue *dialogue)
{
    g_clear_pointer(&dialogue->instance, sc_driver_instance_free);
    g_clear_pointer(&dialogue->tracker, sc_tracker_free);
}

void sc_dialogue_feed(ScDialogue *dialogue, const ScPacket *packet)
{
    ScSink sink;

    if (sc_driver_instance_feed(dialogue->instance, packet, &sink))
        take_outputs(dialogue, &sink, packet->is_read);
    else
        dialogue->statistics->bad_packets++;
}

gint64 sc_dialogue_deadline(const ScDialogue *dialogue)
{
    gint64 deadline_us = sc_earliest(dialogue->details.due_us, dialogue->battery.due_us);

    if (dialogue->tracker)
        deadline_us = sc_earliest(deadline_us, sc_tracker_deadline(dialogue->tracker));
    return sc_earliest(deadline_us, dialogue->instance->wake_us);
}

void sc_dialogue_wake(ScDialogue *dialogue)
{
    ScSink sink;

    sc_driver_instance_wake(dialogue->instance, dialogue->announcer->now_us, &sink);
    take_outputs(dialogue, &sink, FALSE);
    if (dialogue->tracker)
        sc_tracker_wake(dialogue->tracker, dialogue->announcer->now_us);
}

/* FALSE if the device has no means for it. */
static gboolean ask(ScDialogue *dialogue, ScRequest request)
{
    ScSink sink;

    if (dialogue->instance->channels->n_waiting >= MAX_BACKLOG)
        return TRUE;

    request.time_us = dialogue->announcer->now_us;
    sc_driver_instance_request(dialogue->instance, &request, &sink);
    take_outputs(dialogue, &sink, FALSE);
    return sink.n_outputs > 0;
}

static void inquire(ScDialogue *dialogue, ScInquiry *inquiry, ScRequestType type, gint64 poll_us)
{
    gint64 now_us = dialogue->announcer->now_us;

    if (!sc_is_due(inquiry->due_us, now_us))
        return;

    if (!ask(dialogue, (ScRequest){ .type = type }))
        *inquiry = (ScInquiry){ SC_NEVER, 0 };
    else if (++inquiry->n_sent < MAX_INQUIRIES)
        inquiry->due_us = now_us + INQUIRY_RETRY_US;
    else
        *inquiry = (ScInquiry){ poll_us == SC_NEVER ? SC_NEVER : now_us + poll_us, 0 };
}

void sc_dialogue_ask(ScDialogue *dialogue)
{
    ScRequest request;

    if (dialogue->asked_mode != dialogue->wanted_mode) {
        ScSink sink;

        dialogue->asked_mode = dialogue->wanted_mode;
        sc_driver_instance_set_mode(dialogue->instance, dialogue->asked_mode,
                                    dialogue->announcer->now_us, &sink);
    }
    while (dialogue->tracker && sc_tracker_next_request(dialogue->tracker, &request))
        ask(dialogue, request);

    if (dialogue->details.n_sent > 0 && dialogue->instance->firmware[0] != '\0')
        dialogue->details.due_us = SC_NEVER;
    inquire(dialogue, &dialogue->details, SC_REQUEST_DETAILS, SC_NEVER);
    inquire(dialogue, &dialogue->battery, SC_REQUEST_BATTERY, BATTERY_POLL_US);
}
