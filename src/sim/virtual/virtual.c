/* SPDX-License-Identifier: MIT */
/* The part that all virtual devices share: pieces, clock, move log and subscriptions. */

#include <string.h>

#include "sim/virtual/protocol.h"

G_STATIC_ASSERT(SC_PEER_MAX_CHARACTERISTICS <= 64);

const ScVirtualModel *sc_virtual_model_find(const char *id)
{
    for (const ScVirtualModel *model = sc_virtual_models; model->id; model++) {
        if (g_str_equal(model->id, id))
            return model;
    }
    return NULL;
}

ScVirtualSetup sc_virtual_default_setup(const ScVirtualModel *model, guint index)
{
    guint32 prefix = model->protocol->address_prefix;
    guint row = sc_virtual_model_find(model->id) - sc_virtual_models;
    guint number = index + 1;
    ScAddress address = { { prefix >> 24, prefix >> 16, prefix >> 8, prefix + (number >> 8), row,
                            number } };

    return (ScVirtualSetup){
        .address = address,
        .key = address,
        .state = sc_cube_solved,
        .battery_percent = 80,
        .uptime_us = 10 * G_USEC_PER_SEC,
    };
}

static void describe(ScVirtual *device)
{
    const ScVirtualProtocol *protocol = device->model->protocol;
    ScAdvert *advert = &device->peer.advert;
    char tail[5], *blank;

    advert->address = device->setup.address;
    g_strlcpy(advert->name, device->model->name, sizeof advert->name);
    g_snprintf(tail, sizeof tail, "%02X%02X", device->setup.key.bytes[4],
               device->setup.key.bytes[5]);
    blank = strstr(advert->name, "XXXX");
    for (guint i = 0; blank && tail[i]; i++)
        blank[i] = tail[i];
    if (protocol->advertise)
        protocol->advertise(device, advert);

    for (guint i = 0; i < protocol->n_characteristics; i++) {
        const ScVirtualCharacteristic *entry = &protocol->characteristics[i];

        sc_peer_add(&device->peer, entry->service, entry->uuid, entry->flags);
    }
}

ScVirtual *sc_virtual_new(const ScVirtualModel *model, const ScVirtualSetup *setup, gint64 now_us,
                          ScVirtualNotify notify, void *user)
{
    ScVirtual *device = g_new0(ScVirtual, 1);

    device->model = model;
    device->setup = *setup;
    device->orientation = SC_QUAT_IDENTITY;
    device->battery_percent = setup->battery_percent;
    device->serial = setup->serial;
    device->now_us = device->clock_set_us = now_us;
    device->clock_then_us = setup->uptime_us;
    device->alarm_us = -1;
    device->link = g_malloc0(MAX(model->protocol->link_size, 1));
    device->notify = notify;
    device->user = user;
    sc_virtual_believe(device, &setup->state);
    describe(device);
    return device;
}

void sc_virtual_free(ScVirtual *device)
{
    if (device)
        g_free(device->link);
    g_free(device);
}

const ScPeer *sc_virtual_peer(const ScVirtual *device)
{
    return &device->peer;
}

const ScState *sc_virtual_state(const ScVirtual *device)
{
    return &device->state;
}

void sc_virtual_believe(ScVirtual *device, const ScCube *cube)
{
    device->state = (ScState){ .cube = *cube, .has_centers = TRUE };
}

void sc_virtual_believe_stickers(ScVirtual *device, const ScStickerLayout *layout,
                                 const ScBuffer *command, gsize offset)
{
    ScCube cube;

    if (sc_stickers_get(layout, command, offset, &cube))
        sc_virtual_believe(device, &cube);
}

void sc_virtual_put_key(const ScVirtual *device, ScBuffer *value)
{
    guint8 wire[SC_ADDRESS_SIZE];

    sc_address_to_wire(&device->setup.key, wire);
    sc_buffer_append(value, wire, sizeof wire);
}

gboolean sc_virtual_is_key(const ScVirtual *device, const ScBuffer *value, gsize offset)
{
    ScBuffer given = sc_buffer_slice(value, offset, SC_ADDRESS_SIZE), key = { 0 };

    sc_virtual_put_key(device, &key);
    return sc_buffer_equal(&given, &key);
}

void sc_virtual_advertise_key(const ScVirtual *device, ScAdvert *advert, guint16 company,
                              gsize offset)
{
    ScBuffer value = { 0 };

    sc_buffer_pad(&value, offset, 0);
    sc_virtual_put_key(device, &value);
    sc_advert_set_manufacturer(advert, company, value.data, value.length);
}

void sc_virtual_send(ScVirtual *device, guint characteristic, const ScBuffer *value)
{
    if (device->subscriptions >> characteristic & 1)
        device->notify(characteristic, value->data, value->length, device->user);
}

const ScVirtualMove *sc_virtual_past(const ScVirtual *device, guint age)
{
    return &device->log[(guint8) (device->serial - age)];
}

guint64 sc_virtual_stamp(ScVirtual *device)
{
    gint64 elapsed_us = device->now_us - device->clock_set_us;
    gint64 clock_us =
        device->clock_then_us + elapsed_us + elapsed_us * device->setup.skew_ppm / 1000000;
    guint64 ticks = MAX(clock_us, 0) * device->model->protocol->ticks_per_second / G_USEC_PER_SEC;

    device->last_stamp = MAX(ticks, device->last_stamp + 1);
    return device->last_stamp;
}

void sc_virtual_connect(ScVirtual *device, gint64 now_us)
{
    sc_virtual_disconnect(device);
    device->now_us = device->gyro_due_us = now_us;
}

void sc_virtual_disconnect(ScVirtual *device)
{
    device->subscriptions = 0;
    device->streaming = FALSE;
    device->alarm_us = -1;
    memset(device->link, 0, device->model->protocol->link_size);
}

static gboolean offers(const ScVirtual *device, guint characteristic, ScGattFlags flags)
{
    return characteristic < device->peer.n_characteristics &&
           device->peer.characteristics[characteristic].flags & flags;
}

void sc_virtual_subscribe(ScVirtual *device, guint characteristic, gboolean on, gint64 now_us)
{
    if (!offers(device, characteristic, SC_GATT_NOTIFY))
        return;

    device->now_us = now_us;
    device->subscriptions &= ~(G_GUINT64_CONSTANT(1) << characteristic);
    device->subscriptions |= (guint64) !!on << characteristic;
    if (on && device->model->protocol->subscribed)
        device->model->protocol->subscribed(device, characteristic);
}

void sc_virtual_write(ScVirtual *device, guint characteristic, const guint8 *data, gsize length,
                      gint64 now_us)
{
    ScBuffer value = sc_buffer_new(data, length);

    device->now_us = now_us;
    if (offers(device, characteristic, SC_GATT_ANY_WRITE) && device->model->protocol->write)
        device->model->protocol->write(device, characteristic, &value);
}

gsize sc_virtual_read(ScVirtual *device, guint characteristic, guint8 out[SC_VALUE_MAX_SIZE],
                      gint64 now_us)
{
    ScBuffer value;

    if (!offers(device, characteristic, SC_GATT_READ) || !device->model->protocol->read)
        return 0;

    device->now_us = now_us;
    value = device->model->protocol->read(device, characteristic);
    memcpy(out, value.data, value.length);
    return value.length;
}

static void log_quarter_turn(ScVirtual *device, ScMove move)
{
    guint64 ticks = sc_virtual_stamp(device);
    guint64 interval = ticks - sc_virtual_past(device, 0)->ticks;

    sc_state_turn(&device->state, move);
    device->log[++device->serial] = (ScVirtualMove){ move, ticks, MIN(interval, G_MAXUINT16) };
}

void sc_virtual_turn(ScVirtual *device, const ScMove *moves, guint count, gint64 now_us)
{
    const ScVirtualProtocol *protocol = device->model->protocol;
    guint untold = 0;

    device->now_us = now_us;
    for (guint i = 0; i < count; i++) {
        gboolean is_half = sc_move_turns(moves[i]) == 2;

        for (guint part = 0; part < (is_half ? 2 : 1); part++) {
            log_quarter_turn(device, is_half ? sc_move_new(sc_move_face(moves[i]), 1) : moves[i]);
            if (protocol->turned && ++untold >= protocol->turns_per_packet) {
                protocol->turned(device, untold);
                untold = 0;
            }
        }
    }
    if (untold)
        protocol->turned(device, untold);
}

void sc_virtual_hold(ScVirtual *device, ScQuat orientation)
{
    device->orientation = orientation;
}

void sc_virtual_set_battery(ScVirtual *device, guint percent, gint64 now_us)
{
    device->now_us = now_us;
    device->battery_percent = MIN(percent, 100);
    if (device->model->protocol->battery_changed)
        device->model->protocol->battery_changed(device);
}

void sc_virtual_set_phase(ScVirtual *device, ScTimerPhase phase, guint32 result_ms, gint64 now_us)
{
    ScTimerPhase before = device->phase;

    device->now_us = now_us;
    device->phase = phase;
    if (phase == SC_PHASE_STOPPED)
        device->result_ms = result_ms;
    if (device->model->protocol->phase_changed)
        device->model->protocol->phase_changed(device, before);
}

void sc_virtual_sleep(ScVirtual *device, gint64 now_us)
{
    device->now_us = now_us;
    if (device->model->protocol->leave)
        device->model->protocol->leave(device);

    device->serial = 0;
    memset(device->log, 0, sizeof device->log);
    device->clock_set_us = now_us;
    device->clock_then_us = 0;
    device->last_stamp = 0;
    device->streaming = FALSE;
    device->alarm_us = -1;
}

static gboolean is_streaming(const ScVirtual *device)
{
    return device->streaming && sc_virtual_has_gyro(device);
}

gint64 sc_virtual_deadline(const ScVirtual *device)
{
    if (!is_streaming(device))
        return device->alarm_us;
    return device->alarm_us < 0 ? device->gyro_due_us : MIN(device->alarm_us, device->gyro_due_us);
}

void sc_virtual_wake(ScVirtual *device, gint64 now_us)
{
    const ScVirtualProtocol *protocol = device->model->protocol;
    guint period_us =
        device->setup.gyro_period_us ? device->setup.gyro_period_us : protocol->gyro_period_us;

    device->now_us = now_us;
    if (device->alarm_us >= 0 && device->alarm_us <= now_us) {
        device->alarm_us = -1;
        protocol->alarm(device);
    }
    if (is_streaming(device) && device->gyro_due_us <= now_us) {
        /* Samples that a late caller missed are skipped; the rhythm stays. */
        device->gyro_due_us += ((now_us - device->gyro_due_us) / period_us + 1) * period_us;
        protocol->send_gyro(device);
    }
}
