/* SPDX-License-Identifier: MIT */
/* A timer on the main loop that can be set again and again. */

#pragma once

#include "base/deadline.h"

typedef struct ScAlarm ScAlarm;

/* @ring may set or free the alarm. It costs the main loop nothing until it is first set. */
ScAlarm *sc_alarm_new(void (*ring)(void *data), void *data);
void sc_alarm_free(ScAlarm *alarm);

/* Rings once, at that monotonic time. Replaces any earlier setting. */
void sc_alarm_set(ScAlarm *alarm, gint64 time_us);
void sc_alarm_set_in(ScAlarm *alarm, gint64 delay_us);
gboolean sc_alarm_is_set(ScAlarm *alarm);
