/* SPDX-License-Identifier: MIT */
/* A driver at work with one key. */

#include "session/driver-instance.h"

#include "base/deadline.h"

static void absorb(ScDriverInstance *instance, const ScSink *sink)
{
    for (guint i = 0; i < sink->n_outputs; i++) {
        const ScOutput *output = &sink->outputs[i];

        switch (output->type) {
        case SC_OUTPUT_WRITE:
        case SC_OUTPUT_READ:
            sc_channels_push(instance->channels, output);
            break;
        case SC_OUTPUT_WAKE:
            instance->wake_us = output->wake_us;
            break;
        case SC_OUTPUT_BATTERY:
            instance->battery_percent = output->battery_percent;
            instance->capabilities |= SC_CAN_BATTERY;
            break;
        case SC_OUTPUT_BATTERY_LOW:
            instance->battery_low = output->battery_low;
            break;
        case SC_OUTPUT_ORIENTATION:
            instance->capabilities |= SC_CAN_ORIENTATION;
            break;
        case SC_OUTPUT_REPORT:
            instance->capabilities |= output->report.has_state ? instance->withheld : 0;
            break;
        case SC_OUTPUT_LACKS:
            instance->capabilities &= ~output->lacks;
            break;
        case SC_OUTPUT_TURNS_SUFFICE:
            instance->turns_suffice = instance->may_stay_silent = TRUE;
            instance->puzzle = output->puzzle;
            break;
        case SC_OUTPUT_SILENT_AT_REST:
            instance->may_stay_silent = TRUE;
            break;
        case SC_OUTPUT_ANGLES:
            instance->capabilities |= SC_CAN_ANGLES;
            break;
        case SC_OUTPUT_MODEL:
            g_strlcpy(instance->model, output->detail, sizeof instance->model);
            break;
        case SC_OUTPUT_FIRMWARE:
            g_strlcpy(instance->firmware, output->detail, sizeof instance->firmware);
            break;
        default:
            break;
        }
    }
}

ScDriverInstance *sc_driver_instance_new(ScChannels *channels, const ScAddress *key, ScSink *out)
{
    ScDriverInstance *instance = g_new0(ScDriverInstance, 1);

    instance->driver = channels->driver;
    instance->channels = channels;
    instance->state = g_malloc0(instance->driver->state_size);
    instance->has_key = key != NULL;
    if (key)
        instance->key = *key;
    instance->wake_us = instance->greeted_us = SC_NEVER;
    instance->capabilities = instance->driver->capabilities;
    instance->battery_percent = -1;

    out->n_outputs = 0;
    if (instance->driver->init)
        instance->driver->init(instance->state, channels->peer, key, out);
    absorb(instance, out);
    return instance;
}

void sc_driver_instance_take_as_mute(ScDriverInstance *instance)
{
    if (instance->capabilities & SC_CAN_STATE)
        instance->withheld =
            instance->capabilities & (SC_CAN_STATE | SC_CAN_RESET | SC_CAN_BATTERY);
    instance->capabilities &= ~instance->withheld;
}

void sc_driver_instance_free(ScDriverInstance *instance)
{
    if (!instance)
        return;
    g_free(instance->state);
    g_free(instance);
}

gboolean sc_driver_instance_feed(ScDriverInstance *instance, const ScPacket *packet, ScSink *out)
{
    out->n_outputs = 0;
    if (!instance->driver->feed(instance->state, packet, out)) {
        out->n_outputs = 0;
        return FALSE;
    }
    absorb(instance, out);
    return TRUE;
}

void sc_driver_instance_request(ScDriverInstance *instance, const ScRequest *request, ScSink *out)
{
    out->n_outputs = 0;
    instance->driver->request(instance->state, request, out);
    absorb(instance, out);
}

void sc_driver_instance_set_mode(ScDriverInstance *instance, guint mode, gint64 now_us, ScSink *out)
{
    out->n_outputs = 0;
    if (instance->driver->set_mode)
        instance->driver->set_mode(instance->state, mode, now_us, out);
    absorb(instance, out);
}

void sc_driver_instance_wake(ScDriverInstance *instance, gint64 now_us, ScSink *out)
{
    out->n_outputs = 0;
    if (!sc_is_due(instance->wake_us, now_us))
        return;

    instance->wake_us = SC_NEVER;
    instance->driver->wake(instance->state, now_us, out);
    absorb(instance, out);
}
