/* SPDX-License-Identifier: MIT */
/* Finds the driver and the key that a device answers to. */

#include "session/handshake.h"

#include "base/deadline.h"
#include "base/error.h"

#define GREETING_RETRY_MS 400
#define LIMIT_US SC_MS(8000)
#define LATE_KEY_LIMIT_US SC_MS(2000)

/* A cube that is turned while we connect gets this long to tell its state all the same. */
#define MUTE_AFTER_US SC_MS(2000)

static void try_next_driver(ScHandshake *handshake, gint64 now_us);

static gboolean is_over(const ScHandshake *handshake)
{
    return handshake->winner || handshake->failure;
}

static void drop_instances(ScHandshake *handshake)
{
    while (handshake->n_instances > 0)
        sc_driver_instance_free(handshake->instances[--handshake->n_instances]);
    handshake->greeter = 0;
}

static void crown(ScHandshake *handshake, guint index)
{
    handshake->winner = g_steal_pointer(&handshake->instances[index]);
    handshake->n_rejected = handshake->winner->n_rejected;
    drop_instances(handshake);
}

static void keep_turns(ScHandshake *handshake, const ScReport *report, gint64 now_us)
{
    for (guint i = 0; i < report->n_turns && handshake->n_turns < SC_HANDSHAKE_MAX_TURNS; i++)
        handshake->turns[handshake->n_turns++] =
            (ScEarlyTurn){ report->turns[i], report->after_gap && i == 0, now_us };
}

/* When the turns that were kept become the proof. Such a protocol has no key, so one instance. */
static gint64 mute_time(const ScHandshake *handshake)
{
    if (handshake->n_turns == 0)
        return SC_NEVER;

    /* The next packet's turns might not fit. */
    if (!(handshake->instances[0]->capabilities & SC_CAN_STATE) ||
        handshake->n_turns > SC_HANDSHAKE_MAX_TURNS - SC_SINK_MAX_OUTPUTS)
        return handshake->turns[0].arrival_us;
    return handshake->mute_us;
}

const ScOutput *sc_handshake_find_proof(const ScDriver *driver, const ScSink *sink)
{
    for (guint i = 0; i < sink->n_outputs; i++) {
        const ScOutput *output = &sink->outputs[i];

        if (driver->kind == SC_KIND_TIMER
                ? output->type == SC_OUTPUT_PROVEN
                : output->type == SC_OUTPUT_REPORT && output->report.has_state)
            return output;
    }
    return NULL;
}

/* Acts on what instance @index has put out. FALSE if that was the end of this driver's turn. */
static gboolean judge(ScHandshake *handshake, guint index, const ScSink *sink, gint64 now_us)
{
    for (guint i = 0; i < sink->n_outputs; i++) {
        if (sink->outputs[i].type == SC_OUTPUT_DECLINE) {
            try_next_driver(handshake, now_us);
            return FALSE;
        }
        if (sink->outputs[i].type == SC_OUTPUT_UNSUPPORTED)
            return sc_fail(&handshake->failure, SC_ERROR_NOT_SUPPORTED, "%s",
                           sink->outputs[i].reason);
        if (sink->outputs[i].type == SC_OUTPUT_REPORT && handshake->instances[index]->turns_suffice)
            keep_turns(handshake, &sink->outputs[i].report, now_us);
    }

    if (!sc_handshake_find_proof(handshake->channels->driver, sink))
        return TRUE;

    handshake->proof = *sink;
    handshake->n_turns = 0;
    crown(handshake, index);
    return FALSE;
}

/* The likeliest driver's cause is kept, unless it says "never" and a later one says "not now". */
static void note_cause(ScHandshake *handshake, GError *cause)
{
    if (handshake->cause && (handshake->cause->code != SC_ERROR_NOT_SUPPORTED ||
                             cause->code == SC_ERROR_NOT_SUPPORTED)) {
        g_error_free(cause);
        return;
    }
    g_clear_error(&handshake->cause);
    handshake->cause = cause;
}

/* Only states are too long for the default MTU. Returns as judge() does. */
static gboolean check_mtu(ScHandshake *handshake, const ScDriverInstance *instance, gint64 now_us)
{
    const ScDriver *driver = instance->driver;
    guint mtu = handshake->channels->peer->mtu;

    if (mtu == 0 || mtu >= driver->min_mtu || !(instance->capabilities & SC_CAN_STATE))
        return TRUE;

    note_cause(handshake, g_error_new(SC_ERROR, SC_ERROR_LINK,
                                      "the link's MTU is %u, but %s needs at least %u", mtu,
                                      driver->id, driver->min_mtu));
    try_next_driver(handshake, now_us);
    return FALSE;
}

/* Returns as judge() does. */
static gboolean add_instance(ScHandshake *handshake, const ScAddress *key, gint64 now_us)
{
    ScSink sink;

    for (guint i = 0; i < handshake->n_instances; i++) {
        if (!key || sc_address_equal(&handshake->instances[i]->key, key))
            return TRUE;
    }
    if (handshake->n_instances == SC_HANDSHAKE_MAX_INSTANCES)
        return TRUE;

    handshake->instances[handshake->n_instances++] =
        sc_driver_instance_new(handshake->channels, key, &sink);
    handshake->limit_us = MAX(handshake->limit_us, now_us + LATE_KEY_LIMIT_US);
    return check_mtu(handshake, handshake->instances[handshake->n_instances - 1], now_us) &&
           judge(handshake, handshake->n_instances - 1, &sink, now_us);
}

static void add_instances(ScHandshake *handshake, gint64 now_us)
{
    const ScDriver *driver = handshake->channels->driver;
    ScAddress keys[1 + SC_DRIVER_MAX_KEYS] = { handshake->known_key };
    guint count = handshake->has_known_key ? 1 : 0;

    if (!driver->list_keys) {
        add_instance(handshake, NULL, now_us);
        return;
    }

    count += driver->list_keys(&handshake->channels->peer->advert, keys + count);
    for (guint i = 0; i < count; i++) {
        if (!add_instance(handshake, &keys[i], now_us))
            return;
    }
}

static const ScDriver *next_driver(ScHandshake *handshake)
{
    while (handshake->match != SC_MATCH_NO) {
        const ScDriver *driver = sc_drivers[handshake->next_driver++];

        if (!driver) {
            handshake->match--;
            handshake->next_driver = 0;
        } else if (sc_driver_match(driver, handshake->channels->peer) == handshake->match) {
            return driver;
        }
    }
    return NULL;
}

static void try_next_driver(ScHandshake *handshake, gint64 now_us)
{
    const ScDriver *driver;

    drop_instances(handshake);
    while ((driver = next_driver(handshake))) {
        GError *cause = NULL;

        if (sc_channels_open(handshake->channels, driver, &cause)) {
            handshake->n_heard = handshake->n_turns = 0;
            handshake->mute_us = now_us + MUTE_AFTER_US;
            handshake->next_greeting_us = now_us;
            handshake->limit_us = now_us + LIMIT_US;
            add_instances(handshake, now_us);
            return;
        }
        note_cause(handshake, cause);
    }

    handshake->failure = g_steal_pointer(&handshake->cause);
    if (!handshake->failure)
        sc_fail(&handshake->failure, SC_ERROR_NOT_SUPPORTED,
                "the device is not a cube or timer of any known kind");
}

void sc_handshake_start(ScHandshake *handshake, ScChannels *channels, const ScAddress *known_key,
                        gint64 now_us)
{
    handshake->channels = channels;
    handshake->has_known_key = known_key != NULL;
    if (known_key)
        handshake->known_key = *known_key;
    handshake->match = SC_MATCH_YES;
    try_next_driver(handshake, now_us);
}

void sc_handshake_clear(ScHandshake *handshake)
{
    drop_instances(handshake);
    g_clear_pointer(&handshake->winner, sc_driver_instance_free);
    g_clear_error(&handshake->failure);
    g_clear_error(&handshake->cause);
}

void sc_handshake_update(ScHandshake *handshake, gboolean renamed, gint64 now_us)
{
    /* The name can choose the cipher's base key, or the size of the cube. */
    if (renamed && handshake->n_turns == 0)
        drop_instances(handshake);
    add_instances(handshake, now_us);
}

void sc_handshake_feed(ScHandshake *handshake, const ScPacket *packet)
{
    guint count = handshake->n_instances;
    ScSink sink;

    handshake->n_heard++;

    /* Where the key is only in the greeting, all understand the answer, but one has earned it. */
    for (guint i = 0; i < count; i++) {
        guint index = (handshake->greeter + count - i) % count;
        ScDriverInstance *instance = handshake->instances[index];

        if (!sc_driver_instance_feed(instance, packet, &sink))
            instance->n_rejected++;
        else if (!judge(handshake, index, &sink, packet->time_us))
            return;
    }
}

static gint64 greeting_retry_us(const ScHandshake *handshake)
{
    return SC_MS(handshake->channels->driver->greeting_retry_ms ?: GREETING_RETRY_MS);
}

/* The driver instance that has waited longest. */
static guint next_greeter(const ScHandshake *handshake)
{
    guint next = 0;

    for (guint i = 1; i < handshake->n_instances; i++) {
        if (handshake->instances[i]->greeted_us < handshake->instances[next]->greeted_us)
            next = i;
    }
    return next;
}

static gint64 greeting_time(const ScHandshake *handshake)
{
    gint64 greeted_us;

    if (handshake->n_instances == 0 || sc_handshake_awaits_turn(handshake) ||
        handshake->channels->n_waiting > 0 || sc_channels_are_subscribing(handshake->channels))
        return SC_NEVER;

    greeted_us = handshake->instances[next_greeter(handshake)]->greeted_us;
    if (greeted_us == SC_NEVER)
        return handshake->next_greeting_us;
    return MAX(handshake->next_greeting_us, greeted_us + greeting_retry_us(handshake));
}

static void greet(ScHandshake *handshake, gint64 now_us)
{
    ScRequest request = { .type = SC_REQUEST_GREETING, .time_us = now_us };
    ScSink sink;

    handshake->greeter = next_greeter(handshake);
    handshake->instances[handshake->greeter]->greeted_us = now_us;

    /* Time for an answer, but no more: a wrong key should cost little. */
    handshake->next_greeting_us = now_us + greeting_retry_us(handshake) / 3;

    sc_driver_instance_request(handshake->instances[handshake->greeter], &request, &sink);
    judge(handshake, handshake->greeter, &sink, now_us);
}

static void give_up(ScHandshake *handshake, gint64 now_us)
{
    const ScDriver *driver = handshake->channels->driver;
    const char *cause = "the device sent no valid state";
    guint n_rejected = handshake->n_heard;

    for (guint i = 0; i < handshake->n_instances; i++)
        n_rejected = MIN(n_rejected, handshake->instances[i]->n_rejected);
    handshake->n_rejected += n_rejected;

    if (handshake->n_heard == 0)
        cause = "the device stayed silent";
    else if (driver->list_keys)
        cause = "the device sent packets, but no key decrypts them to a valid state";

    note_cause(handshake,
               g_error_new(SC_ERROR, SC_ERROR_NO_ANSWER, "%s (tried as %s)", cause, driver->id));
    try_next_driver(handshake, now_us);
}

gboolean sc_handshake_awaits_turn(const ScHandshake *handshake)
{
    return handshake->limit_us == SC_NEVER;
}

gint64 sc_handshake_deadline(const ScHandshake *handshake)
{
    gint64 deadline_us = sc_earliest(handshake->limit_us, greeting_time(handshake));

    for (guint i = 0; i < handshake->n_instances; i++)
        deadline_us = sc_earliest(deadline_us, handshake->instances[i]->wake_us);
    return sc_earliest(deadline_us, mute_time(handshake));
}

void sc_handshake_wake(ScHandshake *handshake, gint64 now_us)
{
    ScSink sink;

    for (guint i = 0; !is_over(handshake) && i < handshake->n_instances; i++) {
        sc_driver_instance_wake(handshake->instances[i], now_us, &sink);
        judge(handshake, i, &sink, now_us);
    }

    if (!is_over(handshake) && sc_is_due(mute_time(handshake), now_us)) {
        crown(handshake, 0);
        sc_driver_instance_take_as_mute(handshake->winner);
    }
    if (!is_over(handshake) && sc_is_due(handshake->limit_us, now_us)) {
        if (handshake->n_instances > 0 && handshake->instances[0]->may_stay_silent)
            handshake->limit_us = SC_NEVER;
        else
            give_up(handshake, now_us);
    }
    if (!is_over(handshake) && sc_is_due(greeting_time(handshake), now_us))
        greet(handshake, now_us);
}
