/* SPDX-License-Identifier: MIT */
/* Turns virtual cubes in rotation, and prints how long each turn takes to reach a client. */

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <systemd/sd-bus.h>
#include <systemd/sd-daemon.h>
#include <unistd.h>

#include "client/smartcube.h"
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

/* From a program that prints one for each move. */
static void await_line(int fd)
{
    char line[256];

    check(read(fd, line, sizeof line) > 0, "no line");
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

static gint64 handled_us;

static void on_move(SmartcubeClient *client, SmartcubeEvent *event, gpointer data)
{
    handled_us = g_get_monotonic_time();
}

/* The client lives as long as the process. */
static void open_library(void)
{
    SmartcubeClient *client = smartcube_client_new();

    g_signal_connect(client, "move", G_CALLBACK(on_move), NULL);
    while (!smartcube_client_get_live(client)) {
        check(!smartcube_client_get_error(client), "no daemon");
        g_main_context_iteration(NULL, TRUE);
    }
}

static int number(const char *text)
{
    return (int) strtol(text, NULL, 10);
}

/* Returns when it arrived. */
static gint64 await_move(sd_bus *bus, const char *way, gboolean is_pipe)
{
    if (strcmp(way, "library") == 0) {
        for (handled_us = 0; !handled_us;)
            g_main_context_iteration(NULL, TRUE);
        return handled_us;
    }
    if (bus)
        await_signal(bus);
    else if (is_pipe)
        await_line(number(way));
    else
        await_frame(number(way));
    return g_get_monotonic_time();
}

/* @target is a cube's address and the way of its moves. */
static gint64 time_turn(int commands, FILE *answers, sd_bus *bus, char **target, char face)
{
    gboolean is_pipe = sd_is_fifo(number(target[1]), NULL) > 0 && g_ascii_isdigit(*target[1]);
    gint64 arrival_us;
    char answer[64];

    g_usleep(REST_US);
    dprintf(commands, "turn %s %c\n", target[0], face);
    arrival_us = await_move(bus, target[1], is_pipe);

    check(fgets(answer, sizeof answer, answers) && g_str_has_prefix(answer, "ok "), "no turn");
    return arrival_us - g_ascii_strtoll(answer + 3, NULL, 10);
}

/* Arguments: the simulator's input and output, the rounds, then each ADDRESS FD|signal|library. */
int main(int argc, char **argv)
{
    FILE *answers = argc > 5 ? fdopen(number(argv[2]), "r") : NULL;
    int n_targets = (argc - 4) / 2;
    sd_bus *bus;

    check(answers != NULL, "bad arguments");
    bus = strcmp(argv[5], "signal") == 0 ? subscribe() : NULL;
    if (strcmp(argv[5], "library") == 0)
        open_library();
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
