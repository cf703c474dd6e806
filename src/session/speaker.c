/* SPDX-License-Identifier: MIT */
/* A driver at work with one key. */

#include "session/speaker.h"

#include "base/deadline.h"

static void absorb(ScSpeaker *speaker, const ScSink *sink)
{
    for (guint i = 0; i < sink->n_outputs; i++) {
        const ScOutput *output = &sink->outputs[i];

        switch (output->type) {
        case SC_OUTPUT_WRITE:
        case SC_OUTPUT_READ:
            sc_channels_push(speaker->channels, output);
            break;
        case SC_OUTPUT_WAKE:
            speaker->wake_us = output->wake_us;
            break;
        case SC_OUTPUT_BATTERY:
            speaker->battery_percent = output->battery_percent;
            speaker->capabilities |= SC_CAN_BATTERY;
            break;
        case SC_OUTPUT_BATTERY_LOW:
            speaker->battery_low = output->battery_low;
            break;
        case SC_OUTPUT_ORIENTATION:
            speaker->capabilities |= SC_CAN_ORIENTATION;
            break;
        case SC_OUTPUT_REPORT:
            speaker->capabilities |= output->report.has_state ? speaker->withheld : 0;
            break;
        case SC_OUTPUT_LACKS:
            speaker->capabilities &= ~output->lacks;
            break;
        case SC_OUTPUT_TURNS_SUFFICE:
            speaker->turns_suffice = TRUE;
            speaker->puzzle = output->puzzle;
            break;
        case SC_OUTPUT_ANGLES:
            speaker->capabilities |= SC_CAN_ANGLES;
            break;
        case SC_OUTPUT_MODEL:
            g_strlcpy(speaker->model, output->detail, sizeof speaker->model);
            break;
        case SC_OUTPUT_FIRMWARE:
            g_strlcpy(speaker->firmware, output->detail, sizeof speaker->firmware);
            break;
        default:
            break;
        }
    }
}

ScSpeaker *sc_speaker_new(ScChannels *channels, const ScAddress *key, ScSink *out)
{
    ScSpeaker *speaker = g_new0(ScSpeaker, 1);

    speaker->driver = channels->driver;
    speaker->channels = channels;
    speaker->state = g_malloc0(speaker->driver->state_size);
    speaker->has_key = key != NULL;
    if (key)
        speaker->key = *key;
    speaker->wake_us = speaker->greeted_us = SC_NEVER;
    speaker->capabilities = speaker->driver->capabilities;
    speaker->battery_percent = -1;

    out->n_outputs = 0;
    if (speaker->driver->init)
        speaker->driver->init(speaker->state, channels->peer, key, out);
    absorb(speaker, out);
    return speaker;
}

void sc_speaker_take_as_mute(ScSpeaker *speaker)
{
    if (speaker->capabilities & SC_CAN_STATE)
        speaker->withheld = speaker->capabilities & (SC_CAN_STATE | SC_CAN_RESET | SC_CAN_BATTERY);
    speaker->capabilities &= ~speaker->withheld;
}

void sc_speaker_free(ScSpeaker *speaker)
{
    if (!speaker)
        return;
    g_free(speaker->state);
    g_free(speaker);
}

gboolean sc_speaker_feed(ScSpeaker *speaker, const ScPacket *packet, ScSink *out)
{
    out->n_outputs = 0;
    if (!speaker->driver->feed(speaker->state, packet, out)) {
        out->n_outputs = 0;
        return FALSE;
    }
    absorb(speaker, out);
    return TRUE;
}

void sc_speaker_request(ScSpeaker *speaker, const ScRequest *request, ScSink *out)
{
    out->n_outputs = 0;
    speaker->driver->request(speaker->state, request, out);
    absorb(speaker, out);
}

void sc_speaker_set_mode(ScSpeaker *speaker, guint mode, gint64 now_us, ScSink *out)
{
    out->n_outputs = 0;
    if (speaker->driver->set_mode)
        speaker->driver->set_mode(speaker->state, mode, now_us, out);
    absorb(speaker, out);
}

void sc_speaker_wake(ScSpeaker *speaker, gint64 now_us, ScSink *out)
{
    out->n_outputs = 0;
    if (!sc_is_due(speaker->wake_us, now_us))
        return;

    speaker->wake_us = SC_NEVER;
    speaker->driver->wake(speaker->state, now_us, out);
    absorb(speaker, out);
}
