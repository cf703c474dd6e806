/* SPDX-License-Identifier: MIT */
/* Virtual devices that are no cubes, but share a name or a service with one. */

#include "sim/strangers.h"

#include "persona/protocol.h"

#define UART_SERVICE "6e400001-b5a3-f393-e0a9-e50e24dcca9e"
#define UART_OUTPUT 1

static const ScPersonaCharacteristic robot_characteristics[] = {
    { SC_UUID16("180a"), SC_UUID16("2a28"), SC_GATT_READ },
    { SC_UUID16("fff0"), SC_UUID16("fff2"), SC_GATT_READ },
    { SC_UUID16("fff0"), SC_UUID16("fff3"), SC_GATT_WRITE },
};

static ScBuffer read_robot(ScPersona *persona, guint characteristic)
{
    return characteristic == 0 ? SC_BYTES(1, 0, 0) : SC_BYTES(0);
}

static const ScPersonaProtocol robot = {
    .address_prefix = 0xab125200,
    .characteristics = robot_characteristics,
    .n_characteristics = G_N_ELEMENTS(robot_characteristics),
    .read = read_robot,
};

static const ScPersonaCharacteristic uart_characteristics[] = {
    { UART_SERVICE, "6e400002-b5a3-f393-e0a9-e50e24dcca9e", SC_GATT_ANY_WRITE },
    [UART_OUTPUT] = { UART_SERVICE, "6e400003-b5a3-f393-e0a9-e50e24dcca9e", SC_GATT_NOTIFY },
};

static void advertise_uart(const ScAddress *key, ScAdvert *advert)
{
    sc_advert_add_service(advert, UART_SERVICE);
}

static void write_uart(ScPersona *persona, guint characteristic, ScBuffer *value)
{
    ScBuffer reply = sc_buffer_new("ERROR\r\n", 7);

    sc_persona_send(persona, UART_OUTPUT, &reply);
}

static const ScPersonaProtocol uart_gadget = {
    .address_prefix = 0xd0f1e200,
    .characteristics = uart_characteristics,
    .n_characteristics = G_N_ELEMENTS(uart_characteristics),
    .advertise = advertise_uart,
    .write = write_uart,
};

const ScPersonaModel sc_strangers[] = {
    { "gan-robot", "a GAN robot", "", .protocol = &robot, .name = "GAN-XXXX" },
    { "uart-gadget", "an unrelated gadget with a GoCube's service", "", .protocol = &uart_gadget,
      .name = "Thermometer XXXX" },
    { 0 },
};
