/* SPDX-License-Identifier: MIT */
/* A virtual GAN Gen4 cube. */

#include <string.h>

#include "drivers/checksum.h"
#include "sim/virtual/gan.h"

#define SERVICE "00000010-0000-fff7-fff6-fff5fff4fff0"
#define PACKET_SIZE 20
#define RECORD_SOLVED 0x02
#define REPLAYED_MOVES 3

typedef struct {
    gboolean has_replayed;
} Link;

static const ScVirtualCharacteristic characteristics[] = {
    [SC_GAN_COMMANDS] = { SERVICE, SC_UUID16("fff5"), SC_GATT_ANY_WRITE },
    [SC_GAN_EVENTS] = { SERVICE, SC_UUID16("fff6"), SC_GATT_NOTIFY },
};

static void send_records(ScVirtual *device, ScBuffer records)
{
    sc_put_le(&records, PACKET_SIZE - 2, 2, sc_crc_ccitt(&records, 0, PACKET_SIZE - 2));
    sc_virtual_gan_send(device, records, PACKET_SIZE);
}

static void replay_old_moves(ScVirtual *device)
{
    if (!(device->model->variant & SC_GAN_VARIANT_REPLAYS_MOVES))
        return;

    for (guint age = REPLAYED_MOVES; age-- > 0;) {
        if (sc_virtual_past(device, age)->move != SC_MOVE_NONE)
            send_records(device, sc_virtual_gan_move_records(device, age, 1, RECORD_SOLVED));
    }
}

static void send_state(ScVirtual *device)
{
    Link *link = device->link;

    send_records(device, sc_virtual_gan_state_record(device, 0xed));
    if (!link->has_replayed)
        replay_old_moves(device);
    link->has_replayed = TRUE;
}

static void send_periodic_state(ScVirtual *device)
{
    device->alarm_us = device->now_us + SC_GAN_STATE_PERIOD_US;
    send_state(device);
}

static void send_battery(ScVirtual *device)
{
    send_records(device, SC_BYTES(0xef, 2, 0, device->battery_percent));
}

static void send_hardware(ScVirtual *device)
{
    const char *name = device->model->name;
    gsize length = strcspn(name, "_");
    ScBuffer record = SC_BYTES(0xfc, 1 + length, 0);

    sc_buffer_append(&record, name, length);
    send_records(device, SC_BYTES(0xfe, 2, 0, 0x10, 0xfd, 2, 0, 0x27));
    send_records(device, record);
    send_records(device, SC_BYTES(0xfa, 5, 0, 0xe9, 0x07, 6, 1, 0xd4, 1, device->streaming));
}

static void send_gyro(ScVirtual *device)
{
    ScBuffer record = SC_BYTES(0xec, 10);

    sc_virtual_gan_put_gyro(device, &record, 16);
    send_records(device, record);
}

static void subscribed(ScVirtual *device, guint characteristic)
{
    device->streaming = TRUE;
    device->alarm_us = device->now_us + SC_GAN_STATE_PERIOD_US;
    replay_old_moves(device);
}

static void written(ScVirtual *device, guint characteristic, ScBuffer *command)
{
    if (!sc_virtual_gan_decrypt(device, command, PACKET_SIZE))
        return;

    switch (sc_get_be(command, 0, 2)) {
    case 0xdd04:
        if (command->data[3] == 0xed)
            send_state(device);
        else if (command->data[3] == 0xef)
            send_battery(device);
        break;
    case 0xdf03:
        send_hardware(device);
        break;
    case 0xd104:
        send_records(device, sc_virtual_gan_history_record(device, 0xd1, command, 30));
        break;
    case 0xd20d:
        sc_virtual_gan_reset(device, command, 2);
        send_records(device, SC_BYTES(0xd2, 1, 1));
        break;
    case 0xd401:
        device->streaming = command->data[2] == 1;
        break;
    }
}

static void turned(ScVirtual *device, guint count)
{
    send_records(device, sc_virtual_gan_move_records(device, 0, count, RECORD_SOLVED));
}

static void leave(ScVirtual *device)
{
    send_records(device, SC_BYTES(0xea, 1, 0));
}

const ScVirtualProtocol sc_virtual_gan_gen4 = {
    .address_prefix = SC_GAN_ADDRESS_PREFIX,
    .characteristics = characteristics,
    .n_characteristics = G_N_ELEMENTS(characteristics),
    .link_size = sizeof(Link),
    .ticks_per_second = 1000,
    .turns_per_packet = 2,
    .gyro_period_us = 95000,
    .advertise = sc_virtual_gan_advertise,
    .subscribed = subscribed,
    .write = written,
    .turned = turned,
    .send_gyro = send_gyro,
    .battery_changed = send_battery,
    .alarm = send_periodic_state,
    .leave = leave,
};
