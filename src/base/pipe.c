/* SPDX-License-Identifier: MIT */
/* A stream socket that never blocks us. */

#include "base/pipe.h"

#include <errno.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/error.h"

#define READ_SIZE 256 /* in each turn of the main loop, so that no peer can keep it busy */

struct ScPipe {
    GSource source;
    int fd;
    gpointer watch;
    GIOCondition watched;
    const ScPipeHandlers *handlers;
    void *data;

    GByteArray *queue; /* NULL while empty */
    gsize queue_limit;
    gboolean reading, corked, broken;
};

static void update_watch(ScPipe *pipe)
{
    GIOCondition wanted = (pipe->reading ? G_IO_IN : 0) | (pipe->queue ? G_IO_OUT : 0);

    if (wanted != pipe->watched)
        g_source_modify_unix_fd(&pipe->source, pipe->watch, wanted);
    pipe->watched = wanted;
}

/* How much is dealt with. A broken pipe swallows everything until it is reported. */
static gsize send_some(ScPipe *pipe, const void *bytes, gsize length)
{
    ssize_t sent = send(pipe->fd, bytes, length, MSG_DONTWAIT | MSG_NOSIGNAL);

    if (sent >= 0)
        return sent;
    if (errno == EAGAIN || errno == EINTR || errno == ENOBUFS)
        return 0;

    pipe->broken = TRUE;
    g_source_set_ready_time(&pipe->source, 0);
    return length;
}

static void flush(ScPipe *pipe)
{
    if (pipe->queue) {
        gsize sent = send_some(pipe, pipe->queue->data, pipe->queue->len);

        if (sent == pipe->queue->len)
            g_clear_pointer(&pipe->queue, g_byte_array_unref);
        else if (sent)
            g_byte_array_remove_range(pipe->queue, 0, sent);
    }
    update_watch(pipe);
}

static void receive(ScPipe *pipe)
{
    guint8 bytes[READ_SIZE];
    ssize_t length = recv(pipe->fd, bytes, sizeof bytes, MSG_DONTWAIT);

    if (length < 0 && (errno == EAGAIN || errno == EINTR))
        return;
    if (length <= 0) {
        pipe->reading = FALSE;
        update_watch(pipe);
    }
    pipe->handlers->received(bytes, MAX(length, 0), pipe->data);
}

static gboolean dispatch(GSource *source, GSourceFunc callback, gpointer user_data)
{
    ScPipe *pipe = (ScPipe *) source;
    GIOCondition events = g_source_query_unix_fd(source, pipe->watch);

    if (pipe->broken || events & (G_IO_HUP | G_IO_ERR)) {
        pipe->handlers->closed(pipe->data);
    } else if (events & G_IO_OUT) {
        flush(pipe);
        if (!pipe->queue)
            pipe->handlers->drained(pipe->data);
    } else if (events & G_IO_IN) {
        receive(pipe);
    }
    return G_SOURCE_CONTINUE;
}

ScPipe *sc_pipe_new(int fd, gsize queue_limit, const ScPipeHandlers *handlers, void *data)
{
    static GSourceFuncs functions = { .dispatch = dispatch };
    ScPipe *pipe = (ScPipe *) g_source_new(&functions, sizeof *pipe);

    pipe->fd = fd;
    pipe->handlers = handlers;
    pipe->data = data;
    pipe->queue_limit = queue_limit;
    pipe->reading = handlers->received != NULL;
    pipe->watch = g_source_add_unix_fd(&pipe->source, fd, 0);
    update_watch(pipe);
    g_source_attach(&pipe->source, NULL);
    return pipe;
}

void sc_pipe_free(ScPipe *pipe)
{
    g_source_destroy(&pipe->source);
    close(pipe->fd);
    g_clear_pointer(&pipe->queue, g_byte_array_unref);
    g_source_unref(&pipe->source);
}

gboolean sc_pipe_write(ScPipe *pipe, const void *bytes, gsize length)
{
    gsize sent = 0;

    if (pipe->queue && pipe->queue->len + length > pipe->queue_limit)
        return FALSE;

    if (!pipe->queue && !pipe->corked)
        sent = send_some(pipe, bytes, length);
    if (sent == length)
        return TRUE;

    if (!pipe->queue)
        pipe->queue = g_byte_array_new();
    g_byte_array_append(pipe->queue, (const guint8 *) bytes + sent, length - sent);
    if (!pipe->corked)
        update_watch(pipe);
    return TRUE;
}

gboolean sc_pipe_is_drained(const ScPipe *pipe)
{
    return !pipe->queue;
}

void sc_pipe_cork(ScPipe *pipe)
{
    /* With a backlog, writes gather anyway, and the main loop must be the one to clear it. */
    pipe->corked = !pipe->queue;
}

void sc_pipe_uncork(ScPipe *pipe)
{
    if (pipe->corked)
        flush(pipe);
    pipe->corked = FALSE;
}

gboolean sc_pipe_make_pair(int *ours, int *theirs, GError **error)
{
    int fds[2];

    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, fds) < 0)
        return sc_fail(error, SC_ERROR_LIMIT_EXCEEDED, "cannot make a socket: %s",
                       g_strerror(errno));
    *ours = fds[0];
    *theirs = fds[1];
    return TRUE;
}
