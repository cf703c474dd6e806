/* SPDX-License-Identifier: MIT */
/* Serves one frame of the browser, or the popup. */

#pragma once

#include <glib.h>

typedef struct ScHost ScHost;

ScHost *sc_host_new(void);
void sc_host_free(ScHost *host);

/* One message from the browser to the host @data. It gets one answer, now or later. */
void sc_host_receive(const char *text, gsize length, void *data);
