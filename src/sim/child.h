/* SPDX-License-Identifier: MIT */
/* Child processes that cannot outlive us: the private bus, and the user's command. */

#pragma once

#include <gio/gio.h>

#define SC_BUS_VARIABLE "DBUS_SYSTEM_BUS_ADDRESS"

/* Starts a dbus-daemon that has no file and admits only our user. The caller frees @address. */
GSubprocess *sc_child_start_bus(char **address, GError **error);

/* A NULL @bus_address leaves the environment as it is. */
GSubprocess *sc_child_start_command(char **argv, const char *bus_address, gboolean gets_input,
                                    GError **error);

/* Kills it if it still runs, waits for it, and frees it. Takes NULL. */
void sc_child_end(GSubprocess *child);
