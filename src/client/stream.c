/* SPDX-License-Identifier: MIT */
/* One connection to the frame socket, as a source of events. */

#include "client/stream.h"

#include <errno.h>
#include <gio/gunixfdlist.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "base/error.h"

/* Frames for each turn of the main loop, so that a flood leaves room for the program's work. */
#define BATCH 64

/* Far more than a daemon connects. */
#define MAX_CUBES 256

typedef struct {
    SmartcubeEvent *latest;
    gboolean in_doubt; /* since an overrun, which may have hidden its leaving */
} Cube;

struct ScFrameStream {
    GSource source;
    const ScFrameStreamHandlers *handlers;
    gpointer owner;
    char *path;
    GCancellable *opening;
    GError *failure; /* to be told at the next dispatch */

    int fd;
    gpointer watch;
    guint8 input[BATCH * SC_FRAME_SIZE];
    gsize n_input;
    gboolean greeted;
    GArray *cubes;

    char *mode_line; /* not sent yet */
    gboolean query_waits;
};

static void fail(ScFrameStream *stream, GError *cause)
{
    sc_error_publish(&cause);
    g_propagate_error(stream->failure ? NULL : &stream->failure, cause);
    g_source_set_ready_time(&stream->source, 0);
}

/* The kernel takes so short a line whole or not at all. Reading will notice a broken socket. */
static gboolean try_to_send(ScFrameStream *stream, const char *line)
{
    return send(stream->fd, line, strlen(line), MSG_DONTWAIT | MSG_NOSIGNAL) >= 0 ||
           errno != EAGAIN;
}

static void send_commands(ScFrameStream *stream)
{
    if (!stream->watch)
        return;
    if (stream->mode_line && try_to_send(stream, stream->mode_line))
        g_clear_pointer(&stream->mode_line, g_free);
    if (stream->query_waits && try_to_send(stream, "query\n"))
        stream->query_waits = FALSE;
    g_source_modify_unix_fd(&stream->source, stream->watch,
                            stream->mode_line || stream->query_waits ? G_IO_IN | G_IO_OUT
                                                                     : G_IO_IN);
}

void sc_frame_stream_set_mode(ScFrameStream *stream, const char *mode)
{
    g_free(stream->mode_line);
    stream->mode_line = g_strdup_printf("mode %s\n", mode);
    send_commands(stream);
}

void sc_frame_stream_query(ScFrameStream *stream)
{
    stream->query_waits = stream->watch != NULL;
    send_commands(stream);
}

static Cube *cube_at(ScFrameStream *stream, guint index)
{
    return &g_array_index(stream->cubes, Cube, index);
}

/* The number of cubes, if it is not among them. */
static guint index_of(ScFrameStream *stream, const ScAddress *address)
{
    guint i = 0;

    while (i < stream->cubes->len &&
           !sc_address_equal(&sc_unwrap_event(cube_at(stream, i)->latest)->address, address))
        i++;
    return i;
}

SmartcubeEvent *sc_frame_stream_latest(ScFrameStream *stream, const char *address)
{
    ScAddress parsed;
    guint index = sc_address_parse(address, &parsed) ? index_of(stream, &parsed) : G_MAXUINT;

    return index < stream->cubes->len ? cube_at(stream, index)->latest : NULL;
}

static void doubt_all(ScFrameStream *stream)
{
    for (guint i = 0; i < stream->cubes->len; i++)
        cube_at(stream, i)->in_doubt = TRUE;
}

static void tell_of_unseen_leaves(ScFrameStream *stream)
{
    for (guint i = stream->cubes->len; i-- > 0;) {
        g_autoptr(SmartcubeEvent) leave = NULL;

        if (!cube_at(stream, i)->in_doubt)
            continue;
        leave = sc_event_new_unseen_leave(cube_at(stream, i)->latest);
        g_array_remove_index(stream->cubes, i);
        stream->handlers->event(leave, stream->owner);
    }
}

static gboolean take_reply(ScFrameStream *stream, const ScFrame *frame, GError **error)
{
    if (frame->value == SC_REPLY_TOO_MANY_CLIENTS)
        return sc_fail(error, SC_ERROR_LIMIT_EXCEEDED, "smartcubed has too many clients");
    if (frame->value != SC_REPLY_DONE)
        return sc_fail(error, SC_ERROR_FAILED, "smartcubed reports error %u", frame->value);

    if (!stream->greeted) {
        stream->greeted = TRUE;
        stream->handlers->greeted(stream->owner);
    } else {
        tell_of_unseen_leaves(stream);
    }
    return TRUE;
}

static gboolean take_event(ScFrameStream *stream, const ScFrame *frame, GError **error)
{
    guint index = index_of(stream, &frame->address);
    Cube *cube = index < stream->cubes->len ? cube_at(stream, index) : NULL;
    gboolean continues = cube && !cube->in_doubt && frame->type != SC_FRAME_CONNECTED;
    g_autoptr(SmartcubeEvent) event = sc_event_new(frame, continues ? cube->latest : NULL);
    G_GNUC_UNUSED g_autoptr(SmartcubeEvent) replaced = NULL; /* freed after the handlers have run */

    if (!event)
        return sc_fail(error, SC_ERROR_FAILED, "a frame has an illegal move or state");
    if (index == MAX_CUBES)
        return sc_fail(error, SC_ERROR_LIMIT_EXCEEDED, "the socket tells of too many cubes");

    if (frame->type == SC_FRAME_OVERRUN) {
        doubt_all(stream);
    } else if (frame->type == SC_FRAME_DISCONNECTED) {
        if (cube)
            g_array_remove_index(stream->cubes, index);
    } else if (frame->type != SC_FRAME_TIMER) {
        Cube now = { .latest = smartcube_event_ref(event) };

        if (cube) {
            replaced = cube->latest;
            *cube = now;
        } else {
            g_array_append_val(stream->cubes, now);
        }
    }
    stream->handlers->event(event, stream->owner);
    return TRUE;
}

static gboolean take_frame(ScFrameStream *stream, const guint8 *bytes, GError **error)
{
    ScFrame frame;

    if (!sc_frame_decode(bytes, &frame))
        return sc_fail(error, SC_ERROR_FAILED, "what the socket sent is not a frame of version 1");
    if (frame.type == SC_FRAME_REPLY)
        return take_reply(stream, &frame, error);
    return !sc_frame_type_name(frame.type) || take_event(stream, &frame, error);
}

static void receive(ScFrameStream *stream)
{
    ssize_t length = recv(stream->fd, stream->input + stream->n_input,
                          sizeof stream->input - stream->n_input, MSG_DONTWAIT);
    GError *error = NULL;
    gsize used = 0;

    if (length == 0 || (length < 0 && errno != EAGAIN && errno != EINTR)) {
        fail(stream, sc_error_new_stopped());
        return;
    }

    stream->n_input += MAX(length, 0);
    for (; used + SC_FRAME_SIZE <= stream->n_input && stream->fd >= 0; used += SC_FRAME_SIZE) {
        if (!take_frame(stream, stream->input + used, &error)) {
            fail(stream, error);
            return;
        }
    }
    stream->n_input -= used;
    memmove(stream->input, stream->input + used, stream->n_input);
}

static gboolean dispatch(GSource *source, GSourceFunc callback, gpointer data)
{
    ScFrameStream *stream = (ScFrameStream *) source;
    g_autoptr(GObject) alive = g_object_ref(stream->owner);

    if (!stream->failure) {
        if (stream->mode_line || stream->query_waits)
            send_commands(stream);
        receive(stream);
        return G_SOURCE_CONTINUE;
    }

    stream->handlers->ended(stream->failure, alive);
    doubt_all(stream);
    tell_of_unseen_leaves(stream);
    return G_SOURCE_REMOVE;
}

static void adopt(ScFrameStream *stream, int fd)
{
    stream->fd = fd;
    stream->watch = g_source_add_unix_fd(&stream->source, fd, G_IO_IN);
    send_commands(stream);
}

static gboolean open_path(ScFrameStream *stream, GError **error)
{
    struct sockaddr_un address = { .sun_family = AF_UNIX };
    int fd;

    if (g_strlcpy(address.sun_path, stream->path, sizeof address.sun_path) >=
        sizeof address.sun_path)
        return sc_fail(error, SC_ERROR_INVALID_ARGUMENT, "'%s' is too long for a socket's path",
                       stream->path);

    fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (fd >= 0 && connect(fd, (struct sockaddr *) &address, sizeof address) == 0) {
        adopt(stream, fd);
        return TRUE;
    }
    g_set_error(error, SMARTCUBE_ERROR, SMARTCUBE_ERROR_NO_DAEMON,
                "cannot reach smartcubed at %s: %s", stream->path, g_strerror(errno));
    if (fd >= 0)
        close(fd);
    return FALSE;
}

static void on_opened(GObject *connection, GAsyncResult *result, gpointer data)
{
    ScFrameStream *stream = data;
    g_autoptr(GUnixFDList) fds = NULL;
    g_autoptr(GError) error = NULL;
    g_autoptr(GVariant) reply = g_dbus_connection_call_with_unix_fd_list_finish(
        G_DBUS_CONNECTION(connection), &fds, result, &error);
    int fd = reply ? sc_daemon_take_fd(fds, &error) : -1;

    if (fd >= 0) {
        adopt(stream, fd);
    } else if (!sc_error_is_cancelled(error)) {
        sc_error_publish(&error);

        /* Connecting could start a daemon that has just been stopped. */
        if (error->code == SMARTCUBE_ERROR_NO_DAEMON ||
            error->code == SMARTCUBE_ERROR_LIMIT_EXCEEDED || !stream->path ||
            !open_path(stream, NULL))
            fail(stream, g_steal_pointer(&error));
    }
}

static void cube_clear(gpointer data)
{
    smartcube_event_unref(((Cube *) data)->latest);
}

static void finalize(GSource *source)
{
    ScFrameStream *stream = (ScFrameStream *) source;

    g_array_unref(stream->cubes);
    g_clear_error(&stream->failure);
    g_free(stream->mode_line);
    g_free(stream->path);
}

ScFrameStream *sc_frame_stream_open(const ScDaemon *daemon, const char *path,
                                    const ScFrameStreamHandlers *handlers, gpointer owner)
{
    static GSourceFuncs functions = { .dispatch = dispatch, .finalize = finalize };
    ScFrameStream *stream = (ScFrameStream *) g_source_new(&functions, sizeof *stream);
    GError *error = NULL;

    stream->handlers = handlers;
    stream->owner = owner;
    stream->path = g_strdup(path);
    stream->fd = -1;
    stream->cubes = g_array_new(FALSE, FALSE, sizeof(Cube));
    g_array_set_clear_func(stream->cubes, cube_clear);

    g_source_attach(&stream->source, g_main_context_get_thread_default());

    if (daemon) {
        stream->opening = g_cancellable_new();
        g_dbus_connection_call_with_unix_fd_list(
            daemon->connection, daemon->name, SC_GATEWAY_PATH, SC_GATEWAY_INTERFACE, "OpenStream",
            NULL, NULL, G_DBUS_CALL_FLAGS_NONE, -1, NULL, stream->opening, on_opened, stream);
    } else if (!open_path(stream, &error)) {
        fail(stream, error);
    }
    return stream;
}

void sc_frame_stream_close(ScFrameStream *stream)
{
    sc_cancellable_clear(&stream->opening);
    g_source_destroy(&stream->source);
    if (stream->fd >= 0)
        close(stream->fd);
    stream->fd = -1;
    g_source_unref(&stream->source);
}
