/* SPDX-License-Identifier: MIT */
/* The persona of a GAN timer. */

#include "drivers/gan-timer.h"
#include "drivers/checksum.h"
#include "persona/protocol.h"

static void append_time(ScBuffer *value, guint32 time_ms)
{
    sc_put_byte(value, value->length, MIN(time_ms / 60000, 255));
    sc_put_byte(value, value->length, time_ms / 1000 % 60);
    sc_put_le(value, value->length, 2, time_ms % 1000);
}

static guint32 displayed_ms(const ScPersona *persona)
{
    if (persona->phase == SC_PHASE_RUNNING)
        return (persona->now_us - persona->phase_since_us) / 1000;
    return persona->phase == SC_PHASE_STOPPED ? persona->results_ms[0] : 0;
}

static ScBuffer read_value(ScPersona *persona, guint characteristic)
{
    ScBuffer value = { 0 };

    if (characteristic == SC_GAN_TIMER_CHANNEL_VERSION)
        return SC_BYTES(2, 0, 1);

    append_time(&value, displayed_ms(persona));
    for (guint age = 0; age < G_N_ELEMENTS(persona->results_ms); age++)
        append_time(&value, persona->results_ms[age]);
    return value;
}

static void send_event(ScPersona *persona, ScGanTimerEvent event, gboolean with_time)
{
    ScBuffer frame = SC_BYTES(SC_GAN_TIMER_FRAME_START, with_time ? 8 : 4, 1, event);

    if (with_time)
        append_time(&frame, persona->results_ms[0]);
    sc_put_le(&frame, frame.length, 2, sc_crc_ccitt(&frame, 2, frame.length - 2));
    sc_persona_send(persona, SC_GAN_TIMER_CHANNEL_EVENTS, &frame);
}

static void phase_changed(ScPersona *persona, ScTimerPhase before)
{
    switch (persona->phase) {
    case SC_PHASE_IDLE:
        /* A reset carries a time, which is not a result. */
        send_event(persona,
                   before == SC_PHASE_HANDS_ON ? SC_GAN_TIMER_FALSE_START : SC_GAN_TIMER_IDLE,
                   before != SC_PHASE_HANDS_ON);
        break;
    case SC_PHASE_HANDS_ON:
        send_event(persona, SC_GAN_TIMER_HANDS_ON, FALSE);
        break;
    case SC_PHASE_READY:
        send_event(persona, SC_GAN_TIMER_READY, FALSE);
        break;
    case SC_PHASE_RUNNING:
        send_event(persona, SC_GAN_TIMER_RUNNING, FALSE);
        break;
    case SC_PHASE_STOPPED:
        send_event(persona, SC_GAN_TIMER_STOPPED, TRUE);
        send_event(persona, SC_GAN_TIMER_FINISHED, FALSE);
        break;
    case SC_PHASE_INSPECTION:
        break;
    }
}

static const ScPersonaProtocol protocol = {
    .address_prefix = 0xab124700,
    .traits.make = "GAN timer",
    .channels = sc_gan_timer_channels,
    .n_channels = SC_GAN_TIMER_N_CHANNELS,
    .advertised_service = SC_GAN_TIMER_SERVICE,
    .read = read_value,
    .phase_changed = phase_changed,
};

const ScPersonaModel sc_models_gan_timer[] = {
    { "gan-timer", "GAN Smart Timer", "gan-timer", SC_CAN_TIMER, &protocol,
      .name = "GAN-Timer-XXXX", .stems = { "GAN" } },
    { 0 },
};
