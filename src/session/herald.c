/* SPDX-License-Identifier: MIT */
/* Keeps a session's info, and tells its owner what happens. */

#include "session/herald.h"

#include <string.h>

#define LOW_BATTERY_PERCENT 10

static void emit(ScHerald *herald, ScSessionEvent event)
{
    if (herald->ended)
        return;

    herald->ended = event.type == SC_SESSION_ENDED;
    herald->ready = !herald->ended;
    event.arrival_us = event.arrival_us ?: herald->now_us;
    herald->tell(&event, herald->data);
}

void sc_herald_announce(ScHerald *herald, ScSessionEventType type)
{
    emit(herald, (ScSessionEvent){ .type = type });
}

void sc_herald_announce_error(ScHerald *herald, ScSessionEventType type, ScError code,
                              const char *format, ...)
{
    g_autoptr(GError) error = NULL;
    va_list arguments;

    va_start(arguments, format);
    error = g_error_new_valist(SC_ERROR, code, format, arguments);
    va_end(arguments);
    emit(herald, (ScSessionEvent){ .type = type, .error = error });
}

static void on_moved(const ScStep *step, void *data)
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
    ScHerald *herald = data;

    herald->info.memory.has_correction = correction != NULL;
    herald->info.memory.correction = correction ? *correction : sc_cube_solved;
    sc_herald_announce(herald, SC_SESSION_MEMORY);
}

static void on_reset_done(gboolean confirmed, void *data)
{
    if (confirmed)
        sc_herald_announce(data, SC_SESSION_RESET_DONE);
    else
        sc_herald_announce_error(data, SC_SESSION_RESET_DONE, SC_ERROR_NO_ANSWER,
                                 "the cube did not confirm the reset");
}

const ScTrackerHandlers sc_herald_tracker_handlers = { on_moved, on_resynced, on_corrected,
                                                       on_reset_done };

void sc_herald_take_details(ScHerald *herald, const ScSpeaker *speaker)
{
    ScSessionInfo *info = &herald->info;
    gboolean battery_low = speaker->battery_percent < 0
                               ? speaker->battery_low
                               : speaker->battery_percent <= LOW_BATTERY_PERCENT;
    gboolean new_battery =
        info->battery_percent != speaker->battery_percent || info->battery_low != battery_low;
    gboolean new_details = info->capabilities != speaker->capabilities ||
                           strcmp(info->model, speaker->model) != 0 ||
                           strcmp(info->firmware, speaker->firmware) != 0;

    info->capabilities = speaker->capabilities;
    info->battery_percent = speaker->battery_percent;
    info->battery_low = battery_low;
    g_strlcpy(info->model, speaker->model, sizeof info->model);
    g_strlcpy(info->firmware, speaker->firmware, sizeof info->firmware);

    if (new_details && herald->ready)
        sc_herald_announce(herald, SC_SESSION_DETAILS);
    if (new_battery && herald->ready)
        sc_herald_announce(herald, SC_SESSION_BATTERY);
}

void sc_herald_take_phase(ScHerald *herald, ScTimerPhase phase, guint32 result_ms)
{
    ScSessionInfo *info = &herald->info;

    if (phase == info->phase && (phase != SC_PHASE_STOPPED || result_ms == info->last_result_ms))
        return;

    info->phase = phase;
    if (phase == SC_PHASE_STOPPED)
        info->last_result_ms = result_ms;
    sc_herald_announce(herald, SC_SESSION_TIMER);
}
