/* SPDX-License-Identifier: MIT */
/* A driver's channels on a device's characteristics, and the queue of what to do on them. */

#include "session/channels.h"

#include <string.h>

#include "base/deadline.h"
#include "base/error.h"

/* Shorter than the shortest connection interval, 7.5 ms. */
#define DOUBLED_WITHIN_US SC_MS(5)

gboolean sc_channels_open(ScChannels *channels, const ScDriver *driver, GError **error)
{
    const ScPeer *peer = channels->peer;

    channels->driver = driver;
    channels->n_waiting = 0;
    channels->orphaned = channels->in_flight;

    for (guint i = 0; i < driver->n_channels; i++) {
        const ScChannel *channel = &driver->channels[i];
        int characteristic = sc_peer_find(peer, channel->service, channel->uuid);

        if (characteristic < 0 && i == 0 && driver->spare_uuid)
            characteristic = sc_peer_find(peer, channel->service, driver->spare_uuid);
        if (characteristic < 0 && !(channel->flags & SC_CHANNEL_OPTIONAL))
            return sc_fail(error, SC_ERROR_NOT_SUPPORTED,
                           "the device lacks characteristic %s, which %s needs", channel->uuid,
                           driver->id);

        channels->ends[i].characteristic = characteristic;
        channels->ends[i].heard_us = SC_NEVER;
        if (characteristic >= 0 && (channel->flags & SC_CHANNEL_SUBSCRIBE) &&
            !channels->subscribed[characteristic])
            channels->waiting[channels->n_waiting++] =
                (ScChannelOp){ .type = SC_GATT_OP_SUBSCRIBE, .channel = i };
    }
    return TRUE;
}

static ScGattOpType write_type(const ScChannels *channels, guint channel, gboolean preferred)
{
    int characteristic = channels->ends[channel].characteristic;
    ScGattFlags offered = channels->peer->characteristics[characteristic].flags;

    preferred |= channels->driver->channels[channel].flags & SC_CHANNEL_PREFER_NO_REPLY;
    if ((offered & SC_GATT_WRITE_WITHOUT_RESPONSE) && (preferred || !(offered & SC_GATT_WRITE)))
        return SC_GATT_OP_WRITE_WITHOUT_RESPONSE;
    return SC_GATT_OP_WRITE;
}

/* Only the last can stand in for it: a state that is asked for before a reset is another. */
static gboolean repeats_last(const ScChannels *channels, const ScChannelOp *op)
{
    const ScChannelOp *last;

    if (channels->n_waiting == 0)
        return op->type == SC_GATT_OP_READ && sc_channels_are_reading(channels, op->channel);

    last = &channels->waiting[channels->n_waiting - 1];
    return last->type == op->type && last->channel == op->channel && last->length == op->length &&
           memcmp(last->data, op->data, op->length) == 0;
}

void sc_channels_push(ScChannels *channels, const ScOutput *output)
{
    ScChannelOp op = { .type = SC_GATT_OP_READ, .channel = output->io.channel };

    if (channels->ends[op.channel].characteristic < 0)
        return;

    if (output->type == SC_OUTPUT_WRITE) {
        op.type = write_type(channels, op.channel, output->io.prefers_no_reply);
        op.length = output->io.length;
        memcpy(op.data, output->io.data, op.length);
    }
    if (channels->n_waiting < SC_CHANNELS_MAX_WAITING && !repeats_last(channels, &op))
        channels->waiting[channels->n_waiting++] = op;
}

gboolean sc_channels_begin(ScChannels *channels, ScGattOp *op)
{
    ScChannelOp *next = &channels->flight;

    if (channels->in_flight)
        return FALSE;

    do {
        if (channels->n_waiting == 0)
            return FALSE;
        *next = channels->waiting[0];
        memmove(channels->waiting, channels->waiting + 1, --channels->n_waiting * sizeof *next);
    } while (channels->ends[next->channel].characteristic < 0);

    /* The answer to a write is news, even if it is the same as before. */
    for (guint i = 0; next->length > 0 && i < channels->driver->n_channels; i++)
        channels->ends[i].heard_us = SC_NEVER;

    channels->in_flight = TRUE;
    channels->orphaned = FALSE;
    channels->flight_characteristic = channels->ends[next->channel].characteristic;
    *op = (ScGattOp){ next->type, channels->flight_characteristic, next->data, next->length };
    return TRUE;
}

const ScChannelOp *sc_channels_finish(ScChannels *channels, gboolean succeeded)
{
    const ScChannelOp *op = &channels->flight;

    if (!channels->in_flight)
        return NULL;
    channels->in_flight = FALSE;

    if (op->type == SC_GATT_OP_SUBSCRIBE) {
        channels->subscribed[channels->flight_characteristic] = succeeded;
        if (!succeeded && !channels->orphaned)
            channels->ends[op->channel].characteristic = -1;
    }
    return channels->orphaned ? NULL : op;
}

gboolean sc_channels_are_subscribing(const ScChannels *channels)
{
    return (channels->in_flight && channels->flight.type == SC_GATT_OP_SUBSCRIBE) ||
           (channels->n_waiting > 0 && channels->waiting[0].type == SC_GATT_OP_SUBSCRIBE);
}

gboolean sc_channels_are_reading(const ScChannels *channels, guint channel)
{
    return channels->in_flight && !channels->orphaned && channels->flight.type == SC_GATT_OP_READ &&
           channels->flight.channel == channel;
}

int sc_channels_find_listener(const ScChannels *channels, guint characteristic)
{
    for (guint i = 0; i < channels->driver->n_channels; i++) {
        if (channels->ends[i].characteristic == (int) characteristic &&
            (channels->driver->channels[i].flags & SC_CHANNEL_SUBSCRIBE))
            return i;
    }
    return -1;
}

gboolean sc_channels_is_doubled(ScChannels *channels, const ScPacket *packet)
{
    ScChannelEnd *end = &channels->ends[packet->channel];

    if (packet->length == 0 || packet->length > sizeof end->value)
        return FALSE;

    if (!packet->is_read && end->heard_us != SC_NEVER &&
        packet->time_us - end->heard_us <= DOUBLED_WITHIN_US && end->length == packet->length &&
        memcmp(end->value, packet->data, packet->length) == 0)
        return TRUE;

    end->heard_us = packet->time_us;
    end->length = packet->length;
    memcpy(end->value, packet->data, packet->length);
    return FALSE;
}
