/* SPDX-License-Identifier: MIT */
/* Keeps a session's info, and tells its owner what happens. */

#include "session/announcer.h"

#include <string.h>

#include "terms/terms.h"

static void emit(ScAnnouncer *announcer, ScSessionEvent event)
{
    if (announcer->ended)
        return;

    announcer->ended = event.type == SC_SESSION_ENDED;
    announcer->ready = !announcer->ended;
    event.arrival_us = event.arrival_us ?: announcer->now_us;
    announcer->tell(&event, announcer->data);
}

void sc_announcer_announce(ScAnnouncer *announcer, ScSessionEventType type)
{
    emit(announcer, (ScSessionEvent){ .type = type });
}

void sc_announcer_fail(ScAnnouncer *announcer, ScError code, const char *format, ...)
{
    g_autoptr(GError) error = NULL;
    va_list arguments;

    va_start(arguments, format);
    error = g_error_new_valist(SC_ERROR, code, format, arguments);
    va_end(arguments);
    emit(announcer, (ScSessionEvent){ .type = SC_SESSION_ENDED, .error = error });
}

static void on_moved(const ScPendingMove *step, void *data)
{
    emit(data, (ScSessionEvent){ .type = SC_SESSION_MOVE,
                                 .move = step->turn.move,
                                 .flags = step->flags,
                                 .arrival_us = step->arrival_us });
}

static void on_resynced(ScResyncReason reason, gint64 arrival_us, void *data)
{
    emit(data,
         (ScSessionEvent){ .type = SC_SESSION_RESYNC, .reason = reason, .arrival_us = arrival_us });
}

static void on_corrected(const ScCube *correction, void *data)
{
    ScAnnouncer *announcer = data;

    announcer->info.memory.has_correction = correction != NULL;
    announcer->info.memory.correction = correction ? *correction : sc_cube_solved;
    sc_announcer_announce(announcer, SC_SESSION_MEMORY);
}

static void on_finished(gboolean was_reset, const GError *error, void *data)
{
    emit(data, (ScSessionEvent){ .type = was_reset ? SC_SESSION_RESET_DONE : SC_SESSION_STATE_SET,
                                 .error = error });
}

const ScTrackerHandlers sc_announcer_tracker_handlers = { on_moved, on_resynced, on_corrected,
                                                          on_finished };

void sc_announcer_take_details(ScAnnouncer *announcer, const ScDriverInstance *instance)
{
    ScSessionInfo *info = &announcer->info;
    gboolean battery_low = instance->battery_percent < 0
                               ? instance->battery_low
                               : instance->battery_percent <= SC_LOW_BATTERY_PERCENT;
    gboolean new_battery =
        info->battery_percent != instance->battery_percent || info->battery_low != battery_low;
    gboolean new_details = info->capabilities != instance->capabilities ||
                           strcmp(info->model, instance->model) != 0 ||
                           strcmp(info->firmware, instance->firmware) != 0;

    info->capabilities = instance->capabilities;
    info->battery_percent = instance->battery_percent;
    info->battery_low = battery_low;
    g_strlcpy(info->model, instance->model, sizeof info->model);
    g_strlcpy(info->firmware, instance->firmware, sizeof info->firmware);

    if (new_details && announcer->ready)
        sc_announcer_announce(announcer, SC_SESSION_DETAILS);
    if (new_battery && announcer->ready)
        sc_announcer_announce(announcer, SC_SESSION_BATTERY);
}

void sc_announcer_take_phase(ScAnnouncer *announcer, ScTimerPhase phase, guint32 result_ms)
{
    ScSessionInfo *info = &announcer->info;

    if (phase == info->phase && (phase != SC_PHASE_STOPPED || result_ms == info->last_result_ms))
        return;

    info->phase = phase;
    if (phase == SC_PHASE_STOPPED)
        info->last_result_ms = result_ms;
    sc_announcer_announce(announcer, SC_SESSION_TIMER);
}
