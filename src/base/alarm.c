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
    g_source_attach(&alarm->source, NULL);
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
}

void sc_alarm_set_in(ScAlarm *alarm, guint64 delay_ms)
{
    sc_alarm_set(alarm, g_get_monotonic_time() + (gint64) delay_ms * 1000);
}

gboolean sc_alarm_is_set(ScAlarm *alarm)
{
    return g_source_get_ready_time(&alarm->source) != SC_NEVER;
}
