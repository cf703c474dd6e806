/* SPDX-License-Identifier: MIT */
/* All the devices, the use of the radio, and the one stream of events. */

#pragma once

#include "gateway/device.h"

#define SC_GATEWAY_MAX_DEVICES 512

typedef enum {
    SC_AUTO_CONNECT_KNOWN,
    SC_AUTO_CONNECT_ANY,
    SC_AUTO_CONNECT_NONE,
} ScAutoConnect;

typedef struct {
    char *state_dir;
    char *adapter; /* NULL for all */
    ScAutoConnect auto_connect;
    gboolean always_on;
    guint idle_timeout_s;
} ScGatewaySettings;

ScGateway *sc_gateway_new(const ScGatewaySettings *settings);

/* Lets every device go, and tells the listeners so. After it, they get nothing more. */
void sc_gateway_stop(ScGateway *gateway);
void sc_gateway_free(ScGateway *gateway);

/* Listeners hear each event in the order that they were added. They must not cause events. */
typedef void (*ScListener)(const ScEvent *event, void *data);
void sc_gateway_listen(ScGateway *gateway, ScListener listener, void *data);

/* Of ScDevice, oldest first. */
const GPtrArray *sc_gateway_devices(const ScGateway *gateway);

/* Counted: the radio is in use while anyone holds it, and for the idle timeout after. */
void sc_gateway_hold(ScGateway *gateway);
void sc_gateway_release(ScGateway *gateway);

/* A client changes its mode. Each starts and ends in SC_MODE_MOVES; none is SC_MODE_CUSTOM. */
void sc_gateway_change_mode(ScGateway *gateway, ScModeId from, ScModeId to);

/* Counted too. The device at @named, unless that is NULL, is listed whatever it advertises. */
void sc_gateway_start_discovery(ScGateway *gateway, const ScAddress *named);
void sc_gateway_stop_discovery(ScGateway *gateway, const ScAddress *named);

gboolean sc_gateway_is_always_on(const ScGateway *gateway);
gboolean sc_gateway_is_discovering(const ScGateway *gateway);

/* FALSE until the first look at BlueZ is over. */
gboolean sc_gateway_is_settled(const ScGateway *gateway);
ScBluetooth sc_gateway_bluetooth(const ScGateway *gateway);

/* For a person: what is the matter with Bluetooth, or NULL. */
const char *sc_gateway_bluetooth_trouble(const ScGateway *gateway);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ScGateway, sc_gateway_free)
