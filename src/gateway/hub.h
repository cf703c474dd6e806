/* SPDX-License-Identifier: MIT */
/* What all devices share: the radio and the demand for it, the store, and the listeners. */

#pragma once

#include "gateway/gateway.h"

struct ScHub {
    ScAutoConnect auto_connect;
    guint idle_timeout_s;

    ScBluez *bluez;
    ScStore *store;
    GArray *listeners;

    gboolean always_on;
    guint n_holds;
    GHashTable *named;                 /* ScAddress → how many scans look for that device */
    guint n_streaming[SC_MODE_CUSTOM]; /* clients, by mode */
    ScAlarm *idle, *review;
    gboolean settled, stopped;
    ScBluetooth bluetooth;
};

/* @review is called whenever something may have to be decided. The caller sets ->bluez. */
void sc_hub_init(ScHub *hub, const ScGatewaySettings *settings, void (*review)(void *data),
                 void *data);
void sc_hub_clear(ScHub *hub);

void sc_hub_listen(ScHub *hub, ScListener listener, void *data);
void sc_hub_emit(ScHub *hub, const ScEvent *event);

/* Decisions wait for the main loop, so that none is made from within a callback. */
void sc_hub_review_soon(ScHub *hub);

/* Counted: it is active while anyone holds it, and for the idle timeout after. */
void sc_hub_hold(ScHub *hub);
void sc_hub_release(ScHub *hub);
gboolean sc_hub_is_active(const ScHub *hub);

gboolean sc_hub_is_named(const ScHub *hub, const ScAddress *address);

/* The highest that any client wants. */
ScModeId sc_hub_mode(const ScHub *hub);

/* For a person: what is the matter with Bluetooth, or NULL. */
const char *sc_hub_bluetooth_trouble(const ScHub *hub);
