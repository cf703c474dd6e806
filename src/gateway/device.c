/* SPDX-License-Identifier: MIT */
/* A device as a record: how it is kept, logged and shown. */

#include "gateway/device-private.h"

#include "base/error.h"

#define LOG_BUDGET 20
#define LOG_PERIOD_US (600 * (gint64) G_USEC_PER_SEC)

static void on_alarm(void *data)
{
    sc_gateway_review_soon(((ScDevice *) data)->gateway);
}

ScDevice *sc_device_new(ScGateway *gateway, const ScRecord *record)
{
    ScDevice *device = g_new0(ScDevice, 1);

    device->gateway = gateway;
    device->alarm = sc_alarm_new(on_alarm, device);
    device->advert.address = record->address;
    device->known = record->known;
    device->stay_away = record->stay_away;
    device->info.has_puzzle = record->has_puzzle;
    device->info.puzzle = record->puzzle;
    device->info.memory = record->memory;
    device->info.battery_percent = -1;
    g_strlcpy(device->advert.name, record->name, sizeof device->advert.name);
    g_strlcpy(device->protocol, record->protocol, sizeof device->protocol);
    g_strlcpy(device->info.model, record->model, sizeof device->info.model);
    return device;
}

void sc_device_free(ScDevice *device)
{
    g_clear_error(&device->last_error);
    sc_alarm_free(device->alarm);
    g_free(device);
}

void sc_device_log(ScDevice *device, GLogLevelFlags level, const char *format, ...)
{
    const ScAddressText address = sc_address_format(&device->advert.address);
    gint64 now_us = g_get_monotonic_time();
    g_autofree char *message = NULL;
    va_list arguments;

    if (level != G_LOG_LEVEL_DEBUG) {
        if (!device->log.count || now_us - device->log.since_us > LOG_PERIOD_US) {
            device->log.since_us = now_us;
            device->log.count = 0;
        }
        if (device->log.count == LOG_BUDGET)
            level = G_LOG_LEVEL_DEBUG;
        else
            device->log.count++;
    }

    va_start(arguments, format);
    message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_log_structured(G_LOG_DOMAIN, level, "SMARTCUBE_ADDRESS", address.text, "MESSAGE",
                     "%s%s%s: %s%s", device->advert.name, *device->advert.name ? " " : "",
                     address.text, message,
                     level != G_LOG_LEVEL_DEBUG && device->log.count == LOG_BUDGET
                         ? " (the log will skip this device for a while)"
                         : "");
}

gboolean sc_device_save(ScDevice *device, GError **error)
{
    ScStore *store = device->gateway->store;
    g_autoptr(GError) failure = NULL;
    ScRecord record = {
        .address = device->advert.address,
        .known = device->known,
        .stay_away = device->stay_away,
        .has_puzzle = device->info.has_puzzle,
        .puzzle = device->info.puzzle,
        .memory = device->info.memory,
    };

    g_strlcpy(record.name, device->advert.name, sizeof record.name);
    g_strlcpy(record.protocol, device->protocol, sizeof record.protocol);
    g_strlcpy(record.model, device->info.model, sizeof record.model);

    if (record.known || record.memory.has_correction
            ? sc_store_put(store, &record, &failure)
            : sc_store_remove(store, &record.address, &failure))
        return TRUE;

    sc_device_log(device, G_LOG_LEVEL_WARNING, "%s", failure->message);
    return sc_fail(error, failure->code, "done, but only until the daemon stops: %s",
                   failure->message);
}

void sc_device_emit(ScDevice *device, ScEvent event, gint64 time_us)
{
    event.device = device;
    device->time_us = MAX(device->time_us, time_us);
    sc_gateway_emit(device->gateway, &event);
}

ScKind sc_device_kind(const ScDevice *device)
{
    return sc_drivers_kind_of(device->protocol);
}

gboolean sc_device_is_ready_as(const ScDevice *device, ScKind kind)
{
    return device->ready && device->info.driver->kind == kind;
}

ScFrameFlags sc_device_flags(const ScDevice *device)
{
    return (sc_cube_is_solved(&device->reading.state.cube) ? SC_FLAG_SOLVED : 0) |
           (device->reading.has_clock ? SC_FLAG_HAS_CLOCK : 0) |
           (device->reading.is_assumed ? SC_FLAG_ASSUMED : 0) |
           (device->info.battery_low ? SC_FLAG_BATTERY_LOW : 0);
}

static void emit_move(ScDevice *device, const ScSessionEvent *event)
{
    gint64 time_us = MAX(device->time_us, device->reading.time_us);
    ScEvent move = {
        .type = SC_EVENT_MOVE,
        .move = event->move,
        .flags = event->flags,
        .value = CLAMP(event->arrival_us - time_us, 0, G_MAXUINT32),
    };

    sc_device_emit(device, move, time_us);
}

/* A correction has been saved already, but this is where a failure to do so can be told. */
static void emit_correction_done(ScDevice *device, const ScSessionEvent *event)
{
    g_autoptr(GError) error = event->error ? g_error_copy(event->error) : NULL;

    if (!error && event->type == SC_SESSION_STATE_SET)
        sc_device_save(device, &error);
    sc_device_emit(device, (ScEvent){ .type = SC_EVENT_CORRECTION_DONE, .error = error }, 0);
}

static void take_info(ScDevice *device, const ScSessionInfo *info)
{
    ScSessionInfo merged = *info;

    /* A model comes a little after READY; until then, the remembered one is the best we have. */
    if (!*merged.model)
        g_strlcpy(merged.model, device->info.model, sizeof merged.model);
    device->info = merged;
}

void sc_device_take_event(ScDevice *device, ScSession *session, const ScSessionEvent *event)
{
    const ScReading *reading = sc_session_reading(session);

    if (reading)
        device->reading = *reading;
    if (event->type != SC_SESSION_MOVE && event->type != SC_SESSION_ORIENTATION)
        take_info(device, sc_session_info(session));

    switch (event->type) {
    case SC_SESSION_READY:
        g_strlcpy(device->protocol, device->info.driver->id, sizeof device->protocol);
        break;
    case SC_SESSION_MOVE:
        emit_move(device, event);
        break;
    case SC_SESSION_RESYNC:
        sc_device_emit(device, (ScEvent){ .type = SC_EVENT_RESYNC, .value = event->reason },
                       device->reading.time_us);
        if (event->reason == SC_RESYNC_LOST)
            sc_device_log(device, G_LOG_LEVEL_MESSAGE, "moves were lost; took the cube's state");
        break;
    case SC_SESSION_ORIENTATION:
        device->orientation_time_us = event->arrival_us;
        sc_device_emit(device, (ScEvent){ .type = SC_EVENT_ORIENTATION }, 0);
        break;
    case SC_SESSION_BATTERY:
        if (reading)
            sc_device_emit(device, (ScEvent){ .type = SC_EVENT_BATTERY }, event->arrival_us);
        sc_device_emit(device, (ScEvent){ .type = SC_EVENT_CHANGED }, 0);
        break;
    case SC_SESSION_DETAILS:
        sc_device_emit(device, (ScEvent){ .type = SC_EVENT_CHANGED }, 0);
        break;
    case SC_SESSION_MEMORY:
        sc_device_save(device, NULL);
        break;
    case SC_SESSION_TIMER: {
        guint32 result_ms =
            device->info.phase == SC_PHASE_STOPPED ? device->info.last_result_ms : 0;

        sc_device_emit(device, (ScEvent){ .type = SC_EVENT_TIMER, .value = result_ms },
                       event->arrival_us);
        break;
    }
    case SC_SESSION_RESET_DONE:
    case SC_SESSION_STATE_SET:
        emit_correction_done(device, event);
        break;
    case SC_SESSION_ENDED:
        break;
    }
}

gboolean sc_device_check_ready(const ScDevice *device, GError **error)
{
    return device->ready || sc_fail(error, SC_ERROR_NOT_READY, "%s is not connected",
                                    sc_address_format(&device->advert.address).text);
}
