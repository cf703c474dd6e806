/* SPDX-License-Identifier: MIT */
/* The least that a native host can do: a message for each move on the socket $SC_SOCKET. */

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

enum {
    FRAME_SIZE = 64,
    FRAME_TYPE = 3,
    MOVE = 1
};

int main(void)
{
    static const struct {
        uint32_t length;
        char text[4];
    } message = { 4, { 't', 'r', 'u', 'e' } };
    struct sockaddr_un address = { .sun_family = AF_UNIX };
    const char *path = getenv("SC_SOCKET");
    int daemon = socket(AF_UNIX, SOCK_STREAM, 0);
    uint8_t frame[FRAME_SIZE];

    if (!path || strlen(path) >= sizeof address.sun_path)
        return EXIT_FAILURE;
    memcpy(address.sun_path, path, strlen(path) + 1);
    if (connect(daemon, (struct sockaddr *) &address, sizeof address) < 0)
        return EXIT_FAILURE;

    while (recv(daemon, frame, sizeof frame, MSG_WAITALL) == sizeof frame) {
        if (frame[FRAME_TYPE] == MOVE && write(STDOUT_FILENO, &message, sizeof message) < 0)
            return EXIT_FAILURE;
    }
    return EXIT_SUCCESS;
}
