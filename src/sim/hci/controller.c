/* SPDX-License-Identifier: MIT */
/* A Bluetooth controller, driven over the HCI user channel. */

#include "sim/hci/controller.h"

#include <errno.h>
#include <glib-unix.h>
#include <sys/ioctl.h>
#include <sys/socket.h>

#include "base/error.h"
#include "sim/hci/wire.h"

/* The kernel's interface, for which it installs no header. */
#define BTPROTO_HCI 1
#define HCI_CHANNEL_USER 1
#define HCIDEVDOWN _IOW('H', 202, int)

typedef struct {
    sa_family_t family;
    unsigned short device, channel;
} HciSocketAddress;

#define MAX_BIND_TRIES 50
#define BIND_PAUSE_US 100000
#define FAREWELL_MS 500
#define MAX_WAITING_PACKETS 16384
#define N_HANDLES 0x1000
#define HANDLE_MASK (N_HANDLES - 1)
#define CONTINUATION 0x1000
#define FRAGMENT_SIZE 27 /* what every LE controller takes */
#define ACL_HEADER_SIZE 5
#define L2CAP_HEADER_SIZE 4
#define CHANNEL_ATT 4
#define REASON_USER 0x13

enum {
    PACKET_COMMAND = 1,
    PACKET_ACL = 2,
    PACKET_EVENT = 4,
};

enum {
    COMMAND_DISCONNECT = 0x0406,
    COMMAND_EVENT_MASK = 0x0c01,
    COMMAND_RESET = 0x0c03,
    COMMAND_LE_BUFFER_SIZE = 0x2002,
    COMMAND_RANDOM_ADDRESS = 0x2005,
    COMMAND_ADVERT_PARAMETERS = 0x2006,
    COMMAND_ADVERT_DATA = 0x2008,
    COMMAND_SCAN_RESPONSE = 0x2009,
    COMMAND_ADVERT_ENABLE = 0x200a,
};

enum {
    EVENT_DISCONNECTED = 0x05,
    EVENT_COMMAND_COMPLETE = 0x0e,
    EVENT_COMMAND_STATUS = 0x0f,
    EVENT_PACKETS_SENT = 0x13,
    EVENT_LE = 0x3e,
    LE_CONNECTED = 0x01,
};

struct ScController {
    int fd;
    guint watch;
    const ScControllerHandler *handler;
    void *user;

    GQueue commands; /* of ScBuffer; the first is under way */
    GQueue data;     /* of ScBuffer; the controller has no room for these yet */
    guint room;
    guint8 n_unsent[N_HANDLES]; /* in the controller, for each link */
    GHashTable *partial;        /* for each link's handle, the start of an L2CAP frame */
    ScAddress address;
};

static void put_packet(const ScController *controller, const ScBuffer *packet)
{
    /* A controller that has gone shows on the next read. */
    (void) !write(controller->fd, packet->data, packet->length);
}

static void command(ScController *controller, guint code, ScBuffer parameters)
{
    ScBuffer packet = SC_BYTES(PACKET_COMMAND, code, code >> 8, parameters.length);

    sc_buffer_append(&packet, parameters.data, parameters.length);
    g_queue_push_tail(&controller->commands, g_memdup2(&packet, sizeof packet));
    if (controller->commands.length == 1)
        put_packet(controller, &packet);
}

static void finish_command(ScController *controller, guint code)
{
    const ScBuffer *first = g_queue_peek_head(&controller->commands);

    if (!first || sc_get_le(first, 1, 2) != code)
        return;
    if (code == COMMAND_RANDOM_ADDRESS)
        controller->address = sc_address_from_wire(first->data + 4);

    g_free(g_queue_pop_head(&controller->commands));
    if (controller->commands.length > 0)
        put_packet(controller, g_queue_peek_head(&controller->commands));
}

static guint handle_at(const ScBuffer *packet, gsize offset)
{
    return sc_get_le(packet, offset, 2) & HANDLE_MASK;
}

static void disconnect_now(ScController *controller, guint handle)
{
    command(controller, COMMAND_DISCONNECT, SC_BYTES(handle, handle >> 8, REASON_USER));
}

/* A packet without data stands for the end of its link. */
static void send_data(ScController *controller)
{
    while (controller->room > 0 && controller->data.length > 0) {
        g_autofree ScBuffer *packet = g_queue_pop_head(&controller->data);
        guint handle = handle_at(packet, 1);

        if (packet->length == ACL_HEADER_SIZE) {
            disconnect_now(controller, handle);
            continue;
        }
        controller->room--;
        controller->n_unsent[handle]++;
        put_packet(controller, packet);
    }
}

static void queue_data(ScController *controller, guint handle_and_flags, ScBuffer data)
{
    ScBuffer packet = SC_BYTES(PACKET_ACL, handle_and_flags, handle_and_flags >> 8, data.length, 0);

    sc_buffer_append(&packet, data.data, data.length);
    g_queue_push_tail(&controller->data, g_memdup2(&packet, sizeof packet));
    send_data(controller);
}

static void make_room(ScController *controller, guint handle, guint count)
{
    count = MIN(count, controller->n_unsent[handle]);
    controller->n_unsent[handle] -= count;
    controller->room += count;
}

static void start_link(ScController *controller, guint handle)
{
    g_hash_table_insert(controller->partial, GUINT_TO_POINTER(handle), g_new0(ScBuffer, 1));
    controller->handler->connected(controller->user, handle, &controller->address);
}

static void end_link(ScController *controller, guint handle)
{
    for (guint left = controller->data.length; left > 0; left--) {
        ScBuffer *packet = g_queue_pop_head(&controller->data);

        if (handle_at(packet, 1) == handle)
            g_free(packet);
        else
            g_queue_push_tail(&controller->data, packet);
    }
    make_room(controller, handle, G_MAXUINT);
    g_hash_table_remove(controller->partial, GUINT_TO_POINTER(handle));
    controller->handler->disconnected(controller->user, handle);
}

static void take_event(ScController *controller, guint8 type, const ScBuffer *event)
{
    switch (type) {
    case EVENT_COMMAND_COMPLETE:
        if (sc_get_le(event, 1, 2) == COMMAND_LE_BUFFER_SIZE)
            controller->room = MAX(sc_get_byte(event, 6), 1);
        finish_command(controller, sc_get_le(event, 1, 2));
        break;
    case EVENT_COMMAND_STATUS:
        finish_command(controller, sc_get_le(event, 2, 2));
        break;
    case EVENT_PACKETS_SENT:
        for (guint i = 0; i < sc_get_byte(event, 0); i++)
            make_room(controller, handle_at(event, 1 + 4 * i), sc_get_le(event, 3 + 4 * i, 2));
        break;
    case EVENT_DISCONNECTED:
        if (sc_get_byte(event, 0) == 0)
            end_link(controller, handle_at(event, 1));
        break;
    case EVENT_LE:
        if (sc_get_byte(event, 0) == LE_CONNECTED && sc_get_byte(event, 1) == 0)
            start_link(controller, handle_at(event, 2));
        break;
    default:
        break;
    }
    send_data(controller);
}

static void take_data(ScController *controller, const ScBuffer *packet)
{
    guint handle = handle_at(packet, 1);
    ScBuffer fragment = sc_buffer_slice(packet, ACL_HEADER_SIZE, packet->length), pdu;
    ScBuffer *frame = g_hash_table_lookup(controller->partial, GUINT_TO_POINTER(handle));

    if (!frame)
        return;
    if (!(sc_get_le(packet, 1, 2) & CONTINUATION))
        frame->length = 0;
    sc_buffer_append(frame, fragment.data, fragment.length);

    pdu = sc_buffer_slice(frame, L2CAP_HEADER_SIZE, frame->length);
    if (pdu.length == sc_get_le(frame, 0, 2) && sc_get_le(frame, 2, 2) == CHANNEL_ATT)
        controller->handler->received(controller->user, handle, &pdu);
}

/* FALSE if the controller has gone. */
static gboolean take_packet(ScController *controller)
{
    ScBuffer packet = { 0 }, event;
    gssize length = read(controller->fd, packet.data, sizeof packet.data);

    if (length <= 0)
        return FALSE;

    packet.length = length;
    event = sc_buffer_slice(&packet, 3, packet.length);
    if (packet.data[0] == PACKET_EVENT)
        take_event(controller, sc_get_byte(&packet, 1), &event);
    else if (packet.data[0] == PACKET_ACL)
        take_data(controller, &packet);
    return TRUE;
}

static gboolean on_readable(int fd, GIOCondition condition, gpointer user)
{
    ScController *controller = user;

    if (take_packet(controller))
        return G_SOURCE_CONTINUE;
    controller->watch = 0;
    controller->handler->lost(controller->user);
    return G_SOURCE_REMOVE;
}

/* Returns an errno. bluetoothd powers a new controller up, so it can be busy for a moment. */
static int take_over(int fd, int index)
{
    HciSocketAddress address = { AF_BLUETOOTH, index, HCI_CHANNEL_USER };

    for (guint i = 0; i < MAX_BIND_TRIES; i++) {
        if (ioctl(fd, HCIDEVDOWN, index) < 0 && errno != EBUSY)
            return errno;
        if (bind(fd, (struct sockaddr *) &address, sizeof address) == 0)
            return 0;
        if (errno != EBUSY)
            return errno;
        g_usleep(BIND_PAUSE_US);
    }
    return EBUSY;
}

ScController *sc_controller_new(int index, const ScControllerHandler *handler, void *user,
                                GError **error)
{
    int fd = socket(AF_BLUETOOTH, SOCK_RAW | SOCK_CLOEXEC, BTPROTO_HCI);
    int cause = fd < 0 ? errno : take_over(fd, index);
    ScController *controller;

    if (cause != 0) {
        if (fd >= 0)
            close(fd);
        sc_fail(error, SC_ERROR_NO_BLUETOOTH, "cannot take hci%d over: %s", index,
                g_strerror(cause));
        return NULL;
    }

    controller = g_new0(ScController, 1);
    controller->fd = fd;
    controller->watch = g_unix_fd_add(fd, G_IO_IN | G_IO_ERR | G_IO_HUP, on_readable, controller);
    controller->handler = handler;
    controller->user = user;
    controller->partial = g_hash_table_new_full(NULL, NULL, NULL, g_free);

    command(controller, COMMAND_RESET, (ScBuffer){ 0 });
    command(controller, COMMAND_EVENT_MASK, SC_BYTES(0xff, 0xff, 0xff, 0xff, 0xff, 0x1f, 0, 0x20));
    command(controller, COMMAND_LE_BUFFER_SIZE, (ScBuffer){ 0 });
    /* Every 20 to 40 ms, connectable, from the random address, on all three channels. */
    command(controller, COMMAND_ADVERT_PARAMETERS,
            SC_BYTES(32, 0, 64, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 7, 0));
    return controller;
}

/* An emulated link has no timeout, so the host would believe in it for ever. */
static void hang_up(ScController *controller)
{
    g_autoptr(GList) handles = g_hash_table_get_keys(controller->partial);
    GPollFD poll = { controller->fd, G_IO_IN, 0 };

    command(controller, COMMAND_ADVERT_ENABLE, SC_BYTES(0));
    for (const GList *link = handles; link; link = link->next)
        disconnect_now(controller, GPOINTER_TO_UINT(link->data));
    while (controller->commands.length > 0 && g_poll(&poll, 1, FAREWELL_MS) > 0 &&
           take_packet(controller))
        continue;
}

void sc_controller_free(ScController *controller)
{
    if (controller->watch)
        hang_up(controller);
    g_clear_handle_id(&controller->watch, g_source_remove);
    close(controller->fd);
    g_queue_clear_full(&controller->commands, g_free);
    g_queue_clear_full(&controller->data, g_free);
    g_hash_table_unref(controller->partial);
    g_free(controller);
}

void sc_controller_advertise(ScController *controller, const ScAdvert *advert)
{
    ScBuffer address = { .length = SC_ADDRESS_SIZE }, packets[2];

    if (controller->commands.length > 0)
        return;
    command(controller, COMMAND_ADVERT_ENABLE, SC_BYTES(0));
    if (!advert)
        return;

    sc_address_to_wire(&advert->address, address.data);
    command(controller, COMMAND_RANDOM_ADDRESS, address);
    sc_advert_pack(advert, packets);
    for (guint i = 0; i < G_N_ELEMENTS(packets); i++) {
        ScBuffer parameters = SC_BYTES(packets[i].length);

        sc_buffer_append(&parameters, packets[i].data, packets[i].length);
        sc_buffer_pad(&parameters, 1 + SC_ADVERT_PACKET_SIZE, 0);
        command(controller, i == 0 ? COMMAND_ADVERT_DATA : COMMAND_SCAN_RESPONSE, parameters);
    }
    command(controller, COMMAND_ADVERT_ENABLE, SC_BYTES(1));
}

void sc_controller_send(ScController *controller, guint handle, const ScBuffer *att_pdu)
{
    ScBuffer frame = { .length = L2CAP_HEADER_SIZE };

    if (controller->data.length >= MAX_WAITING_PACKETS)
        return;

    sc_buffer_append(&frame, att_pdu->data, att_pdu->length);
    sc_put_le(&frame, 0, 2, frame.length - L2CAP_HEADER_SIZE);
    sc_put_le(&frame, 2, 2, CHANNEL_ATT);
    for (gsize at = 0; at < frame.length; at += FRAGMENT_SIZE)
        queue_data(controller, handle | (at > 0 ? CONTINUATION : 0),
                   sc_buffer_slice(&frame, at, FRAGMENT_SIZE));
}

void sc_controller_disconnect(ScController *controller, guint handle)
{
    queue_data(controller, handle, (ScBuffer){ 0 });
}
