/* SPDX-License-Identifier: MIT */
/* The frame socket. */

#include "socket/server.h"

#include <errno.h>
#include <glib-unix.h>
#include <sched.h>
#include <sys/socket.h>

#include "base/pipe.h"
#include "socket/client.h"
#include "socket/quota.h"

#define ACCEPT_PAUSE_MS 200

/* On a busy machine a yield can cost a whole time slice, so a burst of moves pays for only one. */
#define YIELD_PAUSE_US SC_MS(2)

struct ScServer {
    ScGateway *gateway;
    const GPtrArray *sockets;
    guint *watches; /* one for each */
    ScAlarm *resume;
    gboolean complained;
    GPtrArray *seats;
    ScQuota quota;
    gint64 yielded_us;
};

typedef struct {
    ScServer *server;
    ScSocketClient *client;
    uid_t user;
} Seat;

static void seat_free(gpointer data)
{
    Seat *seat = data;

    sc_quota_return(&seat->server->quota, seat->user);
    sc_socket_client_free(seat->client);
    g_free(seat);
}

static void on_client_gone(void *data)
{
    Seat *seat = data;

    g_ptr_array_remove(seat->server->seats, seat);
}

/* Takes @fd over, whatever happens. */
static gboolean admit(ScServer *server, int fd, uid_t user, GError **error)
{
    Seat *seat;

    if (!sc_quota_take(&server->quota, user, "socket connections", error)) {
        sc_socket_client_refuse(fd);
        close(fd);
        return FALSE;
    }

    seat = g_new(Seat, 1);
    *seat = (Seat){ .server = server, .user = user };
    seat->client = sc_socket_client_new(server->gateway, fd, on_client_gone, seat);
    g_ptr_array_add(server->seats, seat);
    return TRUE;
}

static void unwatch_sockets(ScServer *server)
{
    for (guint i = 0; i < server->sockets->len; i++)
        g_clear_handle_id(&server->watches[i], g_source_remove);
}

static gboolean on_connection(int listener_fd, GIOCondition condition, gpointer data)
{
    ScServer *server = data;
    int fd = accept4(listener_fd, NULL, NULL, SOCK_CLOEXEC);
    struct ucred peer = { .uid = (uid_t) -1 };
    socklen_t size = sizeof peer;

    if (fd >= 0) {
        getsockopt(fd, SOL_SOCKET, SO_PEERCRED, &peer, &size);
        admit(server, fd, peer.uid, NULL);
        return G_SOURCE_CONTINUE;
    }
    if (errno == EAGAIN || errno == EINTR || errno == ECONNABORTED)
        return G_SOURCE_CONTINUE;

    /* Out of descriptors, most likely. The newcomer can wait in the backlog; we must not spin. */
    if (!server->complained)
        g_warning("new clients will have to wait: %s", g_strerror(errno));
    server->complained = TRUE;
    unwatch_sockets(server);
    sc_alarm_set_in(server->resume, SC_MS(ACCEPT_PAUSE_MS));
    return G_SOURCE_REMOVE;
}

static void watch_sockets(void *data)
{
    ScServer *server = data;

    for (guint i = 0; i < server->sockets->len; i++)
        server->watches[i] = g_unix_fd_add(sc_listening_socket_fd(server->sockets->pdata[i]),
                                           G_IO_IN, on_connection, server);
}

/* The kernel often queues a woken reader on our core, where it would wait out our D-Bus work. */
static void let_readers_run(ScServer *server)
{
    if (g_get_monotonic_time() - server->yielded_us < YIELD_PAUSE_US)
        return;

    sched_yield();
    server->yielded_us = g_get_monotonic_time();
}

static void on_event(const ScEvent *event, void *data)
{
    ScServer *server = data;
    ScBulletin bulletin;

    sc_bulletin_init(&bulletin, event);
    for (guint i = 0; i < server->seats->len; i++)
        sc_socket_client_tell(((Seat *) server->seats->pdata[i])->client, &bulletin);
    if (event->type == SC_EVENT_MOVE && server->seats->len > 0)
        let_readers_run(server);
}

ScServer *sc_server_new(ScGateway *gateway, const GPtrArray *sockets)
{
    ScServer *server = g_new0(ScServer, 1);

    server->gateway = gateway;
    server->sockets = sockets;
    server->watches = g_new0(guint, sockets->len);
    server->resume = sc_alarm_new(watch_sockets, server);
    server->seats = g_ptr_array_new_with_free_func(seat_free);
    sc_gateway_listen(gateway, on_event, server);
    watch_sockets(server);
    return server;
}

void sc_server_free(ScServer *server)
{
    unwatch_sockets(server);
    g_free(server->watches);
    g_ptr_array_unref(server->seats);
    sc_alarm_free(server->resume);
    g_free(server);
}

const char *sc_server_path(const ScServer *server)
{
    return sc_listening_socket_path(server->sockets->pdata[0]);
}

int sc_server_open_stream(ScServer *server, uid_t user, GError **error)
{
    int ours, theirs;

    if (!sc_pipe_make_pair(&ours, &theirs, error))
        return -1;
    if (admit(server, ours, user, error))
        return theirs;

    close(theirs);
    return -1;
}
