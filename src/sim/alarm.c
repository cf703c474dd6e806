/* SPDX-License-Identifier: MIT */
/* A timer of the main loop that is set to a moment on the monotonic clock. */

#include "sim/alarm.h"

static gboolean dispatch(GSource *source, GSourceFunc unused, void *user)
{
    const ScAlarm *alarm = user;

    g_source_set_ready_time(source, SC_NEVER);
    alarm->ring(alarm->user);
    return G_SOURCE_CONTINUE;
}

void sc_alarm_set(ScAlarm *alarm, gint64 time_us)
{
    static GSourceFuncs funcs = { .dispatch = dispatch };

    if (!alarm->source) {
        if (time_us == SC_NEVER)
            return;
        alarm->source = g_source_new(&funcs, sizeof(GSource));
        g_source_set_callback(alarm->source, NULL, alarm, NULL);
        g_source_attach(alarm->source, NULL);
    }
    g_source_set_ready_time(alarm->source, time_us);
}

void sc_alarm_set_in(ScAlarm *alarm, gint64 delay_us)
{
    sc_alarm_set(alarm, g_get_monotonic_time() + delay_us);
}

void sc_alarm_clear(ScAlarm *alarm)
{
    if (alarm->source)
        g_source_destroy(alarm->source);
    g_clear_pointer(&alarm->source, g_source_unref);
}

gint64 sc_earlier(gint64 a_us, gint64 b_us)
{
    return a_us == SC_NEVER || b_us == SC_NEVER ? MAX(a_us, b_us) : MIN(a_us, b_us);
}
