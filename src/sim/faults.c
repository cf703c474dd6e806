/* SPDX-License-Identifier: MIT */
/* A bad radio link: packets go in, and come out lost, doubled, corrupted or late. */

#include "sim/faults.h"

struct ScFaults {
    ScFaultSetup setup;
    GRand *random;
    GQueue packets;
    guint to_lose;
    guint to_ignore;
};

ScFaults *sc_faults_new(const ScFaultSetup *setup, guint32 seed)
{
    ScFaults *faults = g_new0(ScFaults, 1);

    faults->setup = *setup;
    faults->random = g_rand_new_with_seed(seed);
    return faults;
}

void sc_faults_free(ScFaults *faults)
{
    sc_faults_clear(faults);
    g_rand_free(faults->random);
    g_free(faults);
}

void sc_faults_configure(ScFaults *faults, const ScFaultSetup *setup)
{
    faults->setup = *setup;
}

void sc_faults_lose_next(ScFaults *faults, guint count)
{
    faults->to_lose = count;
}

void sc_faults_ignore_next(ScFaults *faults, guint count)
{
    faults->to_ignore = count;
}

static gboolean happens(ScFaults *faults, double chance)
{
    return chance > 0 && g_rand_double(faults->random) < chance;
}

static gboolean is_dropped(ScFaults *faults, guint *ordered, double chance)
{
    if (*ordered == 0)
        return happens(faults, chance);
    --*ordered;
    return TRUE;
}

static gint64 arrival_us(ScFaults *faults, gint64 now_us)
{
    const ScFaultSetup *setup = &faults->setup;
    const ScFaultPacket *ahead = g_queue_peek_tail(&faults->packets);
    gint64 interval_us = setup->interval_us;
    gint64 due_us = now_us;

    if (happens(faults, setup->late)) {
        if (setup->delay_us > 0)
            due_us += setup->delay_us;
        else
            due_us += interval_us > 0 ? interval_us : SC_FAULTS_DEFAULT_DELAY_US;
    }
    if (interval_us > 0)
        due_us = (due_us + interval_us - 1) / interval_us * interval_us;
    return ahead ? MAX(due_us, ahead->due_us) : due_us;
}

static void enqueue(ScFaults *faults, const ScFaultPacket *packet)
{
    if (faults->packets.length < SC_FAULTS_MAX_QUEUED)
        g_queue_push_tail(&faults->packets, g_memdup2(packet, sizeof *packet));
}

void sc_faults_push(ScFaults *faults, guint characteristic, const guint8 *data, gsize length,
                    gint64 now_us)
{
    ScFaultPacket packet = { .characteristic = characteristic, .length = length };

    g_return_if_fail(length <= SC_VALUE_MAX_SIZE);

    if (is_dropped(faults, &faults->to_lose, faults->setup.lose))
        return;

    if (length > 0) {
        memcpy(packet.data, data, length);
        if (happens(faults, faults->setup.corrupt)) {
            guint bit = g_rand_int_range(faults->random, 0, 8 * length);

            packet.data[bit / 8] ^= 1U << bit % 8;
        }
    }
    packet.due_us = arrival_us(faults, now_us);
    enqueue(faults, &packet);
    if (happens(faults, faults->setup.duplicate))
        enqueue(faults, &packet);
}

gboolean sc_faults_pop(ScFaults *faults, gint64 now_us, ScFaultPacket *packet)
{
    const ScFaultPacket *first = g_queue_peek_head(&faults->packets);

    if (!first || first->due_us > now_us)
        return FALSE;
    *packet = *first;
    g_free(g_queue_pop_head(&faults->packets));
    return TRUE;
}

gint64 sc_faults_deadline(const ScFaults *faults)
{
    const GList *first = faults->packets.head;

    return first ? ((const ScFaultPacket *) first->data)->due_us : -1;
}

void sc_faults_clear(ScFaults *faults)
{
    g_queue_clear_full(&faults->packets, g_free);
}

gboolean sc_faults_ignores_request(ScFaults *faults)
{
    return is_dropped(faults, &faults->to_ignore, faults->setup.ignore);
}
