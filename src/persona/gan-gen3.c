/* SPDX-License-Identifier: MIT */
/* The persona of a GAN Gen3 cube. */

#include "drivers/gan-gen3.h"
#include "drivers/checksum.h"
#include "persona/gan.h"

static void send_records(ScPersona *persona, ScBuffer records)
{
    ScBuffer plain = SC_BYTES(SC_GEN3_EVENT_MARKER);

    sc_buffer_append(&plain, records.data, records.length);
    sc_put_le(&plain, plain.length, 2, sc_crc_ccitt(&records, 0, records.length));
    sc_persona_gan_send(persona, plain, 19);
}

static void send_periodic_state(ScPersona *persona)
{
    persona->alarm_us = persona->now_us + SC_GAN_STATE_PERIOD_US;
    send_records(persona, sc_persona_gan_state_record(persona, SC_GEN3_RECORD_STATE));
}

static void send_battery(ScPersona *persona)
{
    send_records(persona, SC_BYTES(SC_GEN3_RECORD_BATTERY, 1, persona->battery_percent));
}

static void subscribed(ScPersona *persona, guint characteristic)
{
    persona->alarm_us = persona->now_us + SC_GAN_STATE_PERIOD_US;
}

static void written(ScPersona *persona, guint characteristic, ScBuffer *command)
{
    if (!sc_persona_gan_decrypt(persona, command, SC_GEN3_COMMAND_SIZE) ||
        command->data[0] != SC_GEN3_COMMAND_MARKER)
        return;

    switch (command->data[1]) {
    case SC_GEN3_COMMAND_STATE:
        send_records(persona, sc_persona_gan_state_record(persona, SC_GEN3_RECORD_STATE));
        break;
    case SC_GEN3_COMMAND_HISTORY:
        send_records(persona,
                     sc_persona_gan_history_record(persona, SC_GEN3_RECORD_HISTORY, command, 26));
        break;
    case SC_GEN3_COMMAND_HARDWARE:
        send_records(persona, SC_BYTES(SC_GEN3_RECORD_HARDWARE, 14, 0, 'i', 'c', 'V', '2', 'S',
                                       0x27, 0x10, 0xe8, 0x07, 6, 1, 12, 0));
        break;
    case SC_GEN3_COMMAND_RESET:
        sc_persona_gan_reset(persona, command, 2);
        send_records(persona, SC_BYTES(SC_GEN3_RECORD_RESET, 1, 1));
        break;
    case SC_GEN3_COMMAND_BATTERY:
        send_battery(persona);
        break;
    }
}

static void turned(ScPersona *persona, guint count)
{
    send_records(persona, sc_persona_gan_move_records(persona, 0, count, SC_GEN3_RECORD_SOLVED));
}

static void leave(ScPersona *persona)
{
    send_records(persona, SC_BYTES(SC_GEN3_RECORD_LEAVING, 1, 0));
}

/* Two move records would not fit in a notification of the default size. */
static const ScPersonaProtocol protocol = {
    SC_GAN_PERSONA,           .traits.make = "GAN Gen3",       .channels = sc_gen3_channels,
    .subscribed = subscribed, .greet = send_periodic_state,    .write = written,
    .turned = turned,         .battery_changed = send_battery, .alarm = send_periodic_state,
    .leave = leave,
};

const ScPersonaModel sc_models_gan_gen3[] = {
    { "gan-gen3", "GAN356 i Carry 2", "gan-gen3", TIMED | SC_CAN_HISTORY, &protocol,
      .name = "GANicV2S_XXXX", .stems = { "GAN", "MG" } },
    { 0 },
};
