/* SPDX-License-Identifier: MIT */
/* Virtual devices that are no cubes, but share a name or a service with one. */

#include "sim/strangers.h"

#include "drivers/giiker.h"
#include "drivers/gocube.h"
#include "persona/protocol.h"

static const ScChannel robot_channels[] = {
    { SC_UUID16("180a"), SC_UUID16("2a28"), SC_GATT_READ, 0 },
    { SC_UUID16("fff0"), SC_UUID16("fff2"), SC_GATT_READ, 0 },
    { SC_UUID16("fff0"), SC_UUID16("fff3"), SC_GATT_WRITE, 0 },
    { SC_UUID16("fff0"), SC_UUID16("fff5"), SC_GATT_READ | SC_GATT_NOTIFY, 0 },
    { SC_UUID16("fff0"), SC_UUID16("fff6"), SC_GATT_READ, 0 },
    { SC_UUID16("fff0"), SC_UUID16("fff7"), SC_GATT_READ, 0 },
    { SC_UUID16("fff0"), SC_UUID16("fff8"), SC_GATT_READ, 0 },
};

static void advertise_robot(const ScAddress *key, ScAdvert *advert)
{
    sc_advert_set_manufacturer(advert, 0x4147, (const guint8 *) "NRO2", 4);
}

static ScBuffer read_robot(ScPersona *persona, guint characteristic)
{
    return characteristic == 0 ? SC_BYTES(1, 0, 0) : SC_BYTES(0);
}

static const ScPersonaProtocol robot = {
    .address_prefix = 0xab125200,
    .channels = robot_channels,
    .n_channels = G_N_ELEMENTS(robot_channels),
    .advertise = advertise_robot,
    .read = read_robot,
};

static void write_uart(ScPersona *persona, guint characteristic, ScBuffer *value)
{
    ScBuffer reply = sc_buffer_new("ERROR\r\n", 7);

    sc_persona_send(persona, SC_GOCUBE_CHANNEL_EVENTS, &reply);
}

static const ScPersonaProtocol uart_gadget = {
    .address_prefix = 0xd0f1e200,
    .channels = sc_gocube_channels,
    .n_channels = SC_GOCUBE_N_CHANNELS,
    .advertised_service = SC_GOCUBE_SERVICE,
    .write = write_uart,
};

static const ScChannel headphones_channels[] = {
    { SC_UUID16("1844"), SC_UUID16("2b7e"), SC_GATT_WRITE, 0 },
};

static void advertise_audio(const ScAddress *key, ScAdvert *advert)
{
    sc_advert_add_service(advert, SC_UUID16("110b"));
    sc_advert_add_service(advert, SC_UUID16("111e"));
}

static const ScPersonaProtocol headphones = {
    .address_prefix = 0x38184c00,
    .channels = headphones_channels,
    .n_channels = G_N_ELEMENTS(headphones_channels),
    .advertise = advertise_audio,
};

static const ScChannel sensor_channels[] = {
    { SC_GIIKER_XIAOMI_SERVICE, SC_UUID16("0001"), SC_GATT_WRITE, 0 },
};

static void advertise_sensor(const ScAddress *key, ScAdvert *advert)
{
    guint8 data[5 + SC_ADDRESS_SIZE] = { 0x30, 0x30, 0x76, 0x05 };

    sc_address_to_wire(key, data + 5);
    sc_advert_set_service_data(advert, SC_GIIKER_XIAOMI_SERVICE, data, sizeof data);
}

static const ScPersonaProtocol sensor = {
    .address_prefix = 0xe7573400,
    .channels = sensor_channels,
    .n_channels = G_N_ELEMENTS(sensor_channels),
    .advertise = advertise_sensor,
};

const ScPersonaModel sc_strangers[] = {
    { "gan-robot", "a GAN robot", "", .protocol = &robot, .name = "GANBOT-XXXX" },
    { "uart-gadget", "an unrelated gadget with a GoCube's service", "", .protocol = &uart_gadget,
      .name = "Thermometer XXXX" },
    { "headphones", "headphones whose name starts like a Giiker's", "", .protocol = &headphones,
      .name = "Giant Buds" },
    { "xiaomi-sensor", "a sensor that advertises as Xiaomi's cube does", "", .protocol = &sensor,
      .name = "" },
    { 0 },
};
