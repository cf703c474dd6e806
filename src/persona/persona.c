/* SPDX-License-Identifier: MIT */
/* The part that all personas share: pieces, clock, move log and subscriptions. */

#include <string.h>

#include "cube/symmetry.h"
#include "persona/protocol.h"

G_STATIC_ASSERT(SC_PEER_MAX_CHARACTERISTICS <= 64);

const ScPersonaTraits *sc_persona_traits(const ScPersonaModel *model)
{
    return &model->protocol->traits;
}

gboolean sc_persona_needs(const ScPersonaModel *model, const char *service)
{
    for (guint i = 0; i < model->protocol->n_channels; i++) {
        const ScChannel *channel = &model->protocol->channels[i];

        if (g_str_equal(channel->service, service) && !(channel->flags & SC_CHANNEL_OPTIONAL))
            return TRUE;
    }
    return FALSE;
}

ScPersonaSetup sc_persona_default_setup(const ScPersonaModel *model, guint16 number)
{
    guint32 prefix = model->protocol->address_prefix;
    ScAddress address = { { prefix >> 24, prefix >> 16, prefix >> 8, prefix, number >> 8,
                            number } };

    return (ScPersonaSetup){
        .address = address,
        .key = address,
        .state = sc_cube_solved,
        .battery_percent = 80,
        .uptime_us = 10 * G_USEC_PER_SEC,
    };
}

void sc_persona_describe(const ScPersonaModel *model, const ScPersonaSetup *setup, ScPeer *peer)
{
    const ScPersonaProtocol *protocol = model->protocol;
    ScAdvert *advert = &peer->advert;
    char tail[5], *blank;

    *peer = (ScPeer){ .advert.address = setup->address };
    g_strlcpy(advert->name, setup->name[0] ? setup->name : model->name, sizeof advert->name);
    g_snprintf(tail, sizeof tail, "%02X%02X", setup->key.bytes[4], setup->key.bytes[5]);
    blank = strstr(advert->name, "XXXX");
    for (guint i = 0; blank && tail[i]; i++)
        blank[i] = tail[i];
    if (protocol->advertised_service)
        sc_advert_add_service(advert, protocol->advertised_service);
    if (protocol->advertise)
        protocol->advertise(&setup->key, advert);

    for (guint i = 0; i < protocol->n_channels; i++) {
        const ScChannel *entry = &protocol->channels[i];

        sc_peer_add(peer, entry->service, entry->uuid, entry->properties);
    }
}

ScPersona *sc_persona_new(const ScPersonaModel *model, const ScPersonaSetup *setup, gint64 now_us,
                          ScPersonaNotify notify, void *user)
{
    ScPersona *persona = g_new0(ScPersona, 1);

    persona->model = model;
    persona->setup = *setup;
    persona->orientation = SC_QUAT_IDENTITY;
    persona->battery_percent = setup->battery_percent;
    persona->serial = setup->serial;
    persona->now_us = persona->clock_set_us = now_us;
    persona->clock_then_us = setup->uptime_us;
    persona->alarm_us = -1;
    persona->link = g_malloc0(MAX(model->protocol->link_size, 1));
    persona->notify = notify;
    persona->user = user;
    sc_persona_believe(persona, &setup->state);
    sc_persona_describe(model, setup, &persona->peer);
    return persona;
}

void sc_persona_free(ScPersona *persona)
{
    if (persona)
        g_free(persona->link);
    g_free(persona);
}

void sc_persona_set_clock(ScPersona *persona, ScPersonaClock clock, void *user)
{
    persona->clock = clock;
    persona->clock_user = user;
}

const ScPeer *sc_persona_peer(const ScPersona *persona)
{
    return &persona->peer;
}

const ScState *sc_persona_state(const ScPersona *persona)
{
    return &persona->state;
}

void sc_persona_believe(ScPersona *persona, const ScCube *cube)
{
    persona->state = (ScState){ .cube = *cube, .has_centers = TRUE };
    if (persona->model->puzzle == SC_PUZZLE_2X2X2)
        persona->state = sc_state_to_pocket(&persona->state);
}

void sc_persona_believe_stickers(ScPersona *persona, const ScStickerLayout *layout,
                                 const ScBuffer *command, gsize offset)
{
    ScCube cube;

    if (sc_stickers_get(layout, command, offset, &cube))
        sc_persona_believe(persona, &cube);
}

void sc_persona_put_key(const ScPersona *persona, ScBuffer *value)
{
    guint8 wire[SC_ADDRESS_SIZE];

    sc_address_to_wire(&persona->setup.key, wire);
    sc_buffer_append(value, wire, sizeof wire);
}

gboolean sc_persona_is_key(const ScPersona *persona, const ScBuffer *value, gsize offset)
{
    ScBuffer given = sc_buffer_slice(value, offset, SC_ADDRESS_SIZE), key = { 0 };

    sc_persona_put_key(persona, &key);
    return sc_buffer_equal(&given, &key);
}

void sc_persona_advertise_key(const ScAddress *key, ScAdvert *advert, guint16 company, gsize offset)
{
    ScBuffer value = { .length = offset + SC_ADDRESS_SIZE };

    sc_address_to_wire(key, value.data + offset);
    sc_advert_set_manufacturer(advert, company, value.data, value.length);
}

void sc_persona_send(ScPersona *persona, guint characteristic, const ScBuffer *value)
{
    if (persona->subscriptions >> characteristic & 1)
        persona->notify(characteristic, value->data, value->length, persona->user);
}

const ScPersonaMove *sc_persona_past(const ScPersona *persona, guint age)
{
    return &persona->log[(guint8) (persona->serial - age)];
}

guint64 sc_persona_ticks(const ScPersona *persona, gint64 time_us)
{
    gint64 elapsed_us = time_us - persona->clock_set_us;
    gint64 clock_us =
        persona->clock_then_us +
        (persona->clock ? persona->clock(elapsed_us, persona->clock_user) : elapsed_us);

    return MAX(clock_us, 0) * persona->model->protocol->ticks_per_second / G_USEC_PER_SEC;
}

guint64 sc_persona_stamp(ScPersona *persona, gint64 time_us)
{
    const ScPersonaProtocol *protocol = persona->model->protocol;
    /* cubing.js takes two moves of the same millisecond for one. */
    guint gap = protocol->moves_share_ticks ? 0 : (protocol->ticks_per_second + 999) / 1000;

    persona->last_stamp = MAX(sc_persona_ticks(persona, time_us), persona->last_stamp + gap);
    return persona->last_stamp;
}

void sc_persona_connect(ScPersona *persona, gint64 now_us)
{
    sc_persona_disconnect(persona);
    persona->now_us = persona->gyro_due_us = now_us;
}

void sc_persona_disconnect(ScPersona *persona)
{
    persona->subscriptions = 0;
    persona->streaming = FALSE;
    persona->alarm_us = -1;
    memset(persona->link, 0, persona->model->protocol->link_size);
}

static gboolean offers(const ScPersona *persona, guint characteristic, ScGattFlags flags)
{
    return characteristic < persona->peer.n_characteristics &&
           persona->peer.characteristics[characteristic].flags & flags;
}

void sc_persona_subscribe(ScPersona *persona, guint characteristic, gboolean on, gint64 now_us)
{
    if (!offers(persona, characteristic, SC_GATT_NOTIFY))
        return;

    persona->now_us = now_us;
    persona->subscriptions &= ~(G_GUINT64_CONSTANT(1) << characteristic);
    persona->subscriptions |= (guint64) !!on << characteristic;
    if (on && persona->model->protocol->subscribed)
        persona->model->protocol->subscribed(persona, characteristic);
}

void sc_persona_greet(ScPersona *persona, gint64 now_us)
{
    persona->now_us = now_us;
    if (persona->model->protocol->greet && sc_persona_can(persona, SC_CAN_STATE))
        persona->model->protocol->greet(persona);
}

void sc_persona_write(ScPersona *persona, guint characteristic, const guint8 *data, gsize length,
                      gint64 now_us)
{
    ScBuffer value = sc_buffer_new(data, length);

    persona->now_us = now_us;
    if (offers(persona, characteristic, SC_GATT_ANY_WRITE) && persona->model->protocol->write)
        persona->model->protocol->write(persona, characteristic, &value);
}

gsize sc_persona_read(ScPersona *persona, guint characteristic, guint8 out[SC_VALUE_MAX_SIZE],
                      gint64 now_us)
{
    ScBuffer value;

    if (!offers(persona, characteristic, SC_GATT_READ) || !persona->model->protocol->read)
        return 0;

    persona->now_us = now_us;
    value = persona->model->protocol->read(persona, characteristic);
    memcpy(out, value.data, value.length);
    return value.length;
}

static void log_quarter_turn(ScPersona *persona, ScMove move, gint64 made_us)
{
    guint64 ticks = sc_persona_stamp(persona, made_us);
    guint64 interval = ticks - sc_persona_past(persona, 0)->ticks;

    move = sc_move_on_puzzle(persona->model->puzzle, move);
    sc_state_turn(&persona->state, move);
    persona->angles_before = persona->angles;
    sc_angles_turn(&persona->angles, move);
    persona->log[++persona->serial] = (ScPersonaMove){ move, ticks, MIN(interval, G_MAXUINT16) };
}

void sc_persona_turn(ScPersona *persona, const ScMove *moves, guint count, gint64 made_us)
{
    const ScPersonaProtocol *protocol = persona->model->protocol;
    guint untold = 0;

    persona->now_us = MAX(persona->now_us, made_us);
    for (guint i = 0; i < count; i++) {
        gboolean is_half = sc_move_turns(moves[i]) == 2;

        for (guint part = 0; part < (is_half ? 2 : 1); part++) {
            log_quarter_turn(persona, is_half ? sc_move_new(sc_move_face(moves[i]), 1) : moves[i],
                             made_us);
            if (protocol->turned && (++untold >= protocol->turns_per_packet || is_half)) {
                protocol->turned(persona, untold);
                untold = 0;
            }
        }
    }
    if (untold)
        protocol->turned(persona, untold);
}

void sc_persona_set_state(ScPersona *persona, const ScState *state, gint64 now_us)
{
    persona->now_us = now_us;
    persona->state = *state;
    if (persona->model->protocol->state_changed)
        persona->model->protocol->state_changed(persona);
}

void sc_persona_hold(ScPersona *persona, ScQuat orientation)
{
    persona->orientation = orientation;
    persona->setup.lacks &= ~SC_CAN_ORIENTATION;
    if (persona->model->protocol->held)
        persona->model->protocol->held(persona);
}

void sc_persona_set_angles(ScPersona *persona, ScAngles angles, gint64 now_us)
{
    if (!sc_persona_can(persona, SC_CAN_ANGLES))
        return;

    persona->now_us = now_us;
    persona->angles_before = persona->angles;
    persona->angles = angles;
    persona->setup.lacks &= ~SC_CAN_ANGLES;
    if (persona->model->protocol->angled)
        persona->model->protocol->angled(persona);
}

ScAngles sc_persona_angles(const ScPersona *persona)
{
    return persona->angles;
}

void sc_persona_set_battery(ScPersona *persona, guint percent, gint64 now_us)
{
    persona->now_us = now_us;
    persona->battery_percent = MIN(percent, 100);
    if (persona->model->protocol->battery_changed)
        persona->model->protocol->battery_changed(persona);
}

void sc_persona_set_phase(ScPersona *persona, ScTimerPhase phase, guint32 result_ms, gint64 now_us)
{
    ScTimerPhase before = persona->phase;

    persona->now_us = persona->phase_since_us = now_us;
    persona->phase = phase;
    if (phase == SC_PHASE_STOPPED) {
        memmove(persona->results_ms + 1, persona->results_ms,
                sizeof persona->results_ms - sizeof result_ms);
        persona->results_ms[0] = result_ms;
    }
    if (persona->model->protocol->phase_changed)
        persona->model->protocol->phase_changed(persona, before);
}

void sc_persona_sleep(ScPersona *persona, gint64 now_us)
{
    persona->now_us = now_us;
    if (persona->model->protocol->leave)
        persona->model->protocol->leave(persona);

    persona->serial = 0;
    memset(persona->log, 0, sizeof persona->log);
    persona->clock_set_us = now_us;
    persona->clock_then_us = 0;
    persona->last_stamp = 0;
    persona->streaming = FALSE;
    persona->alarm_us = -1;
}

static gboolean is_streaming(const ScPersona *persona)
{
    return persona->streaming && sc_persona_has_gyro(persona) &&
           persona->model->protocol->send_gyro;
}

gboolean sc_persona_tells_orientation(const ScPersona *persona)
{
    return sc_persona_can(persona, SC_CAN_ORIENTATION | SC_CAN_ANGLES) &&
           (persona->streaming || persona->model->protocol->traits.moves_per_read);
}

gint64 sc_persona_deadline(const ScPersona *persona)
{
    if (!is_streaming(persona))
        return persona->alarm_us;
    return persona->alarm_us < 0 ? persona->gyro_due_us
                                 : MIN(persona->alarm_us, persona->gyro_due_us);
}

void sc_persona_wake(ScPersona *persona, gint64 now_us)
{
    const ScPersonaProtocol *protocol = persona->model->protocol;
    guint period_us =
        persona->setup.gyro_period_us ? persona->setup.gyro_period_us : protocol->gyro_period_us;

    persona->now_us = now_us;
    if (persona->alarm_us >= 0 && persona->alarm_us <= now_us) {
        persona->alarm_us = -1;
        protocol->alarm(persona);
    }
    if (is_streaming(persona) && persona->gyro_due_us <= now_us) {
        /* Samples that a late caller missed are skipped; the rhythm stays. */
        persona->gyro_due_us += ((now_us - persona->gyro_due_us) / period_us + 1) * period_us;
        protocol->send_gyro(persona);
    }
}
