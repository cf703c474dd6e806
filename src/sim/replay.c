/* SPDX-License-Identifier: MIT */
/* A trace played as a device. */

#include "sim/replay.h"

#define MAX_STEPS_AT_ONCE 64

typedef struct {
    const ScTraceStep *value; /* the latest played, else the first to come */
    gboolean unread;
    gboolean subscribed;
    gboolean unwanted; /* we have waited for the host in vain, and wait no more */
} Channel;

struct ScReplay {
    ScTrace *trace;
    double speed;
    ScPersonaNotify notify;
    void *user;
    gboolean has_notifications;

    guint position;
    gboolean held;
    gboolean listening; /* the host has subscribed, or polls */
    gint64 origin_us;   /* the trace's time 0 on the host's clock */
    guint idle_reads;   /* since the position last moved */
    guint n_subscribed;
    Channel channels[SC_PEER_MAX_CHARACTERISTICS];
};

ScReplay *sc_replay_new(ScTrace *trace, double speed, gboolean held, ScPersonaNotify notify,
                        void *user)
{
    ScReplay *replay = g_new(ScReplay, 1);

    *replay =
        (ScReplay){ .trace = trace, .speed = speed, .held = held, .notify = notify, .user = user };
    for (guint i = 0; i < trace->n_steps; i++) {
        const ScTraceStep *step = &trace->steps[i];
        Channel *channel = &replay->channels[step->characteristic];

        if (step->op != SC_TRACE_WRITE && !channel->value)
            *channel = (Channel){ .value = step, .unread = TRUE };
        replay->has_notifications |= step->op == SC_TRACE_NOTIFY;
    }
    return replay;
}

void sc_replay_free(ScReplay *replay)
{
    sc_trace_free(replay->trace);
    g_free(replay);
}

gboolean sc_replay_is_over(const ScReplay *replay)
{
    return replay->position == replay->trace->n_steps;
}

static const ScTraceStep *next_step(const ScReplay *replay)
{
    return &replay->trace->steps[replay->position];
}

static gint64 due_us(const ScReplay *replay)
{
    double offset_us = replay->speed > 0 ? (double) next_step(replay)->time_us / replay->speed : 0;

    return replay->origin_us + (gint64) offset_us;
}

/* Makes the next step due now, so that time spent waiting is not caught up in a burst. */
static void resume(ScReplay *replay, gint64 now_us)
{
    if (!sc_replay_is_over(replay))
        replay->origin_us += now_us - due_us(replay);
}

static gboolean same_value(const ScTraceStep *a, const ScTraceStep *b)
{
    return a->length == b->length && memcmp(a->data, b->data, a->length) == 0;
}

static gboolean awaits_subscription(const ScReplay *replay)
{
    const ScTraceStep *step = next_step(replay);
    const Channel *channel = &replay->channels[step->characteristic];

    return step->op == SC_TRACE_NOTIFY && !channel->subscribed && !channel->unwanted;
}

/* Whether the next step would replace a value that a polling host has yet to see. */
static gboolean awaits_read(const ScReplay *replay)
{
    const ScTraceStep *step = next_step(replay);
    const Channel *channel = &replay->channels[step->characteristic];

    if (step->op != SC_TRACE_READ || (replay->has_notifications && replay->n_subscribed > 0))
        return FALSE;
    return channel->unread && !channel->unwanted && !same_value(channel->value, step);
}

static gboolean is_running(const ScReplay *replay)
{
    return replay->listening && !replay->held && !sc_replay_is_over(replay);
}

static void start_listening(ScReplay *replay, gint64 now_us)
{
    if (!replay->listening)
        resume(replay, now_us);
    replay->listening = TRUE;
}

void sc_replay_play(ScReplay *replay, gint64 now_us)
{
    if (replay->held)
        resume(replay, now_us);
    replay->held = FALSE;
}

void sc_replay_disconnect(ScReplay *replay)
{
    for (guint i = 0; i < SC_PEER_MAX_CHARACTERISTICS; i++)
        replay->channels[i].subscribed = replay->channels[i].unwanted = FALSE;
    replay->n_subscribed = replay->idle_reads = 0;
    replay->listening = FALSE;
}

void sc_replay_subscribe(ScReplay *replay, guint characteristic, gboolean on, gint64 now_us)
{
    Channel *channel = &replay->channels[characteristic];

    if (channel->subscribed == on)
        return;
    if (on && is_running(replay) && awaits_subscription(replay) && due_us(replay) < now_us)
        resume(replay, now_us);

    channel->subscribed = on;
    if (on) {
        replay->n_subscribed++;
        start_listening(replay, now_us);
    } else if (--replay->n_subscribed == 0) {
        replay->listening = FALSE;
    }
}

gsize sc_replay_read(ScReplay *replay, guint characteristic, guint8 out[SC_VALUE_MAX_SIZE],
                     gint64 now_us)
{
    Channel *channel = &replay->channels[characteristic];
    gboolean out_of_patience = ++replay->idle_reads >= SC_REPLAY_PATIENCE_READS;

    if (!replay->has_notifications || out_of_patience)
        start_listening(replay, now_us);

    channel->unread = FALSE;
    if (is_running(replay) && awaits_read(replay) && out_of_patience)
        replay->channels[next_step(replay)->characteristic].unwanted = TRUE;
    if (!channel->value)
        return 0;
    if (channel->value->op == SC_TRACE_READ)
        channel->unwanted = FALSE;
    memcpy(out, channel->value->data, channel->value->length);
    return channel->value->length;
}

gint64 sc_replay_deadline(const ScReplay *replay)
{
    if (!is_running(replay) || awaits_read(replay))
        return -1;
    return due_us(replay) + (awaits_subscription(replay) ? SC_REPLAY_PATIENCE_US : 0);
}

static void play_step(ScReplay *replay, gint64 now_us)
{
    const ScTraceStep *step = next_step(replay);
    Channel *channel = &replay->channels[step->characteristic];

    if (awaits_subscription(replay)) {
        channel->unwanted = TRUE;
        resume(replay, now_us);
    }
    replay->position++;
    replay->idle_reads = 0;
    if (step->op == SC_TRACE_WRITE)
        return;

    channel->unread |= !same_value(channel->value, step);
    channel->value = step;
    if (step->op == SC_TRACE_NOTIFY && channel->subscribed)
        replay->notify(step->characteristic, step->data, step->length, replay->user);
}

void sc_replay_wake(ScReplay *replay, gint64 now_us)
{
    for (guint i = 0; i < MAX_STEPS_AT_ONCE; i++) {
        gint64 deadline_us = sc_replay_deadline(replay);

        if (deadline_us < 0 || deadline_us > now_us)
            break;
        play_step(replay, now_us);
    }
}
