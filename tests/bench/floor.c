/* SPDX-License-Identifier: MIT */
/* The least that a gateway could do: for each notification, a frame or a signal and no more. */

#include <stdio.h>
#include <stdlib.h>
#include <systemd/sd-bus.h>
#include <unistd.h>

#include "frame/frame.h"

#define SOLVED "UUUUUUUUURRRRRRRRRFFFFFFFFFDDDDDDDDDLLLLLLLLLBBBBBBBBB"

static int write_frame(sd_bus_message *signal, void *data, sd_bus_error *unused)
{
    static const guint8 frame[SC_FRAME_SIZE] = { 'T', 'W', 1, SC_FRAME_MOVE };

    return write(STDIN_FILENO, frame, sizeof frame) < 0 ? -1 : 0;
}

static int emit_signal(sd_bus_message *signal, void *data, sd_bus_error *unused)
{
    return sd_bus_emit_signal(sd_bus_message_get_bus(signal), "/floor", "org.smartcubed.Cube1",
                              "Move", "suttius", "R", 0, (uint64_t) 0, (uint64_t) 0, 0, 0, SOLVED);
}

int main(int argc, char **argv)
{
    sd_bus_message_handler_t pass_on = write_frame;
    sd_bus *bus;

    if (argc != 3) {
        fputs("usage: floor CHARACTERISTIC socket|signal <SOCKET\n", stderr);
        return EXIT_FAILURE;
    }
    if (g_str_equal(argv[2], "signal"))
        pass_on = emit_signal;
    if (sd_bus_open_system(&bus) < 0 ||
        sd_bus_match_signal(bus, NULL, "org.bluez", argv[1], "org.freedesktop.DBus.Properties",
                            "PropertiesChanged", pass_on, NULL) < 0)
        return EXIT_FAILURE;

    puts("ready");
    fflush(stdout);
    for (;;) {
        int result = sd_bus_process(bus, NULL);

        if (result < 0 || (result == 0 && sd_bus_wait(bus, UINT64_MAX) < 0))
            return EXIT_FAILURE;
    }
}
