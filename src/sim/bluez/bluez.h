/* SPDX-License-Identifier: MIT */
/* A radio that is a stand-in for bluetoothd, as a GATT client sees it on D-Bus. */

#pragma once

#include "sim/air.h"

#define SC_STAND_IN_MAX_ADAPTERS 16

typedef struct ScStandIn ScStandIn;

typedef struct {
    guint minor_version; /* 66 for 5.66; 0 for the one that goes with the kernel of .purge */
    guint connect_delay_us;
    guint resolve_delay_us;
    guint disconnect_delay_us;
    guint request_delay_us; /* of a read, a write request or a subscription */
    guint power_delay_us;   /* from announcing an adapter to powering it */
    guint connect_timeout_us;
    guint request_timeout_us;
    guint temporary_timeout_us;
    guint stale_link_us; /* how long a link from before a crash still shows */
    gboolean overtake;   /* ServicesResolved comes before the characteristics */
    gboolean no_connected_signal;
    gboolean purge;           /* a failed Connect removes the device at once, as on Linux 6.12 */
    gboolean rssi_steps;      /* as after 5.87: only a threshold gets every RSSI signalled */
    guint failed_discoveries; /* of those to come */
} ScStandInSetup;

extern const ScStandInSetup sc_stand_in_defaults;
extern const ScSetting sc_stand_in_settings[];

/* Owns org.bluez on the bus at @address, with its adapters powered, when it returns. */
ScStandIn *sc_stand_in_new(const char *address, ScAir *air, guint n_adapters,
                           const ScStandInSetup *setup, ScRadioLostFunc lost, void *user,
                           GError **error);

/* Ends its links; the peripherals outlive it. */
void sc_stand_in_free(ScStandIn *stand_in);

gboolean sc_stand_in_is_scanning(const ScStandIn *stand_in);
gboolean sc_stand_in_control(ScStandIn *stand_in, const char *action, GError **error);
gboolean sc_stand_in_control_adapter(ScStandIn *stand_in, int index, const char *action,
                                     GError **error);
void sc_stand_in_forget(ScStandIn *stand_in, const ScAddress *address);
void sc_stand_in_replace_services(ScStandIn *stand_in, const ScAddress *address);
