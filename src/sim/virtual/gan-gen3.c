/* SPDX-License-Identifier: MIT */
/* A virtual GAN Gen3 cube. */

#include "drivers/checksum.h"
#include "sim/virtual/gan.h"

#define SERVICE "8653000a-43e6-47b7-9cb0-5fc21d4ae340"

static const ScVirtualCharacteristic characteristics[] = {
    [SC_GAN_COMMANDS] = { SERVICE, "8653000c-43e6-47b7-9cb0-5fc21d4ae340", SC_GATT_WRITE },
    [SC_GAN_EVENTS] = { SERVICE, "8653000b-43e6-47b7-9cb0-5fc21d4ae340", SC_GATT_NOTIFY },
};

static void send_records(ScVirtual *device, ScBuffer records)
{
    ScBuffer plain = SC_BYTES(0x55);

    sc_buffer_append(&plain, records.data, records.length);
    sc_put_le(&plain, plain.length, 2, sc_crc_ccitt(&records, 0, records.length));
    sc_virtual_gan_send(device, plain, 19);
}

static void send_periodic_state(ScVirtual *device)
{
    device->alarm_us = device->now_us + SC_GAN_STATE_PERIOD_US;
    send_records(device, sc_virtual_gan_state_record(device, 0x02));
}

static void send_battery(ScVirtual *device)
{
    send_records(device, SC_BYTES(0x10, 1, device->battery_percent));
}

static void subscribed(ScVirtual *device, guint characteristic)
{
    device->alarm_us = device->now_us + SC_GAN_STATE_PERIOD_US;
}

static void written(ScVirtual *device, guint characteristic, ScBuffer *command)
{
    if (!sc_virtual_gan_decrypt(device, command, 16))
        return;

    switch (sc_get_be(command, 0, 2)) {
    case 0x6801:
        send_records(device, sc_virtual_gan_state_record(device, 0x02));
        break;
    case 0x6803:
        send_records(device, sc_virtual_gan_history_record(device, 0x06, command, 26));
        break;
    case 0x6804:
        send_records(device, SC_BYTES(0x07, 14, 0, 'i', 'c', 'V', '2', 'S', 0x27, 0x10, 0xe8, 0x07,
                                      6, 1, 12, 0));
        break;
    case 0x6805:
        sc_virtual_gan_reset(device, command, 2);
        send_records(device, SC_BYTES(0x08, 1, 1));
        break;
    case 0x6807:
        send_battery(device);
        break;
    }
}

static void turned(ScVirtual *device, guint count)
{
    send_records(device, sc_virtual_gan_move_records(device, 0, count, 0x14));
}

static void leave(ScVirtual *device)
{
    send_records(device, SC_BYTES(0x11, 1, 0));
}

/* Two move records would not fit in a notification of the default size. */
const ScVirtualProtocol sc_virtual_gan_gen3 = {
    .address_prefix = SC_GAN_ADDRESS_PREFIX,
    .characteristics = characteristics,
    .n_characteristics = G_N_ELEMENTS(characteristics),
    .ticks_per_second = 1000,
    .advertise = sc_virtual_gan_advertise,
    .subscribed = subscribed,
    .write = written,
    .turned = turned,
    .battery_changed = send_battery,
    .alarm = send_periodic_state,
    .leave = leave,
};
