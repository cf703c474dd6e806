/* SPDX-License-Identifier: MIT */
/* What each client has been sent, and may not have read. */

#include "dbus/backlog.h"

#include <sys/epoll.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/alarm.h"
#include "dbus/reply.h"

#define SIGNALS_BEFORE_PING 64
#define MAX_UNREAD_SIGNALS 128

/* The system bus allows us 64. */
#define MAX_DESCRIPTORS 48
#define MAX_DESCRIPTORS_PER_USER 24
#define MAX_DESCRIPTORS_PER_CLIENT 4

/* It allows us 128 open calls, and polkit needs some. */
#define MAX_PINGS 96
#define MAX_PINGS_PER_USER 48

#define RETRY_US SC_MS(1000)

struct ScBacklog {
    sd_bus *bus;
    GPtrArray *recipients;
    gboolean complained;
    void (*answered)(void *data);
    void *data;
};

typedef struct {
    guint64 number;
    int witness; /* an epoll instance, or -1 */
} Descriptor;

struct ScRecipient {
    ScBacklog *backlog;
    const char *name;
    uid_t user;
    guint64 n_sent, n_pinged, n_read; /* signals and descriptors are numbered as they are sent */
    GArray *descriptors;              /* in transit */
    sd_bus_slot *ping;
    ScAlarm *retry;
};

/*
 * A program that only ever makes blocking calls answers no ping, but the socket shows what it did.
 * epoll goes on watching a socket that we have closed for as long as it is open elsewhere, without
 * keeping it open. In transit, a socket stays readable if it was so, and writable in any case.
 */
static int witness_new(int fd)
{
    int witness = epoll_create1(EPOLL_CLOEXEC), unread = 0;
    struct epoll_event event = { 0 };

    ioctl(fd, FIONREAD, &unread);
    event.events = unread > 0 ? EPOLLIN : EPOLLOUT;
    if (witness < 0 || epoll_ctl(witness, EPOLL_CTL_ADD, fd, &event) == 0)
        return witness;

    close(witness);
    return -1;
}

static void descriptor_clear(gpointer data)
{
    const Descriptor *descriptor = data;

    if (descriptor->witness >= 0)
        close(descriptor->witness);
}

static guint count_descriptors(ScRecipient *recipient)
{
    for (guint i = recipient->descriptors->len; i-- > 0;) {
        const Descriptor *descriptor = &g_array_index(recipient->descriptors, Descriptor, i);
        struct epoll_event event;

        if (descriptor->number <= recipient->n_read ||
            epoll_wait(descriptor->witness, &event, 1, 0) == 0)
            g_array_remove_index(recipient->descriptors, i);
    }
    return recipient->descriptors->len;
}

static guint count_pings(ScRecipient *recipient)
{
    return recipient->ping != NULL;
}

/* Whether the sums of @count, over all clients and over those of @user, are under their limits. */
static gboolean has_room(const ScBacklog *backlog, guint (*count)(ScRecipient *), guint limit,
                         uid_t user, guint user_limit)
{
    guint total = 0, of_user = 0;

    for (guint i = 0; i < backlog->recipients->len; i++) {
        ScRecipient *recipient = backlog->recipients->pdata[i];
        guint n = count(recipient);

        total += n;
        of_user += recipient->user == user ? n : 0;
    }
    return total < limit && of_user < user_limit;
}

static int on_pong(sd_bus_message *reply, void *data, sd_bus_error *unused)
{
    ScRecipient *recipient = data;
    ScBacklog *backlog = recipient->backlog;

    sc_bus_cancel(&recipient->ping);
    if (sc_bus_is_sender_of(reply)) {
        if (!sd_bus_message_is_method_error(reply, SD_BUS_ERROR_ACCESS_DENIED)) {
            sc_alarm_set_in(recipient->retry, RETRY_US);
            return 0;
        }
        /* Since we cannot know, the client has the benefit of the doubt. */
        if (!backlog->complained)
            g_warning("the bus's policy forbids us to ping clients, so one that stops reading "
                      "could silence us: %s",
                      sc_bus_error_text(reply));
        backlog->complained = TRUE;
    }
    recipient->n_read = recipient->n_pinged;
    backlog->answered(backlog->data);
    return 0;
}

static void ping(ScRecipient *recipient)
{
    sd_bus *bus = recipient->backlog->bus;
    g_autoptr(sd_bus_message) call = NULL;

    if (recipient->ping || sc_alarm_is_set(recipient->retry) ||
        !has_room(recipient->backlog, count_pings, MAX_PINGS, recipient->user, MAX_PINGS_PER_USER))
        return;

    recipient->n_pinged = recipient->n_sent;
    if (sd_bus_message_new_method_call(bus, &call, recipient->name, "/",
                                       "org.freedesktop.DBus.Peer", "Ping") >= 0)
        sd_bus_call_async(bus, &recipient->ping, call, on_pong, recipient, UINT64_MAX);
}

static void on_retry(void *recipient)
{
    ping(recipient);
}

gboolean sc_recipient_takes_signal(ScRecipient *recipient)
{
    guint64 n_unread = recipient->n_sent - recipient->n_read;

    if (n_unread >= SIGNALS_BEFORE_PING)
        ping(recipient);
    if (n_unread >= MAX_UNREAD_SIGNALS)
        return FALSE;

    recipient->n_sent++;
    return TRUE;
}

gboolean sc_recipient_takes_descriptor(ScRecipient *recipient, GError **error)
{
    const GPtrArray *all = recipient->backlog->recipients;

    if (count_descriptors(recipient) >= MAX_DESCRIPTORS_PER_CLIENT) {
        ping(recipient);
        return sc_fail(error, SC_ERROR_LIMIT_EXCEEDED,
                       "the caller has yet to collect the last %d streams that it opened",
                       MAX_DESCRIPTORS_PER_CLIENT);
    }
    if (has_room(recipient->backlog, count_descriptors, MAX_DESCRIPTORS, recipient->user,
                 MAX_DESCRIPTORS_PER_USER))
        return TRUE;

    for (guint i = 0; i < all->len; i++) {
        if (count_descriptors(all->pdata[i]))
            ping(all->pdata[i]);
    }
    return sc_fail(error, SC_ERROR_LIMIT_EXCEEDED,
                   "other programs have opened too many streams without collecting them");
}

void sc_recipient_hand_over(ScRecipient *recipient, sd_bus_message *call, int fd)
{
    /* Before the reply, or a quick client would have read the socket already. */
    Descriptor descriptor = { ++recipient->n_sent, witness_new(fd) };

    if (sd_bus_reply_method_return(call, "h", fd) >= 0) {
        g_array_append_val(recipient->descriptors, descriptor);
    } else {
        descriptor_clear(&descriptor);
        sc_refuse(call, SC_ERROR_LIMIT_EXCEEDED, "cannot pass a file descriptor");
    }
    close(fd);
}

ScRecipient *sc_recipient_new(ScBacklog *backlog, const char *name, uid_t user)
{
    ScRecipient *recipient = g_new(ScRecipient, 1);

    *recipient = (ScRecipient){ .backlog = backlog, .name = name, .user = user };
    recipient->descriptors = g_array_new(FALSE, FALSE, sizeof(Descriptor));
    g_array_set_clear_func(recipient->descriptors, descriptor_clear);
    recipient->retry = sc_alarm_new(on_retry, recipient);
    g_ptr_array_add(backlog->recipients, recipient);
    return recipient;
}

void sc_recipient_free(ScRecipient *recipient)
{
    g_ptr_array_remove_fast(recipient->backlog->recipients, recipient);
    sc_bus_cancel(&recipient->ping);
    sc_alarm_free(recipient->retry);
    g_array_unref(recipient->descriptors);
    g_free(recipient);
}

ScBacklog *sc_backlog_new(sd_bus *bus, void (*answered)(void *data), void *data)
{
    ScBacklog *backlog = g_new(ScBacklog, 1);

    *backlog = (ScBacklog){ bus, g_ptr_array_new(), FALSE, answered, data };
    return backlog;
}

void sc_backlog_free(ScBacklog *backlog)
{
    g_ptr_array_unref(backlog->recipients);
    g_free(backlog);
}
