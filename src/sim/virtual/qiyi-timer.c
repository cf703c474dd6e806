/* SPDX-License-Identifier: MIT */
/* A virtual QiYi timer. */

#include "drivers/qiyi-timer.h"
#include "drivers/identify.h"
#include "sim/virtual/protocol.h"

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

static const ScVirtualCharacteristic characteristics[] = {
    [COMMANDS] = { SERVICE, "00000001-0000-1001-8001-00805f9b07d0", SC_GATT_ANY_WRITE },
    [EVENTS] = { SERVICE, "00000002-0000-1001-8001-00805f9b07d0", SC_GATT_NOTIFY },
};

static void advertise(const ScVirtual *device, ScAdvert *advert)
{
    sc_virtual_advertise_key(device, advert, SC_COMPANY_QIYI, 0);
}

static void send_report(ScVirtual *device, ScBuffer payload)
{
    Link *link = device->link;
    ScQiyiMessage report = { ++link->sequence, 1, SC_QIYI_TIMER_DATA, payload };
    ScBuffer packet;

    for (guint index = 0; link->greeted && sc_qiyi_timer_packet(&report, index, &packet); index++)
        sc_virtual_send(device, EVENTS, &packet);
}

static void send_status(ScVirtual *device, guint8 status)
{
    send_report(device, SC_BYTES(4, 4, 0, 5, status, 0, 0, 0, 0));
}

/* It has no status of its own for hands that have only just been placed. */
static void send_phase(ScVirtual *device)
{
    static const guint8 statuses[] = {
        [SC_PHASE_INSPECTION] = 1,
        [SC_PHASE_READY] = 2,
        [SC_PHASE_RUNNING] = 3,
        [SC_PHASE_STOPPED] = 4,
    };

    send_status(device, statuses[device->phase]);
}

static void written(ScVirtual *device, guint characteristic, ScBuffer *packet)
{
    Link *link = device->link;
    ScQiyiMessage message;

    if (sc_qiyi_timer_assemble(&link->assembly, packet, &message) &&
        message.command == SC_QIYI_TIMER_HELLO && sc_virtual_is_key(device, &message.payload, 11)) {
        link->greeted = TRUE;
        send_phase(device);
    }
}

static void phase_changed(ScVirtual *device, ScTimerPhase before)
{
    ScBuffer result = SC_BYTES(1, 1, 0, 12);

    if (device->phase != SC_PHASE_HANDS_ON)
        send_phase(device);
    if (device->phase == SC_PHASE_STOPPED) {
        sc_put_be(&result, 8, 4, device->result_ms);
        sc_buffer_pad(&result, 16, 0);
        send_report(device, result);
    }
}

static void leave(ScVirtual *device)
{
    send_status(device, 6);
}

const ScVirtualProtocol sc_virtual_qiyi_timer = {
    .address_prefix = 0xcca10000,
    .characteristics = characteristics,
    .n_characteristics = G_N_ELEMENTS(characteristics),
    .link_size = sizeof(Link),
    .advertise = advertise,
    .write = written,
    .phase_changed = phase_changed,
    .leave = leave,
};
