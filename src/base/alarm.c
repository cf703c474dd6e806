/* SPDX-License-Identifier: MIT */
/* A timer on the main loop that can be set again and again. */

#include "base/alarm.h"

struct ScAlarm {
    GSource source;
    void (*ring)(void *data);
    void *data;
};

static gboolean dispatch(GSource *source, GSourceFunc callback, gpointer user_data)
{
    ScAlarm *alarm = (ScAlarm *) source;

    /* GLib chose what to dispatch before any of it ran, and since then this may have been reset. */
    if (!sc_is_due(g_source_get_ready_time(source), g_get_monotonic_time()))
        return G_SOURCE_CONTINUE;

    g_source_set_ready_time(source, SC_NEVER);
    alarm->ring(alarm->data);
    return G_SOURCE_CONTINUE;
}

ScAlarm *sc_alarm_new(void (*ring)(void *data), void *data)
{
    static GSourceFuncs functions = { .dispatch = dispatch };
    ScAlarm *alarm = (ScAlarm *) g_source_new(&functions, sizeof *alarm);

    alarm->ring = ring;
    alarm->data = data;
    return alarm;
}

void sc_alarm_free(ScAlarm *alarm)
{
    g_source_destroy(&alarm->source);
    g_source_unref(&alarm->source);
}

void sc_alarm_set(ScAlarm *alarm, gint64 time_us)
{
    g_source_set_ready_time(&alarm->source, time_us);
    if (time_us != SC_NEVER && !g_source_get_context(&alarm->source))
        g_source_attach(&alarm->source, NULL);
}

void sc_alarm_set_in(ScAlarm *alarm, gint64 delay_us)
{
    sc_alarm_set(alarm, g_get_monotonic_time() + delay_us);
}

gboolean sc_alarm_is_set(ScAlarm *alarm)
{
    return g_source_get_ready_time(&alarm->source) != SC_NEVER;
}
