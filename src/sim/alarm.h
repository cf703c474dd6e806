/* SPDX-License-Identifier: MIT */
/* A timer of the main loop that is set to a moment on the monotonic clock. */

#pragma once

#include <glib.h>

#define SC_NEVER (-1)
#define SC_MS(ms) ((gint64) (ms) *1000)

/* Fill in the first two members. It costs the main loop nothing until it is first set. */
typedef struct {
    void (*ring)(void *user);
    void *user;
    GSource *source;
} ScAlarm;

/* It rings once. Each call replaces the last; SC_NEVER switches it off. */
void sc_alarm_set(ScAlarm *alarm, gint64 time_us);
void sc_alarm_set_in(ScAlarm *alarm, gint64 delay_us);

/* Frees what it holds, even from within its own ring(). */
void sc_alarm_clear(ScAlarm *alarm);

/* The earlier of two times, of which either may be SC_NEVER. */
gint64 sc_earlier(gint64 a_us, gint64 b_us);
