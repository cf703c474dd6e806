/* SPDX-License-Identifier: MIT */
/* Letting go of a file monitor. */

#pragma once

#include <gio/gio.h>

/* GLib 2.72 deadlocks if its own thread drops the last reference to one that is not cancelled. */
static inline void sc_file_monitor_free(gpointer monitor)
{
    g_file_monitor_cancel(monitor);
    g_object_unref(monitor);
}
