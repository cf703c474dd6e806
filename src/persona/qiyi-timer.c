/* SPDX-License-Identifier: MIT */
/* The persona of a QiYi timer. */

#include "drivers/qiyi-timer.h"
#include "drivers/identify.h"
#include "persona/protocol.h"

#define SERVICE SC_UUID16("fd50")

enum {
    COMMANDS,
    EVENTS,
};

typedef struct {
    ScQiyiAssembly assembly;
    gboolean greeted; /* until then it reports nothing */
    guint32 sequence;
} Link;

static const ScPersonaCharacteristic characteristics[] = {
    [COMMANDS] = { SERVICE, "00000001-0000-1001-8001-00805f9b07d0", SC_GATT_ANY_WRITE },
    [EVENTS] = { SERVICE, "00000002-0000-1001-8001-00805f9b07d0", SC_GATT_NOTIFY },
};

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
        sc_persona_send(persona, EVENTS, &packet);
}

static void send_status(ScPersona *persona, guint8 status)
{
    send_report(persona, SC_BYTES(4, 4, 0, 5, status, 0, 0, 0, 0));
}

/* It has no status of its own for hands that have only just been placed. */
static void send_phase(ScPersona *persona)
{
    static const guint8 statuses[] = {
        [SC_PHASE_INSPECTION] = 1,
        [SC_PHASE_READY] = 2,
        [SC_PHASE_RUNNING] = 3,
        [SC_PHASE_STOPPED] = 4,
    };

    send_status(persona, statuses[persona->phase]);
}

static void written(ScPersona *persona, guint characteristic, ScBuffer *packet)
{
    Link *link = persona->link;
    ScQiyiMessage message;

    if (sc_qiyi_timer_assemble(&link->assembly, packet, &message) &&
        message.command == SC_QIYI_TIMER_HELLO &&
        sc_persona_is_key(persona, &message.payload, 11)) {
        link->greeted = TRUE;
        send_phase(persona);
    }
}

static void phase_changed(ScPersona *persona, ScTimerPhase before)
{
    ScBuffer result = SC_BYTES(1, 1, 0, 12);

    if (persona->phase != SC_PHASE_HANDS_ON)
        send_phase(persona);
    if (persona->phase == SC_PHASE_STOPPED) {
        sc_put_be(&result, 8, 4, persona->result_ms);
        sc_buffer_pad(&result, 16, 0);
        send_report(persona, result);
    }
}

static void leave(ScPersona *persona)
{
    send_status(persona, 6);
}

const ScPersonaProtocol sc_persona_qiyi_timer = {
    .address_prefix = 0xcca10000,
    .characteristics = characteristics,
    .n_characteristics = G_N_ELEMENTS(characteristics),
    .link_size = sizeof(Link),
    .advertise = advertise,
    .write = written,
    .phase_changed = phase_changed,
    .leave = leave,
};
