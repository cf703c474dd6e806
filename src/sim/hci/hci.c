/* SPDX-License-Identifier: MIT */
/* The radio that serves the peripherals on a controller. They take turns to advertise. */

#include "sim/hci/hci.h"

#include "sim/hci/att.h"
#include "sim/hci/controller.h"

/* Time for a host to hear one and connect. An emulated controller is heard only as a turn starts.
 */
#define TURN_US SC_MS(300)

/* An emulated link takes no time. A real request takes about two connection intervals. */
#define ROUND_TRIP_US SC_MS(60)

struct ScHci {
    ScAir *air;
    ScController *controller;
    GHashTable *links; /* handle → Link */
    ScAlarm *next_turn;
    guint turn;
    gint64 started_us;
    ScRadioLostFunc lost;
    void *user;
};

typedef struct {
    ScHci *hci;
    guint handle;
    ScPeripheral *peripheral; /* NULL once it has ended the link itself */
    ScAtt *att;
    ScBuffer request; /* ATT has one under way at a time */
    ScAlarm *respond;
} Link;

static void free_link(void *data)
{
    Link *link = data;

    if (link->peripheral)
        sc_peripheral_disconnect(link->peripheral);
    sc_alarm_free(link->respond);
    sc_att_free(link->att);
    g_free(link);
}

static void send_pdu(void *user, const ScBuffer *pdu)
{
    const Link *link = user;

    sc_controller_send(link->hci->controller, link->handle, pdu);
}

static void on_notify(void *user, guint characteristic, const guint8 *data, gsize length)
{
    const Link *link = user;

    sc_att_notify(link->att, characteristic, data, length);
}

static void on_link_dropped(void *user)
{
    Link *link = user;

    link->peripheral = NULL;
    sc_controller_disconnect(link->hci->controller, link->handle);
}

static void respond(void *user)
{
    const Link *link = user;

    if (link->peripheral)
        sc_att_receive(link->att, &link->request);
}

static gboolean is_advertising(const ScPeripheral *peripheral)
{
    return peripheral && sc_peripheral_is_advertising(peripheral, 0);
}

static void on_connected(void *user, guint handle, const ScAddress *address)
{
    static const ScLinkHandler handler = { on_notify, on_link_dropped };
    ScHci *hci = user;
    ScPeripheral *peripheral = sc_air_find(hci->air, address);
    Link *link;

    if (!is_advertising(peripheral)) {
        sc_controller_disconnect(hci->controller, handle);
        return;
    }

    link = g_new(Link, 1);
    *link = (Link){ hci, handle, peripheral, sc_att_new(peripheral, send_pdu, link),
                    .respond = sc_alarm_new(respond, link) };
    g_hash_table_insert(hci->links, GUINT_TO_POINTER(handle), link);
    peripheral->status.attempts++;
    if (!sc_peripheral_connect(peripheral, &handler, link))
        on_link_dropped(link);
}

static void on_disconnected(void *user, guint handle)
{
    const ScHci *hci = user;

    g_hash_table_remove(hci->links, GUINT_TO_POINTER(handle));
}

static void on_received(void *user, guint handle, const ScBuffer *pdu)
{
    const ScHci *hci = user;
    Link *link = g_hash_table_lookup(hci->links, GUINT_TO_POINTER(handle));

    if (!link || !link->peripheral)
        return;

    if (sc_att_is_request(pdu)) {
        guint interval_us = link->peripheral->setup.trouble.packets.interval_us;

        link->request = *pdu;
        sc_alarm_set_in(link->respond, 2 * (gint64) interval_us ?: ROUND_TRIP_US);
    } else {
        sc_att_receive(link->att, pdu);
    }
}

static void on_lost(void *user)
{
    const ScHci *hci = user;

    hci->lost("controller", hci->user);
}

static void on_next_turn(void *user)
{
    ScHci *hci = user;
    const GPtrArray *peripherals = hci->air->peripherals;

    sc_alarm_set_in(hci->next_turn, TURN_US);
    for (guint i = 0; i < peripherals->len; i++) {
        const ScPeripheral *peripheral = peripherals->pdata[++hci->turn % peripherals->len];

        if (is_advertising(peripheral)) {
            ScAdvert advert =
                sc_peripheral_advert(peripheral, g_get_monotonic_time() - hci->started_us);

            sc_controller_advertise(hci->controller, &advert);
            return;
        }
    }
    sc_controller_advertise(hci->controller, NULL);
}

void sc_hci_free(ScHci *hci)
{
    if (hci->controller)
        sc_controller_free(hci->controller);
    g_hash_table_unref(hci->links);
    sc_alarm_free(hci->next_turn);
    g_free(hci);
}

ScHci *sc_hci_new(int index, ScAir *air, ScRadioLostFunc lost, void *user, GError **error)
{
    static const ScControllerHandler handler = { on_connected, on_disconnected, on_received,
                                                 on_lost };
    ScHci *hci = g_new(ScHci, 1);

    *hci = (ScHci){
        .air = air,
        .controller = sc_controller_new(index, &handler, hci, error),
        .links = g_hash_table_new_full(NULL, NULL, NULL, free_link),
        .next_turn = sc_alarm_new(on_next_turn, hci),
        .started_us = g_get_monotonic_time(),
        .lost = lost,
        .user = user,
    };
    if (!hci->controller) {
        sc_hci_free(hci);
        return NULL;
    }
    sc_alarm_set_in(hci->next_turn, TURN_US);
    return hci;
}
