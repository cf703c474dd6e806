/* SPDX-License-Identifier: MIT */
/* A virtual device or a replay, with its advertising, link and faults. */

#include "sim/peripheral.h"

#include "base/error.h"

#define MAX_MTU 517
#define ATT_HEADER_SIZE 3
#define NONE G_MAXUINT

static guint inner_index(const ScPeripheral *peripheral, guint characteristic)
{
    return characteristic + (characteristic >= peripheral->left_out);
}

static void deliver(ScPeripheral *peripheral, gint64 now_us)
{
    ScFaultPacket *packet = &peripheral->last_packet;

    while (sc_faults_pop(peripheral->faults, now_us, packet)) {
        if (!peripheral->subscribed[packet->characteristic])
            continue;
        if (peripheral->first_sent_us == SC_NEVER)
            peripheral->first_sent_us = g_get_monotonic_time();
        peripheral->status.notifications++;
        peripheral->handler->notify(peripheral->user, packet->characteristic, packet->data,
                                    MIN(packet->length, peripheral->peer.mtu - ATT_HEADER_SIZE));
    }
}

static void send_packet(ScPeripheral *peripheral, guint characteristic, const guint8 *data,
                        gsize length)
{
    gint64 now_us = g_get_monotonic_time();

    sc_faults_push(peripheral->faults, characteristic, data, length, now_us);
    deliver(peripheral, now_us);
}

static void on_notify(guint characteristic, const guint8 *data, gsize length, void *user)
{
    ScPeripheral *peripheral = user;

    send_packet(peripheral, characteristic - (characteristic > peripheral->left_out), data, length);
}

static gint64 device_deadline(const ScPeripheral *peripheral)
{
    if (peripheral->persona)
        return sc_persona_deadline(peripheral->persona);
    /* Unpaced, a replay would overflow the queue of late packets. */
    if (peripheral->setup.speed == 0 && !sc_peripheral_is_drained(peripheral))
        return SC_NEVER;
    return sc_replay_deadline(peripheral->replay);
}

static gint64 drop_deadline(const ScPeripheral *peripheral)
{
    guint after_us = peripheral->setup.trouble.drop_after_us;

    return after_us && peripheral->status.connected ? peripheral->connected_us + after_us
                                                    : SC_NEVER;
}

static gint64 sleep_deadline(const ScPeripheral *peripheral)
{
    guint after_us = peripheral->setup.trouble.sleep_after_us;

    return after_us && peripheral->status.awake ? peripheral->touched_us + after_us : SC_NEVER;
}

void sc_peripheral_update(ScPeripheral *peripheral)
{
    gint64 packet_us =
        sc_earliest(device_deadline(peripheral), sc_faults_deadline(peripheral->faults));
    gint64 trouble_us = sc_earliest(drop_deadline(peripheral), sleep_deadline(peripheral));

    sc_alarm_set(peripheral->alarm, sc_earliest(packet_us, trouble_us));
}

static void on_alarm(void *user)
{
    ScPeripheral *peripheral = user;
    gint64 now_us = g_get_monotonic_time();

    deliver(peripheral, now_us);
    if (sc_is_due(device_deadline(peripheral), now_us)) {
        if (peripheral->persona)
            sc_persona_wake(peripheral->persona, now_us);
        else
            sc_replay_wake(peripheral->replay, now_us);
    }
    if (sc_is_due(sleep_deadline(peripheral), now_us))
        sc_peripheral_set_awake(peripheral, FALSE);
    if (sc_is_due(drop_deadline(peripheral), now_us))
        sc_peripheral_drop_link(peripheral);
    sc_peripheral_update(peripheral);
}

/* @uuid is in full, or the four digits of a short one, or the first eight. */
static gboolean leave_out(ScPeripheral *peripheral, const char *uuid, GError **error)
{
    ScPeer *peer = &peripheral->peer;
    gsize length = strlen(uuid);

    for (guint i = 0; i < peer->n_characteristics; i++) {
        ScCharacteristic *entry = &peer->characteristics[i];

        if (length < 4 || g_ascii_strncasecmp(entry->uuid + (length == 4 ? 4 : 0), uuid, length))
            continue;
        peripheral->left_out = i;
        memmove(entry, entry + 1, (--peer->n_characteristics - i) * sizeof *entry);
        return TRUE;
    }
    return sc_fail(error, SC_ERROR_NOT_FOUND, "without: the device has no characteristic \"%s\"",
                   uuid);
}

static gboolean take_peer(ScPeripheral *peripheral, const ScPeer *own, GError **error)
{
    ScSetup *setup = &peripheral->setup;
    ScPeer *peer = &peripheral->peer;
    ScAdvert *advert = &peer->advert;

    *peer = *own;
    advert->address = setup->persona.address;
    if (setup->name[0])
        g_strlcpy(advert->name, setup->name, SC_NAME_SIZE);
    if (!setup->gap_name[0])
        g_strlcpy(setup->gap_name, advert->name, SC_NAME_SIZE);
    if (setup->company >= 0)
        advert->manufacturers[0].company = setup->company;
    for (guint i = 0; setup->advertises_services && i < peer->n_characteristics; i++)
        sc_advert_add_service(advert, peer->characteristics[i].service);
    if (setup->mtu > 0)
        peer->mtu = setup->mtu;
    if (peer->mtu == 0)
        peer->mtu = MAX_MTU;

    sc_peripheral_update(peripheral);
    return !setup->without[0] || leave_out(peripheral, setup->without, error);
}

static ScPeripheral *peripheral_new(const ScSetup *setup)
{
    ScPeripheral *peripheral = g_new0(ScPeripheral, 1);

    peripheral->setup = *setup;
    peripheral->left_out = NONE;
    peripheral->faults = sc_faults_new(&setup->trouble.packets, setup->seed);
    peripheral->alarm = sc_alarm_new(on_alarm, peripheral);
    peripheral->status.awake = !setup->asleep;
    peripheral->touched_us = g_get_monotonic_time();
    return peripheral;
}

ScPeripheral *sc_peripheral_new_virtual(const ScPersonaModel *model, const ScSetup *setup,
                                        GError **error)
{
    g_autoptr(ScPeripheral) peripheral = peripheral_new(setup);

    if (setup->persona.state.puzzle == SC_PUZZLE_2X2X2 && model->puzzle != SC_PUZZLE_2X2X2) {
        sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "state: %s is no 2x2x2", model->id);
        return NULL;
    }

    peripheral->model = model;
    peripheral->persona =
        sc_persona_new(model, &setup->persona, peripheral->touched_us, on_notify, peripheral);
    sc_virtual_skew(peripheral->persona, setup->skew_ppm);
    if (!take_peer(peripheral, sc_persona_peer(peripheral->persona), error))
        return NULL;
    return g_steal_pointer(&peripheral);
}

ScPeripheral *sc_peripheral_new_replay(ScTrace *trace, const ScSetup *setup, GError **error)
{
    g_autoptr(ScPeripheral) peripheral = peripheral_new(setup);

    peripheral->replay = sc_replay_new(trace, setup->speed, setup->held, on_notify, peripheral);
    if (!take_peer(peripheral, &trace->peer, error))
        return NULL;
    return g_steal_pointer(&peripheral);
}

void sc_peripheral_free(ScPeripheral *peripheral)
{
    sc_peripheral_drop_link(peripheral);
    sc_alarm_free(peripheral->alarm);
    g_clear_pointer(&peripheral->persona, sc_persona_free);
    g_clear_pointer(&peripheral->replay, sc_replay_free);
    sc_faults_free(peripheral->faults);
    g_free(peripheral);
}

gboolean sc_peripheral_is_advertising(const ScPeripheral *peripheral, int adapter)
{
    const ScPeripheralStatus *status = &peripheral->status;

    return status->awake && !status->connected && !status->foreign &&
           (peripheral->setup.adapter == SC_ANY_ADAPTER || peripheral->setup.adapter == adapter);
}

static gboolean is_withheld(const ScAdvertPart *part, gint64 heard_for_us)
{
    return part->missing || heard_for_us < part->delay_us;
}

ScAdvert sc_peripheral_advert(const ScPeripheral *peripheral, gint64 heard_for_us)
{
    ScAdvert advert = peripheral->peer.advert;

    if (is_withheld(&peripheral->setup.name_part, heard_for_us))
        advert.name[0] = '\0';
    if (is_withheld(&peripheral->setup.services_part, heard_for_us))
        advert.n_services = 0;
    if (is_withheld(&peripheral->setup.data_part, heard_for_us)) {
        advert.n_manufacturers = 0;
        advert.service_data = (ScServiceData){ 0 };
    }
    return advert;
}

gboolean sc_peripheral_connect(ScPeripheral *peripheral, const ScLinkHandler *handler, void *user)
{
    if (peripheral->setup.trouble.refusals > 0) {
        peripheral->setup.trouble.refusals--;
        return FALSE;
    }

    peripheral->handler = handler;
    peripheral->user = user;
    peripheral->status.connected = TRUE;
    peripheral->status.connections++;
    peripheral->connected_us = g_get_monotonic_time();
    if (peripheral->persona)
        sc_persona_connect(peripheral->persona, peripheral->connected_us);
    sc_peripheral_update(peripheral);
    return TRUE;
}

void sc_peripheral_disconnect(ScPeripheral *peripheral)
{
    peripheral->status.connected = FALSE;
    peripheral->status.subscriptions = 0;
    memset(peripheral->subscribed, 0, sizeof peripheral->subscribed);
    sc_faults_clear(peripheral->faults);
    if (peripheral->persona)
        sc_persona_disconnect(peripheral->persona);
    else
        sc_replay_disconnect(peripheral->replay);
    sc_peripheral_update(peripheral);
}

void sc_peripheral_subscribe(ScPeripheral *peripheral, guint characteristic, gboolean on)
{
    guint inner = inner_index(peripheral, characteristic);

    if (peripheral->subscribed[characteristic] == on)
        return;
    peripheral->subscribed[characteristic] = on;
    peripheral->status.subscriptions += on ? 1 : -1;
    if (peripheral->persona)
        sc_persona_subscribe(peripheral->persona, inner, on, g_get_monotonic_time());
    else
        sc_replay_subscribe(peripheral->replay, inner, on, g_get_monotonic_time());
    sc_peripheral_update(peripheral);
}

void sc_peripheral_write(ScPeripheral *peripheral, guint characteristic, const guint8 *data,
                         gsize length)
{
    peripheral->status.writes++;
    if (!peripheral->persona || sc_faults_ignores_request(peripheral->faults))
        return;
    sc_persona_write(peripheral->persona, inner_index(peripheral, characteristic), data, length,
                     g_get_monotonic_time());
    sc_peripheral_update(peripheral);
}

gsize sc_peripheral_read(ScPeripheral *peripheral, guint characteristic,
                         guint8 out[SC_VALUE_MAX_SIZE])
{
    guint inner = inner_index(peripheral, characteristic);
    gint64 now_us = g_get_monotonic_time();
    gsize length;

    peripheral->status.reads++;
    if (peripheral->persona)
        length = sc_persona_read(peripheral->persona, inner, out, now_us);
    else
        length = sc_replay_read(peripheral->replay, inner, out, now_us);
    sc_peripheral_update(peripheral);
    return length;
}

gint64 sc_peripheral_turn(ScPeripheral *peripheral, const ScMove *moves, guint count)
{
    gint64 now_us = g_get_monotonic_time();

    deliver(peripheral, now_us);
    peripheral->first_sent_us = SC_NEVER;
    sc_persona_turn(peripheral->persona, moves, count, now_us);
    sc_peripheral_set_awake(peripheral, TRUE);
    return MAX(peripheral->first_sent_us, now_us);
}

void sc_peripheral_inject(ScPeripheral *peripheral, const guint8 *data, gsize length)
{
    const ScFaultPacket *last = &peripheral->last_packet;
    guint characteristic = 0;

    if (peripheral->status.subscriptions == 0)
        return;
    while (!peripheral->subscribed[characteristic])
        characteristic++;
    if (data)
        send_packet(peripheral, characteristic, data, length);
    else
        send_packet(peripheral, last->characteristic, last->data, last->length);
    sc_peripheral_update(peripheral);
}

gboolean sc_peripheral_is_drained(const ScPeripheral *peripheral)
{
    return sc_faults_deadline(peripheral->faults) == SC_NEVER;
}

void sc_peripheral_set_trouble(ScPeripheral *peripheral, const ScTrouble *trouble)
{
    peripheral->setup.trouble = *trouble;
    sc_faults_configure(peripheral->faults, &trouble->packets);
    sc_peripheral_update(peripheral);
}

void sc_peripheral_drop_link(ScPeripheral *peripheral)
{
    if (!peripheral->status.connected)
        return;
    sc_peripheral_disconnect(peripheral);
    peripheral->handler->lost(peripheral->user);
}

void sc_peripheral_set_awake(ScPeripheral *peripheral, gboolean awake)
{
    peripheral->touched_us = g_get_monotonic_time();
    if (!awake && peripheral->status.awake) {
        if (peripheral->persona)
            sc_persona_sleep(peripheral->persona, peripheral->touched_us);
        sc_peripheral_drop_link(peripheral);
    }
    peripheral->status.awake = awake;
    sc_peripheral_update(peripheral);
}

void sc_peripheral_set_foreign(ScPeripheral *peripheral, gboolean foreign)
{
    if (foreign)
        sc_peripheral_drop_link(peripheral);
    peripheral->status.foreign = foreign;
}
