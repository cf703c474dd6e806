/* SPDX-License-Identifier: MIT */
/* Turns virtual cubes in rotation, and prints how long each turn takes to reach a client. */

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <systemd/sd-bus.h>
#include <unistd.h>

#include "frame/frame.h"

#define REST_US 4000 /* so that every process is asleep when a turn comes */

static void check(gboolean ok, const char *what)
{
    if (!ok) {
        fprintf(stderr, "probe: %s: %s\n", what, strerror(errno));
        exit(EXIT_FAILURE);
    }
}

static void await_frame(int fd)
{
    guint8 frame[SC_FRAME_SIZE];

    do
        check(recv(fd, frame, sizeof frame, MSG_WAITALL) == sizeof frame, "no frame");
    while (frame[3] != SC_FRAME_MOVE);
}

static sd_bus *subscribe(void)
{
    sd_bus *bus = NULL;

    check(sd_bus_open_system(&bus) >= 0 &&
              sd_bus_add_match(bus, NULL, "type='signal',member='Move'", NULL, NULL) >= 0,
          "no bus");
    return bus;
}

static void await_signal(sd_bus *bus)
{
    gboolean moved = FALSE;
    while (!moved) {
        sd_bus_message *message = NULL;
        int result = sd_bus_process(bus, &message);

        check(result > 0 || (result == 0 && sd_bus_wait(bus, UINT64_MAX) >= 0), "no signal");
        moved = message && sd_bus_message_is_signal(message, NULL, "Move");
        sd_bus_message_unref(message);
    }
}

static int number(const char *text)
{
    return (int) strtol(text, NULL, 10);
}

/* Arguments: the simulator's input and output, the rounds, then ADDRESS FD|signal for each cube. */
int main(int argc, char **argv)
{
    FILE *answers = argc > 5 ? fdopen(number(argv[2]), "r") : NULL;
    sd_bus *bus;
    char answer[64];

    check(answers != NULL, "bad arguments");
    bus = strcmp(argv[5], "signal") == 0 ? subscribe() : NULL;
    for (int round = 0; round < number(argv[3]); round++) {
        for (int i = 4; i + 1 < argc; i += 2) {
            gint64 arrival_us;

            g_usleep(REST_US);
            dprintf(number(argv[1]), "turn %s %c\n", argv[i], "ULFRBD"[round % 6]);
            if (bus)
                await_signal(bus);
            else
                await_frame(number(argv[i + 1]));
            arrival_us = g_get_monotonic_time();

            check(fgets(answer, sizeof answer, answers) && g_str_has_prefix(answer, "ok "),
                  "no turn");
            printf("%" G_GINT64_FORMAT " ", arrival_us - g_ascii_strtoll(answer + 3, NULL, 10));
        }
        putchar('\n');
    }
    return EXIT_SUCCESS;
}
