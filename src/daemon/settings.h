/* SPDX-License-Identifier: MIT */
/* The daemon's settings: its flags, over its configuration file, over the defaults. */

#pragma once

#include <gio/gio.h>

#include "gateway/gateway.h"

typedef struct {
    GBusType bus;
    char *socket_path; /* NULL unless one was given */
    ScGatewaySettings gateway;
    gboolean verbose;
    gboolean show_version;
} ScSettings;

/* Prints the help and exits, if that is asked for. @settings must be cleared even on failure. */
gboolean sc_settings_load(ScSettings *settings, int argc, char **argv, GError **error);
void sc_settings_clear(ScSettings *settings);

/* The caller frees it. */
char *sc_settings_default_socket(const ScSettings *settings);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ScSettings, sc_settings_clear)
