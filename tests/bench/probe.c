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

/* @target is a cube's address and its socket. */
static gint64 time_turn(int commands, FILE *answers, sd_bus *bus, char **target, char face)
{
    gint64 arrival_us;
    char answer[64];

    g_usleep(REST_US);
    dprintf(commands, "turn %s %c\n", target[0], face);
    if (bus)
        await_signal(bus);
    else
        await_frame(number(target[1]));
    arrival_us = g_get_monotonic_time();

    check(fgets(answer, sizeof answer, answers) && g_str_has_prefix(answer, "ok "), "no turn");
    return arrival_us - g_ascii_strtoll(answer + 3, NULL, 10);
}

/* Arguments: the simulator's input and output, the rounds, then ADDRESS FD|signal for each cube. */
int main(int argc, char **argv)
{
    FILE *answers = argc > 5 ? fdopen(number(argv[2]), "r") : NULL;
    int n_targets = (argc - 4) / 2;
    sd_bus *bus;

    check(answers != NULL, "bad arguments");
    bus = strcmp(argv[5], "signal") == 0 ? subscribe() : NULL;
    for (int round = 0; round < number(argv[3]); round++) {
        for (int i = 0; i < n_targets; i++) {
            /* There and back, since a turn finds the caches as the one before left them. */
            int target = round % 2 ? n_targets - 1 - i : i;

            printf("%d %" G_GINT64_FORMAT "\n", target,
                   time_turn(number(argv[1]), answers, bus, &argv[4 + 2 * target],
                             "ULFRBD"[round % 6]));
        }
    }
    return EXIT_SUCCESS;
}
