/* SPDX-License-Identifier: MIT */
/* Takes the trace of one connection from the daemon, as the main context runs. */

#pragma once

#include "ctl/device.h"

typedef struct {
    /* The caller sets these. It gets whole lines only, so that a trace is never torn. */
    gboolean (*take)(const char *line, void *data, GError **error);
    void *data;

    guint n_lines;
    gboolean ended;
    GError *error; /* why it ended, if not with the connection */

    GInputStream *stream;
    GSource *source;
    GString *pending;
} ScRecording;

/* The device that is named, or connected, or found by a scan. Makes @client live. */
SmartcubeDevice *sc_recording_choose(SmartcubeClient *client, const char *wanted, int timeout_s,
                                     GError **error);

/* @method finishes as smartcube_device_record_async() does. Clear @recording before reusing it. */
gboolean sc_recording_start(ScRecording *recording, SmartcubeDevice *device, ScMethodStart method,
                            GError **error);
void sc_recording_clear(ScRecording *recording);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ScRecording, sc_recording_clear)

/* What the daemon holds against the device, as a sentence's end, or "". The caller frees it. */
char *sc_recording_cause(SmartcubeDevice *device);
