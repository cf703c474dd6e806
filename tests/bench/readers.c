/* SPDX-License-Identifier: MIT */
/* Many readers of the frame socket, who count what they get: readers PATH READERS MOVES */

#include <stdio.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "frame/frame.h"

#define MAX_READERS 256
#define SILENCE_MS 10000 /* then the moves that are missing count as lost */

typedef struct {
    int fd;
    gsize n_held;
    guint8 held[256 * SC_FRAME_SIZE];
} Reader;

static guint64 counts[256]; /* of each type of frame, over all the readers */

static gboolean take(Reader *reader)
{
    ssize_t length =
        read(reader->fd, reader->held + reader->n_held, sizeof reader->held - reader->n_held);
    gsize at = 0;

    reader->n_held += MAX(length, 0);
    for (; at + SC_FRAME_SIZE <= reader->n_held; at += SC_FRAME_SIZE)
        counts[reader->held[at + 3]]++;
    reader->n_held -= at;
    memmove(reader->held, reader->held + at, reader->n_held);
    return length > 0;
}

static void read_until(int poller, ScFrameType type, guint64 count)
{
    struct epoll_event events[MAX_READERS];
    int n_events;

    while (counts[type] < count &&
           (n_events = epoll_wait(poller, events, MAX_READERS, SILENCE_MS)) > 0) {
        for (int i = 0; i < n_events; i++) {
            if (!take(events[i].data.ptr))
                return;
        }
    }
}

int main(int argc, char **argv)
{
    static Reader readers[MAX_READERS];
    struct sockaddr_un address = { .sun_family = AF_UNIX };
    guint64 n_readers = argc == 4 ? strtoul(argv[2], NULL, 10) : 0;
    int poller = epoll_create1(0);

    if (n_readers == 0 || n_readers > MAX_READERS)
        return EXIT_FAILURE;

    g_strlcpy(address.sun_path, argv[1], sizeof address.sun_path);
    for (Reader *reader = readers; reader < readers + n_readers; reader++) {
        reader->fd = socket(AF_UNIX, SOCK_STREAM, 0);
        if (connect(reader->fd, (struct sockaddr *) &address, sizeof address) < 0)
            return EXIT_FAILURE;
        epoll_ctl(poller, EPOLL_CTL_ADD, reader->fd,
                  &(struct epoll_event){ .events = EPOLLIN, .data.ptr = reader });
    }

    read_until(poller, SC_FRAME_REPLY, n_readers);
    puts("ready");
    fflush(stdout);
    read_until(poller, SC_FRAME_MOVE, n_readers * strtoul(argv[3], NULL, 10));
    printf("%" G_GUINT64_FORMAT " %" G_GUINT64_FORMAT "\n", counts[SC_FRAME_MOVE],
           counts[SC_FRAME_RESYNC] + counts[SC_FRAME_OVERRUN] + counts[SC_FRAME_DISCONNECTED]);
    return EXIT_SUCCESS;
}
