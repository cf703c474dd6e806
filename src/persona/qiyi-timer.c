/* SPDX-License-Identifier: MIT */
/* The persona of a QiYi timer. Its variant is the hello that it wants. */

#include <string.h>

#include "drivers/identify.h"
#include "drivers/qiyi-timer.h"
#include "persona/protocol.h"

typedef struct {
    ScQiyiAssembly assembly;
    gboolean greeted; /* until then it reports nothing */
    guint32 sequence;
} Link;

static void advertise(const ScAddress *key, ScAdvert *advert)
{
    sc_persona_advertise_key(key, advert, SC_COMPANY_QIYI, 0);
}

static void send_report(ScPersona *persona, ScBuffer payload)
{
    Link *link = persona->link;
    ScQiyiMessage report = { ++link->sequence, 1, SC_QIYI_TIMER_DATA, payload };
    ScBuffer packet;

    for (guint index = 0; link->greeted && sc_qiyi_timer_packet(&report, index, &packet); index++)
        sc_persona_send(persona, SC_QIYI_TIMER_CHANNEL_EVENTS, &packet);
}

/* An item whose value is @size zeros. */
static ScBuffer start_item(guint item, guint size)
{
    ScBuffer payload = { .length = 4 + size };

    sc_put_be(&payload, 0, 2, item);
    sc_put_be(&payload, 2, 2, size);
    return payload;
}

static void send_status(ScPersona *persona, guint8 status)
{
    ScBuffer item = start_item(SC_QIYI_TIMER_ITEM_STATUS, 5);

    sc_put_byte(&item, 4, status);
    send_report(persona, item);
}

/* It has no status of its own for hands that have only just been placed. */
static void send_phase(ScPersona *persona)
{
    static const guint8 statuses[] = {
        [SC_PHASE_INSPECTION] = SC_QIYI_TIMER_STATUS_INSPECTION,
        [SC_PHASE_READY] = SC_QIYI_TIMER_STATUS_READY,
        [SC_PHASE_RUNNING] = SC_QIYI_TIMER_STATUS_RUNNING,
        [SC_PHASE_STOPPED] = SC_QIYI_TIMER_STATUS_FINISHED,
    };

    send_status(persona, statuses[persona->phase]);
}

static void send_battery(ScPersona *persona)
{
    ScBuffer item = start_item(SC_QIYI_TIMER_ITEM_BATTERY, 4);

    sc_put_be(&item, 4, 4, persona->battery_percent);
    if (persona->model->capabilities & SC_CAN_BATTERY)
        send_report(persona, item);
}

static void written(ScPersona *persona, guint characteristic, ScBuffer *packet)
{
    Link *link = persona->link;
    ScQiyiMessage message;

    if (sc_qiyi_timer_assemble(&link->assembly, packet, &message) &&
        message.command == SC_QIYI_TIMER_HELLO &&
        sc_persona_is_key(persona, &message.payload, SC_QIYI_HELLO_SIZE) &&
        memcmp(message.payload.data, sc_qiyi_hellos[persona->model->variant], SC_QIYI_HELLO_SIZE) ==
            0) {
        link->greeted = TRUE;
        send_phase(persona);
        send_battery(persona);
    }
}

static void phase_changed(ScPersona *persona, ScTimerPhase before)
{
    ScBuffer result = start_item(SC_QIYI_TIMER_ITEM_RESULT, 12);

    if (persona->phase != SC_PHASE_HANDS_ON)
        send_phase(persona);
    if (persona->phase == SC_PHASE_STOPPED) {
        sc_put_be(&result, 8, 4, persona->results_ms[0]);
        send_report(persona, result);
    }
}

static void leave(ScPersona *persona)
{
    send_status(persona, SC_QIYI_TIMER_STATUS_LEAVING);
}

static const ScPersonaProtocol protocol = {
    .address_prefix = 0xcca10000,
    .traits.make = "QiYi timer",
    .channels = sc_qiyi_timer_channels,
    .n_channels = SC_QIYI_TIMER_N_CHANNELS,
    .link_size = sizeof(Link),
    .advertise = advertise,
    .write = written,
    .battery_changed = send_battery,
    .phase_changed = phase_changed,
    .leave = leave,
};

const ScPersonaModel sc_models_qiyi_timer[] = {
    { "qiyi-timer", "QiYi Smart Timer", "qiyi-timer", SC_CAN_TIMER, &protocol,
      .name = "QY-Timer-V003-XXXX", .stems = { "QY-Timer", "QY-Adapter" } },
    { "qiyi-timer-v2", "QiYi Smart Timer V2, which has a hello of its own", "qiyi-timer",
      SC_CAN_TIMER | SC_CAN_BATTERY, &protocol, SC_QIYI_HELLO_V2, .name = "QY-Timer-V2-XXXX" },
    { 0 },
};
