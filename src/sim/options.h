/* SPDX-License-Identifier: MIT */
/* The simulator's command line. */

#pragma once

#include "sim/setup.h"

typedef struct {
    gboolean is_replay;
    char *description;
} ScDeviceOption;

typedef struct {
    GArray *devices; /* of ScDeviceOption, in the order given */
    ScSetup defaults;
    int n_adapters;
    int controller; /* -1 for the stand-in BlueZ */
    char *bus_address;
    char *bluez_settings;
    char *script_name;
    char *script;
    char **command; /* part of argv; NULL for none */
    gboolean no_input, exit_on_eof, quiet, list_models, version;
} ScOptions;

/* @options starts as zeros, and needs clearing even after a failure. */
gboolean sc_options_parse(ScOptions *options, int argc, char **argv, GError **error);
void sc_options_clear(ScOptions *options);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ScOptions, sc_options_clear)
