/* SPDX-License-Identifier: MIT */
/* The listening sockets, and the files that name them. */

#include "socket/listener.h"

#include <errno.h>
#include <glib-unix.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <systemd/sd-daemon.h>

#include "base/error.h"

#define SOCKET_TYPE (SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC)

struct ScListeningSocket {
    int fd;
    char *path;
    ino_t inode; /* of the file that we made, or 0 */
};

static gboolean fail_at(const char *path, GError **error)
{
    return sc_fail(error, SC_ERROR_FAILED, "cannot listen on %s: %s", path, g_strerror(errno));
}

static gboolean clear_the_way(const struct sockaddr_un *address, GError **error)
{
    const char *path = address->sun_path;
    struct stat status;
    int probe, cause;

    if (lstat(path, &status) < 0)
        return TRUE;
    if (!S_ISSOCK(status.st_mode))
        return sc_fail(error, SC_ERROR_FAILED, "%s is not a socket, so it is left alone", path);

    probe = socket(AF_UNIX, SOCKET_TYPE, 0);
    if (probe < 0)
        return fail_at(path, error);
    cause = connect(probe, (const struct sockaddr *) address, sizeof *address) < 0 ? errno : 0;
    close(probe);

    if (cause == 0 || cause == EAGAIN)
        return sc_fail(error, SC_ERROR_FAILED, "%s is in use; is smartcubed running already?",
                       path);
    errno = cause;
    return (cause == ECONNREFUSED && unlink(path) == 0) || fail_at(path, error);
}

static gboolean bind_path(ScListeningSocket *listener, gboolean for_everyone, GError **error)
{
    struct sockaddr_un address = { .sun_family = AF_UNIX };
    const char *path = listener->path;
    g_autofree char *directory = g_path_get_dirname(path);
    struct stat status;

    if (g_strlcpy(address.sun_path, path, sizeof address.sun_path) >= sizeof address.sun_path)
        return sc_fail(error, SC_ERROR_INVALID_ARGUMENT,
                       "the socket's path %s is over the limit of %zu bytes", path,
                       sizeof address.sun_path - 1);
    if (!clear_the_way(&address, error))
        return FALSE;

    listener->fd = socket(AF_UNIX, SOCKET_TYPE, 0);
    if (listener->fd < 0 || g_mkdir_with_parents(directory, 0755) < 0 ||
        bind(listener->fd, (const struct sockaddr *) &address, sizeof address) < 0 ||
        lstat(path, &status) < 0)
        return fail_at(path, error);

    listener->inode = status.st_ino;
    if (chmod(path, for_everyone ? 0666 : 0600) < 0 || listen(listener->fd, SOMAXCONN) < 0)
        return fail_at(path, error);
    return TRUE;
}

static ScListeningSocket *make(const char *path, gboolean for_everyone, GError **error)
{
    g_autoptr(ScListeningSocket) listener = g_new0(ScListeningSocket, 1);

    listener->fd = -1;
    listener->path = g_canonicalize_filename(path, NULL);
    return bind_path(listener, for_everyone, error) ? g_steal_pointer(&listener) : NULL;
}

/* One that systemd made, and whose file is therefore not ours to remove. */
static ScListeningSocket *adopt(int fd, GError **error)
{
    struct sockaddr_un address = { 0 };
    socklen_t size = sizeof address;
    ScListeningSocket *listener;

    if (sd_is_socket_unix(fd, SOCK_STREAM, TRUE, NULL, 0) <= 0 ||
        getsockname(fd, (struct sockaddr *) &address, &size) < 0) {
        sc_fail(error, SC_ERROR_INVALID_ARGUMENT,
                "what systemd passed is not a listening UNIX stream socket");
        return NULL;
    }
    if (!g_unix_set_fd_nonblocking(fd, TRUE, error))
        return NULL;

    listener = g_new0(ScListeningSocket, 1);
    listener->fd = fd;
    listener->path = g_strndup(address.sun_path, sizeof address.sun_path);
    return listener;
}

GPtrArray *sc_listening_sockets_open(const char *path, const char *usual_path,
                                     gboolean for_everyone, GError **error)
{
    g_autoptr(GPtrArray) sockets =
        g_ptr_array_new_with_free_func((GDestroyNotify) sc_listening_socket_free);
    g_autoptr(GError) failure = NULL;
    int n_passed = sd_listen_fds(TRUE);
    gboolean needs_own = path || n_passed <= 0;
    ScListeningSocket *listener;

    for (int fd = SD_LISTEN_FDS_START; fd < SD_LISTEN_FDS_START + n_passed; fd++) {
        gboolean is_named = path && sd_is_socket_unix(fd, 0, -1, path, 0) > 0;

        listener = adopt(fd, error);
        if (!listener)
            return NULL;
        g_ptr_array_insert(sockets, is_named ? 0 : -1, listener);
        needs_own &= !is_named;
    }
    if (!needs_own)
        return g_steal_pointer(&sockets);

    listener = make(path ? path : usual_path, for_everyone, sockets->len ? &failure : error);
    if (listener)
        g_ptr_array_insert(sockets, 0, listener);
    else if (failure)
        g_warning("%s; serving only what systemd passed", failure->message);
    return sockets->len ? g_steal_pointer(&sockets) : NULL;
}

void sc_listening_sockets_turn_away(void)
{
    int n_passed = sd_listen_fds(TRUE);

    for (int fd = SD_LISTEN_FDS_START; fd < SD_LISTEN_FDS_START + n_passed; fd++) {
        g_autoptr(ScListeningSocket) listener = adopt(fd, NULL);
        int client;

        for (int i = 0; listener && i < SOMAXCONN; i++) {
            if ((client = accept4(fd, NULL, NULL, SOCK_CLOEXEC)) < 0)
                break;
            close(client);
        }
    }
}

void sc_listening_socket_free(ScListeningSocket *listener)
{
    struct stat status;

    if (listener->inode && lstat(listener->path, &status) == 0 && status.st_ino == listener->inode)
        unlink(listener->path);
    if (listener->fd >= 0)
        close(listener->fd);
    g_free(listener->path);
    g_free(listener);
}

int sc_listening_socket_fd(const ScListeningSocket *listener)
{
    return listener->fd;
}

const char *sc_listening_socket_path(const ScListeningSocket *listener)
{
    return listener->path;
}
