/* SPDX-License-Identifier: MIT */
/* The persona of a GAN Gen4 cube. */

#include <string.h>

#include "drivers/checksum.h"
#include "drivers/gan-gen4.h"
#include "persona/gan.h"

#define REPLAYED_MOVES 3

typedef struct {
    gboolean has_replayed;
} Link;

static void send_records(ScPersona *persona, ScBuffer records)
{
    sc_put_le(&records, SC_GEN4_PACKET_SIZE - 2, 2,
              sc_crc_ccitt(&records, 0, SC_GEN4_PACKET_SIZE - 2));
    sc_persona_gan_send(persona, records, SC_GEN4_PACKET_SIZE);
}

static void replay_old_moves(ScPersona *persona)
{
    if (!(persona->model->variant & SC_GAN_VARIANT_REPLAYS_MOVES))
        return;

    for (guint age = REPLAYED_MOVES; age-- > 0;) {
        if (sc_persona_past(persona, age)->move != SC_MOVE_NONE)
            send_records(persona,
                         sc_persona_gan_move_records(persona, age, 1, SC_GEN4_RECORD_SOLVED));
    }
}

static void send_state(ScPersona *persona)
{
    Link *link = persona->link;

    send_records(persona, sc_persona_gan_state_record(persona, SC_GEN4_RECORD_STATE));
    if (!link->has_replayed)
        replay_old_moves(persona);
    link->has_replayed = TRUE;
}

static void send_periodic_state(ScPersona *persona)
{
    persona->alarm_us = persona->now_us + SC_GAN_STATE_PERIOD_US;
    send_state(persona);
}

static void send_battery(ScPersona *persona)
{
    send_records(persona, SC_BYTES(SC_GEN4_RECORD_BATTERY, 2, 0, persona->battery_percent));
}

static void send_hardware(ScPersona *persona)
{
    const char *name = persona->model->name;
    gsize length = strcspn(name, "_");
    ScBuffer record = SC_BYTES(SC_GEN4_RECORD_NAME, 1 + length, 0);

    sc_buffer_append(&record, name, length);

    /* gan-web-bluetooth waits for all four, and reads only the first record of a packet. */
    send_records(persona, SC_BYTES(0xfe, 2, 0, 0x10));
    send_records(persona, SC_BYTES(SC_GEN4_RECORD_SOFTWARE, 2, 0, 0x27));
    send_records(persona, record);
    send_records(persona, SC_BYTES(0xfa, 5, 0, 0xe9, 0x07, 6, 1, SC_GEN4_COMMAND_GYRO, 1,
                                   persona->streaming));
}

static void send_gyro(ScPersona *persona)
{
    ScBuffer record = SC_BYTES(SC_GEN4_RECORD_GYRO, 10);

    sc_persona_gan_put_gyro(persona, &record, 16);
    send_records(persona, record);
}

static void subscribed(ScPersona *persona, guint characteristic)
{
    persona->streaming = TRUE;
    persona->alarm_us = persona->now_us + SC_GAN_STATE_PERIOD_US;
    replay_old_moves(persona);
}

static void written(ScPersona *persona, guint characteristic, ScBuffer *command)
{
    if (!sc_persona_gan_decrypt(persona, command, SC_GEN4_PACKET_SIZE))
        return;

    /* A command, then its length. */
    switch (sc_get_be(command, 0, 2)) {
    case SC_GEN4_COMMAND_QUERY << 8 | 4:
        if (command->data[3] == SC_GEN4_RECORD_STATE)
            send_state(persona);
        else if (command->data[3] == SC_GEN4_RECORD_BATTERY)
            send_battery(persona);
        break;
    case SC_GEN4_COMMAND_HARDWARE << 8 | 3:
        send_hardware(persona);
        break;
    case SC_GEN4_COMMAND_HISTORY << 8 | 4:
        send_records(persona,
                     sc_persona_gan_history_record(persona, SC_GEN4_RECORD_HISTORY, command, 30));
        break;
    case SC_GEN4_COMMAND_RESET << 8 | 13:
        sc_persona_gan_reset(persona, command, 2);
        send_records(persona, SC_BYTES(SC_GEN4_COMMAND_RESET, 1, 1));
        break;
    case SC_GEN4_COMMAND_GYRO << 8 | 1:
        persona->streaming = command->data[2] == 1;
        break;
    }
}

static void turned(ScPersona *persona, guint count)
{
    send_records(persona, sc_persona_gan_move_records(persona, 0, count, SC_GEN4_RECORD_SOLVED));
}

static void leave(ScPersona *persona)
{
    send_records(persona, SC_BYTES(SC_GEN4_RECORD_LEAVING, 1, 0));
}

static const ScPersonaProtocol protocol = {
    SC_GAN_PERSONA,
    .traits.make = "GAN Gen4",
    .channels = sc_gen4_channels,
    .link_size = sizeof(Link),
    .turns_per_packet = 2,
    .gyro_period_us = 95000,
    .subscribed = subscribed,
    .greet = send_periodic_state,
    .write = written,
    .turned = turned,
    .send_gyro = send_gyro,
    .battery_changed = send_battery,
    .alarm = send_periodic_state,
    .leave = leave,
};

const ScPersonaModel sc_models_gan_gen4[] = {
    { "gan-gen4", "GAN i4", "gan-gen4", TIMED | SC_CAN_HISTORY | GYRO, &protocol,
      .name = "GANi4_XXXX", .stems = { "GAN", "MG" } },
    { "gan-12-maglev", "GAN12 ui Maglev, whose gyroscope apps know by its name", "gan-gen4",
      TIMED | SC_CAN_HISTORY | GYRO, &protocol, .name = "GAN12uiM_XXXX", .stems = { "GAN" } },
    { "gan-i-carry-4", "GAN i Carry 4, which replays old moves", "gan-gen4", TIMED | SC_CAN_HISTORY,
      &protocol, SC_GAN_VARIANT_REPLAYS_MOVES, .name = "GANic4_XXXX" },
    { "gan-251", "GAN 251 ui, a 2×2×2", "gan-gen4", TIMED | SC_CAN_HISTORY | GYRO, &protocol,
      SC_GAN_KEY_2X2X2, .name = "GAN251ui_XXXX", .puzzle = SC_PUZZLE_2X2X2,
      .stems = { "GAN251", "GANic251" } },
    { 0 },
};
