/* SPDX-License-Identifier: MIT */
/* What all devices share: the radio and the demand for it, the store, and the listeners. */

#pragma once

#include "gateway/gateway.h"
#include "gateway/search.h"

typedef struct {
    ScListener hear;
    void *data;
} ScListenerEntry;

struct ScGateway {
    ScGatewaySettings settings; /* its strings are the caller's */

    GPtrArray *devices;
    GHashTable *by_address;
    ScBluez *bluez;
    ScStore *store;
    GArray *listeners;

    guint n_holds, n_discoveries;
    GHashTable *named;                 /* ScAddress → how many scans look for that device */
    guint n_streaming[SC_MODE_CUSTOM]; /* clients, by mode */
    ScSearch search;
    ScAlarm *idle, *review, *search_alarm;
    gboolean settled, stopped;
    ScBluetooth bluetooth;
};

void sc_gateway_emit(ScGateway *gateway, const ScEvent *event);

/* Decisions wait for the main loop, so that none is made from within a callback. */
void sc_gateway_review_soon(ScGateway *gateway);

/* While anyone holds it, and for the idle timeout after. */
gboolean sc_gateway_is_active(const ScGateway *gateway);

gboolean sc_gateway_is_named(const ScGateway *gateway, const ScAddress *address);

/* The highest that any client wants. */
ScModeId sc_gateway_mode(const ScGateway *gateway);
